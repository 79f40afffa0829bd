"""The 16-state recursive encoder of CCSDS 131.0-B, section 6.

A branch of its trellis is a number of five bits: the bit that enters the register, above the
state. So branch r leaves state r mod 16 and enters state r div 2.
"""

MEMORY = 4
STATES = 1 << MEMORY
CONNECTIONS = (0b10011, 0b11011, 0b10101, 0b11111)
"""G0 to G3. G0 is also the feedback, so output 0 is the input."""
BRANCHES = range(2 * STATES)
OUTPUTS = tuple(
    tuple((branch & taps).bit_count() % 2 for branch in BRANCHES) for taps in CONNECTIONS
)
"""``OUTPUTS[i][branch]`` is output i on that branch."""


def branch_from(state: int, bit: int) -> int:
    """The branch that an input bit takes.

    >>> branch_from(0, 1), branch_from(0b0001, 1)
    (16, 1)
    """
    return state + STATES * (bit ^ OUTPUTS[0][state])
