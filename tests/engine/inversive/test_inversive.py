"""Properties of inversion in the plane, on seeded random figures, against the definition applied point by point."""

import cmath

import numpy as np
import pytest
from matplotlib.path import Path

from sphcov_gui.engine.inversive import snapping, sphere, tracing
from sphcov_gui.engine.inversive.circles import Angle, Circle, Line, crossings, curve_through, distance
from sphcov_gui.engine.inversive.mobius import Mobius, PlaneArcs, pairs_of
from sphcov_gui.engine.inversive.snapping import Relation
from sphcov_gui.model.camera import rotation

SEEDS = range(40)


def by_definition(circle, points):
    """On the same ray from the centre, at the distance r² / d."""
    offsets = np.asarray(points) - circle.center
    return circle.center + offsets / np.abs(offsets) * circle.radius**2 / np.abs(offsets)


def point(rng):
    return complex(*rng.normal(0, 2, 2))


def circle(rng):
    return Circle(point(rng), rng.uniform(0.3, 3))


def line(rng):
    return Line(point(rng), cmath.rect(1, rng.uniform(0, 7)))


def along(curve, count=23):
    steps = np.linspace(-3, 3, count)
    if isinstance(curve, Line):
        return curve.point + steps * curve.direction
    return curve.center + curve.radius * np.exp(1j * steps)


def values(pairs):
    return pairs[0] / pairs[1]


def winding(outline, points):
    offsets = outline - points[:, None]
    return np.round(np.angle(np.roll(offsets, -1, axis=1) / offsets).sum(axis=1) / (2 * np.pi))


def test_twice_is_the_identity():
    for rng in map(np.random.default_rng, SEEDS):
        mirror, p = circle(rng), point(rng)
        assert mirror.invert(p) == pytest.approx(by_definition(mirror, p))
        assert mirror.invert(mirror.invert(p)) == pytest.approx(p)
        inversion = Mobius.inversion(mirror)
        assert values(inversion(pairs_of(p))) == pytest.approx([mirror.invert(p)])
        assert values(inversion.after(inversion)(pairs_of(p))) == pytest.approx([p])
        for curve in (circle(rng), line(rng)):
            again = mirror.invert_curve(mirror.invert_curve(curve))
            assert max(distance(again, each) for each in along(curve)) < 1e-8
        assert mirror.invert(mirror.center) is None


def test_circles_and_lines_go_to_circles_and_lines():
    for rng in map(np.random.default_rng, SEEDS):
        mirror, center = circle(rng), point(rng)
        through = Circle(center, abs(center - mirror.center)), Line(mirror.center + 0.1, 1 + 0j)
        for curve, kind in [(circle(rng), Circle), (line(rng), Circle), *((each, Line) for each in through)]:
            image = mirror.invert_curve(curve)
            assert isinstance(image, kind)
            assert max(distance(image, each) for each in by_definition(mirror, along(curve))) < 1e-7


def test_angles_keep_their_size_and_reverse_their_direction():
    for rng in map(np.random.default_rng, SEEDS):
        mirror, vertex = circle(rng), point(rng)
        angle = Angle.at_corner(point(rng), vertex, point(rng))
        image, step = angle.inverted(mirror), 1e-7
        for arm, image_arm in ((angle.start, image.start), (angle.end, image.end)):
            chord = by_definition(mirror, vertex + step * arm) - by_definition(mirror, vertex)
            assert image_arm == pytest.approx(chord / abs(chord), abs=1e-5)
        assert image.turn == pytest.approx(-angle.turn)
        # The image circles, found in another way, cross there at that angle.
        curves = [mirror.invert_curve(Line(vertex, arm)) for arm in (angle.start, angle.end)]
        assert min(abs(each - image.vertex) for each in crossings(*curves)) < 1e-7
        assert Angle.between(*curves, image.vertex).degrees == pytest.approx(min(angle.degrees, 180 - angle.degrees))


def test_the_chord_of_contact_passes_through_the_inverse_point():
    for rng in map(np.random.default_rng, SEEDS):
        mirror, p = circle(rng), point(rng)
        inner, outer = sorted((p, mirror.invert(p)), key=lambda each: abs(each - mirror.center))
        contacts = mirror.points_of_contact(p)
        assert sum(contacts) / 2 == pytest.approx(inner)
        for contact in contacts:
            assert abs(contact - mirror.center) == pytest.approx(mirror.radius)
            assert Angle.at_corner(mirror.center, contact, outer).degrees == pytest.approx(90)


def test_crossings_and_circles_through_three_points():
    for rng in map(np.random.default_rng, SEEDS):
        a, b, c, d = (point(rng) for _ in range(4))
        for one, other in [
            (curve_through(a, b, c), curve_through(a, b, d)),
            (curve_through(a, b, 2 * b - a), curve_through(a, b, d)),
        ]:
            assert sorted(crossings(one, other), key=lambda each: abs(each - a)) == pytest.approx([a, b])
        assert crossings(Line(a, (b - a) / abs(b - a)), Line(c, (b - c) / abs(b - c))) == pytest.approx([b])
    assert crossings(Circle(0j, 1), Circle(3, 2)) == pytest.approx([1])
    assert crossings(Circle(0j, 1), Circle(0j, 2)) == crossings(Circle(0j, 1), Circle(5, 2)) == ()


