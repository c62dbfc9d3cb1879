"""Snaps a dragged point, line or circle in the plane to a nearby intersection, tangency or right angle."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from sphcov_gui.engine.inversive.circles import TOLERANCE, Circle, Curve, Line, crossings, distance


class Relation(Enum):
    """A geometric relation, such as tangency, to which a dragged circle, line or point can snap."""

    ON = auto()
    """A dragged point has snapped onto a circle, a line or another point."""
    THROUGH = auto()
    """A circle or line that moves with the mouse has snapped so that it passes through a fixed point."""
    TANGENT = auto()
    ORTHOGONAL = auto()


@dataclass(frozen=True)
class Contact:
    relation: Relation
    other: Curve | complex


Locus = tuple[Curve | complex, Contact]
"""A snapping target: a curve or point, and the relation (such as tangency) that holds after snapping to it.

For example, drag the centre of a circle of radius r. A line at distance r from a fixed line is then a target, with the
relation "tangent to the fixed line".
"""


def snap_point(point: complex, loci: Sequence[Locus], within: float) -> tuple[complex, tuple[Contact, ...]]:
    """Snap a dragged point to one of the `loci`, which are points and curves, if any is nearer than `within`.

    Returns the new position, and the relations (such as tangency) that the snap achieves. A point is preferred, then
    the intersection of two curves, then the nearest curve.
    """
    spots = [(abs(at - point), at, contact) for at, contact in loci if isinstance(at, complex)]
    if spots and (best := min(spots, key=lambda spot: spot[0]))[0] <= within:
        return best[1], (best[2],)
    near = [(at, contact) for at, contact in loci if not isinstance(at, complex) and distance(at, point) <= within]
    if not near:
        return point, ()
    (curve, contact), *others = sorted(near, key=lambda locus: distance(locus[0], point))
    for other, second in others:
        for crossing in crossings(curve, other):
            if abs(crossing - point) <= math.sqrt(2) * within:
                return crossing, (contact, second)
    return curve.nearest(point), (contact,)


def center_loci(radius: float, others: Sequence[Curve | complex]) -> list[Locus]:
    """Return the curves to which the centre of a dragged circle of this `radius` can snap.

    With its centre on one of them, the circle is tangent or orthogonal to a curve in `others`, or passes through a
    point in `others`.
    """
    loci: list[Locus] = []
    for other in others:
        tangent, orthogonal = Contact(Relation.TANGENT, other), Contact(Relation.ORTHOGONAL, other)
        if isinstance(other, Circle):
            loci.append((Circle(other.center, radius + other.radius), tangent))
            loci.append((Circle(other.center, math.hypot(radius, other.radius)), orthogonal))
            if abs(radius - other.radius) > TOLERANCE * radius:
                loci.append((Circle(other.center, abs(radius - other.radius)), tangent))
        elif isinstance(other, Line):
            loci += [(other.shifted(side * radius * other.direction), tangent) for side in (1j, -1j)]
            loci.append((other, orthogonal))
        else:
            loci.append((Circle(other, radius), Contact(Relation.THROUGH, other)))
    return loci


def snap_radius(circle: Circle, others: Sequence[Curve | complex], within: float) -> tuple[float, tuple[Contact, ...]]:
    """Snap the radius of a circle that is being resized, changing it by at most `within`.

    The circle snaps to be tangent or orthogonal to a curve in `others`, or to pass through a point in `others`. Returns
    the new radius, and which of these relations holds, if any.
    """
    radii: list[tuple[float, Contact]] = []
    for other in others:
        tangent = Contact(Relation.TANGENT, other)
        if isinstance(other, Circle):
            apart = abs(circle.center - other.center)
            if apart > TOLERANCE * other.radius:
                radii += [(apart + other.radius, tangent), (abs(apart - other.radius), tangent)]
            if apart > other.radius:
                radii.append((math.sqrt(apart**2 - other.radius**2), Contact(Relation.ORTHOGONAL, other)))
        elif isinstance(other, Line):
            radii.append((distance(other, circle.center), tangent))
        else:
            radii.append((abs(other - circle.center), Contact(Relation.THROUGH, other)))
    near = [each for each in radii if abs(each[0] - circle.radius) <= within < each[0]]
    if not near:
        return circle.radius, ()
    radius, contact = min(near, key=lambda each: abs(each[0] - circle.radius))
    return radius, (contact,)


def sliding_loci(direction: complex, circle: Circle) -> list[Locus]:
    """Return the positions to which a dragged line can snap: tangent to `circle`, or through its centre.

    The line keeps its `direction`.
    """
    diameter = Line(circle.center, direction)
    loci: list[Locus] = [(diameter, Contact(Relation.THROUGH, circle.center))]
    tangent = Contact(Relation.TANGENT, circle)
    return loci + [(diameter.shifted(side * circle.radius * direction), tangent) for side in (1j, -1j)]
