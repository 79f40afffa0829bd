"""The ``+`` between two schemes."""

from codegain.model.registry import Preset, build_scheme, register_family
from codegain.model.scheme import Scheme
from codegain.model.spec import CONCATENATION, Spec
from codegain.schemes.concatenated.scheme import concatenate
from codegain.schemes.convolutional.parsing import TAIL_BITING


def _build(spec: Spec) -> Scheme:
    """A tail-biting inner code with no length of its own takes one outer frame."""
    outer, inner = build_scheme(spec.parts[0]), spec.parts[1]
    bites = inner.keys.get("termination", "").lower() == TAIL_BITING
    if bites and "length" not in inner.keys and outer.code.block_bits:
        inner = inner.with_keys(length=outer.code.depth * outer.code.block_bits[0])
    return concatenate(spec, outer, build_scheme(inner))


register_family(
    Preset(
        CONCATENATION,
        "rs:255,223+conv:171,133",
        "Any two schemes, the outer one first",
        _build,
    )
)
