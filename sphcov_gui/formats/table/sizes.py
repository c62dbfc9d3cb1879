"""Finding the table column that gives each cap's radius, such as angle_deg or radius_km, and its unit."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import error_at, quoted
from sphcov_gui.formats.reading import Doubt, ReadError
from sphcov_gui.formats.state import Answer, ReadState, zero_or_nan
from sphcov_gui.formats.table import angles, units
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import SIZE_ROLES, with_role
from sphcov_gui.formats.table.unnamed.lengths import are_unit_vectors
from sphcov_gui.formats.terms import UNITS

_IGNORE: Answer = ("Something to ignore", {"extra": "ignore"})
_ALONG_THE_GROUND: Answer = ("Each cap's radius along the ground", {"extra": "angle"})
_UNIT_LABELS = {"deg": "degrees", "arcmin": "arcminutes", "arcsec": "arcseconds", "rad": "radians", "km": "kilometres"}
_SMALL_UNITS: dict[str | None, list[str]] = {"places": ["km", "arcmin", "arcsec"], "sky": ["arcmin", "arcsec"]}
"""The units to suggest when the cap radii in a file do not seem to be in degrees.

The keys say what the caps' centres are: places on a planet, or points on the sky.
"""
_LIKE_A_PLANET = 1000  # a position this far from the origin is in kilometres or metres
_SIZE_WORDS = ("radius", "radii", "size", "sizes")
_MOST_LAYERS = 100  # all the navigation satellites together cover the Earth about 50 times


def cap_sizes(state: ReadState, table: Columns, vectors: Floats) -> Floats | None:
    """Read each cap's angular radius from a table, in degrees. Returns None if no column gives the radii.

    `vectors` holds the caps' centres, which were already read from the same table.
    """
    _take_body_radius(state, table)
    index = None if state.user_options.extra == "ignore" else _size_column(state, table)
    if index is None:
        return None
    column = f"column {table.title(index)}"
    unit = _stated_unit(state, table, index)
    if unit and unit.lower() == "nm" and _sky_or_places(state) == "places":
        unit = "nmi"  # and not nanometres
    is_size = "angle" in table.user_roles or state.user_options.extra is not None or table.names[index].role == "angle"
    if unit in units.KILOMETRES and not is_size and not _may_run_along_the_ground(state, str(unit)):
        return None
    values = table.numbers(state, [index])[:, 0]
    if unit == "km" and not is_size and not _sky_or_places(state) and state.user_options.angle_unit is None:
        if _are_lengths_of(vectors, values):
            return None
        raise state.doubt(f"What are the kilometres in {column}?", [_ALONG_THE_GROUND, _IGNORE])
    if unit and state.user_options.extra != "cosine":
        degrees = _in_stated_unit(state, values, unit, column, is_size)
    else:
        meaning = state.user_options.extra or ("angle" if is_size else _meaning(state, table, index, values, vectors))
        if meaning == "ignore":
            state.record_options(extra=meaning)
            return None
        if meaning == "angle":
            _ask_if_not_degrees(state, table, index, values, vectors)
        degrees = angles.cap_degrees(state, values, meaning, column, table.lines)
    table.use([index])
    state.record_roles(["angle"], [index])
    return degrees


def _sky_or_places(state: ReadState) -> str | None:
    """Return "sky" if a file gives celestial coordinates, "places" if geographic ones, and otherwise None."""
    return state.terms.kind if state.terms.pair in ("lon-lat", "ra-dec") else None


def _may_run_along_the_ground(state: ReadState, unit: str) -> bool:
    """Whether a table column named "radius", in this `unit` of length, may hold cap radii on a planet's surface.

    The alternative is that the column holds each point's distance from the origin.
    """
    return (
        _sky_or_places(state) == "places"
        or (unit == "km" and not _sky_or_places(state))
        or state.user_options.angle_unit == "km"
    )


def _are_lengths_of(vectors: Floats, values: Floats) -> bool:
    return not are_unit_vectors(vectors) and np.allclose(values, np.linalg.norm(vectors, axis=1), rtol=1e-3)


def _take_body_radius(state: ReadState, table: Columns) -> None:
    for index in with_role(table.names, "body")[:1] if len(table) else ():
        radii = table.take(state, [index])[:, 0] * units.KILOMETRES.get(table.names[index].unit or "km", np.nan)
        try:
            state.record_terms(
                body_radius=state.user_options.body_radius or float(radii[0] if np.ptp(radii) == 0 else np.nan)
            )
        except ValueError:
            raise ReadError(f"column {table.title(index)} must hold one length above 0 throughout") from None


def _size_column(state: ReadState, table: Columns) -> int | None:
    if "angle" in table.user_roles:
        return table.user_roles["angle"]
    if set(table.user_roles) - {"label"}:
        if state.user_options.extra:
            raise ReadError("no column has the role angle, to take the cap angles from")
        return None
    for index in table.unused if _sky_or_places(state) and not _has_radius(table) else ():
        name = table.names[index]
        if found := re.fullmatch(r"radius[_ /]+(?!unit)([a-z]+)", name.text, re.I) if name.role is None else None:
            table.names[index] = replace(name, key="radius", unit=found[1])  # such as radius_pc
    named = [index for role in SIZE_ROLES for index in with_role(table.names, role) if index in table.unused]
    on_a_head = state.terms.kind == "electrodes" and _has_radius(table)
    if on_a_head or any("phi" in name.key for name in table.names):
        named = [index for index in named if table.names[index].role != "theta"]  # it is a direction too
    if _sky_or_places(state):  # on a map or the sky, a column "angle" beside a radius is a bearing
        named.sort(key=lambda index: table.names[index].key in ("angle", "alpha", "theta") and _has_radius(table))
    named.sort(key=lambda index: table.names[index].unit in units.KILOMETRES)
    if not named and state.user_options.extra:
        named = [index for index in table.unused if table.is_numeric(index) and table.names[index].role != "id"][:1]
        if not named:
            raise ReadError("there is no column after the centres to take the cap angles from")
    first_two = [(table.names[index].key, table.names[index].unit) for index in named[:2]]
    if len(named) > 1 and first_two[0] == first_two[1]:
        raise ReadError(f"the header names {table.title(named[0])} twice")
    return named[0] if named else None


def _has_radius(table: Columns) -> bool:
    return any(
        "radius" in name.key and name.role in SIZE_ROLES and name.unit not in units.KILOMETRES for name in table.names
    )


def _stated_unit(state: ReadState, table: Columns, index: int) -> str | None:
    """Return the unit that a file states for its column of cap radii, or None.

    The function looks in the column's cells first, then in its header, and then in the file's comments.
    """
    name, all_names = table.names[index], [name.text for name in table.names]
    if unit := _unit_of_cells(state, table, index) or name.unit:
        return unit
    if name.role in ("cosine", "theta"):
        return None
    remarked = units.unit_in_comments(state.remarks, [name.text, *_SIZE_WORDS], all_names)
    general = units.general_unit(state.remarks)
    if general in units.KILOMETRES and not state.terms.pair:
        general = None  # it is the unit of the coordinates
    return remarked or general


def _unit_of_cells(state: ReadState, table: Columns, index: int) -> str | None:
    """Return the unit of a table column whose rows each state their own unit, or None if they do not.

    A row's unit may follow its number, as in `96'`, or be in another column. If the units differ, the column is
    converted in place to the first row's unit.
    """
    key = table.names[index].key
    beside = [i for i in table.unused if table.names[i].key in (f"{key}unit", f"{key}units", "unit", "units")]
    beside = [i for i in beside if table.names[i].key != "unit" or i == index + 1 or _holds_units(table, i)][:1]
    if not beside and not table.names[index].unit and _holds_units(table, index + 1):
        beside = [index + 1]
    if beside and len(table):
        each = [units.stated_unit(cell) for cell in table.text(beside[0])]
    elif any(units.split_number(cell)[1] for cell in table.some_cells(index, limits.SAMPLE_ROWS)):
        parts = list(map(units.split_number, table.cells(index)))
        table.columns[index], each = [number for number, _ in parts], [unit for _, unit in parts]
    else:
        return None
    default = table.names[index].unit or ("deg" if set(each) == {"deg", None} else None)
    each = [unit or default for unit in each]
    if len(set(each)) > 1:
        scales = units.KILOMETRES if each[0] in units.KILOMETRES else units.DEGREES
        for row, unit in enumerate(each):
            if unit not in scales:
                raise error_at(
                    f"the unit of the size in column {table.title(index)} is unlike the others", table.lines, row
                )
        factors = np.array([scales[str(unit)] for unit in each]) / scales[str(each[0])]
        table.columns[index] = table.numbers(state, [index])[:, 0] * factors
    return each[0]


def _holds_units(table: Columns, index: int) -> bool:
    """Whether the table column at `index` holds only names of units, such as "km".

    The result is False if the column already has another purpose, such as labelling the caps.
    """
    if index not in table.unused or table.names[index].role:
        return False
    shortest = 1 if "unit" in table.names[index].key else 2  # m and h may be anything
    return all(len(cell) >= shortest and units.unit_named(cell) for cell in table.some_cells(index))


def _in_stated_unit(state: ReadState, values: Floats, unit: str, column: str, is_size: bool) -> Floats:
    given = state.user_options.angle_unit
    if unit in units.KILOMETRES:
        values, unit = values * units.KILOMETRES[unit], "km"
        if not is_size and len(values) and np.nanmin(values) > 0.99 * state.terms.body_radius:
            answers = [("The distance from the centre, to ignore", _IGNORE[1]), _ALONG_THE_GROUND]
            raise state.doubt(f"No length in {column} is much below the body's radius. What are they?", answers)
    elif unit not in units.DEGREES:
        if given is None:
            question = f"The unit {quoted(unit)} of {column} is not known. Is it one of these?"
            raise state.doubt(question, [_IGNORE, *_unit_answers(state, values, list(_UNIT_LABELS))])
        state.note(f"The unit {quoted(unit)} of {column} was taken to be {_UNIT_LABELS[given]}.")
        unit = given
    elif unit not in UNITS:
        values, unit = values * units.DEGREES[unit] / units.DEGREES["arcsec"], "arcsec"
    if given not in (None, unit):
        state.note(f"The file states the unit of {column}, so the one given was not used.")
    return angles.sizes_in_degrees(state, values, unit, column)


def _unit_answers(state: ReadState, values: Floats, likeliest_first: list[str]) -> list[Answer]:
    """List the units that a file's cap radii (`values`) could be in, as choices to offer the user.

    `likeliest_first` holds the candidate units. A unit is dropped if it would make a radius exceed 180°, but at least
    one unit is always kept.
    """
    largest = np.nanmax(values, initial=0)
    possible = [unit for unit in likeliest_first if replace(state.terms, unit=unit).from_size(largest) <= 180]
    return [
        (f"Each cap's radius, in {_UNIT_LABELS[unit]}", {"extra": "angle", "angle_unit": unit})
        # With no possible unit, keep the first, so that a later error can name the row at fault.
        for unit in possible or likeliest_first[:1]
    ]


def _ask_if_not_degrees(state: ReadState, table: Columns, index: int, values: Floats, vectors: Floats) -> None:
    """Ask the user for the unit of a table's cap radii, if none is stated and degrees seem unlikely.

    The question is raised as an exception (`Doubt`). `values` holds the radii, from column `index`, and `vectors` holds
    the caps' centres.
    """
    kept = np.isfinite(values) & ~zero_or_nan(vectors)
    sizes, centers = values[kept], vectors[kept]
    if state.user_options.angle_unit or not len(sizes) or sizes.min() < 0:
        return
    column, role, kind = f"column {table.title(index)}", table.names[index].role, _sky_or_places(state)
    ask_if_a_unit_is_mentioned(state, sizes, column, lengths=kind == "places" and role != "angle")
    if state.user_options.radians is not None or state.options.radians:
        return
    if kind in _SMALL_UNITS and _too_large_for_degrees(sizes, centers):
        raise _doubt_unit(state, sizes, column, "and are very large for degrees", _SMALL_UNITS[kind])
    if role == "radius" and np.linalg.norm(centers[0]) > _LIKE_A_PLANET:
        raise _doubt_unit(state, sizes, column, "and may be lengths, as the coordinates are", ["km"])


def ask_if_a_unit_is_mentioned(state: ReadState, sizes: Floats, column: str, lengths: bool = False) -> None:
    """If a file's comments mention arcminutes or arcseconds, ask the user which unit its cap radii are in.

    The question is raised as an exception. `sizes` holds the radii, and `column` names their table column. If `lengths`
    is true, a mention of a unit such as km also prompts the question.
    """
    # The comment may be stating the unit of the radii in words that we cannot parse.
    for unit in units.mentioned_units(state.remarks) if state.user_options.angle_unit is None else ():
        if unit in ("arcmin", "arcsec") or (lengths and unit in units.KILOMETRES):
            named = _UNIT_LABELS.get(unit) or f"{quoted(unit)} (to use it, call the column radius_{unit})"
            sign = f"but the file mentions {named}"
            raise _doubt_unit(state, sizes, column, sign, [unit if unit in UNITS else "km"])


def _doubt_unit(state: ReadState, sizes: Floats, column: str, sign: str, likely: list[str]) -> Doubt:
    answers = [*_unit_answers(state, sizes, [*likely, "rad" if state.options.radians else "deg"]), _IGNORE]
    return state.doubt(f"The sizes in {column} have no unit, {sign}. What are they?", answers)


def _too_large_for_degrees(sizes: Floats, centers: Floats) -> bool:
    """Whether the cap radii (`sizes`) in a file would be implausibly large if their unit were degrees."""
    span = np.degrees(angle_between(centers, centers[0]).max())
    layers = (np.sin(np.radians(sizes) / 2) ** 2).sum()
    return bool(
        sizes.max() > 180 or (len(sizes) > 3 and (np.median(sizes) > min(90, span or 90) or layers > _MOST_LAYERS))
    )


def _meaning(state: ReadState, table: Columns, index: int, values: Floats, vectors: Floats) -> str:
    """Decide whether a table column with no unit, named cosine, theta or radius, gives the caps' angular radii.

    Returns "angle" if it holds the radii, "cosine" if it holds their cosines, and otherwise "ignore". `values` holds
    the column, and `vectors` holds the caps' centres. If in doubt, the function raises an exception that asks the user.
    """
    role, keys = table.names[index].role, {name.key for name in table.names}
    if role == "cosine":
        return role
    if state.user_options.angle_unit:
        return "angle"
    answers = angles.cap_answers(state, values)
    kind, from_angles = _sky_or_places(state), state.terms.pair is not None
    if role == "theta":
        # Beside columns x1, x2, …, theta is the cosine, as Petković, Pokrajac and Latecki use it.
        if keys & {"x1", "t1"} and answers and answers[0][1]["extra"] == "cosine":
            return "cosine"
        if kind == "sky":  # on the sky, theta is more often the position angle of an ellipse
            answers.insert(0, _IGNORE)
    else:
        answers = [answer for answer in answers if answer[1]["extra"] == "angle"]
        on_a_head = state.terms.kind == "electrodes" and ("theta" in keys or bool((values <= 1).all()))
        if on_a_head or with_role(table.names, "imaginary") or keys & {"channel", "gain"}:
            return "ignore"  # the head's radius, or a loudspeaker's distance
        if _are_lengths_of(vectors, values):
            return "ignore"
        if len(answers) > 1 and kind:  # degrees, then smaller units, and last radians
            answers = [answers[1], *_unit_answers(state, values, _SMALL_UNITS.get(kind, [])), answers[0], _IGNORE]
        elif len(answers) > 1 or (answers and from_angles and not kind):
            distance: Answer = ("A distance, to ignore", {"extra": "ignore"})
            answers.insert(0 if from_angles or (values == 1).all() else len(answers), distance)
    if len(answers) > 1:
        raise state.doubt(f"What does column {table.title(index)} hold?", answers)
    return str(answers[0][1]["extra"]) if answers else "angle"
