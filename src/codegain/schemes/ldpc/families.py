"""The LDPC families."""

from codegain.model.registry import Decoders, Family, register_family
from codegain.model.spec import Spec
from codegain.schemes.blocks.families import BINARY_DECODERS
from codegain.schemes.ldpc import standards
from codegain.schemes.ldpc.facts import LdpcFacts
from codegain.schemes.ldpc.scheme import min_sum, sum_product

_ITERATIVE: Decoders[LdpcFacts] = {"sum-product": sum_product, "min-sum": min_sum}


def _from_file(spec: Spec) -> LdpcFacts:
    from codegain.schemes.ldpc.from_file import build_from_file

    return build_from_file(spec)


register_family(
    Family(
        "ccsds-ldpc",
        "ccsds-ldpc:1024,rate=1/2",
        "CCSDS LDPC codes: k = 1024, 4096 or 16384 at rate 1/2, 2/3 or 4/5, and k = 7136",
        standards.build_telemetry,
        _ITERATIVE,
    ),
    Family(
        "ccsds-tc-ldpc",
        "ccsds-tc-ldpc:128,64",
        "The (128,64) and (512,256) LDPC codes of CCSDS telecommand",
        standards.build_telecommand,
        {**_ITERATIVE, **BINARY_DECODERS},
    ),
    Family(
        "dvb-s2-ldpc",
        "dvb-s2-ldpc:rate=8/9,frame=short",
        "The LDPC codes of DVB-S2 alone, for normal or short frames",
        standards.build_dvb_s2,
        _ITERATIVE,
    ),
    Family(
        "ldpc",
        "ldpc:FILE",
        "An LDPC code from an alist file, or from a base matrix with lift=Z",
        _from_file,
        {**_ITERATIVE, **BINARY_DECODERS},
    ),
)
