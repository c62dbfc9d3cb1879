"""Numba code that finds the point farthest from the origin in a polytope that is given by its bounding planes.

The code starts with a large simplex, and slices pieces off it with those planes, keeping track of the vertices that
remain. It allocates nothing, and keeps its whole state in the caller's arrays. So it can be paused, and can run on many
threads at once.

Import this module only through `loader`, so that callers never wait for Numba to compile it.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import intp
from numba import uintp as u  # an unsigned index spares the test for a negative one

from sphcov_gui.engine.verdict.kernel import simd
from sphcov_gui.engine.verdict.kernel.arrays import NARROW, WIDE
from sphcov_gui.engine.verdict.kernel.searching import entry, fill, in_any_leaf, in_own_leaf, inlined
from sphcov_gui.engine.verdict.kernel.tree import BLOCK

__all__ = ["advance", "fill"]

# This is the compiled version of `cutting_plane.farthest`, and `arrays._PackedPolytope` describes its data. Throughout,
# d is the dimension, and w is d padded for SIMD. The parameters `reals` and `ints` are one array of vertices, viewed as
# floats and as integers.
#
# The CPU cannot predict on which side of a plane a vertex lies, so a branch on that would be slow. To append to a list
# conditionally, the code therefore always writes the item, and adds the condition to the list's length.

DONE, PAUSED, FULL = range(3)
TOP, FREE, CUTS, CURSOR, MARK = range(5)  # slots of `counts`
RADIUS, ENOUGH, TOL, ERROR = range(4)  # slots of `numbers`
OUTER, SLOT, NEW = range(3)  # the three entries of `edges` for each edge
BATCH = 256
"""The number of new edges that the compiled code works out at a time, after a plane has cut a polytope.

