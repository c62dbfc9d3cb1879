"""Chooses which copies of the caps to use in a saved proof that they do or do not cover.

The user can give a few caps and a symmetry group, which generates the rest as copies. The script that checks such a
proof knows nothing of symmetry, so every copy that the proof needs must be listed.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.deepest import deepest_point

MOST_LISTED = 20_000  # a group of at most two elements is exempt
"""The most caps that a saved proof lists in full, counting the copies that the user's symmetry group generates.

Above the limit, the proof lists only the copies near the area or point that it is about. Its claim that the caps do or
do not cover may then rest partly on the symmetry, which the proof checker does not verify.
"""

_ROOM = 1e-6  # extra radians within which a copy counts as near enough to be listed
_NEAR_POINT = 1e-3  # radians: copies that are this much farther from an uncovered point than the nearest are left out


def copies_to_list(
    caps: Constellation, symmetry: Symmetry, region: Region | None, point: Floats | None, monitor: Monitor
) -> tuple[Constellation, Region | None, str]:
    """Choose which copies of the caps under the group `symmetry` to list in a saved proof that they do or do not cover.

    `point` is an uncovered point, or None if the caps cover. Returns the chosen copies, the region that the proof
    should be about, and a sentence that explains this choice to the user.
    """
    of = f"of {len(caps):,} caps under the symmetry {symmetry.name}, which has {symmetry.order:,} elements"
    if _are_few(caps, symmetry):
        return symmetry.expand(caps).caps, region, f"The listed caps are all the images {of}."
    if point is not None:
        scope = f"The listed caps are the images near the point, {of}. The checker does not see the farther images."
        return copies_near_point(caps, symmetry, point), region, scope
    margin = deepest_point(caps, region=region, symmetry=symmetry, monitor=monitor).margin
    near = symmetry.near(caps, _ROOM - margin, region).caps
    if region is not None:
        return near, region, f"The listed caps are the images near the region, {of}."
    scope = (
        f"The listed caps are the images near a fundamental zone, {of}. The listed piece is that zone. "
        "The checker does not show that the zone's images tile the sphere."
    )
    return near, symmetry.zone, scope


def copies_near_point(caps: Constellation, symmetry: Symmetry, point: Floats) -> Constellation:
    """Return enough copies of the caps under the group `symmetry` to decide whether `point` is covered.

    They are the copies nearest to the point, or all the copies if there are few.
    """
    if _are_few(caps, symmetry):
        return symmetry.expand(caps).caps
    return symmetry.near(caps, symmetry.depth(caps, point) + _NEAR_POINT, Region.cap(point, 0)).caps


def copies_nearest_to(caps: Constellation, symmetry: Symmetry, listed: Floats) -> Constellation:
    """Return some copies of the caps under the group `symmetry`.

    For each unit vector in `listed`, the result includes the copy that is nearest to it.
    """
    from scipy.spatial import KDTree

    if _are_few(caps, symmetry) or not len(listed):
        return symmetry.expand(caps).caps
    # Of concentric caps, only the largest can be needed for a covering.
    largest_first = caps.subset(np.argsort(-caps.angles, kind="stable"))
    caps = largest_first.subset(np.unique(largest_first.centers, axis=0, return_index=True)[1])
    tree = KDTree(caps.centers)
    least, centers, angles = np.full(len(listed), np.inf), listed.copy(), np.zeros(len(listed))
    for matrix in symmetry.matrices:
        distances, rows = tree.query(listed @ matrix)
        nearer = distances < least
        least[nearer], angles[nearer] = distances[nearer], caps.angles[rows[nearer]]
        centers[nearer] = caps.centers[rows[nearer]] @ matrix.T
    return Constellation.from_radians(centers, angles)


def _are_few(caps: Constellation, symmetry: Symmetry) -> bool:
    return symmetry.order <= 2 or len(caps) * symmetry.order <= MOST_LISTED
