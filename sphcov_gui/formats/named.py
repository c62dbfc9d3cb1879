"""Columns with names, from a header, JSON records or named arrays."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import angles
from sphcov_gui.formats.formulas import unguard
from sphcov_gui.formats.headers import axes, directions, names_centres, parse_name, with_role
from sphcov_gui.formats.job import Answer, Job, Lines, counted, error_at, listed, quoted
from sphcov_gui.formats.layouts import from_matrix, from_rows
from sphcov_gui.formats.lengths import alike, counts_rows, unit, unit_width
from sphcov_gui.formats.numerals import is_number, number_like, to_numbers
from sphcov_gui.formats.reading import ReadError, Reading

_SIZES = ("angle", "cosine", "theta", "radius")
_SIXTIETHS = re.compile(
    r"([-+−]?)(\d{1,3}(?:\.\d+)?) ?([°:hd ]?) ?(?:(\d\d?(?:\.\d+)?)[:m′' ]? ?(?:(\d\d?(?:\.\d+)?)[s″\"]?)?)? ?([NSEW]?)"
)


class Columns:
    """Each column is an array of numbers or a list of cells. Those that are never taken are reported as ignored."""

    def __init__(self, names: Sequence[str], columns: Sequence[Any], lines: Lines = None) -> None:
        self.names = [parse_name(name) for name in names]
        self.columns, self.lines = list(columns), lines
        self.unused = [
            index
            for index, column in enumerate(columns)
            if isinstance(column, np.ndarray) or any(column) or (names[index] and not column)
        ]

    def title(self, index: int) -> str:
        return quoted(self.names[index].text) if self.names[index].text else str(index + 1)

    def take(self, job: Job, indices: Sequence[int]) -> Floats:
        self.unused = sorted(set(self.unused) - set(indices))
        return self.numbers(job, indices)

    def numbers(self, job: Job, indices: Sequence[int]) -> Floats:
        count = len(self.columns[0])
        spelled = [index for index in indices if not isinstance(self.columns[index], np.ndarray)]

        def blame(cause: str, at: int) -> ReadError:
            return error_at(f"{cause} in column {self.title(spelled[at // count])}", self.lines, at % count)

        cells = [cell for index in spelled for cell in self.columns[index]]
        parsed = dict(zip(spelled, to_numbers(job, cells, blame).reshape(len(spelled), count), strict=True))
        return np.column_stack([parsed.get(index, self.columns[index]) for index in indices]).astype(float)

    def is_numeric(self, index: int) -> bool:
        column = self.columns[index]
        if isinstance(column, np.ndarray):
            return True
        sample = [cell for cell in column[:200] if cell]
        return 4 * sum(map(is_number, sample)) >= len(sample) or all(map(number_like, sample))

    def text(self, index: int) -> list[str]:
        self.unused = [each for each in self.unused if each != index]
        column = self.columns[index]
        if isinstance(column, np.ndarray):
            return [f"{value:.15g}" for value in column.tolist()]
        return list(map(unguard, column)) if self.lines else list(column)


def from_columns(job: Job, table: Columns) -> Reading:
    _drop_imaginary(job, table)
    layout = job.given.layout
    coordinates = axes(table.names) if layout in (None, "rows") else []
    pair = directions(table.names) if layout in (None, "az-el", "az-polar") and len(coordinates) < 3 else []
    if pair:
        vectors = _directions(job, table, pair)
    elif coordinates:
        vectors = _coordinates(job, table, coordinates)
    elif not len(table.columns[0]):
        raise ReadError("it has no rows of numbers")
    else:
        numeric = _unnamed_numbers(job, table)
        if not any(table.names[index].role in _SIZES for index in table.unused if index not in numeric):
            return _without_names(job, table, numeric)
        given, job.given = job.given, replace(job.given, extra=None)  # that is about the named column
        vectors, _ = from_rows(job, table.take(job, numeric), table.lines)
        job.given = given
    degrees = _cap_sizes(job, table, vectors, bool(pair))
    labels = _labels(table)
    _note_unused(job, table)
    return job.finish(vectors, table.lines, degrees, labels)


def _drop_imaginary(job: Job, table: Columns) -> None:
    for index in with_role(table.names, "imaginary"):
        keep = [row for row, cell in enumerate(table.text(index)) if cell.lower() not in ("true", "1", "yes")]
        if dropped := len(table.columns[0]) - len(keep):
            job.note(f"Left out {counted(dropped, 'imaginary loudspeaker')}.")
            table.lines = table.lines and [table.lines[row] for row in keep]
            table.columns = [
                column[keep] if isinstance(column, np.ndarray) else [column[row] for row in keep]
                for column in table.columns
            ]


def _unnamed_numbers(job: Job, table: Columns) -> list[int]:
    """The columns that may hold the centres, where the header does not say."""
    numeric = [index for index in table.unused if table.is_numeric(index)]
    if job.given.layout is None and with_role(table.names, "azimuth", "latitude", "polar"):
        raise ReadError("the header names one angle of a direction, but not the other")

    def set_apart(index: int) -> bool:
        name = table.names[index]
        if name.role in ("id", "label") or (not name.text and any(each.text for each in table.names)):
            cells = list(table.columns[index])
            return len(set(cells)) == len(cells) and all(re.fullmatch(r"\d+(\.0)?|.*[^\d.]", str(c)) for c in cells)
        return name.role in (*_SIZES, "weight") and len(name.key) > 1

    numeric = [index for index in numeric if not set_apart(index)]
    if not numeric:
        raise ReadError("no column of numbers was found", table.lines[0] if table.lines else None)
    for index in set(table.unused) - set(numeric):
        if (
            numeric[0] < index < numeric[-1]
            and not table.names[index].text
            and not counts_rows(table.numbers(job, numeric[:1])[:, 0])
        ):
            table.numbers(job, [index])  # words amid the coordinates are a fault, which this reports
    return numeric


def _without_names(job: Job, table: Columns, numeric: list[int]) -> Reading:
    matrix, labels = table.take(job, numeric), _labels(table)
    if len(labels) != len(numeric) and 1 < len(labels) < 100 and _are_names(labels):
        job.note("The names in the first column were read as the header, with a cap in each column.")
        return from_columns(job, Columns(labels, list(matrix)))
    if unknown := [table.title(index) for index in numeric if table.names[index].text]:
        job.note(f"The header's {listed('name', unknown)} did not say what the numbers are.")
    _note_unused(job, table)
    return from_matrix(job, matrix, table.lines, labels)


def _are_names(labels: Sequence[str]) -> bool:
    """Whether labels are x, y, z or the like. Points are often called p1, p2 or x1, x2, so those do not count."""
    names = [parse_name(label) for label in labels]
    known = all(name.role or name.key in ("x", "y", "z") for name in names)
    return known and len({name.key for name in names}) == len(names) and names_centres(labels)


def _coordinates(job: Job, table: Columns, columns: list[int]) -> Floats:
    following = [i for i in table.unused if i > max(columns) and not table.names[i].role and table.is_numeric(i)]
    dimension = job.given.dimension
    if dimension is None:
        dimension = len(columns)
        w = [index for index in columns if table.names[index].key == "w"]
        if w and not _is_coordinate(job, table.numbers(job, [*(i for i in columns if i != w[0]), w[0]])):
            dimension = 3
        elif following and all(map(is_number, map(str, table.columns[following[0]]))):
            wider = table.numbers(job, [*columns, following[0]])
            if len(wider) > 2 and unit(wider) and not unit(wider[:, :-1]):
                answers: list[Answer] = [
                    ("A coordinate", {"dimension": dimension + 1}),
                    ("Something to ignore", {"dimension": dimension}),
                ]
                raise job.doubt(
                    f"With column {table.title(following[0])} the rows are unit vectors. What is it?", answers
                )
    if dimension == 3:
        columns = [index for index in columns if table.names[index].key != "w"]
    if dimension > len(columns) + len(following):
        raise ReadError(f"the header names {len(columns)} coordinates, not {dimension}")
    return table.take(job, (columns + following)[:dimension])


def _is_coordinate(job: Job, xyzw: Floats) -> bool:
    """Whether the w of x y z w is a coordinate, rather than a weight."""
    width = unit_width(xyzw) if len(xyzw) else 4
    if width or (alike(xyzw) and (xyzw[:, 3] < 0).any()):
        return width in (4, None)
    answers: list[Answer] = [("A fourth coordinate", {"dimension": 4}), ("A weight, to ignore", {"dimension": 3})]
    raise job.doubt('What is column "w"?', answers if (xyzw[:, 3] < 0).any() else answers[::-1])


def _directions(job: Job, table: Columns, pair: list[int]) -> Floats:
    stated = [_sixtieths(table, index) or table.names[index].unit for index in pair]
    values = table.take(job, pair)
    if "length" in stated:
        raise ReadError(f"the header gives column {table.title(pair[stated.index('length')])} a length, not an angle")
    bare = [column for column in (0, 1) if not stated[column]]
    shared = next((each for each in stated if each in ("degrees", "radians")), None)
    if bare:
        shared = shared or angles.unit_of_directions(job, values)
    elif job.given.radians is not None and job.given.radians != (shared == "radians"):
        job.note("The units in the header were used, not the one given.")
    units = [each or str(shared) for each in stated]
    degrees = np.column_stack([angles.in_degrees(values[:, column], units[column]) for column in (0, 1)])

    roles = [table.names[index].role for index in pair]
    layout = job.given.layout or {"latitude": "az-el", "elevation": "az-el", "polar": "az-polar"}.get(str(roles[1]))
    in_order = pair[0] < pair[1]
    swap = job.given.azimuth_first not in (None, in_order)
    if layout is None:
        layout, swap = _greek(job, table, pair, degrees, fixed=roles[0] == "azimuth")
    if swap:
        pair, degrees, units = pair[::-1], degrees[:, ::-1], units[::-1]
    job.settle(layout=layout, azimuth_first=pair[0] < pair[1])
    what = "elevation" if layout == "az-el" else "the angle from the z axis"
    job.note(
        f"Column {table.title(pair[0])} was read as azimuth in {units[0]}, "
        f"and {table.title(pair[1])} as {what} in {units[1]}."
    )
    if table.names[pair[0]].key == "ra" and bare and units[0] == "degrees" and 0 < values[:, 0].max(initial=0) <= 24:
        job.note('Every right ascension is below 24. If they are hours, name the column "ra_hours".')
    return angles.to_vectors(degrees[:, 0], degrees[:, 1], layout, table.lines)


def _greek(job: Job, table: Columns, pair: list[int], degrees: Floats, fixed: bool) -> tuple[str, bool]:
    """The layout of theta and phi, and whether to swap them. Physics and mathematics use them the other way round."""
    answers: list[Answer] = []
    for label, new in angles.pair_answers(degrees):
        swapped = "azimuth_first" in new
        if not new["radians"] and not (fixed and swapped):
            azimuth, other = map(table.title, pair[::-1] if swapped else pair)
            what = "elevation" if "elevation" in label.lower() else "angle from the z axis"
            options = {"layout": new["layout"], "azimuth_first": (pair[0] < pair[1]) != swapped}
            answers.append((f"{azimuth} is the azimuth and {other} the {what}", options))
    answers = sorted(angles.allowed(job, answers), key=lambda answer: answer[1]["layout"] != "az-polar")
    if len(answers) > 1:
        raise job.doubt(f"Which angles are {table.title(pair[0])} and {table.title(pair[1])}?", answers)
    if not answers:
        return "az-polar", False  # whose range check names the row at fault
    return answers[0][1]["layout"], answers[0][1]["azimuth_first"] != (pair[0] < pair[1])


def _sixtieths(table: Columns, index: int) -> str | None:
    """Convert a column of angles such as 12:30:00 or 33°52′S in place, and return their unit."""
    column = table.columns[index]
    if isinstance(column, np.ndarray) or all(map(is_number, column[:20])):
        return None
    found = [_SIXTIETHS.fullmatch(cell) for cell in column]
    parts = [
        each for each in found if each and (each[3] or not each[4]) and float(each[4] or 0) < 60 > float(each[5] or 0)
    ]
    if len(parts) < len(found) or not any(each[4] or each[6] for each in parts):
        return None
    values = [float(each[2]) + float(each[4] or 0) / 60 + float(each[5] or 0) / 3600 for each in parts]
    signs = [-1 if each[1] in ("-", "−") or each[6] in ("S", "W") else 1 for each in parts]
    table.columns[index] = np.multiply(values, signs)
    name = table.names[index]
    hours = name.key.startswith(("ra", "right")) and name.unit != "degrees" and parts[0][3] in (":", "h", " ")
    return "hours" if hours else "degrees"


def _cap_sizes(job: Job, table: Columns, vectors: Floats, from_angles: bool) -> Floats | None:
    meaning = job.given.extra
    named = [index for role in _SIZES for index in with_role(table.names, role) if index in table.unused]
    if with_role(table.names, "phi"):  # then theta is a direction too
        named = [index for index in named if table.names[index].role != "theta"]
    named = [index for index in named if table.names[index].unit != "length"]
    if not named and meaning in ("angle", "cosine"):
        spare = [index for index in table.unused if table.is_numeric(index) and table.names[index].role != "id"]
        if not spare:
            raise ReadError("there is no column after the centres to take the cap angles from")
        named = spare[:1]
    if not named or meaning == "ignore":
        return None
    index, name = named[0], table.names[named[0]]
    if (
        name.role in _SIZES
        and len(named) > 1
        and table.names[named[1]].key == name.key
        and table.names[named[1]].unit == name.unit
    ):
        raise ReadError(f"the header names {table.title(index)} twice")
    values = table.numbers(job, [index])[:, 0]
    column = f"column {table.title(index)}"
    if name.unit and meaning != "cosine":
        table.unused.remove(index)
        return angles.in_degrees(values, name.unit)
    if meaning is None:
        meaning = _meaning(job, table, index, values, vectors, from_angles)
    if meaning == "ignore":
        job.settle(extra=meaning)
        return None
    table.unused.remove(index)
    return angles.cap_degrees(job, values, meaning, column, table.lines)


def _meaning(job: Job, table: Columns, index: int, values: Floats, vectors: Floats, from_angles: bool) -> str:
    role, keys = table.names[index].role, {name.key for name in table.names}
    if role in ("angle", "cosine"):
        return role
    answers = angles.cap_answers(job, values)
    if role == "theta":
        # In the plain table, as in the paper, theta is the cosine.
        if keys & {"x1", "t1"} and answers and answers[0][1]["extra"] == "cosine":
            return "cosine"
    else:
        answers = [answer for answer in answers if answer[1]["extra"] == "angle"]
        lengths = np.linalg.norm(vectors, axis=1)
        if with_role(table.names, "imaginary") or keys & {"channel", "gain"}:
            return "ignore"  # a loudspeaker's distance
        if not from_angles and not unit(vectors) and np.allclose(values, lengths, rtol=1e-3):
            return "ignore"
        if answers and (len(answers) > 1 or (from_angles and not with_role(table.names, "latitude"))):
            distance: Answer = ("A distance, to ignore", {"extra": "ignore"})
            answers.insert(0 if from_angles or (values == 1).all() else len(answers), distance)
    if len(answers) > 1:
        raise job.doubt(f"What does column {table.title(index)} hold?", answers)
    return str(answers[0][1]["extra"]) if answers else "angle"


def _labels(table: Columns) -> list[str]:
    words = [index for index in table.unused if not table.is_numeric(index)]
    for choice in (with_role(table.names, "label"), words, with_role(table.names, "id")):
        if free := [index for index in choice if index in table.unused]:
            return table.text(free[0])
    return []


def _note_unused(job: Job, table: Columns) -> None:
    if table.unused:
        job.note(f"Ignored {listed('column', [table.title(index) for index in table.unused])}.")
