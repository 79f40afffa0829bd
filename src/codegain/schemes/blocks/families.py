"""The classic binary block codes, and those given by a polynomial or a matrix."""

from functools import partial

from codegain.model.registry import Decoders, Family, Preset, register_family
from codegain.schemes.blocks import classics
from codegain.schemes.blocks.bounded import correcting, detecting
from codegain.schemes.blocks.crc import build_crc
from codegain.schemes.blocks.cyclic import build_cyclic
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.linear import build_linear
from codegain.schemes.blocks.ordered import ordered_statistics
from codegain.schemes.blocks.soft import maximum_likelihood
from codegain.schemes.blocks.telecommand import build_telecommand

SOFT_DECODERS: Decoders[BlockFacts] = {"ml": maximum_likelihood, "osd": ordered_statistics}
BINARY_DECODERS: Decoders[BlockFacts] = {
    "correct": correcting,
    "detect": detecting,
    **SOFT_DECODERS,
}
"""For any binary linear code."""
_REED = partial(correcting, build=classics.reed_decoder)

CYCLIC = Family(
    "cyclic", "cyclic:15,7,g=0x1d1", "A cyclic code by its generator", build_cyclic, BINARY_DECODERS
)

register_family(
    Family(
        "parity",
        "parity:7,6",
        "One parity bit; a word of odd weight is deleted",
        classics.build_parity,
        {"detect": classics.deleting, **SOFT_DECODERS},
    ),
    Family(
        "hamming",
        "hamming:7,4",
        "Hamming codes, also extended and shortened",
        classics.build_hamming,
        BINARY_DECODERS,
    ),
    Family(
        "golay",
        "golay:24,12",
        "The (23,12) and (24,12) Golay codes",
        classics.build_golay,
        BINARY_DECODERS,
    ),
    Family(
        "rm",
        "rm:64,22",
        "Reed-Muller codes as n,k, with Reed's decoder",
        classics.build_reed_muller,
        {
            "correct": _REED,
            "majority": _REED,  # Reed's decoder is majority logic.
            "detect": partial(detecting, build=classics.reed_decoder),
            **SOFT_DECODERS,
        },
    ),
    CYCLIC,
    Preset(
        "ccsds-tc-bch",
        "ccsds-tc-bch",
        "The CCSDS telecommand BCH code, (64,56) as it is sent; t=0 only detects",
        build_telecommand,
    ),
    Family(
        "crc",
        "crc:0x11021,length=48",
        "A CRC over length data bits",
        build_crc,
        {"detect": detecting, **BINARY_DECODERS},
    ),
    Family(
        "linear",
        "linear:FILE",
        "A binary linear code from a matrix file",
        build_linear,
        BINARY_DECODERS,
    ),
)
