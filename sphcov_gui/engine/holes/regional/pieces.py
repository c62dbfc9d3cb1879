"""d >= 4: the holes of each convex piece, merged where they meet. The whole sphere is a single piece."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import RESOLUTION, Constellation, Floats, Ints, angle_between, joined
from sphcov_gui.engine.holes.groups import components, split_by_group
from sphcov_gui.engine.holes.hole import Hole
from sphcov_gui.engine.holes.nearby import outsides
from sphcov_gui.engine.holes.one_by_one import search_holes
from sphcov_gui.engine.holes.peaks import first_place, measured
from sphcov_gui.engine.holes.skeleton import Skeleton
from sphcov_gui.engine.limits import expected_vertices
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Piece

_SLOW_HULL = 200_000  # expected vertices: some seconds
_OVERLAP = 1e-8  # radians by which pieces are widened, so that two that only share a seam have room in common


def holes_in_pieces(
    caps: Constellation, pieces: Sequence[Piece], top: Floats | None, monitor: Monitor
) -> tuple[list[Hole], bool]:
    """The holes of distinct caps, and whether the list is complete. `top` is the deepest point, if known."""
    d = caps.dimension
    holes: list[Hole] = []
    skeletons: dict[int, Skeleton] = {}
    complete = True
    for k, piece in enumerate(pieces):
        start = top if top is not None and piece.contains(top, RESOLUTION) else None
        found: list[Hole] = []
        all_found = False
        if len(pieces) == 1 and d > 4 and expected_vertices(len(caps), d) > _SLOW_HULL:
            # A few small holes are quicker one by one.
            found, all_found = search_holes(caps, piece, start, monitor, share=1 / 3, brief=True)
        if not all_found and (skeleton := Skeleton.of(caps, monitor, piece=piece)):
            skeletons[k] = skeleton
            found = measured(skeleton, start if skeleton.count else None, monitor)
        elif not all_found:
            found, all_found = search_holes(caps, piece, start, monitor, share=1 / len(pieces))
            complete &= all_found and (len(pieces) == 1 or not found)  # only skeletons can be merged
        holes += [replace(hole, parts=((k, hole.point),)) for hole in found] if len(piece.outside) else found
    if len(pieces) == 1:
        return holes, complete
    merger = _Merger(caps, pieces, skeletons, holes, monitor)
    return merger.merged(), complete and merger.sure


class _Merger:
    """Two pieces' holes are one if they share a hole of the pieces' intersection, which is a convex piece too."""

    def __init__(
        self,
        caps: Constellation,
        pieces: Sequence[Piece],
        skeletons: dict[int, Skeleton],
        holes: list[Hole],
        monitor: Monitor,
    ) -> None:
        self.caps, self.pieces, self.holes, self.monitor = caps, pieces, holes, monitor
        self.skeletons = {k: skeleton for k, skeleton in skeletons.items() if skeleton.count}
        self.home = [hole.parts[0][0] for hole in holes]
        self.first = np.searchsorted(self.home, np.arange(len(pieces)))
        self.sure = True

    def merged(self) -> list[Hole]:
        links = [
            (self._hole_at(k, seed), self._hole_at(other, seed))
            for k, other in itertools.combinations(self.skeletons, 2)
            if self._may_meet(k, other)
            for seed, _ in self._holes_within(k, joined(self.pieces[k].outside, self.pieces[other].outside), _OVERLAP)
        ]
        source, target = np.array(links, np.intp).reshape(-1, 2).T
        label = components(len(self.holes), source, target)
        shared = {self.home[hole] for link in links for hole in link}
        for k in shared:
            self._tell_edges_from_seams(k, [other for other in shared if other != k and self._may_meet(k, other)])
        merged = [self._one([self.holes[k] for k in group]) for group in split_by_group(label, np.arange(len(label)))]
        points = np.array([merged[k].point for k in label]).reshape(-1, self.caps.dimension)
        reaches = np.zeros(len(merged))
        np.maximum.at(reaches, label, [hole.reach * (hole.parts[0][0] not in self.skeletons) for hole in self.holes])
        for k, skeleton in self.skeletons.items():
            own = slice(self.first[k], self.first[k] + skeleton.count)
            np.maximum.at(reaches, label[own], skeleton.reaches(points[own]))
        return [replace(hole, reach=float(reach)) for hole, reach in zip(merged, reaches, strict=True)]

    def _one(self, parts: list[Hole]) -> Hole:
        return replace(
            parts[first_place(self.caps, np.array([part.point for part in parts]))],
            border=tuple(sorted({cap for part in parts for cap in part.border})),
            at_edge=any(part.at_edge for part in parts),
            parts=tuple(part.parts[0] for part in parts),
        )

    def _tell_edges_from_seams(self, k: int, others: list[int]) -> None:
        """A hole of piece k is at the region's edge if it meets k's edge beyond some edge of each other piece."""
        own = self.pieces[k].outside
        doubtful = {self.first[k] + label for label in np.flatnonzero(self.skeletons[k].at_edge).tolist()}
        beyond = [outsides(self.pieces[other].outside) for other in others]
        for choice in itertools.product(*(range(len(caps)) for caps in beyond)):
            if not doubtful:
                return
            chosen = joined(*(caps.subset([edge]) for caps, edge in zip(beyond, choice, strict=True)))
            # Wider, the other piece buries a seam. Along a common edge it is narrower, and leaves a sliver to be found.
            common = (angle_between(chosen.centers[:, None], -own.centers) < _OVERLAP) & (
                np.abs(chosen.angles[:, None] + own.angles - np.pi) < _OVERLAP
            )
            angles = np.clip(chosen.angles + np.where(common.any(axis=1), -_OVERLAP, _OVERLAP), 0, np.pi)
            for seed, edges in self._holes_within(k, joined(own, Constellation(chosen.centers, angles)), 0):
                if (edges < len(own)).any():
                    doubtful.discard(self._hole_at(k, seed))
        for hole in doubtful:
            self.holes[hole] = replace(self.holes[hole], at_edge=False)

    def _holes_within(self, k: int, outside: Constellation, widening: float) -> Iterator[tuple[Floats, Ints]]:
        """A point of each hole in the part of piece k that these caps leave, and which of them bound it."""
        skeleton = Skeleton.of(self.caps, self.monitor, piece=replace(self.pieces[k], outside=outside.grown(-widening)))
        if skeleton is None:
            self.sure = False
            return
        for label, rims in enumerate(skeleton.bounding):
            yield skeleton.seeds(label)[0], rims[rims >= len(self.caps)] - len(self.caps)

    def _hole_at(self, k: int, point: Floats) -> int:
        return int(self.first[k] + self.skeletons[k].hole_at(point))

    def _may_meet(self, k: int, other: int) -> bool:
        a, b = self.pieces[k], self.pieces[other]
        return bool(angle_between(a.middle, b.middle) <= a.reach + b.reach + _OVERLAP)
