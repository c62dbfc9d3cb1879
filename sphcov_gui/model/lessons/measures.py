"""Measures the quantities that lessons refer to by name, such as a cap's radius or the number of uncovered areas.

The measurements are used to check the numbers in a lesson's text, and a student's progress on a task.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine import Verdict, verify
from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.pictures.constructions import TangentCone
from sphcov_gui.engine.recursion.inversion import invert
from sphcov_gui.model.board.board import Board
from sphcov_gui.model.board.measures import BOARD_MEASURES
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions, words
from sphcov_gui.model.text.verdict_words import HEADLINES

ON_THE_RIM = 1e-8  # radians: about the rounding error of a pole that a lesson gives to nine decimals


@dataclass(frozen=True)
class Measure:
    cap_count: int
    """How many caps a measurement is about: for example 1 for a cap's radius, or 2 for the gap between two caps."""
    subject: str
    """A phrase that describes a measured quantity, such as "the angle of cap {}". Each {} stands for a cap's number."""
    unit: str
    compute: Callable[..., float | str]
    """The function that measures a quantity for a lesson, such as a cap's radius.

    Its arguments are the application state, and then the index of each cap to measure. It raises a ValueError if the
    quantity cannot be measured.
    """


def measure_of(name: str) -> tuple[Measure, list[int]]:
    """Parse the name by which a lesson refers to a quantity, such as 'angle 3' for the angular radius of cap 3.

    Return the object that measures that kind of quantity, and the numbers of the named caps, counted from 0.
    """
    word, *numbers = name.split() or [""]
    if word not in MEASURES:
        raise ValueError(f"there is no figure '{word}'; the figures are {', '.join(MEASURES)}")
    kind = MEASURES[word]
    if len(numbers) != kind.cap_count or not all(number.isdecimal() for number in numbers):
        raise ValueError(f"the figure '{name}' must name {words.count(kind.cap_count, 'cap')}")
    return kind, [int(number) - 1 for number in numbers]


def measure(session: Session, name: str) -> float | str:
    kind, numbers = measure_of(name)
    rows = [session.level.node.row_of(number) for number in numbers]
    if None in rows:
        raise ValueError(f"the figure '{name}' must name caps of this level")
    return kind.compute(session, *rows)


def _needs(value: object, what: str) -> None:
    if value is None or value is False:
        raise ValueError(f"a figure needs {what}, which this scene does not have")


def _margin(session: Session) -> float:
    deepest = session.analysis.deepest
    if deepest is None:
        raise ValueError(f"there is no margin: {session.analysis.problem}")
    return deepest.margin_deg


def _verdict(session: Session) -> str:
    if session.analysis.verdict is None:
        raise ValueError(f"there is no verdict: {session.analysis.problem}")
    return HEADLINES[session.analysis.verdict].lower()


def _covering_radius(session: Session) -> float:
    _needs(session.document.caps.equal_angles, "equal angles")
    return session.document.angle - _margin(session)


def _distances(session: Session) -> Floats:
    point, pole = session.probe, session.tree.root.chart.pole
    _needs(point, "a point")
    return np.linalg.norm(np.array([point, invert(np.asarray(point), pole)]) - pole, axis=1)


def _crossing(session: Session, i: int, j: int) -> float:
    """Return the angle in degrees at which the rims of caps `i` and `j` cross, on the side outside both caps."""
    caps = session.level.node.caps
    a, b = caps.angles[[i, j]]
    cosine = (caps.centers[i] @ caps.centers[j] - np.cos(a) * np.cos(b)) / max(np.sin(a) * np.sin(b), 1e-300)
    _needs(bool(abs(cosine) < 1), "rims that cross")
    return float(180 - np.degrees(np.arccos(cosine)))


def _offset(session: Session, row: int) -> float:
    node = session.level.node
    return float(np.linalg.norm(node.chart.to_image(node.caps.centers[row]) - node.images.centers[row]))


