"""A convolutional code as one shift register with periodic taps.

Every form reduces to this one. Puncturing leaves taps out, a time-varying code changes them, and
the j registers of a rate j/v encoder are read as one register that takes their inputs in turn.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Literal

from codegain.support.errors import InputError, TooLargeError

MAX_CONSTRAINT_LENGTH = 64
MAX_PERIOD = 64
MAX_OUTPUTS = 16

Order = Literal["msb", "lsb"]
Events = Literal["first-zero", "period"]
Matrix = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class ConvolutionalCode:
    """An encoder. Build one with ``build_code``.

    The fields are the code as it was written down; ``taps`` is what it comes to.
    """

    generators: Matrix
    """A row for each input. As in MATLAB, those of a row are as wide as its widest."""
    order: Order = "msb"
    """Which end of a generator taps the newest input."""
    invert: tuple[int, ...] = ()
    """Which outputs of a branch are complemented, counted from 0."""
    puncture: Matrix | None = None
    """A row for each generator and a column for each branch; 1 sends the symbol."""
    schedule: Matrix | None = None
    """The generators that each branch in turn sends, counted from 0."""
    events: Events = "first-zero"
    """An error event ends at the first zero state, or at one on a boundary of the period."""
    feedback: tuple[int, ...] = ()
    """For a recursive encoder, what each input is divided by; written as its generators are."""

    @cached_property
    def polynomials(self) -> Matrix:
        """The generators with the coefficient of D^i in bit i."""
        return self.generators if self.order == "lsb" else mirrored(self.generators)

    @cached_property
    def feedback_polynomials(self) -> tuple[int, ...]:
        """One for each input, with the coefficient of D^i in bit i; 1 where there is none."""
        written = self.feedback or (1,) * self.inputs
        return written if self.order == "lsb" else tuple(mirrored(((f,),))[0][0] for f in written)

    @cached_property
    def input_masks(self) -> tuple[int, ...]:
        """For each phase, the mask of the register whose parity is the message bit."""
        return self.branch_period * tuple(
            sum((each >> delay & 1) << delay * self.inputs for delay in range(each.bit_length()))
            for each in self.feedback_polynomials
        )

    @property
    def inputs(self) -> int:
        """Information bits per branch."""
        return len(self.generators)

    @cached_property
    def register_lengths(self) -> tuple[int, ...]:
        """The constraint length of each input."""
        return tuple(max(row).bit_length() for row in self.polynomials)

    @property
    def tail(self) -> int:
        """The zeros that enter the register to end a frame."""
        return (max(self.register_lengths) - 1) * self.inputs

    @cached_property
    def branch_period(self) -> int:
        """The branches after which the schedule and the puncturing both repeat."""
        return math.lcm(len(self.schedule or [0]), len(self.puncture[0]) if self.puncture else 1)

    @property
    def period(self) -> int:
        """Steps, of one information bit each, after which the taps repeat."""
        return self.branch_period * self.inputs

    @cached_property
    def taps(self) -> Matrix:
        """For each phase, the mask of each symbol sent; bit i taps the input i steps old."""
        return tuple(tuple(mask for mask, _ in step) for step in self._steps)

    @cached_property
    def inverted(self) -> Matrix:
        """For each mask of ``taps``, 1 if its symbol is complemented."""
        return tuple(tuple(flag for _, flag in step) for step in self._steps)

    @cached_property
    def memory(self) -> int:
        """Bits of state in the single register."""
        return max(self.tail, *(mask.bit_length() - 1 for step in self.taps for mask in step))

    @property
    def constraint_length(self) -> int:
        return self.memory + 1

    @property
    def symbols_per_period(self) -> int:
        return self._offsets[-1]

    @property
    def rate(self) -> Fraction:
        return Fraction(self.period, self.symbols_per_period)

    def symbols(self, steps: int) -> int:
        """How many symbols the first ``steps`` steps send."""
        periods, phase = divmod(steps, self.period)
        return periods * self.symbols_per_period + self._offsets[phase]

    def steps_within(self, symbols: int) -> int:
        """The steps of the most whole branches that send no more than ``symbols`` symbols."""
        periods, rest = divmod(symbols, self.symbols_per_period)
        phases = range(0, self.period, self.inputs)
        return periods * self.period + max(p for p in phases if self._offsets[p] <= rest)

    def rest_mask(self, phase: int) -> int | None:
        """The state bits that must be zero for an error event to end just before ``phase``.

        None where no event ends. Cells that no generator reaches do not count.
        """
        if phase % (self.period if self.events == "period" else self.inputs):
            return None
        return sum(
            1 << (delay * self.inputs + self.inputs - 1 - row)
            for row, length in enumerate(self.register_lengths)
            for delay in range(length - 1)
        )

    @cached_property
    def _offsets(self) -> tuple[int, ...]:
        return (0, *accumulate(len(step) for step in self.taps))

    @cached_property
    def _steps(self) -> list[list[tuple[int, int]]]:
        """Each step's (mask, inverted) pairs. A symbol leaves once its newest input is in."""
        steps: list[list[tuple[int, int]]] = [[] for _ in range(self.period)]
        for branch in range(self.branch_period):
            early = self.inputs - 1
            for place, generator in self._sent(branch):
                mask = self._serial_mask(generator)
                early = min(early, (mask & -mask).bit_length() - 1)
                step = (branch + 1) * self.inputs - 1 - early
                steps[step].append((mask >> early, int(place in self.invert)))
        return steps

    def _sent(self, branch: int) -> list[tuple[int, int]]:
        """The place in its branch, and the generator, of each symbol that is sent."""
        schedule = self.schedule or [range(len(self.generators[0]))]
        return [
            (place, generator)
            for place, generator in enumerate(schedule[branch % len(schedule)])
            if not self.puncture or self.puncture[generator][branch % len(self.puncture[0])]
        ]

    def _serial_mask(self, generator: int) -> int:
        """A generator's taps on the single register, once the branch's last input is in."""
        return sum(
            (row[generator] >> delay & 1) << (delay * self.inputs + self.inputs - 1 - index)
            for index, row in enumerate(self.polynomials)
            for delay in range(row[generator].bit_length())
        )


