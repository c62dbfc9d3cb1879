"""Proximity queries on caps: which are near a point, which intersect, and which are duplicates."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.holes.groups import blocks, components, flattened, least_in_groups
from sphcov_gui.engine.monitor import Monitor

SAME_CAP = 1e-11
"""Two caps count as equal if their centres and radii differ by less than this many radians.

For such caps, rounding would make it impossible to tell where the rims cross.
"""

_ARCCOS_ERROR = 2e-7  # radians: a few times the square root of the machine epsilon
_SIZE_CLASSES = 8  # each class holds caps up to half as wide as the one before
_MOST_PAIRS_WITHOUT_TREE = 1 << 14  # up to here, measuring every pair is quicker than building trees


def complements(caps: Constellation) -> Constellation:
    """Return the complement of each cap, which is the cap on the other side of its rim."""
    return Constellation(-caps.centers, np.pi - caps.angles)


def nearest_rims(caps: Constellation, points: Floats) -> tuple[Ints, Floats]:
    """Return the index of the nearest cap to each point, and the angle from the point to that cap's rim.

    The angle is in radians, and is negative inside the cap.
    """
    nearest = np.empty(len(points), np.intp)
    for block in blocks(np.arange(len(points)), len(points) * len(caps)):
        rough = np.arccos(np.clip(points[block] @ caps.centers.T, -1, 1)) - caps.angles
        row, cap = np.nonzero(rough <= rough.min(axis=1, keepdims=True) + _ARCCOS_ERROR)
        fine = angle_between(points[block[row]], caps.centers[cap]) - caps.angles[cap]
        nearest[block] = cap[least_in_groups(row, fine)]
    return nearest, angle_between(points, caps.centers[nearest]) - caps.angles[nearest]


def first_duplicates(caps: Constellation) -> Ints:
    """Return, for each cap, the lowest index of any cap that equals it to within rounding.

    A cap with no earlier duplicate gets its own index.
    """
    rows = np.column_stack([caps.centers, caps.angles])
    slant = np.cos(np.arange(1, rows.shape[1] + 1) ** 2)  # a direction along which no likely caps line up
    if not (np.diff(np.sort(rows @ slant)) <= 2 * SAME_CAP * np.linalg.norm(slant)).any():
        return np.arange(len(caps))
    from scipy.spatial import KDTree

    # One row from each cell of a fine grid, so that many copies of a cap do not make many more pairs.
    _, first, cell = np.unique(np.round(rows * (4 / SAME_CAP)) + 0.0, axis=0, return_index=True, return_inverse=True)
    pairs = KDTree(rows[first]).query_pairs(SAME_CAP, output_type="ndarray")
    group = components(len(first), pairs[:, 0], pairs[:, 1])[cell.ravel()]
    return np.unique(group, return_index=True)[1][group]


def distinct_caps(caps: Constellation) -> Constellation:
    """Return the caps without those that equal an earlier one to within rounding."""
    return caps.subset(np.unique(first_duplicates(caps)))


def intersecting_pairs(
    probes: Constellation, caps: Constellation, monitor: Monitor
) -> Iterator[tuple[Ints, Ints, Ints]]:
    """Find all intersecting pairs between two sets of caps, `probes` and `caps`.

    Caps that miss each other only by rounding error count as intersecting. The work is done in batches of probes, and
    each batch yields three arrays. The first holds the indices of the batch's probes. The second and third list the
    pairs, as indices into `probes` and into `caps`.
    """

    def meeting(probe: Ints, cap: Ints) -> tuple[Ints, Ints]:
        apart = angle_between(probes.centers[probe], caps.centers[cap])
        meet = apart <= probes.angles[probe] + caps.angles[cap] + 2 * SAME_CAP
        return probe[meet], cap[meet]

    monitor.check()
    every = np.arange(len(probes))
    if len(probes) * len(caps) <= _MOST_PAIRS_WITHOUT_TREE:
        yield every, *meeting(np.repeat(every, len(caps)), np.tile(np.arange(len(caps)), len(probes)))
        return
    from scipy.spatial import KDTree

    # One tree for each class of size, or a single wide cap would widen every search.
    size_class = np.searchsorted(caps.angles.max() / 2 ** np.arange(_SIZE_CLASSES - 1, 0, -1), caps.angles)
    searches = []
    for label in np.unique(size_class):
        members = np.flatnonzero(size_class == label)
        reach = np.minimum(probes.angles + caps.angles[members].max(), np.pi)
        searches.append((members, KDTree(caps.centers[members]), 2 * np.sin(reach / 2) + 2 * SAME_CAP))
    sample = every[:: 1 + len(probes) // 256]
    counts = [tree.query_ball_point(probes.centers[sample], r[sample], return_length=True) for _, tree, r in searches]
    for block in blocks(every, int(np.sum(counts)) * len(probes) // len(sample)):
        monitor.check()
        probe, cap = [], []
        for members, tree, chords in searches:
            lists = tree.query_ball_point(probes.centers[block], chords[block])
            row, member = flattened([np.array(found, np.intp) for found in lists])
            probe.append(block[row])
            cap.append(members[member])
        yield block, *meeting(np.concatenate(probe), np.concatenate(cap))