def _gap(session: Session) -> float:
    node = session.level.child if session.level.rim is not None else session.level.node
    _needs(node and node.scan and node.scan.gap, "a gap on a circle")
    assert node
    return captions.gap_degrees(node)


def _neighbours(session: Session, row: int) -> float:
    node = session.level.node
    _needs(node.dimension > 2 and bool(node.caps.angles[row] < np.pi - 1e-8), "a rim")
    return len(node.child(int(node.numbers[row])).caps)


def _failing_rims(session: Session) -> float:
    node = session.level.node
    _needs(node.dimension > 2 and node.ending is None, "rims to check")
    return sum(not node.child(int(number)).covered_by_verify() for number in node.numbers)


def _border(session: Session) -> str:
    spot = session.analysis.selected_hole
    _needs(spot, "a hole")
    assert spot
    return words.cap_list(session.document.numbers[list(spot.border)], last=" and ")


def _clearance(session: Session) -> float:
    point = session.level.point
    _needs(point, "an uncovered point")
    return float(np.degrees(session.level.node.caps.depth(np.asarray(point))))


def _volume_fraction(session: Session) -> float:
    """Return the volume of the uncovered part of S³ that the user has selected, as a fraction of the volume of S³.

    That part must be small, since it is approximated by flat tetrahedra.
    """
    outline, spot = session.level.outline, session.analysis.selected_hole
    _needs(bool(outline and outline.faces is not None and spot and spot.reach < 0.05), "a small hole in d = 4")
    assert outline and outline.faces is not None and spot
    # Each tetrahedron joins a triangle of the hole's surface to the point of the hole that is farthest from the caps.
    edges = outline.faces.triangles - spot.point
    volume = np.sqrt(np.abs(np.linalg.det(edges @ edges.transpose(0, 2, 1)))).sum() / 6
    return float(volume / (2 * np.pi**2))


def _billions_per_hit(session: Session) -> float:
    return 1e-9 / _volume_fraction(session)


def _miss_percent(session: Session) -> float:
    return 100 * float(np.exp(-1e10 * _volume_fraction(session)))


def _exteriors(session: Session) -> float:
    return int(session.level.node.images.is_exterior.sum())


def _angle(session: Session, row: int) -> float:
    return float(np.degrees(session.level.node.caps.angles[row]))


def _pole_to_rim(session: Session, row: int) -> float:
    """Return the angle in degrees from a cap's rim to the point from which the sphere is stereographically projected.

    `row` is the cap's index.
    """
    node = session.level.node
    # The user's own pole is preferred, since the algorithm moves its pole off any rim.
    pole = node.chart.pole if node.path or session.pole is None else session.pole
    return float(np.degrees(abs(node.caps.subset([row]).depth(pole))))


def _radius(session: Session, row: int) -> float:
    """Return the radius of the disc or ball to which stereographic projection maps the cap at index `row`.

    The radius is infinite if the cap's rim passes through the point that the sphere is projected from.
    """
    if np.radians(_pole_to_rim(session, row)) < ON_THE_RIM:
        return np.inf
    return float(session.level.node.images.radii[row])


def _off_center(session: Session, i: int, j: int) -> float:
    """Stereographic projection maps caps `i` and `j` to two discs. Return how far these are from being concentric.

    The result is the distance between the discs' centres, as a percentage of the larger radius.
    """
    images = session.level.node.images
    apart = np.linalg.norm(images.centers[i] - images.centers[j])
    return float(100 * apart / max(images.radii[i], images.radii[j], 1e-300))


def _ratio(session: Session, i: int, j: int) -> float:
    radii = session.level.node.images.radii
    return float(radii[i] / max(radii[j], 1e-300))


def _section(session: Session) -> str:
    _needs(session.level.node.dimension > 3, "a section")
    return "not covered" if verify(session.level.section.caps).verdict is Verdict.UNCOVERED else "covered"


