"""The ensemble that an LDPC code is drawn from, and its EXIT chart."""

from collections import Counter
from itertools import pairwise

import numpy as np

from codegain.codes.ldpc.code import LdpcCode
from codegain.codes.ldpc.graph import Indices
from codegain.formulas.exit import Ensemble, Nodes, evolve
from codegain.support.figure import Figure, Series

_CHART_POINTS = 400


def ensemble_of(code: LdpcCode) -> Ensemble:
    """That of its protograph. With none, that of its degrees, with punctured bits kept apart."""
    graph, rows = code.graph, code.graph.rows
    sent = np.zeros(graph.columns, np.intp)
    sent[code.sent] = 1
    of_check: Indices
    of_column: Indices
    if graph.blocks is None:
        of_check = np.bincount(rows[sent[graph.neighbours] == 0], minlength=graph.checks)
        of_column = sent
    else:
        of_check, of_column = graph.blocks
    pairs = of_check[rows].astype(np.int64) * graph.columns + of_column[graph.neighbours]
    types = np.unique(pairs, return_inverse=True)[1]
    bits, heard = _classes(graph.neighbours, types, sent)
    checks, _ = _classes(rows, types, np.zeros(graph.checks, np.intp))
    return Ensemble(bits, checks, heard == 1, code.k / code.n)


def _classes(ends: Indices, types: Indices, marks: Indices) -> tuple[Nodes, Indices]:
    """Nodes are alike if they have the same mark and types of edge. Also each class's mark."""
    order = np.lexsort((types, ends))
    starts = np.searchsorted(ends[order], np.arange(len(marks) + 1)).tolist()
    joined = types[order].tolist()
    edges = (tuple(joined[start:end]) for start, end in pairwise(starts))
    classes = Counter(zip(marks.tolist(), edges, strict=True))
    entries = [
        (node, *entry) for node, (_, own) in enumerate(classes) for entry in Counter(own).items()
    ]
    node, edge_type, times = np.array(entries).T
    nodes = Nodes(node, edge_type, times, np.array(list(classes.values())))
    return nodes, np.array([mark for mark, _ in classes])


def exit_chart(ensemble: Ensemble, ebn0_db: float) -> Figure:
    """The means over all edges, along the path that decoding takes."""
    steps = evolve(ensemble, ebn0_db)[1]
    from_bits, from_checks = np.array([[ensemble.bits.mean(x) for x in step] for step in steps]).T
    heard = np.concatenate([[0], from_checks[:-1]])
    shown = np.unique(np.round(from_checks * _CHART_POINTS), return_index=True)[1]
    y = from_bits[shown].tolist()
    return Figure(
        "Mean information from the checks (bits)",
        "Mean information from the variable nodes (bits)",
        [
            Series(f"Variable nodes at {ebn0_db:.3f} dB", heard[shown].tolist(), y),
            Series("Check nodes", from_checks[shown].tolist(), y, "dashed"),
        ],
        "EXIT chart at the threshold",
        log_y=False,
    )
