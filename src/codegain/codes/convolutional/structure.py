"""What algebra alone says of an encoder, at any constraint length."""

from functools import lru_cache

from codegain.codes.convolutional.code import ConvolutionalCode, Matrix
from codegain.codes.polynomials import divide, multiply


def fixed_equivalent(code: ConvolutionalCode) -> Matrix:
    """The generator matrix of the fixed code that takes a whole period's inputs at once.

    It has a row for each input and a column for each symbol; bit i is the coefficient of D^i.

    >>> from codegain.codes.convolutional.code import build_code
    >>> fixed_equivalent(build_code([[0o7, 0o5]], puncture=[[1, 1], [1, 0]]))
    ((3, 3, 1), (2, 0, 3))
    """
    columns = []
    for phase, step in enumerate(code.taps):
        for mask in step:
            column = [0] * code.period
            for age in range(mask.bit_length()):
                periods, row = divmod(phase - age, code.period)
                column[row] |= (mask >> age & 1) << -periods
            columns.append(column)
    return tuple(zip(*columns, strict=True))


@lru_cache(maxsize=64)
def common_factor(code: ConvolutionalCode) -> int:
    """The greatest common divisor of the generator matrix's full minors, less any power of D.

    Euclid's algorithm on the columns makes the matrix triangular and keeps that divisor, which is
    then the product of the diagonal. It is 0 where two inputs give the same output.
    """
    columns = [list(column) for column in zip(*fixed_equivalent(code), strict=True)]
    factor = 1
    for row in range(code.period):
        while len(active := [column for column in columns if column[row]]) > 1:
            pivot = min(active, key=lambda column: column[row])
            for column in active:
                if column is not pivot:
                    quotient, _ = divide(column[row], pivot[row])
                    column[:] = (
                        a ^ multiply(b, quotient) for a, b in zip(column, pivot, strict=True)
                    )
        if not active:
            return 0
        factor = multiply(factor, active[0][row])
        columns.remove(active[0])
    return factor // (factor & -factor)


def is_catastrophic(code: ConvolutionalCode) -> bool:
    """Whether a few channel errors can cause endless decoding errors.

    >>> from codegain.codes.convolutional.code import build_code
    >>> is_catastrophic(build_code([[0o3, 0o5]])), is_catastrophic(build_code([[0o7, 0o5]]))
    (True, False)
    """
    return common_factor(code) != 1


def is_transparent(code: ConvolutionalCode) -> bool:
    """Whether complementing the input complements the output, so that polarity passes through."""
    return all(mask.bit_count() % 2 for step in (*code.taps, code.input_masks) for mask in step)