@pytest.mark.parametrize("zoom", [1, 1e-4])
def test_chords_follow_the_whole_image_of_a_segment_and_nothing_else(zoom):
    for rng in map(np.random.default_rng, SEEDS):
        mirror, a, b = circle(rng), point(rng), point(rng)
        view = Mobius.similarity(by_definition(mirror, a + 0.4 * (b - a)), 3 * zoom).after(Mobius.inversion(mirror))
        chords = tracing.chords(PlaneArcs.polyline([a, b]).mapped(view), 1e-4)
        shares = (values(view.inverse()(pairs_of(chords.ravel()))) - a) / (b - a)
        assert np.abs(shares.imag).max() < 1e-9 and shares.real.min() > -1e-9 and shares.real.max() < 1 + 1e-9
        wanted = values(view(pairs_of(a + (b - a) * np.append(np.linspace(0, 1, 50), 0.4))))
        wanted = wanted[np.abs(wanted) < 1]
        runs, offsets = chords[:, 1] - chords[:, 0], wanted[:, None] - chords[:, 0]
        assert np.abs(offsets - runs * np.clip((offsets / runs).real, 0, 1)).min(axis=1).max() < 1.05e-4


def test_a_circle_through_the_centre_is_drawn_straight_across_the_view():
    for rng in map(np.random.default_rng, SEEDS):
        mirror, center = circle(rng), point(rng)
        curve = Circle(center, abs(center - mirror.center))
        image = mirror.invert_curve(curve)
        view = Mobius.similarity(image.point, 5 * image.direction).after(Mobius.inversion(mirror))
        chords = tracing.chords(PlaneArcs.whole(curve).mapped(view), 1e-4)
        assert np.abs(chords.imag).max() < 1e-9
        assert np.abs(np.diff(chords)).sum() == pytest.approx(2)


@pytest.mark.parametrize("center", ["anywhere", "on a side", "at a corner"])
def test_the_image_of_a_polygon_is_filled_on_the_right_side(center):
    filled = 0
    for rng in map(np.random.default_rng, SEEDS):
        corners = rng.uniform(1, 3, 6) * np.exp(1j * (np.arange(6) + rng.uniform(0, 0.9, 6)))
        at = {"anywhere": point(rng), "on a side": corners[:2].mean(), "at a corner": corners[0]}[center]
        mirror, middle, size = Circle(at, 1.5), point(rng), rng.choice([0.05, 2, 50])
        view = Mobius.similarity(middle, size).after(Mobius.inversion(mirror))
        outline = tracing.region_outline(PlaneArcs.polyline(corners, closed=True), view, 1e-6)
        samples = np.sqrt(rng.uniform(0, 0.98, 100)) * np.exp(1j * rng.uniform(0, 7, 100))
        sources = by_definition(mirror, middle + size * samples)
        inside = Path(np.c_[corners.real, corners.imag]).contains_points(np.c_[sources.real, sources.imag])
        assert np.array_equal(winding(outline, samples) != 0, inside)
        filled += inside.sum()
    assert 500 < filled < 3500


def test_inversion_in_the_equator_is_a_reflection_of_the_sphere():
    rng = np.random.default_rng(0)
    points = np.array([point(rng) for _ in range(50)])
    vectors = sphere.on_sphere(pairs_of(points))
    assert np.linalg.norm(vectors, axis=1) == pytest.approx(1)
    # Each lies on the line from the south pole to its point of the equator's plane.
    assert (vectors[:, 0] + 1j * vectors[:, 1]) / (1 + vectors[:, 2]) == pytest.approx(points / sphere.EQUATOR.radius)
    assert sphere.on_sphere(pairs_of(by_definition(sphere.EQUATOR, points))) == pytest.approx(vectors * [1, 1, -1])


def test_the_view_of_a_hemisphere_is_its_parallel_projection():
    for rng in map(np.random.default_rng, SEEDS):
        axes, pairs = rotation(rng.normal(0, 2, 3)), pairs_of([point(rng) for _ in range(20)])
        x, y, toward = axes @ sphere.on_sphere(pairs).T
        in_disc = values(sphere.hemisphere_view(axes)(pairs))
        assert np.array_equal(np.abs(in_disc) < 1, toward > 0)
        assert sphere.to_orthographic(in_disc) == pytest.approx(x + 1j * y)
        assert sphere.to_stereographic((x + 1j * y)[toward > 0]) == pytest.approx(in_disc[toward > 0])


def test_a_snapped_circle_makes_the_contacts_that_are_reported():
    seen = set()
    for rng in map(np.random.default_rng, range(300)):
        start, others = circle(rng), [circle(rng), line(rng), point(rng)]
        center, moved = snapping.snap_point(start.center, snapping.center_loci(start.radius, others), 0.3)
        radius, resized = snapping.snap_radius(start, others, 0.3)
        assert abs(center - start.center) < 0.43 and abs(radius - start.radius) <= 0.3
        for result, contacts in ((Circle(center, start.radius), moved), (Circle(start.center, radius), resized)):
            assert contacts or result == start
            for contact in contacts:
                seen.add((contact.relation, type(contact.other), len(contacts)))
                if contact.relation is Relation.THROUGH:
                    assert distance(result, contact.other) < 1e-12
                    continue
                common = crossings(result, contact.other)
                wanted = (1, 0) if contact.relation is Relation.TANGENT else (2, 90)
                degrees = Angle.between(result, contact.other, common[0]).degrees
                assert (len(common), degrees) == pytest.approx(wanted, abs=1e-6)
    assert len(seen) == 10
