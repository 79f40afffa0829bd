"""What the names of a budget's losses tell: which of them absorb, and where."""

import re

from codegain.link.budget import Budget
from codegain.link.inputs import Input

RAIN = "path.rain"

_WEATHER = re.compile(
    r"(?<!ter)(?<!st)rain(?!ing)|cloud|atmos|gas(?!ket)|fog|snow|oxygen|vapou?r|precipitation"
    r"|tropo|weather"
)
_NEVER_ABSORBS = re.compile(r"polaris|scintill|turbulen|point|defocus|refract|multipath|faraday")
_OF_THE_FEED = re.compile(
    r"circuit|line|cable|coax|feed|guide|harness|filter|plexer|connector|switch|coupler|splitter"
    r"|hybrid|isolator|circulator|insertion|mismatch|vswr|return|radome|ohmic|passive|rfdn"
    r"|back_?off"
)
_HARMLESS = re.compile(r"iono|plasma|(?<!fade_)margin|implementation|demod")


def _causes(key: str) -> list[str]:
    """The parts of a loss's name that may absorb.

    >>> _causes("path.losses.rain_and_scintillation"), _causes("path.losses.rain_depolarisation")
    (['rain'], [])
    """
    parts = re.split("_(?:and|plus|with)_", key.rpartition(".")[2])
    return [part for part in parts if not _NEVER_ABSORBS.search(part)]


def _is_weather(given: Input) -> bool:
    return any(_WEATHER.search(cause) for cause in _causes(given.name))


def _losses(budget: Budget, *sections: str) -> list[Input]:
    prefixes = tuple(f"{section}.losses." for section in sections)
    return [given for key, given in budget.inputs.items() if key.startswith(prefixes)]


def _unknown_losses(budget: Budget, section: str) -> list[Input]:
    return [
        given
        for given in _losses(budget, section)
        if not (_is_weather(given) or all(map(_HARMLESS.search, _causes(given.name))))
    ]


def absorbing_losses(budget: Budget) -> list[Input]:
    """The losses in the sky that the receiver looks through, but for the zenith attenuation."""
    found = [budget.inputs[RAIN]] if RAIN in budget.inputs else []
    return [*found, *filter(_is_weather, _losses(budget, "path", "receiver"))]


def unplaced_losses(budget: Budget) -> list[Input]:
    """Losses that may lie in the sky: the path's of an unknown name, and weather put elsewhere."""
    elsewhere = _losses(budget, "transmitter", "carrier", "data")
    return [*_unknown_losses(budget, "path"), *filter(_is_weather, elsewhere)]


def feed_losses(budget: Budget) -> list[Input]:
    """The transmitter's losses that are known to weaken what it radiates, in every direction."""
    return [
        given
        for given in _losses(budget, "transmitter")
        if _OF_THE_FEED.search(given.name) and not _NEVER_ABSORBS.search(given.name)
    ]


def hardware_losses(budget: Budget) -> list[Input]:
    """The receiver's losses that may be those of a part which is warm, and so noisy."""
    return _unknown_losses(budget, "receiver")