def _between(session: Session, i: int, j: int) -> float:
    caps = session.level.node.caps
    return float(np.degrees(angle_between(caps.centers[i], caps.centers[j]) - caps.angles[i] - caps.angles[j]))


def _angle_at_apex(session: Session, row: int) -> float:
    node = session.level.node
    _needs(session.probe, "a point")
    _needs(node.dimension == 3 and not node.path and bool(0 < node.caps.angles[row] < np.pi / 2), "a cap under 90°")
    cone = TangentCone.of(node.caps.subset([row]), node.chart.pole, np.asarray(session.probe))
    return float(np.degrees(cone.angle_at_apex))


def _holes(session: Session) -> float:
    survey = session.analysis.survey
    _needs(survey, "the list of holes")
    assert survey
    return len(survey.holes)


def _on_board(subject: str, unit: str, compute: Callable[[Board], float | str]) -> Measure:
    return Measure(0, subject, unit, lambda session: compute(session.board.current))


MEASURES = {
    "verdict": Measure(0, "the sphere", "", _verdict),
    "margin": Measure(0, "the margin", "°", _margin),
    "depth": Measure(0, "the depth of the deepest hole", "°", lambda session: -_margin(session)),
    "covering_radius": Measure(0, "the covering radius", "°", _covering_radius),
    "holes": Measure(0, "the number of holes", "", _holes),
    "border": Measure(0, "the border of the deepest hole", "", _border),
    "caps": Measure(0, "the number of caps", "", lambda session: len(session.level.node.caps)),
    "largest": Measure(0, "the angle of the largest cap", "°", lambda session: session.document.angle),
    "section": Measure(0, "this section", "", _section),
    "outsides": Measure(0, "the number of caps that contain the pole", "", _exteriors),
    "failing_rims": Measure(0, "the number of rims that are not covered", "", _failing_rims),
    "gap": Measure(0, "the gap on the rim", "°", _gap),
    "clearance": Measure(0, "the angle from the uncovered point to the nearest rim", "°", _clearance),
    "point_distance": Measure(0, "the point's distance from the pole", "", lambda session: _distances(session)[0]),
    "image_distance": Measure(0, "the image's distance from the pole", "", lambda session: _distances(session)[1]),
    "billions_per_hit": Measure(0, "the number of random points for each hit", " billion", _billions_per_hit),
    "miss_percent": Measure(0, "the chance that ten billion random points miss the hole", "%", _miss_percent),
    "angle": Measure(1, "the angle of cap {}", "°", _angle),
    "radius": Measure(1, "the radius of the image of cap {}", "", _radius),
    "length": Measure(1, "the width of the image of cap {}", "", lambda session, row: 2 * _radius(session, row)),
    "offset": Measure(1, "the distance from the image of cap {}'s centre to the centre of its disc", "", _offset),
    "neighbours": Measure(1, "the number of caps that meet the rim of cap {}", "", _neighbours),
    "pole_to_rim": Measure(1, "the angle from the pole to the rim of cap {}", "°", _pole_to_rim),
    "apex": Measure(1, "the angle at V", "°", _angle_at_apex),
    "crossing": Measure(2, "the angle between the rims of caps {} and {}", "°", _crossing),
    "ratio": Measure(2, "the radius of image {} divided by that of image {}", "", _ratio),
    "between": Measure(2, "the gap between caps {} and {}", "°", _between),
    "off_center": Measure(2, "the distance between the centres of images {} and {}", "% of the radius", _off_center),
    **{name: _on_board(*row) for name, row in BOARD_MEASURES.items()},
}
"""The quantities that a lesson can measure, such as the number of caps, keyed by their names in lesson files."""

TOO_SLOW_FOR_GOALS = ("failing_rims", "billions_per_hit", "miss_percent")
"""The names of the quantities that a lesson's task may not set targets for, as they are too slow to measure.

A student's progress on a task is checked at every mouse move.
"""