Working on many edges in turn is faster than finishing each before starting the next.
"""

_EPSILON = float(np.finfo(float).eps)
_SEARCH_WORK = 16  # finding a plane costs about as much as so many vertices


@inlined
def _labels(w: int, vertex: int) -> int:
    return (4 * vertex + 2) * w


@inlined
def _links(w: int, vertex: int) -> int:
    return (4 * vertex + 3) * w


@inlined
def _height(d: int, w: int, reals: Any, vertex: int, plane: Any) -> float:
    if d <= NARROW:
        return simd.dot(NARROW, reals, 2 * w * vertex, plane, 0) - plane[u(w)]
    total = simd.dot(WIDE, reals, 2 * w * vertex, plane, 0)
    for k in range(WIDE, w, WIDE):
        total += simd.dot(WIDE, reals, 2 * w * vertex + k, plane, k)
    return total - plane[u(w)]


@inlined
def _slot(d: int, w: int, ints: Any, vertex: int, label: int) -> int:
    if d <= NARROW:
        return simd.lowest_bit(simd.equal(NARROW, ints, _labels(w, vertex), label))
    bits = 0
    for k in range(0, w, WIDE):
        bits |= simd.equal(WIDE, ints, _labels(w, vertex) + k, label) << k
    return simd.lowest_bit(bits)


@inlined
def _between(
    d: int, w: int, new: int, inner: int, outer: int, rest: float, share: float, reals: Any, ints: Any
) -> float:
    """Create a vertex on an edge of a polytope in R^d, where a plane cuts that edge, and return the vertex's norm.

    `inner` and `outer` are the indices of the edge's ends, and `rest` and `share` are their weights in the `new`
    vertex. That vertex inherits the facets and neighbours of `outer`, the end that is cut off. `reals` holds all
    vertices' coordinates, `ints` holds their connectivity, and w is d padded for SIMD.
    """
    at, near, far = 2 * w * new, 2 * w * inner, 2 * w * outer
    for k in range(0, 2 * w, WIDE):
        simd.copy(WIDE, ints, _labels(w, new) + k, ints, _labels(w, outer) + k)
    if d <= NARROW:
        return np.sqrt(simd.linear_combination(NARROW, reals, at, reals, near, reals, far, rest, share))
    squared = 0.0
    for k in range(0, w, WIDE):
        squared += simd.linear_combination(WIDE, reals, at + k, reals, near + k, reals, far + k, rest, share)
    return np.sqrt(squared)


@inlined
def _choose(lengths: Any, counts: Any, radius: float) -> int:
    """Return the index of some vertex that is farther than `radius` from the origin, or -1 if there is none.

    `lengths` holds the distance from the origin to each vertex of a polytope. `counts` is an array of bookkeeping
    integers. One of them records where this scan stopped, so that the next call can resume there.
    """
    top, cursor = counts[TOP], counts[CURSOR]
    window = 8 + 4 * top // (counts[CUTS] + 1)  # proportional to the size of a cut, so that the scan costs little
    chosen, longest, seen = -1, radius, 0
    # For speed, take the farthest vertex in the first window that has one beyond the radius.
    while chosen < 0 and seen < top:
        end = min(cursor + window, top)
        for vertex in range(cursor, end):
            length = lengths[u(vertex)]
            chosen, longest = vertex if length > longest else chosen, max(length, longest)
        seen += end - cursor
        cursor = end if end < top else 0
    counts[CURSOR] = cursor
    return chosen


@inlined
def _flood(
    d: int, w: int, count: int, plane: Any, tolerance: float, reals: Any, ints: Any, gone: Any, edges: Any, mark: int
) -> tuple[int, int]:
    """Find all the vertices of a polytope in R^d that a `plane` cuts off, by a flood fill along the edges.

    The list `gone` starts with `count` such vertices, and the rest are appended to it. The edges that the plane crosses
    are listed in `edges`. Returns the lengths of both lists, with -1 for the second if it overflows.

    `reals` holds the vertices' coordinates, `ints` holds their connectivity, and w is d padded for SIMD. Each vertex
    visited is stamped with the number `mark`.
    """
    severed = done = 0
    while done < count:
        vertex = intp(gone[u(done)])
        if 3 * (severed + d) > len(edges):
            return count, -1
        for slot in range(d):
            other = intp(ints[u(_links(w, vertex) + slot)])
            beyond = _height(d, w, reals, other, plane) > tolerance
            stamp = u(_links(w, other) + w - 1)
            gone[u(count)] = other
            count += beyond & (ints[stamp] != mark)
            ints[stamp] = mark
            edges[u(3 * severed + OUTER)], edges[u(3 * severed + SLOT)] = vertex, slot
            severed += not beyond
        done += 1
    return count, severed


@inlined
def _sever(
    d: int, w: int, new: int, outer: int, slot: int, label: int, plane: Any, tolerance: float, reals: Any, ints: Any,
    lengths: Any,
) -> float:  # fmt: skip
    """Create the vertex with index `new` where a cutting `plane` crosses an edge of a polytope in R^d.

    The edge is number `slot` among the edges of the vertex `outer`, which is cut off. `label` is the plane's
    identifying number. Returns a bound on the new vertex's rounding error.

    `reals`, `ints` and `lengths` hold the vertices' coordinates, connectivity and norms. w is d padded for SIMD.
    """
    inner = intp(ints[u(_links(w, outer) + slot)])
    below = _height(d, w, reals, inner, plane)
    moves = below < -tolerance
    share = below / (below - _height(d, w, reals, outer, plane)) if moves else 0.0
    rest = 1 - share
    lengths[u(new)] = _between(d, w, new, inner, outer, rest, share, reals, ints)
    size = rest * lengths[u(inner)] + share * lengths[u(outer)]
    inherited = rest * reals[u(2 * w * inner + w - 1)] + share * reals[u(2 * w * outer + w - 1)]
    error = max(inherited, tolerance + (d + 4) * _EPSILON / 2 * (size + 1)) + 2 * _EPSILON * size * moves
    reals[u(2 * w * new + w - 1)] = error

    shared = intp(ints[u(_links(w, outer) - 1)] ^ ints[u(_labels(w, outer) + slot)])
    back = _slot(d, w, ints, inner, ints[u(_links(w, inner) - 1)] ^ shared)
    ints[u(_labels(w, new) + slot)], ints[u(_links(w, new) - 1)] = label, shared ^ label
    ints[u(_links(w, new) + w - 1)] = 0
    ints[u(_links(w, inner) + back)] = new
    return error


@inlined
def _link(d: int, w: int, severed: int, edges: Any, ints: Any, walks: Any, mark: int) -> None:
    """After a plane has cut a piece off a polytope in R^d, record which of the new vertices are neighbours.

    `edges` lists the edges that were cut, with the new vertex on each, and `severed` is how many there are. The results
    go into the table `ints`, where each vertex has `w` slots for its neighbours. The removed vertices are flagged in
    that table with the number `mark`. `walks` is scratch space.
    """
    # Two new vertices are neighbours if their edges bound the same 2D face, so walk round each face's removed part.
    # A walk is four items of `walks`: the link to be set, the vertex reached, the label of the plane by which to leave
    # that vertex, and the XOR of the labels of the edge that led there.
    edge = 0
    while edge < severed:
        count = 0
        while edge < severed and count + d <= BATCH:
            outer, slot = intp(edges[u(3 * edge + OUTER)]), intp(edges[u(3 * edge + SLOT)])
            new, kept = intp(edges[u(3 * edge + NEW)]), ints[u(_labels(w, outer) + slot)]
            for k in range(d):
                walks[u(4 * count)], walks[u(4 * count + 1)] = _links(w, new) + k, ints[u(_links(w, outer) + k)]
                walks[u(4 * count + 2)] = kept
                walks[u(4 * count + 3)] = ints[u(_links(w, outer) - 1)] ^ ints[u(_labels(w, outer) + k)]
                count += k != slot
            edge += 1
        while count:
            going = 0
            for walk in range(count):
                link, here = walks[u(4 * walk)], intp(walks[u(4 * walk + 1)])
                kept, shared = walks[u(4 * walk + 2)], walks[u(4 * walk + 3)]
                ints[u(link)] = here
                both = ints[u(_links(w, here) - 1)]
                walks[u(4 * going)] = link
                walks[u(4 * going + 1)] = ints[u(_links(w, here) + _slot(d, w, ints, here, kept))]
                walks[u(4 * going + 2)], walks[u(4 * going + 3)] = both ^ shared, both ^ kept
                going += ints[u(_links(w, here) + w - 1)] == mark
            count = going


@inlined
def _cut(
    d: int, w: int, count: int, plane: Any, reals: Any, ints: Any, lengths: Any, free: Any, gone: Any, edges: Any,
    walks: Any, counts: Any, numbers: Any,
) -> int:  # fmt: skip
    """Cut a polytope in R^d with a `plane`: remove the vertices beyond it, and add one on each edge that it crosses.

    The list `gone` starts with `count` vertices that are known to be beyond the plane. The other arrays hold the
    polytope and scratch space, and w is d padded for SIMD. Returns the number of vertices added plus the number
    removed, or -1 if the arrays are full.
    """
    tolerance, mark = numbers[TOL], counts[MARK]
    count, severed = _flood(d, w, count, plane, tolerance, reals, ints, gone, edges, mark)
    top, unused, error = counts[TOP], counts[FREE], numbers[ERROR]
    if severed < 0 or top + severed - unused >= len(lengths):
        return -1
    counts[CUTS] += 1
    label = d + counts[CUTS]
    for edge in range(severed):
        new = intp(free[u(unused - 1)]) if unused else top
        top, unused = top + (unused == 0), max(unused - 1, 0)
        outer, slot = intp(edges[u(3 * edge + OUTER)]), intp(edges[u(3 * edge + SLOT)])
        error = max(error, _sever(d, w, new, outer, slot, label, plane, tolerance, reals, ints, lengths))
        edges[u(3 * edge + NEW)], ints[u(_links(w, outer) + slot)] = new, new
    _link(d, w, severed, edges, ints, walks, mark)
    for index in range(count):
        lengths[gone[index]], free[u(unused + index)] = -1.0, gone[index]
    counts[TOP], counts[FREE], numbers[ERROR] = top, unused + count, error
    return severed + count


@entry
def advance(
    axes: Any, splits: Any, starts: Any, planes: Any, boxes: Any, walls: Any,
    reals: Any, ints: Any, lengths: Any, free: Any, gone: Any, edges: Any,
    counts: Any, numbers: Any, best: Any, cut_places: Any, plane: Any, bounds: Any, walks: Any, budget: int,
) -> int:  # fmt: skip
    """Do the next stretch of work in finding the point of a polytope that is farthest from the origin.

    The method starts with a large simplex around the polytope. It repeatedly finds a bounding plane of the polytope
    that cuts off a far vertex, and makes that cut. The first five arrays are an index for finding such planes quickly.
    The other arrays hold the shape so far, and scratch space.

    Returns DONE, or FULL if the arrays have no room left, or PAUSED once the cuts have created or removed about
    `budget` vertices.
    """
    d, w, tolerance = len(best), len(plane) - 1, numbers[TOL]
    while budget > 0:
        counts[MARK] += 1
        count = 0
        if counts[CUTS] < len(walls):
            for k in range(d):
                plane[k] = walls[counts[CUTS], k]
            plane[w] = walls[counts[CUTS], d]
            for vertex in range(counts[TOP]):
                if lengths[vertex] >= 0 and _height(d, w, reals, vertex, plane) > tolerance:
                    gone[count], ints[_links(w, vertex) + w - 1] = vertex, counts[MARK]
                    count += 1
        else:
            vertex = _choose(lengths, counts, numbers[RADIUS])
            if vertex < 0 or numbers[RADIUS] >= numbers[ENOUGH]:
                return DONE
            point, length = reals[u(2 * w * vertex) :], lengths[u(vertex)]
            # Any plane that cuts the vertex off will do, and the nearby ones are usually the best.
            height, found = in_own_leaf(d, point, length, axes, splits, starts, planes)
            if height <= 2 * tolerance and len(axes) > 1:
                height, found = in_any_leaf(d, point, length, 2 * tolerance, starts, planes, boxes, bounds, walks)
            budget -= _SEARCH_WORK
            if height > 2 * tolerance:
                for k in range(d):
                    plane[k] = planes[u(found + k * BLOCK)]
                plane[w] = planes[u(found + d * BLOCK)]
            if height <= 2 * tolerance or _height(d, w, reals, vertex, plane) <= tolerance:  # `_flood` must agree
                numbers[RADIUS] = length
                for k in range(d):
                    best[k] = point[k]
                continue
            if counts[CUTS] < len(cut_places):
                cut_places[counts[CUTS]] = found
            gone[0], ints[u(_links(w, vertex) + w - 1)], count = vertex, counts[MARK], 1

        # With constants for the commonest sizes, the loops over a row are unrolled or vanish.
        state = plane, reals, ints, lengths, free, gone, edges, walks, counts, numbers
        if d == 3:
            work = _cut(intp(3), intp(NARROW), count, *state)
        elif d == 4:
            work = _cut(intp(4), intp(WIDE), count, *state)
        elif w == WIDE:
            work = _cut(d, intp(WIDE), count, *state)
        else:
            work = _cut(d, w, count, *state)
        if work < 0:
            return FULL
        budget -= work
    return PAUSED
