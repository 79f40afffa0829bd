"""Convolutional codes, with the Viterbi decoder or with one that searches their tree."""

from dataclasses import replace

from codegain.model.registry import Family, Preset, preset, register_family
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.blocks.ordered import ordered_statistics
from codegain.schemes.convolutional.as_block import FrameFacts, tail_biting
from codegain.schemes.convolutional.ccsds import build_ccsds_conv
from codegain.schemes.convolutional.scheme import ConvolutionalFacts
from codegain.schemes.convolutional.sequential import tree_search
from codegain.schemes.convolutional.viterbi import viterbi


def _block(spec: Spec, code: ConvolutionalFacts) -> FrameFacts:
    block = code.as_block()
    block.read_keys(spec)
    return block


def _viterbi(spec: Spec, code: ConvolutionalFacts) -> Scheme:
    return tail_biting(spec, _block(spec, code)) if code.tail_biting else viterbi(spec, code)


def _ordered_statistics(spec: Spec, code: ConvolutionalFacts) -> Scheme:
    return ordered_statistics(spec, _block(spec, code))


_CONV = Family(
    "conv",
    "conv:171,133",
    "Convolutional code by its octal generators; also punctured, time-varying, rate j/v, "
    "recursive or tail-biting",
    ConvolutionalFacts,
    {"viterbi": _viterbi, "osd": _ordered_statistics},
)

register_family(
    _CONV,
    replace(
        _CONV,
        example="conv:171,133,decoder=fano",
        summary="The same with decoder=fano, stack or ng, for constraint lengths up to 64",
        decoders=dict.fromkeys(("fano", "stack", "ng"), tree_search),
    ),
    Preset(
        "ccsds-conv",
        "ccsds-conv",
        "The CCSDS K = 7, rate 1/2 code (conv:171,133,invert=2); rate=2/3, 3/4, 5/6 or 7/8 "
        "punctures it, and inverts nothing",
        build_ccsds_conv,
    ),
    # The generators are those that Phil Karn's libfec lists under these names.
    preset(
        "layland-lushbaugh",
        "conv:0xf2d05351,0xe4613c47,order=lsb,decoder=fano",
        "A K = 32, rate 1/2 code for sequential decoding",
    ),
)
