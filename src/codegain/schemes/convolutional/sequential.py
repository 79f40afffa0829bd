"""A convolutional code with a decoder that searches its tree: Fano's, the stack, or Ng's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from codegain.codes.convolutional.encoder import Frame
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.method import Method
from codegain.model.spec import Spec
from codegain.schemes.convolutional import description
from codegain.schemes.convolutional.parsing import parse_quantiser, termination
from codegain.schemes.convolutional.scheme import ConvolutionalFacts, ConvolutionalScheme
from codegain.support.errors import InputError, TooLargeError

if TYPE_CHECKING:
    from codegain.decoders.sequential.decoder import TreeDecoder

MAX_FRAME_SYMBOLS = 1 << 17
MAX_WINDOW = 20
MAX_COMPUTATIONS = {"fano": (1 << 31) - 1, "stack": 1 << 25}
"""For one frame. The stack decoder keeps every node that it has made, at 40 bytes each."""
_DEFAULT_LIMIT = 1000


def tree_search(spec: Spec, code: ConvolutionalFacts) -> TreeScheme:
    """``decoder=fano``, ``stack`` or ``ng``."""
    frame, algorithm = code.frame, spec.decoder
    if (ending := termination(spec)) != "zero":
        raise InputError(f"conv: decoder={algorithm} needs termination=zero, got {ending}")
    if frame.code.feedback:
        raise InputError(
            f"conv: decoder={algorithm} takes no feedback; without it, the code words are the same"
        )
    if frame.n > MAX_FRAME_SYMBOLS:
        raise TooLargeError(
            f"conv: a frame may have {MAX_FRAME_SYMBOLS:,} symbols with decoder={algorithm}, "
            f"got {frame.n:,}; give a smaller length"
        )
    read = _ng_settings if algorithm == "ng" else _sequential_settings
    return TreeScheme(spec, code, algorithm, read(spec, frame), quantiser=parse_quantiser(spec))


@dataclass(frozen=True, eq=False)
class TreeScheme(ConvolutionalScheme):
    """It has no formula for its error rates, so they are simulated."""

    algorithm: str
    settings: dict[str, Any]

    @property
    def summary(self) -> str:
        return f"{description.summary(self.code.frame)} {self.notes[-1]}"

    @property
    def notes(self) -> Sequence[str]:
        settings = self.settings
        if self.algorithm == "ng":
            note = (
                f"Ng's decoder fixes each bit from the likeliest path {settings['window']} bits "
                "long, and takes its earlier decisions to be right, so errors can spread."
            )
        else:
            note = (
                f"The {'Fano' if self.algorithm == 'fano' else 'stack'} decoder deletes a frame "
                f"past {settings['limit']:,} computations per bit, or on overflow. A deleted frame "
                "is a word error, and its bits past the search's reach are zeros."
            )
        return [*super().notes, note]

    @property
    def quantities(self) -> Sequence[str]:
        return () if self.algorithm == "ng" else ("sequential.overflow",)

    def decoder(self) -> TreeDecoder:
        return self._decoder(self.code.frame, true_llrs=True)

    def decoder_for(self, frame: Frame) -> TreeDecoder:
        return self._decoder(frame, true_llrs=False)

    def list_methods(self) -> Sequence[Method]:
        self.code.refuse_if_catastrophic("have an error rate")
        return [MonteCarlo(self)]

    def _decoder(self, frame: Frame, true_llrs: bool) -> TreeDecoder:
        from codegain.decoders.sequential.decoder import FanoDecoder, NgDecoder, StackDecoder

        classes: dict[str, Any] = {"fano": FanoDecoder, "stack": StackDecoder, "ng": NgDecoder}
        decoder: TreeDecoder = classes[self.algorithm](frame, true_llrs, **self.settings)
        return decoder


def _ng_settings(spec: Spec, frame: Frame) -> dict[str, Any]:
    window = spec.integer("window", frame.code.constraint_length, 1, MAX_WINDOW)
    if window > MAX_WINDOW:
        raise TooLargeError(
            f"conv: decoder=ng looks at most {MAX_WINDOW} bits ahead, and the constraint length "
            f"is {window}; give window={MAX_WINDOW} or less"
        )
    return {"window": window}


def _sequential_settings(spec: Spec, frame: Frame) -> dict[str, Any]:
    most = MAX_COMPUTATIONS[spec.decoder] // frame.steps
    speed, buffer = (spec.integer(key, None, 1, 10**9) for key in ("speed", "buffer"))
    if (speed is None) != (buffer is None):
        raise InputError("conv: speed and buffer describe one buffer, so give both or neither")
    settings = {
        "bias": float(spec.real("bias", frame.code.rate, 0, 1)),
        "limit": spec.integer("limit", min(_DEFAULT_LIMIT, most), 1, most),
        "buffer": speed and (speed, buffer),
    }
    if spec.decoder == "fano":
        return settings | {"delta": float(spec.real("delta", 4, Fraction(1, 4), 64))}
    return settings | {"size": spec.integer("stack", 100 * frame.steps, 1, 10**9)}
