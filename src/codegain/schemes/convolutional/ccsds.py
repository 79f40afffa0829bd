"""The convolutional codes of CCSDS 131.0-B, as recalled from it."""

from codegain.model.registry import build_as
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.support.errors import InputError

_PUNCTURING = {
    "2/3": "10/11",
    "3/4": "101/110",
    "5/6": "10101/11010",
    "7/8": "1000101/1111010",
}


def plain_spec() -> Spec:
    """The code of rate 1/2, whose second output is inverted."""
    return Spec.of("conv", 171, 133, invert=2)


def rate_keys(spec: Spec) -> dict[str, str]:
    """The key ``puncture``, as it was given or as the key ``rate`` implies it."""
    rate, keys = spec.choice("rate", ("1/2", *_PUNCTURING)), spec.take("puncture")
    if keys and rate in _PUNCTURING:
        raise InputError(f"{spec.family} takes rate or puncture, not both; got rate={rate}")
    return {"puncture": _PUNCTURING[rate]} if rate in _PUNCTURING else keys


def build_ccsds_conv(spec: Spec) -> Scheme:
    """The punctured codes invert no output, unless the key ``invert`` asks for it."""
    keys = spec.take(*(key for key in spec.keys if key != "rate")) | rate_keys(spec)
    base = plain_spec()
    if "puncture" in keys:
        base = base.with_keys(invert=None)
    return build_as(spec, base.with_keys(**keys))