def mirrored(rows: Matrix) -> Matrix:
    """Generators in the other bit order."""
    return tuple(
        tuple(int(f"{each:0{max(row).bit_length()}b}"[::-1], 2) for each in row) for row in rows
    )


def build_code(
    generators: Sequence[Sequence[int]],
    *,
    order: Order = "msb",
    invert: Sequence[int] = (),
    puncture: Sequence[Sequence[int]] | None = None,
    schedule: Sequence[Sequence[int]] | None = None,
    events: Events = "first-zero",
    feedback: Sequence[int] = (),
) -> ConvolutionalCode:
    """A checked code; the arguments are the fields of ``ConvolutionalCode``.

    >>> code = build_code([[0o171, 0o133]], puncture=[[1, 1, 0], [1, 0, 1]])
    >>> code.constraint_length, code.period, str(code.rate)
    (7, 3, '3/4')
    """
    _check_generators(generators)
    code = ConvolutionalCode(
        _frozen(generators),
        order,
        tuple(sorted(set(invert))),
        None if puncture is None else _frozen(puncture),
        None if schedule is None else _frozen(schedule),
        events,
        tuple(feedback),
    )
    _check_feedback(code)
    _check_patterns(code)
    _check_size(code)
    return code


def _frozen(rows: Sequence[Sequence[int]]) -> Matrix:
    return tuple(tuple(row) for row in rows)


def _check_generators(generators: Sequence[Sequence[int]]) -> None:
    widths = [len(row) for row in generators]
    if len(set(widths)) != 1:
        raise InputError(f"conv: every row needs the same number of generators, got {widths}")
    if widths[0] > MAX_OUTPUTS:
        raise TooLargeError(f"conv: a row may hold {MAX_OUTPUTS} generators, got {widths[0]}")
    if not all(map(any, generators)) or not all(map(any, zip(*generators, strict=True))):
        raise InputError("conv: every input and every output needs a generator that is not 0")


def _check_feedback(code: ConvolutionalCode) -> None:
    if not code.feedback:
        return
    if len(code.feedback) != code.inputs:
        raise InputError(
            f"conv: feedback needs a polynomial for each of the {code.inputs} rows of generators, "
            f"parted by /; got {len(code.feedback)}"
        )
    for row, written in enumerate(code.feedback):
        width, cells = max(code.generators[row]).bit_length(), code.register_lengths[row]
        if code.order == "msb" and written.bit_length() != width:
            raise InputError(
                f"conv: feedback must tap the newest input, so it needs the {width} bits of the "
                f"widest generator; got {written:o}, of {written.bit_length()} bits"
            )
        polynomial = code.feedback_polynomials[row]
        if polynomial % 2 == 0 or polynomial.bit_length() > cells:
            raise InputError(
                f"conv: feedback must tap the newest input, and only the {cells} cells that the "
                f"generators span; got {written:o}"
            )


def _check_patterns(code: ConvolutionalCode) -> None:
    count = len(code.generators[0])
    outputs = max(map(len, code.schedule)) if code.schedule else count
    if code.schedule:
        used = {generator for branch in code.schedule for generator in branch}
        if used != set(range(count)) or outputs > MAX_OUTPUTS:
            got = ", ".join(str(generator + 1) for generator in sorted(used))
            raise InputError(
                f"conv: schedule must use each of the generators 1 to {count}, at most "
                f"{MAX_OUTPUTS} a branch, and no other; got {got}"
            )
    if code.invert and code.invert[-1] >= outputs:
        raise InputError(
            f"conv: invert must name an output from 1 to {outputs}, got {code.invert[-1] + 1}"
        )
    if code.puncture and (len(code.puncture) != count or len(set(map(len, code.puncture))) != 1):
        got = "/".join("".join(map(str, row)) for row in code.puncture)
        raise InputError(
            f"conv: puncture needs {count} rows of one length, a row for each generator; "
            f"got {got[:60]}"
        )


def _check_size(code: ConvolutionalCode) -> None:
    if code.period > MAX_PERIOD:
        raise TooLargeError(f"conv: the period may be {MAX_PERIOD} bits, got {code.period}")
    starts = range(0, code.period, code.inputs)
    if not all(any(code.taps[start : start + code.inputs]) for start in starts):
        raise InputError("conv: puncture must leave a symbol in every branch, but a column is 0")
    if code.constraint_length > MAX_CONSTRAINT_LENGTH:
        raise TooLargeError(
            f"conv: the constraint length may be {MAX_CONSTRAINT_LENGTH}, "
            f"got {code.constraint_length}"
        )
    if code.rate > 1:
        raise InputError(f"conv: the rate may be at most 1, got {code.rate}")
