"""Circles and lines in the plane: their images under inversion, their crossings and their angles."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

TOLERANCE = 1e-10  # well above the error of snapping, which is about 1e-15
"""The relative tolerance within which lengths in the plane count as equal, as when testing for tangency."""


def unit(vector: complex) -> complex:
    """Return the vector scaled to length 1, or 1 for the zero vector."""
    return vector / abs(vector) if vector else 1


def turn_between(start: complex, end: complex) -> float:
    """The angle from one direction to another, in radians from -π to π. Anticlockwise is positive."""
    return cmath.phase(end * start.conjugate())


@dataclass(frozen=True)
class Line:
    point: complex
    direction: complex
    """The direction of the line, as a complex number of modulus 1."""

    def nearest(self, point: complex) -> complex:
        """Return the point of the line that is nearest to `point`."""
        return self.point + self.direction * ((point - self.point) / self.direction).real

    def direction_at(self, point: complex) -> complex:
        return self.direction

    def shifted(self, by: complex) -> Line:
        return Line(self.point + by, self.direction)


@dataclass(frozen=True)
class Circle:
    center: complex
    radius: float

    def nearest(self, point: complex) -> complex:
        return self.center + self.radius * unit(point - self.center)

    def direction_at(self, point: complex) -> complex:
        """The anticlockwise unit tangent at a point of the circle."""
        return 1j * unit(point - self.center)

    def invert(self, point: complex) -> complex | None:
        """Invert a point P with respect to this circle, which has centre O and radius r.

        The result P′ lies on the ray OP, with OP · OP′ = r². Returns None if P is O, whose inverse is at infinity.
        """
        offset = point - self.center
        if abs(offset) <= TOLERANCE * self.radius:
            return None
        return self.center + self.radius**2 / offset.conjugate()

    def invert_direction(self, point: complex, direction: complex) -> complex:
        """A curve passes through `point` along `direction`. Return its direction after inversion in this circle."""
        return -(unit(point - self.center) ** 2) * direction.conjugate()

    def invert_curve(self, curve: Curve) -> Curve:
        """Return the image of `curve`, a circle or a line, under inversion in this circle.

        The image is a line if `curve` passes through this circle's centre, and otherwise a circle.
        """
        center, power = self.center, self.radius**2
        if isinstance(curve, Line):
            if self.has_center_on(curve):
                return curve
            diameter = power / (curve.nearest(center) - center).conjugate()
            return Circle(center + diameter / 2, abs(diameter) / 2)
        offset = curve.center - center
        if self.has_center_on(curve):
            return Line(center + unit(offset) * power / (2 * curve.radius), 1j * unit(offset))
        factor = power / ((abs(offset) - curve.radius) * (abs(offset) + curve.radius))
        return Circle(center + factor * offset, abs(factor) * curve.radius)

    def preserves(self, curve: Curve) -> bool:
        """Whether inversion in this circle maps `curve` to itself.

        That is so for a line through the centre, for an orthogonal circle, and for this circle itself.
        """
        image = self.invert_curve(curve)
        if isinstance(curve, Line) or isinstance(image, Line):
            return image is curve
        return abs(image.center - curve.center) + abs(image.radius - curve.radius) <= TOLERANCE * curve.radius

    def has_center_on(self, curve: Curve) -> bool:
        size = curve.radius if isinstance(curve, Circle) else self.radius
        return distance(curve, self.center) <= TOLERANCE * size

    def points_of_contact(self, point: complex) -> tuple[complex, complex] | None:
        """Return the two points at which the tangents from `point` touch this circle.

        If `point` is inside the circle, the tangents are drawn from its image under inversion in the circle. The chord
        between the two results then passes through `point`. Returns None if `point` is the centre, or lies on the
        circle.
        """
        ratio = abs(point - self.center) / self.radius
        if ratio <= TOLERANCE or abs(ratio - 1) <= TOLERANCE:
            return None
        cosine = min(ratio, 1 / ratio)
        along, turn = self.radius * unit(point - self.center), complex(cosine, math.sqrt(1 - cosine**2))
        return self.center + along * turn, self.center + along * turn.conjugate()


Curve = Circle | Line


def distance(curve: Curve, point: complex) -> float:
    return abs(curve.nearest(point) - point)


def line_through(a: complex, b: complex) -> Line | None:
    """Return the line through two points, or None if they coincide."""
    return None if a == b else Line(a, unit(b - a))


def curve_through(a: complex, b: complex, c: complex) -> Curve | None:
    """The circle through three points, or their line if they are collinear. None if two of them coincide."""
    if len({a, b, c}) < 3:
        return None
    ratio = (c - a) / (b - a)
    if abs(ratio.imag) <= TOLERANCE * abs(ratio):
        return line_through(a, b)
    center = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    return Circle(center, abs(a - center))


def crossings(one: Curve, other: Curve) -> tuple[complex, ...]:
    """Return the intersection points of two circles or lines: one point if they are tangent, none if they coincide.

    If there are two points, they do not swap places in the result as the curves are moved.
    """
    if isinstance(one, Line):
        if isinstance(other, Circle):
            return crossings(other, one)
        sine = (one.direction / other.direction).imag
        if abs(sine) <= TOLERANCE:
            return ()
        return (one.point - one.direction * ((one.point - other.point) / other.direction).imag / sine,)
    if isinstance(other, Line):
        middle, along = other.nearest(one.center), other.direction
    else:
        offset = other.center - one.center
        if abs(offset) <= TOLERANCE * one.radius:
            return ()
        to_chord = (abs(offset) ** 2 + one.radius**2 - other.radius**2) / (2 * abs(offset))
        middle, along = one.center + to_chord * unit(offset), 1j * unit(offset)
    room = one.radius - abs(middle - one.center)
    if abs(room) <= TOLERANCE * one.radius:
        return (middle,)
    if room < 0:
        return ()
    half_chord = math.sqrt(room * (2 * one.radius - room))
    return middle + half_chord * along, middle - half_chord * along


@dataclass(frozen=True)
class Angle:
    """An angle in the plane, at `vertex`, from the unit direction `start` to the unit direction `end`."""

    vertex: complex
    start: complex
    end: complex

    @classmethod
    def at_corner(cls, before: complex, vertex: complex, after: complex) -> Angle | None:
        """Return the angle at `vertex` from the ray towards `before` to the ray towards `after`.

        Returns None if either point coincides with the vertex.
        """
        return None if vertex in (before, after) else cls(vertex, unit(before - vertex), unit(after - vertex))

    @classmethod
    def between(cls, one: Curve, other: Curve, vertex: complex) -> Angle:
        """Return the angle, of at most 90°, between two circles or lines that cross at `vertex`."""
        start, end = one.direction_at(vertex), other.direction_at(vertex)
        return cls(vertex, start, end if (end / start).real >= -TOLERANCE else -end)

    @property
    def turn(self) -> float:
        """The signed size of the angle in radians, positive anticlockwise."""
        return turn_between(self.start, self.end)

    @property
    def degrees(self) -> float:
        return abs(math.degrees(self.turn))

    def inverted(self, circle: Circle) -> Angle | None:
        """Return the image of this angle under inversion in `circle`, or None if the vertex is that circle's centre."""
        image = circle.invert(self.vertex)
        if image is None:
            return None
        return Angle(image, *(circle.invert_direction(self.vertex, arm) for arm in (self.start, self.end)))
