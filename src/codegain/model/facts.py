"""What is known of a code before it has a decoder."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from codegain.model.spec import Spec


@dataclass(eq=False)
class CodeFacts:
    """A family with more to say subclasses this. The encoder itself waits until it is needed."""

    name: str
    """For messages: that of the scheme which it was built for."""
    rate: Fraction
    """Nominal information bits per binary channel symbol."""
    block_bits: tuple[int, int] | None = None
    """Channel bits and information bits in the word that ``wer`` counts, if it is a block."""
    symbol_bits: int = 1
    """Bits in a symbol of ``encode`` and ``decode``."""
    depth: int = 1
    """How many words are interleaved in a frame."""
    framing: Fraction = Fraction(0)
    """Further channel symbols per information bit, for a standard sync marker and tail."""
    tail: Fraction = Fraction(0)
    """The same for the tail of a frame whose length the user chose."""
    decoded_alone: bool = True
    """False if a word's neighbours help to decode it, so that no limit for its size binds it."""

    def read_keys(self, spec: Spec) -> None:
        """Read the keys that every code of this class takes, whatever its family and decoder."""

    @property
    def symbols_per_bit(self) -> Fraction:
        return 1 / self.rate + self.framing + self.tail

    @property
    def notes(self) -> Sequence[str]:
        """What a user should be told with any answer about this code."""
        return ()
