"""Reading directions from two columns of angles, which are identified by their names or by the user's roles."""

from __future__ import annotations

import re

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats.attempt import Answer, Attempt, quoted, refuse
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError
from sphcov_gui.formats.table import angles, sexagesimal
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import Pair, pairs
from sphcov_gui.formats.table.roles import ACROSS, AROUND
from sphcov_gui.formats.table.units import DEGREES, KILOMETRES, general_unit, remarked_unit, unit_word
from sphcov_gui.formats.table.unnamed.guesses import columns_option

_PAIR_OF = {"lat": "lon-lat", "dec": "ra-dec", "el": "az-el", "polar": "az-polar"}
_ROWS_TO_SPAN_24_HOURS = 12
_SIDES = ({"e": 1, "east": 1, "w": -1, "west": -1}, {"n": 1, "north": 1, "s": -1, "south": -1, "+": 1, "-": -1})
_SIGN_NAME = re.compile(r"|ns|ew|(dec?)?sign|hem.*|(lat|lon).*")
_BELOW_THE_EARS = 150  # degrees from the top of the head, past which no electrode sits


def chosen_pair(table: Columns) -> Pair | None:
    """Return the two columns, such as longitude and latitude, that --columns chooses for the centres, or None."""
    around = [column for role, column in table.chosen.items() if role in AROUND]
    for role in ACROSS:
        if role in table.chosen:
            known = [pair for pair in pairs(table.names) if pair[:2] == (around[0], table.chosen[role])]
            return Pair(around[0], table.chosen[role], _PAIR_OF[role], known[0].affix if known else "")
    return None


def named_pair(attempt: Attempt, table: Columns) -> Pair | None:
    """Return the two columns that a table's header names as the angles of a direction, such as ra and dec, or None.

    Of several pairs, the one with no prefix or suffix is taken. If that does not decide, a `Doubt` asks the user.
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
        raise attempt.doubt("The header names several pairs of angles. Which gives the centres?", answers)
    return found[0] if found else None


def pair_answer(table: Columns, pair: Pair) -> Answer:
    """Return a choice to offer the user, as a label and reading options: take the angle columns `pair` as centres."""
    around, across = (pair.names or "az-polar").split("-")
    label = f"The angles {table.title(pair.azimuth)} and {table.title(pair.other)}"
    return label, {"columns": columns_option(table, {pair.azimuth: around, pair.other: across})}


def directions(attempt: Attempt, table: Columns, pair: Pair) -> Floats:
    """Return the (n, 3) unit vectors that a pair of angle columns gives, after working out their units
    and convention.
    """
    columns = [pair.azimuth, pair.other]
    by_roles = chosen_pair(table) is not None
    units = [sexagesimal.convert(table, pair.azimuth, pair.names == "ra-dec" or "ra_hours" in table.chosen)]
    units.append(sexagesimal.convert(table, pair.other, False))
    if "ra_hours" in table.chosen:
        units[0] = "hours"
    values = table.take(attempt, columns)
    stated = [unit or stated_unit(attempt, table, column) for unit, column in zip(units, columns, strict=True)]
    known = units_in_effect(attempt, table, columns, stated, values)
    degrees = np.column_stack([angles.in_degrees(values[:, axis], known[axis]) for axis in (0, 1)])
    if pair.names in ("lon-lat", "ra-dec"):
        degrees *= _signs(attempt, table, pair, degrees)
    names, swap = (str(pair.names), False) if by_roles else _convention(attempt, table, pair, degrees)
    if swap:
        columns, degrees, known = columns[::-1], degrees[:, ::-1], known[::-1]
    if names == "ra-dec" and stated[0] not in DEGREES and known[0] == "deg":
        _check_hours(attempt, table, pair, degrees, may_ask=not by_roles)
    if not by_roles:
        attempt.settle(layout="az-polar" if names == "az-polar" else "az-el", azimuth_first=columns[0] < columns[1])
    around, across = names.split("-")
    attempt.assign(["ra_hours" if known[0] == "hours" else around, across], columns)
    first, second = (f"{what} in {unit_word(unit)}" for what, unit in zip(angles.PAIR_WORDS[names], known, strict=True))
    attempt.note(
        Routine(f"Column {table.title(columns[0])} was read as {first}, and {table.title(columns[1])} as {second}.")
    )
    if names in ("lon-lat", "ra-dec"):
        attempt.learn(kind="sky" if pair.celestial else "places", frame=pair.frame)
    return angles.to_vectors(attempt, degrees[:, 0], degrees[:, 1], names, table.lines)


def _signs(attempt: Attempt, table: Columns, pair: Pair, degrees: Floats) -> Floats:
    """Return the (n, 2) signs by which to multiply `degrees`, the longitudes and latitudes in a table's columns `pair`.

    They come from adjacent columns of N, S, E and W, or from a column name such as `Lon (°W)`.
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
            refuse(signs[:, axis] == 0, table.lines, f"column {index + 1} gives no hemisphere")
            table.use([index])
            attempt.note(Routine(f"Column {table.title(index)} gave the sign of {table.title(columns[axis])}."))
    return signs


def _sides_beside(table: Columns, column: int, sides: dict[str, int]) -> int | None:
    for index in (column + 1, column - 1):
        words = {cell.lower() for cell in table.some_cells(index)} if index in table.unused else set()
        # a dash may mark an empty cell
        if words and words <= set(sides) and (words != {"-"} or table.names[index].key):
            return index
    return None


