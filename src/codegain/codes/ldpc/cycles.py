"""The shortest cycle of a Tanner graph."""

import numpy as np

from codegain.codes.ldpc.graph import Indices, TannerGraph
from codegain.numerics.jit import kernel


def girth(graph: TannerGraph) -> int | None:
    """The edges in the shortest cycle; None for a graph with no cycle."""
    columns = graph.transposed()
    starts = np.concatenate([graph.starts, graph.starts[-1] + columns.starts[1:]])
    neighbours = np.concatenate([graph.neighbours + graph.checks, columns.neighbours])
    return _shortest_cycle(starts, neighbours) or None


@kernel()
def _shortest_cycle(starts: Indices, neighbours: Indices) -> int:
    """A breadth-first search from each node, which is then removed with any loose ends."""
    nodes = len(starts) - 1
    degrees = starts[1:] - starts[:-1]  # Zero for a node that has been removed.
    seen_from = np.full(nodes, -1)
    depths, queue = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)
    best = nodes + 1
    for root in range(nodes):
        if degrees[root] == 0:
            continue
        queue[0], seen_from[root], depths[root] = root, root, 0
        head, tail = 0, 1
        while head < tail and 2 * depths[queue[head]] + 2 < best:
            node = queue[head]
            head += 1
            for other in neighbours[starts[node] : starts[node + 1]]:
                if degrees[other] == 0:
                    continue
                if seen_from[other] != root:
                    queue[tail], seen_from[other], depths[other] = other, root, depths[node] + 1
                    tail += 1
                elif depths[other] > depths[node]:
                    best = 2 * depths[other]

        degrees[root], tail = 0, 1
        while tail:
            tail -= 1
            for other in neighbours[starts[queue[tail]] : starts[queue[tail] + 1]]:
                if degrees[other] > 2:
                    degrees[other] -= 1
                elif degrees[other]:
                    degrees[other], queue[tail] = 0, other
                    tail += 1
    return best if best <= nodes else 0
