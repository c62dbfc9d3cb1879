"""Reading the caps' centres from two table columns of angles, such as longitude and latitude."""

from __future__ import annotations

import re

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.messages import quoted, refuse_rows
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table import angles, sexagesimal
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import AngleColumns, pairs
from sphcov_gui.formats.table.roles import LATITUDE_ROLES, LONGITUDE_ROLES
from sphcov_gui.formats.table.units import DEGREES, KILOMETRES, general_unit, unit_in_comments, unit_word
from sphcov_gui.formats.table.unnamed.guesses import columns_option

_PAIR_OF = {"lat": "lon-lat", "dec": "ra-dec", "el": "az-el", "polar": "az-polar"}
_ROWS_TO_SPAN_24_HOURS = 12
_SIDES = ({"e": 1, "east": 1, "w": -1, "west": -1}, {"n": 1, "north": 1, "s": -1, "south": -1, "+": 1, "-": -1})
_SIGN_NAME = re.compile(r"|ns|ew|(dec?)?sign|hem.*|(lat|lon).*")
_BELOW_THE_EARS = 150  # degrees from the top of the head, past which no electrode sits


def chosen_pair(table: Columns) -> AngleColumns | None:
    """Return the two table columns that the user chose as the spherical coordinates of the caps' centres.

    The user chooses with an option such as `--columns lon=2,lat=3`. Returns None if the user chose no such pair.
    """
    around = [column for role, column in table.user_roles.items() if role in LONGITUDE_ROLES]
    for role in LATITUDE_ROLES:
        if role in table.user_roles:
            known = [pair for pair in pairs(table.names) if pair[:2] == (around[0], table.user_roles[role])]
            return AngleColumns(around[0], table.user_roles[role], _PAIR_OF[role], known[0].affix if known else "")
    return None


def named_pair(state: ReadState, table: Columns) -> AngleColumns | None:
    """Find two table columns whose names, such as ra and dec, mark them as spherical coordinates.

    Returns None if there are no such columns. If several pairs are equally likely, the function raises an exception
    that asks the user.
    """
    found = pairs(table.names)
    if any(pair.names == "ra-dec" for pair in found):  # galactic coordinates beside them are the same points
        found = [pair for pair in found if pair.names == "ra-dec" or not pair.celestial]
    found = [pair for pair in found if pair.affix not in ("sun", "solar", "moon")] or found
    plain = [pair for pair in found if not pair.affix]
    # A log of observations has a plain azimuth and altitude beside the fields' own RA and Dec.
    if len(plain) == 1 and (plain[0].names != "az-el" or all(pair.names == "az-el" for pair in found)):
        return plain[0]
    if len(found) > 1:
        answers = [pair_answer(table, pair) for pair in found[:10]]
        raise state.doubt("The header names several pairs of angles. Which gives the centres?", answers)
    return found[0] if found else None


def pair_answer(table: Columns, pair: AngleColumns) -> Answer:
    """Describe "read the caps' centres from these two angle columns" as a choice to offer the user.

    `pair` identifies the table columns, such as longitude and latitude. Returns (text to show, options for reading the
    file).
    """
    around, across = (pair.names or "az-polar").split("-")
    label = f"The angles {table.title(pair.azimuth)} and {table.title(pair.other)}"
    return label, {"columns": columns_option(table, {pair.azimuth: around, pair.other: across})}


def directions(state: ReadState, table: Columns, pair: AngleColumns) -> Floats:
    """Convert two table columns of angles, such as longitude and latitude, to (n, 3) unit vectors.

    Their units and their coordinate system are worked out first.
    """
    columns = [pair.azimuth, pair.other]
    by_roles = chosen_pair(table) is not None
    units = [sexagesimal.convert(table, pair.azimuth, pair.names == "ra-dec" or "ra_hours" in table.user_roles)]
    units.append(sexagesimal.convert(table, pair.other, False))
    if "ra_hours" in table.user_roles:
        units[0] = "hours"
    values = table.take(state, columns)
    stated = [unit or unit_of_column(state, table, column) for unit, column in zip(units, columns, strict=True)]
    known = units_in_effect(state, table, columns, stated, values)
    degrees = np.column_stack([angles.in_degrees(values[:, axis], known[axis]) for axis in (0, 1)])
    if pair.names in ("lon-lat", "ra-dec"):
        degrees *= _signs(state, table, pair, degrees)
    names, swap = (str(pair.names), False) if by_roles else _convention(state, table, pair, degrees)
    if swap:
        columns, degrees, known = columns[::-1], degrees[:, ::-1], known[::-1]
    if names == "ra-dec" and stated[0] not in DEGREES and known[0] == "deg":
        _check_hours(state, table, pair, degrees, may_ask=not by_roles)
    if not by_roles:
        state.record_options(
            layout="az-polar" if names == "az-polar" else "az-el", azimuth_first=columns[0] < columns[1]
        )
    around, across = names.split("-")
    state.record_roles(["ra_hours" if known[0] == "hours" else around, across], columns)
    first, second = (f"{what} in {unit_word(unit)}" for what, unit in zip(angles.PAIR_WORDS[names], known, strict=True))
    state.note(
        Routine(f"Column {table.title(columns[0])} was read as {first}, and {table.title(columns[1])} as {second}.")
    )
    if names in ("lon-lat", "ra-dec"):
        state.record_terms(kind="sky" if pair.celestial else "places", frame=pair.frame)
    return angles.to_vectors(state, degrees[:, 0], degrees[:, 1], names, table.lines)


