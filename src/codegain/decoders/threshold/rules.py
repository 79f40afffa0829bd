"""The choices that the majority and the APP decoders share."""

from dataclasses import dataclass
from typing import Literal

from codegain.codes.base import Code

Order = Literal["first", "last"]
"""Whether a block's information bits are decoded before its parity bits or after them."""

Feedback = Literal["full", "hard", "soft", "none"]
"""What an APP decoder puts back for a decoded bit (Neuman and Lumb 1968, equations 10 to 12).

``full``: the decision, with its probability after decoding. ``hard``: the decision, as if
sure. ``soft``: the decision, with the reliability that was received. ``none``: nothing.
"""


@dataclass(frozen=True)
class Alarm:
    """Clears the syndrome register after more than ``count`` corrections in ``interval`` bits.

    The correction that raises the alarm stands, and the count then starts afresh.
    """

    count: int
    interval: int

    @property
    def mask(self) -> int:
        """The bits of a 64-bit history of corrections that lie within the interval."""
        return (1 << self.interval) - 1


def first_position(code: Code, order: Order) -> int:
    """Where a cyclic decoder starts its one turn of the word."""
    return 0 if order == "first" else code.k
