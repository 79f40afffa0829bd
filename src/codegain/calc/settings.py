"""The settings that several questions share: read from options, and written as columns."""

from collections.abc import Sequence
from dataclasses import fields, replace
from fractions import Fraction
from typing import Any

from codegain.model.channel import (
    AXIS_OPTIONS,
    DEFAULT_CHANNELS,
    Axis,
    Channel,
    QuantiserRule,
    parse_channel,
)
from codegain.model.parameters import Choice, decibels, probability
from codegain.model.point import Point, only_axis
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.support.digits import exact_decimal
from codegain.support.errors import InputError
from codegain.support.parsing import Grid, parse_grid, parse_integer
from codegain.support.report import Row

MAX_WORD_BITS = 1 << 20

SOFT_KEYS = QuantiserRule("soft_bits", "step", least_spaced_bits=1)
SOFT_OPTIONS = replace(SOFT_KEYS, bits="--soft-bits", step="--step")


def operating_points(
    *,
    ebn0_db: Grid | None = None,
    esn0_db: Grid | None = None,
    p: Grid | None = None,
    channel: str | None = None,
) -> Point:
    """The one grid that was given, as a point whose value is a list."""
    grids: dict[Axis, Any] = {"ebn0_db": ebn0_db, "esn0_db": esn0_db, "p": p}
    axis = only_axis(grids, AXIS_OPTIONS)
    rule = (probability if axis == "p" else decibels)(AXIS_OPTIONS[axis], "")
    values = parse_grid(rule.name, grids[axis])
    rule.parse(min(values))
    rule.parse(max(values))
    return Point(parse_channel(channel, axis), axis, values)


def parse_method(method: str | None, schemes: Sequence[Scheme], channel: Channel) -> str | None:
    """The name that ``--method`` gives, which at least one of the schemes must list."""
    if method is None:
        return None
    offered = (scheme.methods_on(scheme.seen(channel)) for scheme in schemes)
    names = dict.fromkeys(each.name for methods in offered for each in methods)
    return Choice("--method", "", tuple(names)).parse(method)


def parse_word_bits(word_bits: int | None) -> int | None:
    return None if word_bits is None else parse_integer("--word-bits", word_bits, 1, MAX_WORD_BITS)


def setting_cells(channel: Channel, axis: Axis, word_bits: int | None, method: str | None) -> Row:
    """The settings that differ from their defaults, so that ``check`` can take them up."""
    cells: Row = {"word_bits": word_bits, "method": method}
    if quantiser := channel.quantiser:
        step = exact_decimal(quantiser.step) or str(quantiser.step)
        cells |= {"soft_bits": quantiser.bits, "step": step}
    if (medium := channel.medium) != DEFAULT_CHANNELS[axis].medium:
        keys = {each.name: getattr(medium, each.name) for each in fields(medium)}
        decimals = {key: exact_decimal(x) for key, x in keys.items() if isinstance(x, Fraction)}
        keys |= {key: text for key, text in decimals.items() if text is not None}
        cells["channel"] = Spec.of(medium.name, **keys).text
    return {key: cell for key, cell in cells.items() if cell is not None}


def through_quantiser(
    channel: Channel, rule: QuantiserRule, bits: object | None, step: object | None
) -> Channel:
    """The channel behind the quantiser of these settings, if they give one."""
    quantiser = rule.parse(bits, step)
    if quantiser and not channel.medium.amplitudes:
        raise InputError(f"{rule.bits} quantises amplitudes, and the channel {channel} has none")
    return channel.through(quantiser)
