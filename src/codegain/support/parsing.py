"""Numbers and grids, read exactly: the text 9.6 is 48/5, not the nearest double."""

import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from codegain.support.digits import MAX_DIGITS, exact_decimal, format_decimal, round_to
from codegain.support.errors import InputError, TooLargeError, quoted

MAX_GRID_POINTS = 1_000_000
MAX_EXPONENT = 100_000
MAX_NUMBER_LENGTH = 2_000

Numeric = int | float | str | Fraction | Decimal
Grid = Numeric | Iterable[Numeric]

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)


def parse_number(name: str, value: object) -> Fraction:
    """A decimal or a ratio such as ``1/2``. A float counts as its shortest decimal text.

    >>> parse_number("rate", "1/2"), parse_number("ebn0_db", 9.6)
    (Fraction(1, 2), Fraction(48, 5))
    """
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > MAX_NUMBER_LENGTH:
        raise TooLargeError(f"{name} may have {MAX_NUMBER_LENGTH} characters, got {len(text)}")
    parts = [_decimal(name, part.strip(), value) for part in text.split("/", 1)]
    if len(parts) == 1:
        return parts[0]
    if parts[1] == 0:
        raise InputError(f"{name} must not divide by zero, got {quoted(value)}")
    return parts[0] / parts[1]


def _decimal(name: str, text: str, whole: object) -> Fraction:
    match = _DECIMAL.fullmatch(text)
    if match is None:
        raise InputError(f"{name} must be a finite number, got {quoted(whole)}")
    if match[1] and abs(int(match[1])) > MAX_EXPONENT:
        raise TooLargeError(
            f"{name} must have an exponent within ±{MAX_EXPONENT}, got {quoted(whole)}"
        )
    return Fraction(text)


def parse_integer(name: str, value: object, low: int | None = None, high: int | None = None) -> int:
    """A whole number in ``low..high``; ``1e6`` and ``0x11d`` both count."""
    if isinstance(value, str) and re.fullmatch(r"0[xX][0-9a-fA-F]{1,2000}", value.strip()):
        number = Fraction(int(value, 16))
    else:
        number = parse_number(name, value)
    too_low = low is not None and number < low
    too_high = high is not None and number > high
    if number.denominator != 1 or too_low or too_high:
        got = show_number(number)
        raise InputError(f"{name} must be a whole number{range_words(low, high)}, got {got}")
    return int(number)


def check_digits(digits: int) -> int:
    return parse_integer("--digits", digits, 1, MAX_DIGITS)


def range_words(low: object, high: object) -> str:
    """A closed range as it follows a noun in a message; None is an open end."""
    if low is None:
        return "" if high is None else f" of at most {high}"
    return f" of at least {low}" if high is None else f" from {low} to {high}"


def parse_grid(name: str, grid: Grid) -> list[Fraction]:
    """``3``, ``1,2.5,4`` or ``start:stop:step`` (stop included), or a sequence of numbers.

    >>> [float(x) for x in parse_grid("--ebn0", "-1:0:0.5,3")]
    [-1.0, -0.5, 0.0, 3.0]
    """
    items: list[Numeric]
    if isinstance(grid, str):
        items = list(grid.split(",")) if grid.strip() else []
    else:
        items = list(grid) if isinstance(grid, Iterable) else [grid]
    runs = [_run(name, item) for item in items]
    size = sum(count for _, _, count in runs)
    if size == 0:
        raise InputError(f"{name} must hold at least one point, got {quoted(grid)}")
    if size > MAX_GRID_POINTS:
        raise TooLargeError(
            f"{name} may hold at most {MAX_GRID_POINTS:,} points, "
            f"but {quoted(grid)} has {show_number(Fraction(size))}"
        )
    return [point for run in runs for point in _points(*run)]


def _points(start: Fraction, step: Fraction, count: int) -> list[Fraction]:
    """Over one denominator, since whole numbers add far quicker than fractions."""
    below = start.denominator * step.denominator
    first, rise = int(start * below), int(step * below)
    return [Fraction(first + index * rise, below) for index in range(count)]


def _run(name: str, item: Numeric) -> tuple[Fraction, Fraction, int]:
    """One item of a grid as its start, step and number of points."""
    if not (isinstance(item, str) and ":" in item):
        return parse_number(name, item), Fraction(0), 1
    if item.count(":") != 2:
        raise InputError(f"{name} must be start:stop:step, such as 0:8:0.5, got {quoted(item)}")
    start, stop, step = (parse_number(name, part) for part in item.split(":"))
    if step == 0 or (stop - start) * step < 0:
        raise InputError(
            f"{name} is empty: the step must lead from start to stop, got {quoted(item)}"
        )
    return start, step, (stop - start) // step + 1


def show_number(value: Fraction) -> str:
    """An exact number as a user would type it in a message: ``1.5``, ``1/3``, ``1e-400``."""
    decimal = exact_decimal(value)
    if decimal is None and max(abs(value.numerator), value.denominator) < 10**12:
        return str(value)
    return format_decimal(round_to(value, 20))