def _signs(state: ReadState, table: Columns, pair: AngleColumns, degrees: Floats) -> Floats:
    """Return an (n, 2) array of ±1 by which to multiply a table's longitudes and latitudes.

    A table may mark west and south by letters (N, S, E, W) in a neighbouring column, or by a header such as `Lon (°W)`.
    `pair` identifies the longitude and latitude columns, and `degrees` holds their values.
    """
    columns = pair[:2]
    signs = np.ones_like(degrees) * [-1 if table.names[column].backwards else 1 for column in columns]
    beside = [_sides_beside(table, columns[axis], _SIDES[axis]) for axis in (0, 1)]
    for axis, index in enumerate(beside):
        if index is None or (degrees[:, axis] < 0).any():
            continue
        # A single such column with an unrelated name may mean something else: S may be a spiral galaxy.
        if None not in beside or _SIGN_NAME.fullmatch(table.names[index].key):
            signs[:, axis] = [_SIDES[axis].get(cell.lower(), 0) for cell in table.cells(index)]
            refuse_rows(signs[:, axis] == 0, table.lines, f"column {index + 1} gives no hemisphere")
            table.use([index])
            state.note(Routine(f"Column {table.title(index)} gave the sign of {table.title(columns[axis])}."))
    return signs


def _sides_beside(table: Columns, column: int, sides: dict[str, int]) -> int | None:
    for index in (column + 1, column - 1):
        words = {cell.lower() for cell in table.some_cells(index)} if index in table.unused else set()
        # a dash may mark an empty cell
        if words and words <= set(sides) and (words != {"-"} or table.names[index].key):
            return index
    return None


def unit_of_column(state: ReadState, table: Columns, column: int) -> str | None:
    """Return the unit of a table's column of angles, as stated in its header or in a comment, or None."""
    name, all_names = table.names[column], [name.text for name in table.names]
    if unit := name.unit or unit_in_comments(state.remarks, [name.text or "angles"], all_names):
        return unit
    general = unit_in_comments(state.remarks, ["angles", "coordinates"], all_names) or general_unit(state.remarks)
    return general if general in ("deg", "rad") else None


def units_in_effect(
    state: ReadState, table: Columns, columns: list[int], stated: list[str | None], values: Floats
) -> list[str]:
    """Return the unit, such as "deg", of each of the given table columns of angles.

    `stated` has the unit that the file states for each column, or None. A missing unit is taken from another column or
    from the user's options. Failing that, it is guessed from the columns' `values`.
    """
    given = state.user_options.radians
    for column, unit in zip(columns, stated, strict=True):
        if unit in KILOMETRES:
            raise ReadError(f"the header gives column {table.title(column)} a length, not an angle")
        if unit and unit not in DEGREES and given is None:
            answers: list[Answer] = [("Degrees", {"radians": False}), ("Radians", {"radians": True})]
            question = f"The unit {quoted(unit)} of column {table.title(column)} is not known. Is it one of these?"
            raise state.doubt(question, answers)
    shared = next((unit for unit in stated if unit in ("deg", "rad")), None)
    if shared and given is not None and given != (shared == "rad"):
        state.note("The units in the file were used, not the one given.")
    if not all(unit in DEGREES for unit in stated):
        bare = [axis for axis, unit in enumerate(stated) if unit not in DEGREES]
        shared = shared or angles.unit_of_directions(state, values[:, bare])
    return [unit if unit in DEGREES else str(shared) for unit in stated]


