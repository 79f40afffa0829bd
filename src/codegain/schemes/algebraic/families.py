"""The codes built on GF(2^m)."""

from dataclasses import replace

from codegain.model.registry import Family, register_family
from codegain.schemes.algebraic import bch, generalized_hamming, iris, reed_solomon
from codegain.schemes.blocks.families import SOFT_DECODERS

_RS_DECODERS = dict.fromkeys(("algebraic", "detect"), reed_solomon.algebraic)

BCH = Family(
    "bch",
    "bch:127,113",
    "Narrow-sense binary BCH code; keys t, shorten, field",
    bch.build_bch,
    {
        **dict.fromkeys(("algebraic", "berlekamp", "detect"), bch.algebraic),
        **SOFT_DECODERS,
    },
)

register_family(
    BCH,
    replace(
        BCH,
        name="ebch",
        example="ebch:128,113",
        summary="BCH code extended by an overall parity bit",
    ),
    Family(
        "rs",
        "rs:255,223",
        "Reed-Solomon code; keys t, m, field, first_root, root_step, basis, interleave",
        reed_solomon.build_rs,
        _RS_DECODERS,
    ),
    Family(
        "ccsds-rs",
        "ccsds-rs",
        "The CCSDS (255,223) Reed-Solomon code in its dual basis, or ccsds-rs:255,239",
        reed_solomon.build_ccsds_rs,
        _RS_DECODERS,
    ),
    Family(
        "ghamming",
        "ghamming:6,4,m=6",
        "Dorsch and Miller's generalized Hamming code over GF(2^m)",
        generalized_hamming.build_ghamming,
        generalized_hamming.DECODERS,
    ),
    Family(
        "iris-frame",
        "iris-frame",
        "Mariner 71's IRIS frame, with its deferred check words; keys coded, start",
        iris.build_iris_frame,
        dict.fromkeys(("correct", "detect"), iris.iris_decoder),
    ),
)
