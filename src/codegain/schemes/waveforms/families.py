"""No code, repetition, and the codes of Hadamard matrices."""

from functools import partial

from codegain.model.registry import Decoders, Family, preset, register_family
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.waveforms.hadamard import build_hadamard, correlation
from codegain.schemes.waveforms.repetition import Vote, build_repetition, build_uncoded, majority

_VOTES: Decoders[BlockFacts] = {"majority": majority, "soft": partial(Vote, soft=True)}
_HADAMARD = build_hadamard, dict.fromkeys(("soft", "hard"), correlation)

register_family(
    Family("uncoded", "uncoded", "BPSK with no code", build_uncoded, {"hard": Vote}),
    Family(
        "repetition",
        "repetition:5",
        "Each bit n times; decoder=majority|soft",
        build_repetition,
        _VOTES,
    ),
    Family("orthogonal", "orthogonal:32,5", "Hadamard rows; decoder=soft|hard", *_HADAMARD),
    Family("biorthogonal", "biorthogonal:32,6", "Hadamard rows and complements", *_HADAMARD),
    Family("simplex", "simplex:31,5", "Hadamard rows less their first position", *_HADAMARD),
    preset("mariner9", "biorthogonal:32,6", "Mariner 9's picture code"),
    preset("garner-example", "orthogonal:8,3,invert=1", "Garner's simple example"),
)
