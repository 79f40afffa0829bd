"""The threshold of an LDPC code."""

from __future__ import annotations

from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING

from codegain.model.catalogue import quantity
from codegain.model.registry import SchemeParameter
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import Arithmetic
from codegain.schemes.ldpc.scheme import LdpcScheme
from codegain.support.errors import InputError, NoAnswerError
from codegain.support.figure import Figure
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from codegain.formulas.exit import Ensemble


@lru_cache(maxsize=4)
def _analyse(scheme: Scheme) -> tuple[Ensemble, float, str]:
    """The ensemble, its threshold, and what it was taken from."""
    from codegain.formulas.exit import SEARCHED_DB, threshold
    from codegain.schemes.ldpc.ensemble import ensemble_of

    if not isinstance(scheme, LdpcScheme) or scheme.scale is not None:
        raise InputError(
            f"scheme must be an LDPC code with the sum-product decoder and BPSK, got {scheme.name}"
        )
    code = scheme.code.sparse
    ensemble = ensemble_of(code)
    if (ebn0_db := threshold(ensemble)) is None:
        raise NoAnswerError(f"{scheme.name} has no threshold below {SEARCHED_DB[1]:g} dB")
    if code.graph.blocks is None:
        return ensemble, ebn0_db, "EXIT analysis of a random graph with the code's degrees"
    return ensemble, ebn0_db, "PEXIT analysis of the code's protograph"


def _chart(*, scheme: Scheme) -> Figure:
    from codegain.schemes.ldpc.ensemble import exit_chart

    return exit_chart(*_analyse(scheme)[:2])


@quantity(
    "iterative_threshold",
    "The Eb/N0 above which belief propagation decodes an LDPC code of infinite length",
    [SchemeParameter("scheme", "an LDPC code, such as ccsds-ldpc:1024,rate=1/2")],
    source="Liva and Chiani 2007, section III; ten Brink, Kramer and Ashikhmin 2004",
    kind=Kind.APPROXIMATION,
    unit="dB",
    assumptions="BPSK in Gaussian noise, with no limit on the iterations. Every message is taken "
    "as Gaussian. --plot draws the EXIT chart.",
    chart=_chart,
)
def iterative_threshold(ar: Arithmetic, *, scheme: Scheme) -> Result:
    _, ebn0_db, method = _analyse(scheme)
    return Result(Decimal(f"{ebn0_db:.3f}"), Kind.APPROXIMATION, method)
