"""Decides quickly whether neighbouring caps cover a given cap, by cutting it into ever smaller boxes.

The boxes are drawn in the gnomonic projection about the cap's centre, which never shortens a distance. So a box is
covered if its midpoint is inside a neighbour by more than half the box's diagonal.

A box also needs no more cutting if it lies on a neighbour's side of the radical plane of the two caps. On that side,
the neighbour contains every point that the cap does. So only the cap's own cell of the power diagram is cut finely.
"""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.support.jit import compiled

WITHIN, UNDECIDED, ESCAPES = 1, 0, -1

_ROUNDING = 1e-14  # far more than the error of a chord


@compiled()
def subdivide(
    centers: Floats, tangents: Floats, others: Floats, chords: Floats, neighbours: Ints, most_boxes: int
) -> tuple[Ints, Floats]:
    """Test whether each of m caps is covered by its neighbouring caps, by recursive subdivision.

    Each cap is projected onto its tangent plane, and enclosed in a square (a box, in higher dimensions). Boxes are
    halved until each lies in one neighbour, or until `most_boxes` have been made.

    `centers` (m, d) and `tangents` (m,) describe the tested caps, by centre and tan(angular radius). `others` and
    `chords` describe the possible neighbours, by centre and straight-line distance from centre to rim. Row i of
    `neighbours` lists the neighbours of cap i, as indices into `others`, with -1 for none.

    Returns an outcome and a point for each cap. WITHIN means that the cap is covered. ESCAPES means that the point is
    in the cap but in no neighbour. UNDECIDED means that the boxes ran out.
    """
    count, d = centers.shape
    outcomes, points = np.zeros(count, np.intp), np.zeros((count, d))
    middles, levels = np.empty((most_boxes + 2, d - 1)), np.empty(most_boxes + 2, np.intp)
    frame, mirror, point = np.empty((d - 1, d)), np.empty(d), np.empty(d)
    near, near_chords = np.empty((neighbours.shape[1], d)), np.empty(neighbours.shape[1])
    gaps = np.empty(neighbours.shape[1])  # chords from the cap's centre to its neighbours'
    # A box of level L has been halved L times, along each axis in turn. These are its sizes in a cap of tangent 1.
    halves, diagonals, sides = np.empty(50 * d), np.empty(50 * d), np.ones(d - 1)
    for level in range(len(halves)):
        diagonals[level] = np.sqrt(np.sum(sides * sides))
        sides[level % (d - 1)] /= 2
        halves[level] = sides[level % (d - 1)]

    for cap in range(count):
        size, tangent = 0, tangents[cap]
        own_chord = 2 * np.sin(np.arctan(tangent) / 2)
        for other in neighbours[cap]:
            if other >= 0:
                square = 0.0
                for k in range(d):
                    near[size, k] = others[other, k]
                    square += (others[other, k] - centers[cap, k]) ** 2
                near_chords[size], gaps[size] = chords[other], np.sqrt(square)
                size += 1
        # The Householder reflection that takes the last axis to the centre takes the others to its tangent space.
        for k in range(d):
            mirror[k] = centers[cap, k]
        mirror[d - 1] += 1.0 if mirror[d - 1] >= 0 else -1.0
        for axis in range(d - 1):
            middles[0, axis] = 0.0
            for k in range(d):
                frame[axis, k] = tangent * ((axis == k) - mirror[axis] * mirror[k] / abs(mirror[d - 1]))
        levels[0], done, queued, outcome = 0, 0, 1, WITHIN
        while done < queued and outcome == WITHIN:
            box, level = done, levels[done]
            done += 1
            square = 0.0
            for axis in range(d - 1):
                square += middles[box, axis] ** 2
            if np.sqrt(square) - diagonals[level] > 1 + _ROUNDING:
                continue
            scale, own_power = 1 / np.sqrt(1 + square * tangent * tangent), -(own_chord**2)
            for k in range(d):
                total = centers[cap, k]
                for axis in range(d - 1):
                    total += middles[box, axis] * frame[axis, k]
                point[k] = total * scale
                own_power += (point[k] - centers[cap, k]) ** 2
            is_held, is_free, room = False, True, tangent * diagonals[level] + _ROUNDING
            for j in range(size):
                apart = 0.0
                for k in range(d):
                    apart += (point[k] - near[j, k]) ** 2
                power = apart - near_chords[j] ** 2
                is_free &= power > 0
                is_inside = near_chords[j] > room and apart <= (near_chords[j] - room) ** 2
                # The difference of the two powers is linear in the point, and its slope is twice the gap.
                if is_inside or power - own_power + 2 * gaps[j] * room < -_ROUNDING * (own_chord + near_chords[j]):
                    is_held = True
                    break
            if is_held:
                continue
            if is_free and square < 1 - 1e-6:
                outcome = ESCAPES
                for k in range(d):
                    points[cap, k] = point[k]
            elif queued >= most_boxes or level + 1 == len(halves):
                outcome = UNDECIDED
            else:
                for side in (-1.0, 1.0):
                    for axis in range(d - 1):
                        middles[queued, axis] = middles[box, axis]
                    middles[queued, level % (d - 1)] += side * halves[level]
                    levels[queued] = level + 1
                    queued += 1
        outcomes[cap] = outcome
    return outcomes, points
