"""Computes the exact boundaries of the holes that caps leave on a sphere, for drawing."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from sphcov_gui.engine import Constellation, Monitor, Region
from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.holes.arcs import BoundaryArcs
from sphcov_gui.engine.holes.regional import hole_outlines
from sphcov_gui.engine.holes.solids import Faces, faces_within, hole_faces
from sphcov_gui.engine.holes.survey import Hole, find_holes
from sphcov_gui.engine.support import ties

_MOST_FACES = 600
_MOST_FACES_MESHED_TWICE = 100  # with more, a rough mesh is hardly cheaper, so the fine one serves for both
_meshed: WeakKeyDictionary[Hole, Faces] = WeakKeyDictionary()  # so that choosing another hole meshes only that one


@dataclass(frozen=True, eq=False)
class HoleOutline:
    caps: Constellation
    """The caps whose rims bound the uncovered areas of the sphere.

    If only a region of S² must be covered, extra caps at the end of the list cover the outside of that region.
    """
    holes: tuple[Hole, ...]
    hole: Hole | None
    """The uncovered area to single out in a drawing of the sphere, or None if the caps leave nothing uncovered.

    It is the area that the user has selected or, by default, the area that reaches farthest from the caps.
    """
    arcs: BoundaryArcs | None = None
    """On S², the arcs of caps' rims that bound all the holes."""
    faces: Faces | None = None
    """For caps on S³, a fine mesh of the surface around the uncovered volume that the user has selected.

    The surface consists of patches of the caps' boundaries.
    """
    solids: dict[int, Faces] = field(default_factory=dict)
    """Coarse surface meshes of the holes (uncovered parts) of S³, keyed by each hole's index.

    If meshing all the holes would be slow, those that reach farthest from the caps have priority.
    """

    @cached_property
    def bounds(self) -> Constellation | None:
        """Bounding discs for the holes (uncovered areas) of S², one for each hole.

        The result is None if there are no holes, or if the sphere is not S².
        """
        # In other dimensions, the list of holes and their radii are not exact.
        if self.caps.dimension != 3 or not self.holes:
            return None
        # A hole that extended past its boundary's farthest point would contain the whole cap beyond that point, so its
        # area gives it away.
        reaches = [hole.reach if (hole.area or 0) < np.pi * (1 + np.cos(hole.reach)) else np.pi for hole in self.holes]
        return Constellation.from_radians([hole.point for hole in self.holes], reaches)


def trace_outline(
    caps: Constellation,
    holes: tuple[Hole, ...] | None,
    near: Floats | None,
    monitor: Monitor,
    region: Region | None = None,
) -> HoleOutline:
    """Compute, for drawing, the boundaries of the holes that `caps` leave in `region`, or on the whole sphere.

    If `holes` is None, the holes are found first. The hole nearest to the point `near` is marked as selected.
    """
    if holes is None:
        holes = find_holes(caps, region=region, monitor=monitor, weak_spots=False).holes
    hole = holes[0] if holes else None
    if holes and near is not None:
        hole = holes[ties.first_least(angle_between(np.array([each.point for each in holes]), near))]
    if caps.dimension == 3:
        arcs = hole_outlines(caps, region, monitor)
        return HoleOutline(arcs.rims, holes, hole, arcs=arcs)
    if caps.dimension != 4 or hole is None or not (len(caps) or region):
        return HoleOutline(caps, holes, hole)

    def mesh(hole: Hole, monitor: Monitor, rough: bool) -> Faces:
        if region is None:
            return hole_faces(caps, hole, monitor, rough=rough)
        return faces_within(caps, hole, region, monitor, rough=rough)

    faces, solids, faces_left = mesh(hole, monitor, rough=False), {}, _MOST_FACES
    if len(hole.border) > _MOST_FACES_MESHED_TWICE:
        _meshed.setdefault(hole, faces)
    for done, place in enumerate(_meshing_order(holes, hole)):
        each = holes[place]
        if len(each.border) <= faces_left:
            monitor.report("Meshing the holes", max(done / len(holes), 1 - faces_left / _MOST_FACES))
            if each not in _meshed:
                _meshed[each] = mesh(each, monitor.quiet(), rough=True)
            solids[place] = _meshed[each]
            faces_left -= max(len(each.border), 1)
    return HoleOutline(caps, holes, hole, faces=faces, solids=solids)


def _meshing_order(holes: tuple[Hole, ...], chosen: Hole) -> list[int]:
    """Return the indices of `holes` in the order in which to build their meshes.

    Holes that reach farthest from the caps come first. Ties go to the hole nearest to `chosen`, the selected hole.
    """
    distances = angle_between(np.array([hole.point for hole in holes]), chosen.point)
    ranks = np.argsort(ties.ascending(distances))
    return ties.ascending([-np.radians(hole.depth_deg) for hole in holes], [(rank,) for rank in ranks]).tolist()
