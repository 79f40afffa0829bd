"""Convolutional codes with the Viterbi decoder, and the systems that use them."""

from codegain.calc.registry import preset
from codegain.calc.scheme import Scheme
from codegain.calc.spec import Family, Spec
from codegain.support.errors import InputError

MAX_TRACEBACK = 1000


def _convolutional(spec: Spec) -> Scheme:
    from codegain.calc.convolutional.parsing import parse_frame, parse_quantiser
    from codegain.calc.convolutional.viterbi import ViterbiScheme

    spec.choice("decoder", ("viterbi",))
    frame = parse_frame(spec)
    if frame.terminated and spec.get("start"):
        raise InputError("conv: start says where a stream begins, so it needs termination=none")
    return ViterbiScheme(
        frame,
        parse_quantiser(spec),
        spec.integer("traceback", None, 1, MAX_TRACEBACK),
        spec.choice("start", ("search", "zero")) == "search",
    )


FAMILIES = (
    Family(
        "conv",
        "conv:171,133",
        "Convolutional code by its octal generators; also punctured, time-varying or rate j/v",
        _convolutional,
    ),
    preset("ccsds-conv", "conv:171,133,invert=2", "The CCSDS K = 7, rate 1/2 code"),
    preset("phobos-k6", "conv:73,61,order=lsb", "The Phobos lander's first mode, K = 6"),
    preset(
        "phobos-k9",
        "conv:557,663,711,745,order=lsb,schedule=12/23/34/41",
        "The Phobos lander's second mode, K = 9, time-varying",
    ),
)
