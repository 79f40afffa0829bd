"""What ``verify`` tries on one decoder."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

from codegain.support.report import Row

Counts = Mapping[str, int | None]
"""By name, over the error patterns of one weight; None where it is not known."""


class Verification(ABC):
    """The error patterns of each weight: how to count their outcomes, and what is predicted."""

    name: str
    """The scheme's."""
    length: int
    """The symbols that a pattern may touch."""
    usual: float
    """The decodings to make when no weight is asked for."""
    most: float
    """The most decodings that may be asked for."""
    headings: Mapping[str, str]
    """Of the columns that people see, beside those that every verification has."""
    advice: str = ""
    """What allows a higher weight."""

    @property
    def title(self) -> str:
        return f"Error patterns through the decoder of {self.name}"

    @abstractmethod
    def decodings(self, weight: int) -> int:
        """How many words ``count`` decodes."""

    @abstractmethod
    def count(self, weight: int, advance: Callable[[float], None]) -> Counts:
        """What the real decoder does."""

    @abstractmethod
    def predict(self, weight: int) -> Counts:
        """What the formulas say of some of those counts."""

    @abstractmethod
    def notes(self, last_weight: int) -> list[str]:
        """What was tried."""

    def example(self, weight: int) -> Row:
        """Columns that show a pattern which ``count`` found to go wrong."""
        return {}

    def further_trials(self) -> list[tuple[str, bool]]:
        """Any trial outside the table, in a sentence, and whether it passed."""
        return []
