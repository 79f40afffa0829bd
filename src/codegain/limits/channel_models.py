"""From the parameters of a limit to the memoryless channel that the bounds take.

A limit also chooses the input, so these are not the media of ``--channel``: here ``awgn`` takes
any amplitude, ``biawgn`` is BPSK, and a quantiser's step is the best one unless it is given.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from codegain.formulas.limits.channels import BinaryGaussian, Gaussian, Memoryless, Wideband
from codegain.formulas.limits.discrete import Erasure, FreeInput, binary_symmetric, from_matrix
from codegain.formulas.limits.quantiser import Aim, Quantised
from codegain.limits.effort import limit_digits
from codegain.model.catalogue import Labelled
from codegain.model.channel import QuantiserRule
from codegain.model.parameters import Choice, Integer, Parameter, Real, decibels, probability
from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.decibels import from_db
from codegain.support.errors import InputError, TooLargeError
from codegain.support.result import Kind

if TYPE_CHECKING:
    from codegain.readers.channel_matrix import ChannelMatrix

MAX_QUANTISER_BITS = 12
MAX_SEARCHED_ENTRIES = 1024
"""The largest asymmetric matrix whose best input is sought anew for each rho of a search."""
_LARGE_ALPHABET, _LARGE_ALPHABET_DIGITS = 256, 50

_TAKES = {
    "bsc": ("p",),
    "bec": ("p",),
    "biawgn": ("esn0_db", "ebn0_db", "bits", "step"),
    "awgn": ("esn0_db", "ebn0_db"),
    "wideband": ("esn0_db", "ebn0_db"),
    "matrix": ("file",),
}


@dataclass(frozen=True)
class _MatrixFile(Parameter):
    @property
    def rule(self) -> str:
        return "a file of text, CSV or xlsx"

    def parse(self, value: object) -> "ChannelMatrix":
        from codegain.readers.channel_matrix import read_channel_matrix

        return read_channel_matrix(str(value))


_QUANTISER = QuantiserRule("bits", "step", MAX_QUANTISER_BITS, Fraction(1, 10**6))
QUANTISER = (
    Integer(
        "bits",
        "bits of the quantiser of biawgn (1 is hard); unquantised if not given",
        1,
        MAX_QUANTISER_BITS,
        default=None,
    ),
    Real(
        "step",
        "the quantiser's step in noise sigma; the best one if not given",
        _QUANTISER.least_step,
        100,
        default=None,
    ),
)
CHANNEL = (
    Choice(
        "channel",
        "bsc (binary symmetric), bec (erasure), biawgn (BPSK in Gaussian noise), awgn (any "
        "amplitude), wideband (infinite bandwidth) or matrix",
        tuple(_TAKES),
    ),
    probability("p", "crossover probability of bsc, or erasure probability of bec", None),
    decibels("esn0_db", "energy of a real symbol over noise density, in dB", None),
    *QUANTISER,
    _MatrixFile("file", "matrix's P(output | input), a row for each input", default=None),
)
GAUSSIAN = Choice(
    "channel", "biawgn (BPSK) or awgn (any amplitude)", ("biawgn", "awgn"), default="biawgn"
)
"""The channel of a quantity that solves for Eb/N0."""
RATE = Real("rate", "information bits per real channel symbol", 0, 10**12)
WER = Real("wer", "the word error rate, averaged over the words", 0, 1, True, True)
CHANNEL_AT_RATE = (
    *CHANNEL,
    decibels("ebn0_db", "Eb/N0 in dB at this rate, in place of esn0_db", None),
)
STEP_OUTPUT = {"step": "the quantiser's best step, in noise sigma"}
CHOSEN_OUTPUTS = STEP_OUTPUT | {"input": "a best distribution on the matrix's rows"}


@dataclass(frozen=True)
class ChannelModel:
    """A channel as a user names it. Its fields are the parameters of ``CHANNEL_AT_RATE``."""

    channel: str
    p: Fraction | None = None
    esn0_db: Fraction | None = None
    ebn0_db: Fraction | None = None
    bits: int | None = None
    step: Fraction | None = None
    file: "ChannelMatrix | None" = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and name != "channel" and name not in _TAKES[self.channel]:
                takers = " or ".join(each for each, names in _TAKES.items() if name in names)
                raise InputError(f"{name} goes with channel={takers}, got channel={self.channel}")
        _QUANTISER.parse(self.bits, self.step)
        if self.esn0_db is not None and self.ebn0_db is not None:
            raise InputError("give esn0_db or ebn0_db, not both")

    def build(self, rate: Fraction | None = None, aim: Aim = "cutoff_rate") -> Memoryless:
        """The channel at the working precision. A step that was not given is best for ``aim``."""
        if self.channel == "bsc":
            return binary_symmetric(self.given("p"))
        if self.channel == "bec":
            return Erasure(self.given("p"))
        if self.channel == "matrix":
            rows = self.given("file").rows
            _limit_alphabet(len(rows) * len(rows[0]))
            return from_matrix(rows)
        if self.ebn0_db is None:
            return self.by_level(aim)(from_db(BALLS, self.given("esn0_db")))
        if not rate:
            raise InputError("ebn0_db needs a rate above 0; give esn0_db instead")
        return self.by_level(aim)(from_db(BALLS, self.ebn0_db) * BALLS.number(rate))

    def build_for_search(self, rate: Fraction | None = None) -> Memoryless:
        """As ``build``, for a search over rho: it refuses what would then be too costly."""
        channel = self.build(rate)
        if isinstance(channel, BinaryGaussian):
            limit_digits("a search over the integral E0")
        if isinstance(channel, FreeInput):
            limit_digits("an exponent of an asymmetric matrix", _LARGE_ALPHABET_DIGITS)
            if (entries := len(channel.rows) * len(channel.rows[0])) > MAX_SEARCHED_ENTRIES:
                raise TooLargeError(
                    f"for an exponent, an asymmetric matrix may have {MAX_SEARCHED_ENTRIES:,} "
                    f"entries, got {entries:,}"
                )
        return channel

    def by_level(self, aim: Aim = "cutoff_rate") -> Callable[[Number], Memoryless]:
        """A Gaussian channel as a function of Es/N0, a ratio."""
        if (bits := self.bits) is None:
            return {"biawgn": BinaryGaussian, "awgn": Gaussian, "wideband": Wideband}[self.channel]
        _limit_alphabet(2**bits)
        return lambda esn0: Quantised(esn0, bits, self.step, aim)

    def is_wideband_at(self, rate: Fraction) -> bool:
        """Whether the rate is 0, where BPSK does as well as any input unless it is quantised."""
        if rate == 0 and self.bits is not None:
            raise InputError(
                "rate must be above 0 with a quantiser; 1e-12 stands for a vanishing rate"
            )
        return rate == 0

    def chosen(self, channel: Memoryless, rho: int | Fraction | None = None) -> dict[str, Any]:
        """The step if it was found rather than given, or a matrix's best input for ``rho``."""
        if isinstance(channel, Quantised) and self.step is None and channel.step is not None:
            return {"step": Labelled(channel.step, Kind.EXACT)}
        if self.file is None or rho is None:
            return {}
        size = len(self.file.rows)
        tuned = (
            channel.tuned_to(rho).inputs if isinstance(channel, FreeInput) else [1 / size] * size
        )
        return {"input": " ".join(f"{round(float(share), 6):g}" for share in tuned)}

    def given(self, name: str) -> Any:
        if (value := getattr(self, name)) is None:
            raise InputError(f"channel={self.channel} needs {name}=...")
        return value


def _limit_alphabet(size: int) -> None:
    if size > _LARGE_ALPHABET:
        limit_digits(f"a value for more than {_LARGE_ALPHABET} levels", _LARGE_ALPHABET_DIGITS)
    else:
        limit_digits("a value for a quantiser or a matrix")
