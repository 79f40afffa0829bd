"""The description of a modulation, which the formulas and the modem each realise on their own."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Shape = Literal["psk", "pam", "qam", "apsk", "fsk", "oqpsk", "msk"]

# fmt: off
APSK_LABELS: dict[int, tuple[tuple[int, float], ...]] = {
    8: ((0, 45), (0, 0), (0, 180), (0, 225), (0, 90), (0, 315), (0, 135), (0, 270)),
    16: (
        (1, 45), (1, 315), (1, 135), (1, 225), (1, 15), (1, 345), (1, 165), (1, 195),
        (1, 75), (1, 285), (1, 105), (1, 255), (0, 45), (0, 315), (0, 135), (0, 225),
    ),
    32: (
        (1, 45), (1, 75), (1, 315), (1, 285), (1, 135), (1, 105), (1, 225), (1, 255),
        (2, 22.5), (2, 67.5), (2, 315), (2, 270), (2, 135), (2, 90), (2, 202.5), (2, 247.5),
        (1, 15), (0, 45), (1, 345), (0, 315), (1, 165), (0, 135), (1, 195), (0, 225),
        (2, 0), (2, 45), (2, 337.5), (2, 292.5), (2, 157.5), (2, 112.5), (2, 180), (2, 225),
    ),
}
"""For each label, the ring from the inside and the angle in degrees.

These are DVB-S2's (ETSI EN 302 307-1), second-hand from GNU Radio's gr-dtv.
"""
# fmt: on


@dataclass(frozen=True)
class Modulation:
    """How bits become signals. Labels are the reflected Gray code, but for APSK and FSK."""

    shape: Shape = "psk"
    order: int = 2
    coherent: bool = True
    """Whether the receiver tracks the carrier's phase."""
    differential: bool = False
    """Whether the data are the steps from one symbol to the next."""
    ratios: tuple[Fraction, ...] = ()
    """The radii of APSK's outer rings over that of the inner one."""
    bt: Fraction | None = None
    """The bandwidth of GMSK's filter times the length of a bit."""
    equalised: bool = False
    """Whether GMSK's receiver cancels what the bits two places away add to a decision."""

    @property
    def bits(self) -> int:
        """Bits per symbol."""
        return self.order.bit_length() - 1

    @property
    def bpsk_per_bit(self) -> bool:
        """Whether each bit is a BPSK signal of its own, as long as the phase is known."""
        antipodal = self.shape in ("oqpsk", "msk") or (self.shape == "psk" and self.order <= 4)
        return antipodal and not self.differential and self.bt is None

    @property
    def symmetry(self) -> int:
        """The number of phases at which a loop that needs no carrier can lock."""
        return {"psk": self.order, "pam": 2, "fsk": 2}.get(self.shape, 4)

    @property
    def name(self) -> str:
        """As engineers write it."""
        if self.shape == "psk" and self.order <= 4:
            name = "BPSK" if self.order == 2 else "QPSK"
        elif self.shape in ("oqpsk", "msk"):
            receiver = "a three-tap equaliser" if self.equalised else "no equaliser"
            name = f"GMSK (BT = {float(self.bt):g}, {receiver})" if self.bt else self.shape.upper()
        else:
            name = f"{self.order}{self.shape.upper()}"
        if self.shape == "fsk":
            return f"{'coherent' if self.coherent else 'noncoherent'} {name}"
        if not self.coherent:
            return f"D{name}"
        return f"differentially encoded {name}" if self.differential else name


BPSK = Modulation()
