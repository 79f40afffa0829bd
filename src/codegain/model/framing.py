"""How a standard lays its frames on the channel."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Randomiser:
    """A shift register's sequence: ``first``, and then x[n + degree] = the sum of x[n + tap]."""

    first: str
    taps: tuple[int, ...]


@dataclass(frozen=True)
class Framing:
    """What ``encode`` adds around the code words, and ``decode`` looks for."""

    frame_bytes: int | None
    """None for a telecommand transmission of any length."""
    marker: str = ""
    """In hex. Without one, frames follow each other from the start of the stream."""
    randomiser: Randomiser | None = None
    randomised_first: bool = False
    """Whether the frame is randomised, and not each code word."""
    command: bool = False
    """Whether a frame takes several words, with fill, and is sent on its own."""
    tail: str = ""
    """In hex: what ends such a transmission."""
