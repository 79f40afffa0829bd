"""The theory for a curve, under the conditions that the options and the file itself state."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from codegain.calc.settings import MAX_WORD_BITS, SOFT_KEYS, parse_word_bits, through_quantiser
from codegain.calc.word_errors import CODEWORD, INFORMATION, WORD_ERRORS
from codegain.methods.sampling import Sampling
from codegain.model.channel import AWGN, Channel, Modulation, parse_channel
from codegain.model.media import BEC, GUESSED_BEC
from codegain.model.parameters import Choice, Real
from codegain.model.registry import SchemeLike, names_modulation, parse_scheme, parse_stage
from codegain.model.scheme import Scheme
from codegain.readers.curves.curve import Curve
from codegain.readers.curves.setup import AFF3CT
from codegain.schemes.blocks.bounded import BoundedDistance
from codegain.schemes.modulated.scheme import with_modulation
from codegain.support.errors import CodegainError, InputError, located, quoted
from codegain.support.parsing import Numeric, parse_integer
from codegain.tables.curves.frames import frame_size
from codegain.tables.curves.theory import Theory

MAX_TOLERANCE_DB = 10


@dataclass(frozen=True)
class CurveOptions:
    """How to read curve files, and what to hold them against. They overrule what a file says."""

    scheme: Scheme | None = None
    tolerance_db: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    word_bits: int | None = None
    channel: str | None = None
    word_error: str | None = None
    where: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def parse(
        cls,
        scheme: SchemeLike | None,
        tolerance_db: Numeric | None,
        columns: Mapping[str, Numeric] | None,
        word_bits: int | None,
        channel: str | None = None,
        word_error: str | None = None,
        *,
        where: Mapping[str, Numeric] | None = None,
    ) -> "CurveOptions":
        decibels = Real("--tolerance-db", "", 0, MAX_TOLERANCE_DB)
        counting = Choice("--word-error", "", WORD_ERRORS)
        return cls(
            None if scheme is None else parse_scheme(scheme),
            None if tolerance_db is None else float(decibels.parse(tolerance_db)),
            {role: str(column) for role, column in (columns or {}).items()},
            parse_word_bits(word_bits),
            channel,
            None if word_error is None else counting.parse(word_error),
            {heading: str(value) for heading, value in (where or {}).items()},
        )


def theory_for(curve: Curve, options: CurveOptions) -> tuple[Theory, list[str]]:
    """What the curve should follow, and notes on what was taken from the file."""
    scheme, setup = options.scheme or _own_scheme(curve), curve.setup
    channel = _channel(curve, options.channel)
    scheme, notes = _modulated(curve, scheme, channel)
    hard = isinstance(scheme, BoundedDistance) or scheme.code_rate == 1
    if setup.writer == AFF3CT and channel == BEC and hard and not options.channel:
        channel = GUESSED_BEC
        notes.append(
            f"{AFF3CT}, which wrote the file, guesses each erased bit before a hard decoder. So "
            f"the theory is that of the channel {channel}: bit errors at p/2."
        )
    seen = scheme.seen(channel)
    if not any(method.written_for(seen) for method in scheme.methods_on(seen)):
        raise scheme.cannot(f"be checked on the channel {channel}: no method is written for it")
    if options.channel and setup.channel and options.channel.lower() != setup.channel:
        notes.append(f"The file names the channel {setup.channel}, but --channel overrules it.")
    elif setup.channel and channel.unquantised != parse_channel(None, curve.axis):
        notes.append(f"The file names the channel {setup.channel}.")
    if quantiser := channel.quantiser:
        step = float(quantiser.step)
        notes.append(f"The file's channel gives {quantiser.bits} bits, {step:g} sigma apart.")

    word_bits = options.word_bits
    if word_bits is None and setup.word_bits:
        word_bits = parse_integer(f"{curve.name}: word_bits", setup.word_bits, 1, MAX_WORD_BITS)
        notes.append(f"The file's words are {word_bits:,} consecutive information bits.")
    elif word_bits is None:
        word_bits, remarks = frame_size(curve, scheme)
        notes += remarks

    counting = options.word_error or (INFORMATION if setup.writer == AFF3CT else CODEWORD)
    if counting == INFORMATION and "wer" in curve.events:
        why = "" if options.word_error else f", as in {AFF3CT}, which wrote the file"
        notes.append(f"A word counts as wrong only if an information bit is{why}.")
    theory = Theory(scheme, channel, curve.axis, word_bits, information=counting == INFORMATION)
    # A formula is worked out again. A simulation is better tested against the best theory.
    formulas = [each.name for each in scheme.methods if not isinstance(each, Sampling)]
    return replace(theory, method=setup.method if setup.method in formulas else None), notes


def _own_scheme(curve: Curve) -> Scheme:
    if not curve.label:
        raise InputError(f"{curve.name} is a curve, so it needs --scheme, such as --scheme uncoded")
    try:
        return parse_scheme(curve.label)
    except CodegainError as error:
        raise InputError(f"{curve.name} needs --scheme, as its own is not one: {error}") from None


def _channel(curve: Curve, option: str | None) -> Channel:
    setup = curve.setup
    try:
        channel = parse_channel(option or setup.channel, curve.axis)
    except InputError as error:
        if option:
            raise
        raise InputError(
            f"{curve.name} names the channel {quoted(setup.channel)}, on which it cannot be "
            f"judged unless --channel overrules it: {error}"
        ) from None
    with located(curve.name):
        return through_quantiser(channel, SOFT_KEYS, setup.soft_bits, setup.step)


def _modulated(curve: Curve, scheme: Scheme, channel: Channel) -> tuple[Scheme, list[str]]:
    """The scheme over the file's modulation, and notes on it. A clash of the two is refused."""
    named = curve.setup.modulation
    if named is None or curve.axis == "p":  # Such a channel acts on the bits themselves.
        return scheme, []
    try:
        stage = parse_stage(named)
    except InputError as error:
        raise InputError(
            f"{curve.name} names the modulation {quoted(named)}, on which it cannot be judged: "
            f"{error}"
        ) from None
    theirs, own = stage.modulation, scheme.modulation
    if theirs == (own if stage.spec.keys else _without_keys(own, theirs)):
        return scheme, []
    steady = channel.unquantised == AWGN and curve.axis == "ebn0_db"
    if steady and theirs.bpsk_per_bit and own.bpsk_per_bit:
        alike = f"which with Gray labels is as good as {own.name.lower()} at any Eb/N0"
        return scheme, [f"The file names {named}, {alike}."]
    if names_modulation(scheme):
        raise InputError(
            f"{curve.name} names the modulation {quoted(named)}, so it cannot be judged against "
            f"{scheme.name}, which is sent as {own.name}"
        )
    sent = with_modulation(scheme, stage)
    taken = f"The file names the modulation {theirs.name}, so the scheme is taken as {sent.name}."
    return sent, [taken, *(note for note in sent.notes if note not in scheme.notes)]


def _without_keys(own: Modulation, named: Modulation) -> Modulation:
    """A scheme's modulation, with the defaults of ``named`` for what a bare name leaves open."""
    return replace(
        own,
        coherent=named.coherent if own.shape == "fsk" else own.coherent,
        differential=named.differential,
        ratios=named.ratios,
        bt=own.bt and (named.bt or own.bt),
    )
