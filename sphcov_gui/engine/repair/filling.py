"""Chooses where to add caps so as to close the holes (uncovered areas).

Finding the holes is costly, so a whole batch of caps is placed after each search. A small hole gets one cap. A large
hole gets caps at well-separated points that are far from the existing caps, as in Delaunay refinement.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.groups import greatest_by_group, split_by_group
from sphcov_gui.engine.holes.nearby import distinct_caps, first_duplicates
from sphcov_gui.engine.holes.polytope import VERTEX_LIMIT
from sphcov_gui.engine.holes.polytope_holes import PolytopeHoles
from sphcov_gui.engine.holes.regional.outline import thickened
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, Zone, pieces_of
from sphcov_gui.engine.repair.fitting import center_enclosing_most, enclosing_center
from sphcov_gui.engine.repair.growing import SPARE
from sphcov_gui.engine.support.cap_tree import CapTree, chords
from sphcov_gui.engine.support.ties import ascending, preferred_direction
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.ascent import move_into
from sphcov_gui.engine.verdict.symmetric import is_expanded

_MOST_IMAGES_WITHOUT_ZONE = 3000  # with at most this many copies of caps, the whole sphere is searched
_WIDEST_PADDING = np.pi / 4
_LOCAL_VERTICES = 60_000  # the limit for the polytope around one hole
_SEPARATION = 0.9  # a vertex is skipped if a new centre is within this fraction of its distance to the old ones
_MOST_NEARBY_HOLES = 40  # nearby holes that are tried in the same cap
_REPORT_EVERY = 500  # caps


def most_vertices(d: int) -> int:
    """Return a size limit for the search that decides where to add caps on the sphere in R^d.

    Each cap is the part of the sphere beyond a plane. The search finds the uncovered areas from the polytope that these
    planes enclose, and gives up if that polytope has well over this many vertices.
    """
    return VERTEX_LIMIT * (6 if d <= 4 else 4)


class HoleFiller:
    """Chooses where to add new caps, a batch at a time, so as to close the holes (uncovered areas).

    All the new caps have the angular radius `angle`.
    """

    def __init__(self, angle: float, region: Region | None, symmetry: Symmetry | None, monitor: Monitor) -> None:
        self.angle, self._region, self._symmetry, self._monitor = angle, region, symmetry, monitor
        # The caps that border holes are remembered, so that later batches can ignore all others.
        self._bordering: Ints | None = None
        self._known = 0
        self._is_out_of_reach = False

    def images(self, caps: Constellation) -> Constellation:
        """Return the copies of `caps` under this object's symmetry group, or just `caps` if it has no group.

        This object looks for uncovered areas, in order to put new caps on them. If it searches only a part of the
        sphere, the copies that miss that part may be left out.
        """
        return self._images(caps, self._search_region(caps))[0]

    def caps_per_piece(self, caps: Constellation, added: float) -> int:
        """Estimate the most caps that one search for uncovered areas must handle, once `added` more caps are placed.

        The region to be covered is split into pieces, and each piece is searched separately. The estimate is the
        largest number of existing `caps` near any one piece, plus all the new caps. Under a symmetry group, every copy
        of a cap counts.
        """
        images, pieces = self.images(caps), pieces_of(self._search_region(caps), caps.dimension)
        near = max(np.count_nonzero(images.clearances(piece.middle) <= piece.reach) for piece in pieces)
        return int(near + added * max(len(images) / max(len(caps), 1), 1))

    def batch(self, caps: Constellation, report: Callable[[int], None]) -> Floats:
        """Return the (m, d) centres for a batch of new caps, to cover the holes (uncovered areas) that `caps` leave.

        The result is empty if no hole is left, or if listing the holes costs too much. `report` is called now and then
        with the number of centres chosen so far.
        """
        d, search_region = caps.dimension, self._search_region(caps)
        images, rows = self._images(caps, search_region)
        if not len(images) or self._is_out_of_reach:
            return np.empty((0, d))
        # The caps are narrowed so that a barely covered point counts as a hole. `PolytopeHoles` widens them again by
        # the tolerance.
        narrowed = images.grown(-SPARE - TOLERANCE)
        tree = CapTree(narrowed, self._monitor)
        used = np.arange(len(images))
        if self._bordering is not None:
            used = np.flatnonzero(np.isin(rows, self._bordering) | (rows >= self._known))
        holes, bordering = _Holes(d), [np.empty(0, np.intp)]
        for piece in thickened(pieces_of(search_region, d)):
            near = used[narrowed.subset(used).clearances(piece.middle) <= piece.reach + SPARE]
            near = near if len(near) else used[:1]
            near = near[np.unique(first_duplicates(narrowed.subset(near)))]
            hole_set = PolytopeHoles.of(narrowed.subset(near), self._monitor, most_vertices(d), piece=piece)
            if hole_set is None:
                self._is_out_of_reach = True
                return np.empty((0, d))
            for label in holes.add(hole_set, tree):
                bordering.append(rows[near[hole_set.borders[label]]])
        self._bordering, self._known = np.unique(np.concatenate(bordering)), len(caps)
        centers = _BatchChooser(holes, self.angle, self._region, self._symmetry, self._monitor, report).chosen()
        # Where every cap is cut off by the region's edge, none borders a hole and all must be kept.
        self._bordering = self._bordering if len(centers) and len(self._bordering) else None
        return centers

    def single(self, caps: Constellation, point: Floats) -> Floats:
        """Choose the centre for one new cap that covers the uncovered `point`.

        If one cap can cover the whole uncovered area around the point, that cap's centre is returned. Otherwise the
        result is `point` itself.
        """
        images = self.images(caps)
        pieces = thickened(pieces_of(self._region, caps.dimension))
        piece = max(pieces, key=lambda piece: piece.outside.depth(point))
        if not len(images) or images.depth(point) > self.angle:
            return point
        narrowed = distinct_caps(images.grown(-SPARE - TOLERANCE))
        found = PolytopeHoles.around(narrowed, piece, point, self._monitor, _LOCAL_VERTICES)
        if found is None:
            return point
        labels, points = found[0].hull_points()
        center = enclosing_center(np.vstack([point, points[labels == found[1]]]), self.angle - SPARE)
        return point if center is None or not piece.contains(center) else center

    def _search_region(self, caps: Constellation) -> Region | None:
        """Return the region in which to look for holes (uncovered areas), or None for the whole sphere.

        Normally this is the region to be covered. But if the caps have many symmetric copies and must cover the whole
        sphere, it is a fundamental domain of their symmetry group, with some padding around it.
        """
        symmetry = self._symmetry
        if self._region or symmetry is None or is_expanded(symmetry, caps):
            return self._region
        if len(caps) * symmetry.order <= _MOST_IMAGES_WITHOUT_ZONE:
            return None
        # The padding keeps small holes on the domain's boundary whole.
        cell, width = symmetry.zone.convex[0], min(2 * self.angle, _WIDEST_PADDING)
        return Region((Zone(replace(cell, outside=cell.outside.grown(-width), reach=np.pi), None),))

    def _images(self, caps: Constellation, search_region: Region | None) -> tuple[Constellation, Ints]:
        """Return the copies of the caps that may meet `search_region`, and the index of each copy's original.

        The copies are generated by the user's symmetry group. If there is no group, the caps themselves are returned.
        """
        if self._symmetry is None or not len(caps):
            return caps, np.arange(len(caps))
        images = self._symmetry.near(caps, SPARE, search_region) if search_region else self._symmetry.expand(caps)
        return images.caps, images.rows


class _Holes:
    """Collects the holes (uncovered areas) found in separate convex pieces of a region, and numbers them from 0."""

    def __init__(self, d: int) -> None:
        self.seeds, self.depths, self.labels = np.empty((0, d)), np.empty(0), np.empty(0, np.intp)
        """Three parallel arrays: uncovered points, their distances from the caps, and the index of each one's hole.

        A hole is a connected uncovered area. The points are candidates for the centres of new caps.
        """
        self.hull_points: list[Floats] = []
        """For each hole (uncovered area), finitely many points that serve to test whether a new cap would cover it.

        A cap smaller than a hemisphere covers the whole hole if it contains all these points.
        """

    def add(self, hole_set: PolytopeHoles, tree: CapTree) -> Sequence[int]:
        """Add the holes (uncovered areas) in `hole_set` to this collection. Returns the indices of those added.

        The holes may have been computed from only some of the caps. So each is checked against `tree`, a search tree of
        all the caps, and is skipped if it is really covered. The indices refer to `hole_set`.
        """
        if not hole_set.count:
            return []
        labels, points = hole_set.hull_points()
        seeds = len(hole_set.all_seeds())
        depths = tree.clearances(points[:seeds])
        is_real = greatest_by_group(labels[:seeds], depths, hole_set.count) > TOLERANCE / 2
        kept = np.flatnonzero(is_real[labels[:seeds]] & (depths > TOLERANCE / 2))
        numbers = len(self.hull_points) + np.cumsum(is_real) - 1
        self.seeds, self.depths = np.vstack([self.seeds, points[kept]]), np.r_[self.depths, depths[kept]]
        self.labels = np.r_[self.labels, numbers[labels[kept]]]
        real = np.flatnonzero(is_real[labels])
        self.hull_points += [points[members] for members in split_by_group(labels[real], real)]
        return np.flatnonzero(is_real).tolist()


class _BatchChooser:
    """Chooses where to put a batch of new caps, in order to close holes (uncovered areas).

    The holes that reach farthest from the existing caps are dealt with first. A hole is left for a later batch if one
    of this batch's caps is already near it.
    """

    def __init__(
        self,
        holes: _Holes,
        angle: float,
        region: Region | None,
        symmetry: Symmetry | None,
        monitor: Monitor,
        report: Callable[[int], None],
    ) -> None:
        self._holes, self._angle, self._region, self._symmetry = holes, angle, region, symmetry
        self._monitor, self._report = monitor, report

    def chosen(self) -> Floats:
        from scipy.spatial import KDTree

        holes, angle = self._holes, self._angle
        if not len(holes.seeds):
            return holes.seeds
        by_place = np.argsort(-holes.seeds @ preferred_direction(holes.seeds.shape[1]))
        order = by_place[ascending(-holes.depths[by_place])]
        seeds, depths, labels = holes.seeds[order], holes.depths[order], holes.labels[order]
        tops = seeds[np.unique(labels, return_index=True)[1]]
        seed_tree, top_tree = KDTree(seeds), KDTree(tops)
        separations = chords(np.maximum(_SEPARATION * (depths + angle), angle))
        is_open, is_untouched = np.ones(len(seeds), bool), np.ones(len(tops), bool)
        is_large: dict[int, bool] = {}
        centers = []
        for seed, label in enumerate(labels.tolist()):
            if not is_open[seed]:
                continue
            self._monitor.check()
            if label not in is_large:
                is_large[label] = enclosing_center(holes.hull_points[label], angle - SPARE) is None
            center = seeds[seed]
            if not is_large[label]:
                if not is_untouched[label]:
                    continue
                near = top_tree.query(tops[label], _MOST_NEARBY_HOLES, distance_upper_bound=2 * angle)[1]
                near = near[(near < len(tops)) & (near != label)]
                near = near[is_untouched[near]]
                near = near[np.argsort(angle_between(tops[near], tops[label]).round(8), kind="stable")]
                center = self._covering_center(label, near)
                if center is None:
                    is_large[label], center = True, seeds[seed]
            centers.append(center)
            for image in self._symmetry.images(center) if self._symmetry else (center,):
                hit = np.array(seed_tree.query_ball_point(image, max(separations[seed], chords(angle))), np.intp)
                hit = hit[np.linalg.norm(seeds[hit] - image, axis=1) <= separations[hit]]
                is_open[hit], is_untouched[labels[hit]] = False, False
            is_untouched[label] = False
            if len(centers) % _REPORT_EVERY == 0:
                self._report(len(centers))
        return np.array(centers)

    def _covering_center(self, label: int, nearby_holes: Ints) -> Floats | None:
        """Return the centre of a new cap that covers the whole of one hole (uncovered area), or None if none is found.

        `label` is the hole's index. `nearby_holes` holds the indices of other holes, and the cap covers as many of
        those as it can. The centre lies in the region to be covered.
        """
        hull_points, angle = self._holes.hull_points, self._angle - SPARE
        center = center_enclosing_most(hull_points[label], (hull_points[other] for other in nearby_holes), angle)
        if center is None or self._region is None or self._region.contains(center):
            return center
        alone = enclosing_center(hull_points[label], angle)
        moved = [move_into(piece, center if alone is None else alone) for piece in self._region.convex]
        return next((each for each in moved if angle_between(hull_points[label], each).max() <= angle), None)