def _check_hours(state: ReadState, table: Columns, pair: AngleColumns, degrees: Floats, may_ask: bool) -> None:
    """Warn the user if all of a table's right ascensions are below 24, since they may be hours, not degrees.

    `pair` identifies the columns of right ascension and declination, and `degrees` holds their values. If hours are
    likely and `may_ask` is true, an exception (`Doubt`) asks the user instead.
    """
    ra, dec = degrees[np.isfinite(degrees).all(axis=1)].T
    if not len(ra) or not 0 <= ra.min() <= ra.max() <= 24 or not ra.any():
        return
    like_hours = np.ptp(dec) > 2 * np.ptp(ra) > 0 or (
        len(ra) > _ROWS_TO_SPAN_24_HOURS and ra.min() < 2 and ra.max() > 22
    )
    if may_ask and state.user_options.layout is None and len(ra) > 2 and like_hours:
        answers: list[Answer] = [
            (label, {"columns": columns_option(table, {pair.azimuth: role, pair.other: "dec"})})
            for label, role in (("Hours", "ra_hours"), ("Degrees", "ra"))
        ]
        raise state.doubt("Every right ascension is below 24. Are they in hours or in degrees?", answers)
    flag = f"--columns ra_hours={pair.azimuth + 1},dec={pair.other + 1}"
    state.note(f"Every right ascension is below 24. If they are hours, use {flag}.")


def _convention(state: ReadState, table: Columns, pair: AngleColumns, degrees: Floats) -> tuple[str, bool]:
    """Decide which spherical coordinate system a `pair` of table columns uses. `degrees` holds their values.

    Returns the system's name, such as "lon-lat" or "az-polar", and a flag. The flag is True if the azimuth turns out to
    be the second column of the pair.
    """
    given = state.user_options
    swap = given.azimuth_first not in (None, pair.azimuth < pair.other)
    if given.layout == "az-polar":
        return "az-polar", swap
    if given.layout == "az-el":
        return pair.names if pair.names in ("lon-lat", "ra-dec") else "az-el", swap
    # A geologist's inclination is an elevation, and may be negative.
    is_dip = table.names[pair.other].key.startswith("incl") and bool((degrees[:, 1] < 0).any())
    return (pair.names, swap) if pair.names and not is_dip else _by_ranges(state, table, pair, degrees)


def _by_ranges(state: ReadState, table: Columns, pair: AngleColumns, degrees: Floats) -> tuple[str, bool]:
    """Decide which of a `pair` of table columns, such as theta and phi, is the azimuth, from their values.

    Returns a coordinate system and a flag. The system is "az-el" (azimuth and elevation) or "az-polar" (azimuth and
    polar angle). The flag is True if the azimuth is the second column of the pair. If the values (`degrees`) do not
    decide, the function raises an exception that asks the user.
    """
    # Physics and mathematics use theta and phi in opposite ways, and in EEG the polar angle has a sign.
    fixed = table.names[pair.azimuth].role == "azimuth"
    labelled = state.terms.kind == "electrodes" or not all(map(table.is_numeric, table.unused))
    readings = angles.angle_interpretations(degrees, signed=True)
    plain = [reading for reading in readings if not reading.signed]
    ranked: list[tuple[int, Answer]] = []
    for reading in readings:
        azimuth, other = (pair.azimuth, pair.other) if reading.azimuth_first else (pair.other, pair.azimuth)
        rank, what = (1, "angle from the z axis") if reading.layout == "az-polar" else (2, "elevation")
        if reading.signed:
            around, down = np.nanmax(np.abs(degrees), axis=0)[:: 1 if reading.azimuth_first else -1]
            like_eeg = table.names[other].role == "theta" and around <= 90 and (labelled or down <= _BELOW_THE_EARS)
            if plain and not like_eeg:
                continue
            rank, what = (0 if labelled or not plain else 3), "signed angle from the z axis"
        if reading.azimuth_first or not fixed:
            label = f"{table.title(azimuth)} is the azimuth and {table.title(other)} the {what}"
            ranked.append((rank, (label, {"layout": reading.layout, "azimuth_first": azimuth < other})))
    answers = angles.allowed(state, [answer for _, answer in sorted(ranked, key=lambda each: each[0])])
    if len(answers) > 1:
        raise state.doubt(f"Which angles are {table.title(pair.azimuth)} and {table.title(pair.other)}?", answers)
    if not answers:
        return "az-polar", False  # the later range check will name the row at fault
    options = answers[0][1]
    return options["layout"], options["azimuth_first"] != (pair.azimuth < pair.other)
