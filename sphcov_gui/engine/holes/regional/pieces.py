"""Finds the holes (uncovered areas) in a region of S³ or of a higher sphere.

The region is a union of convex pieces, or else the whole sphere. Each piece is searched separately, and holes that
continue from one piece into another are merged.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, angle_between
from sphcov_gui.engine.holes.groups import components, split_by_group
from sphcov_gui.engine.holes.hole import Hole
from sphcov_gui.engine.holes.one_by_one import search_holes
from sphcov_gui.engine.holes.peaks import index_of_deepest, measure_holes
from sphcov_gui.engine.holes.polytope import VERTEX_LIMIT
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.holes.regional.seams import OVERLAP, Links, holes_at_edge, shared_holes
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece

_SLOW_HULL = 200_000  # a polytope with this many vertices takes some seconds
_VERTEX_LIMIT_ON_S3 = 1_000_000  # vertices are cheapest in d = 4; enough for 100,000 rotations with cubic symmetry


def holes_in_pieces(
    caps: Constellation, pieces: Sequence[Piece], farthest: Floats | None, monitor: Monitor
) -> tuple[list[Hole], bool]:
    """Return the holes that caps leave in a union of convex `pieces` of the sphere, and whether all were found.

    No two caps may be equal. `farthest` is the point of the pieces that is farthest from all caps, or None if unknown.
    """
    d = caps.dimension
    holes: list[Hole] = []
    hole_sets: dict[int, PolytopeHoles] = {}
    complete = True
    limit = _VERTEX_LIMIT_ON_S3 if d == 4 and len(pieces) == 1 else VERTEX_LIMIT
    for k, piece in enumerate(pieces):
        start = farthest if farthest is not None and piece.contains(farthest, RESOLUTION) else None
        found: list[Hole] = []
        all_found = False
        if len(pieces) == 1 and d > 4 and expected_vertices(len(caps), d) > _SLOW_HULL:
            # A few small holes are quicker one by one.
            found, all_found = search_holes(caps, piece, start, monitor, share=1 / 3, brief=True)
        if not all_found and (hole_set := PolytopeHoles.of(caps, monitor, limit, piece=piece)):
            hole_sets[k] = hole_set
            found = measure_holes(hole_set, start if hole_set.count else None, monitor)
        elif not all_found:
            found, all_found = search_holes(caps, piece, start, monitor, share=1 / len(pieces))
            complete &= all_found and (len(pieces) == 1 or not found)  # merging needs the polytopes
        holes += [replace(hole, parts=((k, hole.point),)) for hole in found] if len(piece.outside) else found
    if len(pieces) == 1:
        return holes, complete
    merger = _HoleMerger(caps, pieces, hole_sets, holes, monitor)
    return merger.merged(), complete and merger.sure


class _HoleMerger:
    """Merges uncovered areas that were found separately in the pieces of a region, wherever they share a point."""

    def __init__(
        self,
        caps: Constellation,
        pieces: Sequence[Piece],
        hole_sets: dict[int, PolytopeHoles],
        holes: list[Hole],
        monitor: Monitor,
    ) -> None:
        self.caps, self.pieces, self.holes, self.monitor = caps, pieces, holes, monitor
        self.hole_sets = {k: hole_set for k, hole_set in hole_sets.items() if hole_set.count}
        self.first = np.searchsorted([hole.parts[0][0] for hole in holes], np.arange(len(pieces)))
        self.sure = True

    def merged(self) -> list[Hole]:
        links: list[tuple[int, int]] = []
        neighbours: dict[int, list[Piece]] = defaultdict(list)
        for k, other in itertools.combinations(self.hole_sets, 2):
            self.monitor.check()
            if pairs := self._shared(k, other):
                links += [(self.first[k] + a, self.first[other] + b) for a, b in pairs]
                neighbours[k].append(self.pieces[other])
                neighbours[other].append(self.pieces[k])
        for k, around in neighbours.items():
            at_edge = holes_at_edge(self.hole_sets[k], around, self.monitor)
            for label in set(range(self.hole_sets[k].count)) - at_edge:
                self.holes[self.first[k] + label] = replace(self.holes[self.first[k] + label], at_edge=False)

        group = components(len(self.holes), *np.array(links, np.intp).reshape(-1, 2).T)
        merged = [self._one([self.holes[k] for k in rows]) for rows in split_by_group(group, np.arange(len(group)))]
        points = np.array([merged[k].point for k in group]).reshape(-1, self.caps.dimension)
        reaches = np.zeros(len(merged))
        np.maximum.at(reaches, group, [hole.reach * (hole.parts[0][0] not in self.hole_sets) for hole in self.holes])
        for k, hole_set in self.hole_sets.items():
            own = slice(self.first[k], self.first[k] + hole_set.count)
            np.maximum.at(reaches, group[own], hole_set.reaches(points[own]))
        return [replace(hole, reach=float(reach)) for hole, reach in zip(merged, reaches, strict=True)]

    def _shared(self, k: int, other: int) -> Links | None:
        a, b = self.pieces[k], self.pieces[other]
        if angle_between(a.middle, b.middle) > a.reach + b.reach + OVERLAP:
            return set()
        pairs = shared_holes(self.hole_sets[k], self.hole_sets[other], self.monitor)
        self.sure &= pairs is not None
        return pairs

    def _one(self, parts: list[Hole]) -> Hole:
        return replace(
            parts[index_of_deepest(self.caps, np.array([part.point for part in parts]))],
            border=tuple(sorted({cap for part in parts for cap in part.border})),
            at_edge=any(part.at_edge for part in parts),
            parts=tuple(part.parts[0] for part in parts),
        )
