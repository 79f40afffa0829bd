"""The encoder and the promise of a built-in scheme, even where its own decoder is out of reach."""

from codegain.codes.base import Code
from codegain.decoders.base import Guarantee
from codegain.model.scheme import Scheme
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.convolutional.scheme import ConvolutionalFacts
from codegain.support.errors import InputError, TooLargeError


def code_of(scheme: Scheme) -> Code:
    """The code of its blocks: words, interleaved frames or terminated frames."""
    coded, facts = scheme.coded.built_in, scheme.code
    if scheme.frames or coded.frames:
        raise InputError(
            "arrays hold code words alone, so leave out marker, randomiser and frame, or use "
            f"codegain.encode and codegain.decode; got {scheme.name}"
        )
    if isinstance(facts, ConvolutionalFacts):
        if not facts.frame.terminated:
            raise InputError(
                "arrays hold terminated frames, so give length= in place of termination=none, or "
                f"use codegain.encode and codegain.decode; got {scheme.name}"
            )
        return facts.word
    try:
        return coded.frame_decoder().code
    except TooLargeError:
        if isinstance(coded, BlockScheme) and (code := coded.code.binary_code()):
            return code
        raise


def guarantee_of(scheme: Scheme) -> Guarantee:
    try:
        return scheme.frame_decoder().guarantee
    except TooLargeError:
        if isinstance(scheme, BlockScheme):
            return Guarantee(scheme.radius, scheme.detects)
        return Guarantee(0, 0)
