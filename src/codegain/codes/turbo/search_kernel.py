"""The depth-first walk of ``search``, whose ``tables`` it takes.

A node is a row of integers: the fields below, then the message bits that are ones so far. A one
is *bare* in an encoder until it lies in one of that encoder's events.
"""

from typing import Any

import numpy as np

from codegain.numerics.jit import kernel

_ONES, _WEIGHT = 0, 1
"""The weight is that of the ones and of the events so far."""
_ENCODER, _PIVOT, _USEFUL = 2, 3, 4
"""The next event is of this encoder, covers this step, and has at most so many ones."""
_COVERED = 5
"""For each encoder, a mask of the ones that are not bare."""
_BITS = 7

_inner = kernel(allocates=False, forceinline=True)
"""With no reference counts, which would take most of the time."""


@kernel()
def search_from(
    tables: Any, limit: int, encoder: int, starts: Any, first_ones: int, most_ones: int
) -> Any:
    """The ones, filled up with -1, of the words whose first event is at one of ``starts``."""
    width = _BITS + most_ones
    children = first_ones * tables.spans[:, first_ones].max()
    stack = np.empty((2 * most_ones * children + 2, width), np.int32)
    node, steps = np.empty(width, np.int32), np.empty(most_ones, np.int32)
    words = np.empty((0, width), np.int32)
    found = np.empty((1024, width), np.int32)
    for step in starts:
        while True:
            stack[0, :_BITS], stack[0, _BITS:] = 0, -1
            stack[0, _ENCODER], stack[0, _PIVOT], stack[0, _USEFUL] = encoder, step, first_ones
            count = _walk(tables, limit, stack, node, steps, found)
            if count < len(found):
                break
            found = np.empty((4 * len(found), width), np.int32)
        if count:
            words = np.vstack((words, found[:count]))
    return words[:, _BITS:]


@_inner
def _walk(tables: Any, limit: int, stack: Any, node: Any, steps: Any, found: Any) -> int:
    """Fill ``found`` with the words under the node at the foot of the stack, and count them."""
    events, spans, period, k = tables.events, tables.spans, tables.period, tables.bits.shape[1]
    top, count, first_ones, most_ones = 1, 0, stack[0, _USEFUL], len(steps)
    while top:
        top -= 1
        _copy(stack[top], node)
        encoder, pivot, room = node[_ENCODER], node[_PIVOT], limit - node[_WEIGHT]
        is_first = node[_ONES] == 0
        for ones in range(first_ones if is_first else 1, min(first_ones, node[_USEFUL]) + 1):
            for is_open in range(1 + (pivot >= tables.horizon[encoder, room])):
                for row in range(
                    spans[encoder, ones, is_open, 0], spans[encoder, ones, is_open, 1]
                ):
                    if events[row, 0] > room:
                        break
                    for anchor in range(1 if is_first else ones):
                        shift, child = pivot - events[row, 1 + anchor], stack[top]
                        if shift < 0 or events[row, ones] + shift >= k:
                            continue
                        if period > 1 and shift % period:
                            continue
                        if ones == most_ones and _strands(
                            tables, encoder, events[row], shift, room
                        ):
                            continue
                        if not _place(tables, node, events[row], ones, shift, child):
                            continue
                        if child[_WEIGHT] > limit or not _choose_pivot(tables, limit, child, steps):
                            continue
                        if child[_ONES] < most_ones and child[_USEFUL] <= most_ones:
                            top += 1
                            continue
                        child[_WEIGHT] = _true_weight(tables, child, steps)
                        if child[_WEIGHT] <= limit and count < len(found):
                            _copy(child, found[count])
                            count += 1
    return count


@_inner
def _copy(node: Any, target: Any) -> None:
    for field in range(len(node)):
        target[field] = node[field]


@_inner
def _strands(tables: Any, encoder: int, event: Any, shift: int, room: int) -> bool:
    """Whether an event that takes all the ones leaves its first alone in the other encoder."""
    other, room = 1 - encoder, room - event[0]
    first = tables.steps[other, tables.bits[encoder, event[1] + shift]]
    alone = first < tables.horizon[other, room]
    for index in range(2, len(event)):
        step = tables.steps[other, tables.bits[encoder, event[index] + shift]]
        alone &= abs(step - first) > tables.reach[other, room]
    return bool(alone)


@_inner
def _place(tables: Any, node: Any, event: Any, ones: int, shift: int, child: Any) -> bool:
    """Make ``child`` the node with a further event; or say that the event does not fit."""
    encoder, class_ = node[_ENCODER], 0
    _copy(node, child)
    for index in range(ones):
        step = event[1 + index] + shift
        bit, at = tables.bits[encoder, step], 0
        while at < child[_ONES] and child[_BITS + at] != bit:
            at += 1
        if _BITS + at == len(child) or child[_COVERED + encoder] >> at & 1:
            return False
        if at == child[_ONES]:
            child[_BITS + at] = bit
            child[_ONES] += 1
            child[_WEIGHT] += 1
        child[_COVERED + encoder] |= 1 << at
        child[_WEIGHT] += tables.gains[encoder, step, class_]
        class_ ^= tables.changes[encoder, step]
    return True


@_inner
def _choose_pivot(tables: Any, limit: int, node: Any, steps: Any) -> bool:
    """Go on from the bare one with the fewest neighbours; or say that too many have none.

    With no bare one, ``_USEFUL`` is left above the most ones that a node holds.
    """
    room, spare = limit - node[_WEIGHT], len(steps) - node[_ONES]
    node[_USEFUL], needed = len(steps) + 1, 0
    for encoder in range(2):
        bare, lonely, reach = 0, 0, tables.reach[encoder, room]
        for at in range(node[_ONES]):
            if not node[_COVERED + encoder] >> at & 1:
                steps[bare] = tables.steps[encoder, node[_BITS + at]]
                bare += 1
        for at in range(bare):
            near = 0
            for other in range(bare):
                near += abs(steps[other] - steps[at]) <= reach
            lonely += near == 1 and steps[at] < tables.horizon[encoder, room]
            if lonely > spare:
                return False
            if near + spare < node[_USEFUL]:
                node[_ENCODER], node[_PIVOT], node[_USEFUL] = encoder, steps[at], near + spare
        needed += lonely * tables.lightest[encoder]
    return bool(needed <= room)


@_inner
def _true_weight(tables: Any, node: Any, steps: Any) -> int:
    """Events that overlap are no events, so the weight is taken afresh from the ones."""
    weight = ones = node[_ONES]
    for encoder in range(2):
        for at in range(ones):
            step, slot = tables.steps[encoder, node[_BITS + at]], at
            while slot and steps[slot - 1] > step:
                steps[slot] = steps[slot - 1]
                slot -= 1
            steps[slot] = step
        class_ = 0
        for at in range(ones):
            weight += tables.gains[encoder, steps[at], class_]
            class_ ^= tables.changes[encoder, steps[at]]
    return int(weight)