def stated_unit(attempt: Attempt, table: Columns, column: int) -> str | None:
    """Return the unit that the header or a comment gives to a column of angles, or None."""
    name, all_names = table.names[column], [name.text for name in table.names]
    if unit := name.unit or remarked_unit(attempt.remarks, [name.text or "angles"], all_names):
        return unit
    general = remarked_unit(attempt.remarks, ["angles", "coordinates"], all_names) or general_unit(attempt.remarks)
    return general if general in ("deg", "rad") else None


def units_in_effect(
    attempt: Attempt, table: Columns, columns: list[int], stated: list[str | None], values: Floats
) -> list[str]:
    """Decide the unit of each of a table's `columns` of angles, which hold `values`.

    It is the unit that the file states for the column, in `stated`. Failing that, it is another column's, the user's
    choice, or the only one that the values allow.
    """
    given = attempt.given.radians
    for column, unit in zip(columns, stated, strict=True):
        if unit in KILOMETRES:
            raise ReadError(f"the header gives column {table.title(column)} a length, not an angle")
        if unit and unit not in DEGREES and given is None:
            answers: list[Answer] = [("Degrees", {"radians": False}), ("Radians", {"radians": True})]
            question = f"The unit {quoted(unit)} of column {table.title(column)} is not known. Is it one of these?"
            raise attempt.doubt(question, answers)
    shared = next((unit for unit in stated if unit in ("deg", "rad")), None)
    if shared and given is not None and given != (shared == "rad"):
        attempt.note("The units in the file were used, not the one given.")
    if not all(unit in DEGREES for unit in stated):
        bare = [axis for axis, unit in enumerate(stated) if unit not in DEGREES]
        shared = shared or angles.unit_of_directions(attempt, values[:, bare])
    return [unit if unit in DEGREES else str(shared) for unit in stated]


def _check_hours(attempt: Attempt, table: Columns, pair: Pair, degrees: Floats, may_ask: bool) -> None:
    """Add a note for the user if all of a table's right ascensions are below 24, since they may be in hours.

    `degrees` holds the columns `pair`, read as degrees. With `may_ask`, a `Doubt` asks the user instead if they make
    a narrow strip or run from about 0 to about 24.
    """
    ra, dec = degrees[np.isfinite(degrees).all(axis=1)].T
    if not len(ra) or not 0 <= ra.min() <= ra.max() <= 24 or not ra.any():
        return
    like_hours = np.ptp(dec) > 2 * np.ptp(ra) > 0 or (
        len(ra) > _ROWS_TO_SPAN_24_HOURS and ra.min() < 2 and ra.max() > 22
    )
    if may_ask and attempt.given.layout is None and len(ra) > 2 and like_hours:
        answers: list[Answer] = [
            (label, {"columns": columns_option(table, {pair.azimuth: role, pair.other: "dec"})})
            for label, role in (("Hours", "ra_hours"), ("Degrees", "ra"))
        ]
        raise attempt.doubt("Every right ascension is below 24. Are they in hours or in degrees?", answers)
    flag = f"--columns ra_hours={pair.azimuth + 1},dec={pair.other + 1}"
    attempt.note(f"Every right ascension is below 24. If they are hours, use {flag}.")


def _convention(attempt: Attempt, table: Columns, pair: Pair, degrees: Floats) -> tuple[str, bool]:
    """Decide which coordinate system, such as longitude and latitude, a table's `pair` of angle columns is in.

    `degrees` holds their values. Returns a key of `terms.PAIRS`, and whether the two columns must be swapped.
    """
    given = attempt.given
    swap = given.azimuth_first not in (None, pair.azimuth < pair.other)
    if given.layout == "az-polar":
        return "az-polar", swap
    if given.layout == "az-el":
        return pair.names if pair.names in ("lon-lat", "ra-dec") else "az-el", swap
    # A geologist's inclination is an elevation, and may be negative.
    is_dip = table.names[pair.other].key.startswith("incl") and bool((degrees[:, 1] < 0).any())
    return (pair.names, swap) if pair.names and not is_dip else _by_ranges(attempt, table, pair, degrees)


def _by_ranges(attempt: Attempt, table: Columns, pair: Pair, degrees: Floats) -> tuple[str, bool]:
    """Decide, from their ranges in `degrees`, which of two columns such as theta and phi is the azimuth.

    Returns the coordinate system, a key of `terms.PAIRS`, and whether to swap the columns. Physics and mathematics
    use these names in opposite ways, and in EEG the polar angle has a sign.
    """
    fixed = table.names[pair.azimuth].role == "azimuth"
    labelled = attempt.terms.kind == "electrodes" or not all(map(table.is_numeric, table.unused))
    readings = angles.pair_readings(degrees, signed=True)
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
    answers = angles.allowed(attempt, [answer for _, answer in sorted(ranked, key=lambda each: each[0])])
    if len(answers) > 1:
        raise attempt.doubt(f"Which angles are {table.title(pair.azimuth)} and {table.title(pair.other)}?", answers)
    if not answers:
        return "az-polar", False  # the later range check will name the row at fault
    options = answers[0][1]
    return options["layout"], options["azimuth_first"] != (pair.azimuth < pair.other)
