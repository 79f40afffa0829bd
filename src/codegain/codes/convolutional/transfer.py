"""The transfer function of a small code, in closed form. Importing this module loads SymPy."""

from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.codes.convolutional.events import event_graph, node_count
from codegain.support.errors import TooLargeError

MAX_NODES = 32


def transfer_function(code: ConvolutionalCode) -> Any:
    """T(D, N), in which D^d N^i counts the events of distance d with i wrong bits.

    It is summed over the starting phases of a periodic code.

    >>> from codegain.codes.convolutional.code import build_code
    >>> transfer_function(build_code([[0o7, 0o5]]))
    D**5*N/(-2*D*N + 1)
    """
    if (nodes := node_count(code)) > MAX_NODES:
        raise TooLargeError(
            f"a transfer function needs at most {MAX_NODES} states times phases, got {nodes:,}"
        )
    graph = event_graph(code)
    ring = sympy.ZZ["D", "N"]
    d, n = ring.gens
    size, ends = graph.successors.shape[1], set(graph.ends.tolist())
    # Each node's paths to an end are its successors', times their branches' gains.
    matrix = [[ring(int(row == column)) for column in range(size)] for row in range(size)]
    for node in range(size - 1):
        for bit in (0, 1):
            gain = d ** int(graph.weights[bit, node]) * n**bit
            matrix[node][graph.successors[bit, node]] -= gain
    right = [[ring(int(node in ends))] for node in range(size)]
    paths, denominator = DomainMatrix(matrix, (size, size), ring).solve_den(
        DomainMatrix(right, (size, 1), ring)
    )
    numerator = sum((paths[int(start), 0].element for start in graph.starts), ring.zero)
    numerator, denominator = numerator.cancel(denominator)
    sign = denominator.coeff(1)
    return ring.to_sympy(numerator * sign) / ring.to_sympy(denominator * sign)
