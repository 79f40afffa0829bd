"""An LDPC code in rows and words."""

import numpy as np

from codegain.codes.ldpc.cycles import girth
from codegain.codes.ldpc.graph import Indices
from codegain.schemes.blocks.weights import NEEDED, weights_of
from codegain.schemes.ldpc.facts import LdpcFacts
from codegain.support.report import Report, Row

_HEADINGS = {
    "n": "Length n",
    "k": "Dimension k",
    "d": "Minimum distance d",
    "rate": "Rate",
    "checks": "Checks",
    "columns": "Variable nodes",
    "punctured": "Punctured nodes",
    "edges": "Edges",
    "variable_degrees": "Variable degrees",
    "check_degrees": "Check degrees",
    "girth": "Girth",
}


def describe_graph(facts: LdpcFacts, summary: str) -> Report:
    code, graph = facts.sparse, facts.sparse.graph
    row: Row = {"n": facts.n, "k": facts.k}
    if (weights := weights_of(facts)).cost <= NEEDED:
        row["d"] = weights.least
    row |= {
        "rate": facts.rate,
        "checks": graph.checks,
        "columns": graph.columns,
        "punctured": len(code.punctured),
        "edges": len(graph.neighbours),
        "variable_degrees": _profile(graph.column_degrees),
        "check_degrees": _profile(graph.check_degrees),
        "girth": girth(graph),
    }
    notes = [summary, "Each degree is followed by its number of nodes."]
    if row["girth"] is None:
        notes.append("The graph has no cycle.")
    return Report([row], notes, facts.name, _HEADINGS, upright=True)


def _profile(degrees: Indices) -> str:
    counts = np.bincount(degrees)
    return ", ".join(f"{degree} ({counts[degree]})" for degree in np.flatnonzero(counts))
