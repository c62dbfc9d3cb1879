"""Triangulates the holes (uncovered areas) on S², for drawing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between, joined
from sphcov_gui.engine.holes.hole import Hole
from sphcov_gui.engine.holes.nearby import first_duplicates
from sphcov_gui.engine.holes.regional import hole_outlines
from sphcov_gui.engine.holes.solids import uncovered_triangles
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.ties import first_least


def hole_patches(
    caps: Constellation, holes: Sequence[Hole], region: Region | None, monitor: Monitor, *, rough: bool = False
) -> Iterator[tuple[int, Floats]]:
    """Triangulate holes (uncovered areas) on S² for drawing. Yields each hole's index and its (m, 3, 3) triangles.

    If only a `region` must be covered, one hole may be yielded in several parts. A `rough` mesh has fewer triangles.
    """
    if not holes:
        return
    arcs, points = hole_outlines(caps, region, monitor), np.array([hole.point for hole in holes])
    with_border: dict[tuple[int, ...], list[int]] = {}
    for index, hole in enumerate(holes):
        with_border.setdefault(hole.border, []).append(index)
    for outside in region.pieces if region else [caps.subset([])]:
        walls = joined(caps, outside)
        distinct = np.unique(first_duplicates(walls))
        for boundary, rims, triangles in uncovered_triangles(walls.subset(distinct), monitor, rough=rough):
            # Match the patch to a hole by the caps that border it. If several holes have those, take the nearest.
            on_cap = distinct[rims] < len(caps)
            label = arcs.hole_facing(boundary[on_cap], distinct[rims][on_cap]).max(initial=-1)
            border = tuple(np.unique(arcs.cap[(arcs.hole == label) & ~arcs.on_edge]).tolist())
            candidates = with_border.get(border, range(len(holes)))
            corners = triangles.reshape(-1, 3)
            yield candidates[first_least([angle_between(corners, points[k]).min() for k in candidates])], triangles
