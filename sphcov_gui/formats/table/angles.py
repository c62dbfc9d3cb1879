"""Reading table columns of angles: two that give a cap's centre, or one that gives its radius."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.messages import Lines, refuse_rows
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table.units import DEGREES, unit_word
from sphcov_gui.formats.terms import EARTH_RADIUS

RANGE_TOLERANCE = 1.001
"""The factor by which an angle in a file may exceed its valid range, since π is often rounded up."""

PAIR_WORDS = {
    "lon-lat": ("longitude", "latitude"),
    "ra-dec": ("right ascension", "declination"),
    "az-el": ("azimuth", "elevation"),
    "az-polar": ("azimuth", "the angle from the z axis"),
}


class AngleInterpretation(NamedTuple):
    """One way to read two table columns of angles as a direction, such as azimuth and then elevation."""

    layout: str
    azimuth_first: bool
    signed: bool
    """True if, in this interpretation of a table's two angle columns, some polar angles are negative.

    That is normally an error, but files of EEG electrode positions use negative polar angles.
    """


def may_be_radians(values: Floats) -> bool:
    """Whether the values could be radians: they are within ±2π, and are not all whole numbers."""
    return bool((np.abs(values) <= 2 * np.pi * RANGE_TOLERANCE).all() and (values != values.round()).any())


def in_degrees(values: Floats, unit: str) -> Floats:
    """Convert angles to degrees from another `unit`, such as "rad", "arcmin" or "hours"."""
    return np.degrees(values) if unit == "rad" else values * DEGREES[unit]


def unit_of_directions(state: ReadState, values: Floats) -> str:
    """Decide whether a file's spherical coordinates (`values`) are in "deg" or "rad", when it states no unit.

    If both are possible and the user has not chosen, the function raises an exception that asks the user.
    """
    radians = state.options.radians
    if radians is None:
        if may_be_radians(values[np.isfinite(values)]) and not state.degree_signs:
            answers: list[Answer] = [("Radians", {"radians": True}), ("Degrees", {"radians": False})]
            raise state.doubt("Every angle is below 2π. Are they in radians or in degrees?", answers)
        state.record_options(radians=False)
    return "rad" if radians else "deg"


def angle_interpretations(degrees: Floats, signed: bool = False) -> list[AngleInterpretation]:
    """List the ways to read two columns of angles as directions, given the ranges of their values.

    Either column may be the azimuth, and the other may be an elevation or a polar angle. `degrees` has shape (n, 2).
    `signed` allows negative polar angles.
    """
    degrees = degrees[np.isfinite(degrees).all(axis=1)]
    readings = []
    for first in (True, False):
        azimuth, other = degrees.T if first else degrees.T[::-1]
        for layout in ("az-el", "az-polar"):
            negative = layout == "az-polar" and _has_negative(other)
            if (
                (np.abs(azimuth) <= 360 * RANGE_TOLERANCE).all()
                and not _too_large(other, layout).any()
                and signed >= negative
            ):
                readings.append(AngleInterpretation(layout, first, negative))
    return readings


def pair_answers(pair: Floats, signed: bool = False) -> list[Answer]:
    """List the ways to read two table columns as spherical coordinates, as choices to offer the user.

    `pair` holds the columns, with shape (n, 2). `signed` allows negative polar angles. Each choice is (text to show,
    options for reading the file), and the likeliest comes first.
    """
    answers: list[Answer] = []
    for radians in (True, False) if may_be_radians(pair[np.isfinite(pair).all(axis=1)]) else (False,):
        readings = angle_interpretations(np.degrees(pair) if radians else pair, signed)
        readings.sort(key=lambda reading: not reading.signed or reading.azimuth_first)  # EEG's own order comes first
        for layout, first, negative in readings:
            words = ["azimuth", f"{'signed ' * negative}angle from the z axis"]
            if layout == "az-el":
                words = ["longitude or azimuth", "latitude or elevation"]
            order = ", then ".join(words if first else words[::-1]).capitalize()
            options = {"layout": layout, "radians": radians} | ({} if first else {"azimuth_first": False})
            answers.append((f"{order}, in {'radians' if radians else 'degrees'}", options))
    return answers


def allowed(state: ReadState, answers: list[Answer]) -> list[Answer]:
    """Filter some possible ways to read an ambiguous file, keeping those that agree with the user's options.

    Each of the `answers` is a pair: a description, and a dict of options for reading the file.
    """

    def agrees(new: dict[str, object]) -> bool:
        return all(
            getattr(state.user_options, key) in (None, value) for key, value in ({"azimuth_first": True} | new).items()
        )

    return [(label, new) for label, new in answers if agrees(new)]


def _has_negative(polar: Floats) -> bool:
    return bool((polar < -180 * (RANGE_TOLERANCE - 1)).any())


def _too_large(other: Floats, pair: str) -> NDArray[np.bool_]:
    return np.abs(other) > (180 if pair == "az-polar" else 90) + 180 * (RANGE_TOLERANCE - 1)


def to_vectors(state: ReadState, azimuth: Floats, other: Floats, pair: str, lines: Lines) -> Floats:
    """Convert a file's spherical coordinates, in degrees, to unit vectors. Bad angles raise a ReadError.

    `pair` names the coordinate system, such as "lon-lat". `other` holds the latitudes, or the polar angles if the
    system is "az-polar". `lines` has the rows' line numbers, for error messages.
    """
    polar = pair == "az-polar"
    around, across = PAIR_WORDS[pair]
    cause = f"the {across.removeprefix('the ')} is {{:.6g}}°, outside ±{180 if polar else 90}°"
    refuse_rows(_too_large(other, pair), lines, cause, other)
    refuse_rows(np.abs(azimuth) > 720, lines, f"the {around} is {{:.6g}}°, more than two turns", azimuth)
    refuse_rows(np.isnan(azimuth) != np.isnan(other), lines, "an angle is NaN")
    if polar and _has_negative(other):
        state.note("A negative angle from the z axis was taken to lean away from its azimuth, as in EEG.")
    state.record_terms(pair=pair, from_zero=bool((azimuth > 180 * RANGE_TOLERANCE).any()))
    return state.terms.from_pair(np.column_stack([azimuth, other]))


def sizes_in_degrees(state: ReadState, sizes: Floats, unit: str, column: str) -> Floats:
    """Convert a table column of cap radii (`sizes`) from `unit`, such as "km" or "arcmin", to degrees.

    `column` is the column's name, for messages to the user.
    """
    state.record_terms(unit=unit)
    if unit == "km":
        radius = state.terms.body_radius
        body = "the Earth" if radius == EARTH_RADIUS else "a ball"
        state.note(Routine(f"The sizes in {column} were taken to run along {body}, of radius {radius:.12g} km."))
    degrees = state.terms.from_size(sizes)
    return np.where(np.abs(degrees - 180) < 1e-9, 180.0, degrees)  # the whole sphere, rounded in another unit


def cap_answers(state: ReadState, values: Floats) -> list[Answer]:
    """List the ways to read a table column as the caps' angular radii: as cosines, radians or degrees.

    The list holds choices to offer the user, likeliest first. Each is (text to show, options for reading the file).
    """
    values = values[~np.isnan(values)]
    low, high = values.min(initial=0), values.max(initial=0)
    answers: list[Answer] = []
    radians, unit = state.options.radians, state.user_options.angle_unit
    if unit:
        return [(f"Each cap's size, in {unit}", {"extra": "angle"})] if low >= 0 else []
    if low >= -1 and high <= 1 and not radians and not state.degree_signs:
        answers.append(("The cosine of each cap's angle", {"extra": "cosine"}))
    if low >= 0 and high <= np.pi * RANGE_TOLERANCE and radians is not False and not state.degree_signs:
        answers.append(("Each cap's angle, in radians", {"extra": "angle", "radians": True}))
    if low >= 0 and high <= 180 and not radians:
        answers.append(("Each cap's angle, in degrees", {"extra": "angle", "radians": False}))
    return answers


def cap_degrees(state: ReadState, values: Floats, meaning: str, column: str, lines: Lines) -> Floats:
    """Convert a table column of cap radii with no stated unit to angles in degrees.

    `meaning` is "angle" if the values are the radii, or "cosine" if they are their cosines. `column` (the column's
    name) and `lines` (the rows' line numbers) are for messages.
    """
    state.record_options(extra=meaning)
    if meaning == "cosine":
        state.note(Routine(f"The cosines of the cap angles were taken from {column}."))
        return from_cosines(values, lines)
    unit = state.user_options.angle_unit
    if unit is None and state.options.radians is None:
        answers = [answer for answer in cap_answers(state, values) if answer[1]["extra"] == "angle"]
        if len(answers) > 1:
            raise state.doubt(f"Every angle in {column} is below π. Are they in radians or in degrees?", answers)
        state.record_options(radians=False)
    unit = unit or ("rad" if state.options.radians else "deg")
    if unit != "km":
        state.note(Routine(f"The cap angles were taken from {column}, in {unit_word(unit)}."))
    return sizes_in_degrees(state, values, unit, column)


def from_cosines(values: Floats, lines: Lines) -> Floats:
    """Return the angles in degrees that have these cosines. Raises a ReadError for a value outside -1 to 1."""
    refuse_rows(np.abs(values) > 1, lines, "the cosine is {:.12g}, outside -1 to 1", values)
    return np.degrees(np.arccos(values))
