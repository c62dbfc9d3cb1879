"""Readers for the vertices of OFF, OBJ and PLY meshes, and for the atoms in a molecule's .xyz file."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.formats import limits
from sphcov_gui.formats.finishing import finish, record_fixed_layout
from sphcov_gui.formats.messages import Lines, counted, quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table.numerals import is_count, is_number, to_numbers
from sphcov_gui.formats.text.cells import NumberedRow, head, split_lines

_OFF = re.compile(r"(?:[{=] *)*((?:ST)?C?N?)(4?)(n?)OFF(?![A-Za-z])")
_OBJ_WORDS = {"v", "vn", "vt", "vp", "f", "l", "p", "o", "g", "s", "mtllib", "usemtl"}
_PLY_TYPES = {
    **{"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"},
    **{"float": "f4", "double": "f8", "float32": "f4", "float64": "f8"},
    **{f"{sign}int{8 * size}": f"{sign or 'i'}{size}" for sign in ("", "u") for size in (1, 2, 4, 8)},
}


def is_off(name: str, text: str) -> bool:
    """Whether the file is an OFF mesh, judged by its suffix or by the keyword OFF at its start."""
    top = _top(text)
    return bool(top and (name.endswith(".off") or _OFF.match(" ".join(top[0]))))


def is_obj(name: str, text: str) -> bool:
    """Whether the file is an OBJ mesh, judged by its suffix or by OBJ keywords at the start of every line."""
    words = [row[0] for row in _top(text)]
    whole_lines = set(words[:-1] or words)
    return bool(words) and (name.endswith(".obj") or (whole_lines <= _OBJ_WORDS and words.count("v") > 1))


def from_obj(state: ReadState, text: str) -> Reading:
    """Read the vertices of an OBJ mesh as the caps' centres."""
    rows = [(line, row[1:]) for line, row in _rows(split_lines(text)) if row[0] == "v"]
    if any(len(row) > 3 for _, row in rows):
        state.note("The numbers after x, y and z of each vertex were ignored.")
    return _vertices(state, rows, 3, "OBJ")


def _top(text: str) -> list[list[str]]:
    return [row for _, row in _rows(head(text).splitlines())]


def _rows(lines: Sequence[str], first: int = 1) -> list[NumberedRow]:
    return [(number, row) for number, line in enumerate(lines, first) if (row := line.partition("#")[0].split())]


def _vertices(
    state: ReadState, rows: list[NumberedRow], dimension: int, kind: str, labels: Sequence[str] = ()
) -> Reading:
    return _finish(state, _numbers(state, rows, dimension), [line for line, _ in rows], kind, labels)


def _numbers(state: ReadState, rows: list[NumberedRow], dimension: int) -> Floats:
    for line, row in rows:
        if len(row) < dimension:
            raise ReadError(f"the vertex has {counted(len(row), 'coordinate')}, not {dimension}", line)
    cells = [cell for _, row in rows for cell in row[:dimension]]
    numbers = to_numbers(state, cells, lambda cause, index: ReadError(cause, rows[index // dimension][0]))
    return numbers.reshape(-1, dimension)


def _finish(state: ReadState, vertices: Floats, lines: Lines, kind: str, labels: Sequence[str] = ()) -> Reading:
    if not len(vertices):
        raise ReadError(f"the {kind} file has no vertices")
    state.note(Routine(f"The {'atoms' if labels else 'vertices'} of the {kind} file were taken as centres."))
    middle = vertices.mean(axis=0)
    if (
        not state.user_options.origin
        and np.linalg.norm(middle) > 0.1 * np.linalg.norm(vertices - middle, axis=1).mean()
    ):
        state.note("The shape is not centred on the origin. Directions were taken from the origin; see --origin.")
    record_fixed_layout(state, vertices.shape[1], kind)
    return finish(state, vertices, lines, labels=labels)


def from_off(state: ReadState, text: str) -> Reading:
    """Read the vertices of an OFF mesh as the caps' centres. All the format's text variants are accepted."""
    rows = _rows(split_lines(text))
    start = next((index for index, (_, row) in enumerate(rows[:200]) if _OFF.match(" ".join(row))), 0)
    line, first = rows[start]
    found = _OFF.match(" ".join(first))  # the keyword is optional
    has_extras, homogeneous, own_dimension = map(bool, found.groups()) if found else (False, False, False)
    words = " ".join(first)[found.end() if found else 0 :].split()
    if "BINARY" in words:
        raise ReadError("binary OFF is not read; save the mesh as text", line)
    while len(words) < 2 + own_dimension and start + 1 < len(rows):
        start += 1
        line, words = rows[start][0], words + rows[start][1]
    if len(words) < 2 + own_dimension or not all(map(is_count, words[:4])):
        raise ReadError("an OFF file gives the numbers of vertices and faces here", line)
    dimension = (int(words.pop(0)) if own_dimension else 3) + homogeneous
    count, body = int(words[0]), rows[start + 1 :]
    if dimension < 2:
        raise ReadError("a centre needs at least 2 coordinates", line)
    if body and not has_extras and len(body[0][1]) > dimension and len(body[0][1]) % dimension == 0:
        several = len(body) < count or len(body[count - 1][1]) != len(body[0][1])
        if several:  # each line holds several vertices
            body = [(at, row[i : i + dimension]) for at, row in body for i in range(0, len(row), dimension)][:count]
    vertices = body[:count]
    if len(vertices) < count:
        raise ReadError(f"it promises {count:,} vertices, but has {len(vertices):,}", line)
    for at, row in vertices:
        if len(row) != len(vertices[0][1]):
            raise ReadError(
                f"a vertex of {len(vertices[0][1])} numbers should be here, as line {line} promises {count:,}", at
            )
    if count and body[count:] and len(body[count][1]) == len(vertices[0][1]) and not _is_face(body[count][1]):
        raise ReadError(f"there are more vertices than the {count:,} that line {line} promises", body[count][0])
    if vertices and len(vertices[0][1]) > dimension:
        state.note(f"The numbers after the {dimension} coordinates of each vertex were ignored.")
    numbers, lines = _numbers(state, vertices, dimension), [at for at, _ in vertices]
    return _finish(state, _if_homogeneous(state, numbers) if homogeneous else numbers, lines, "OFF")


def _if_homogeneous(state: ReadState, vertices: Floats) -> Floats:
    """Convert the vertices of a mesh in the 4OFF file format from homogeneous coordinates, if the user asks.

    The format defines the last coordinate as homogeneous, but many files hold an ordinary 4D point instead. So by
    default the vertices are returned unchanged. If every last coordinate is 1, an exception asks the user which is
    meant.
    """
    fewer = vertices.shape[1] - 1
    if state.user_options.dimension == fewer:
        state.note("The last number of each vertex was taken as homogeneous, and the others were divided by it.")
        divisors = vertices[:, -1:]
        return vertices[:, :-1] / np.where(divisors == 0, 1, divisors)  # a point at infinity is a direction already
    if state.user_options.dimension is None and fewer > 1:
        note = f"If the last is homogeneous, as Geomview specifies for 4OFF, use --dimension {fewer}."
        if len(vertices) > 1 and (vertices[:, -1] == 1).all():
            answers: list[Answer] = [
                (f"Homogeneous, as Geomview specifies: the centres have {fewer} coordinates", {"dimension": fewer}),
                (f"A coordinate: the centres have {fewer + 1}", {"dimension": fewer + 1}),
            ]
            raise state.doubt("The last number of every vertex is 1. What is it?", answers)
        state.note(f"All {fewer + 1} numbers of each vertex were taken as coordinates. {note}")
    return vertices


def _is_face(row: list[str]) -> bool:
    return is_count(row[0]) and 0 < int(row[0]) < len(row) and all(map(is_count, row[: int(row[0]) + 1]))


def is_molecule(name: str, text: str) -> bool:
    """Whether the text is a molecule in XYZ format: a count, a title line, then an element and x y z for each atom."""
    top = [line.split() for line in head(text).splitlines()[:3]]
    if len(top) < 3 or len(top[0]) != 1 or not is_count(top[0][0]) or not _is_atom(top[2], name.endswith(".xyz")):
        return False
    # Each of these signs shows an ordinary table under a line with its row count.
    no_title = _is_atom(top[1], True) and len(text.strip().splitlines()) == int(top[0][0]) + 1
    has_header = top[1][1:4] == ["x", "y", "z"]
    second_count = top[2][0].isdecimal() and len(top[1]) == 1 and is_count(top[1][0])
    return not (no_title or has_header or second_count)


def from_molecule(state: ReadState, text: str) -> Reading:
    """Read the atoms of a molecule in an XYZ file as the caps' centres. Only the first frame is read."""
    lines = split_lines(text)
    count, rows = int(lines[0]), _rows(lines[2:], 3)
    atoms = rows[:count]
    if len(atoms) < count or (rows[count:] and _is_atom(rows[count][1], True)):
        raise ReadError(f"it promises {counted(count, 'atom')}, but has {'fewer' if len(atoms) < count else 'more'}", 1)
    if rows[count:]:
        state.note(f"Only the first frame was read, which ends before line {rows[count][0]}.")
    if any(len(row) > 4 for _, row in atoms):
        state.note("The numbers after x, y and z of each atom were ignored.")
    return _vertices(state, [(line, row[1:]) for line, row in atoms], 3, "XYZ", [row[0] for _, row in atoms])


def _is_atom(row: list[str], by_number: bool) -> bool:
    if len(row) < 4 or not all(map(is_number, row[1:4])):
        return False
    if by_number:
        return row[0].isdecimal() or not is_number(row[0])
    return len(row) == 4 and bool(re.fullmatch("[A-Z][a-z]?", row[0]))


def from_ply(state: ReadState, data: bytes) -> Reading:
    """Read the vertices of a text or binary PLY mesh as the caps' centres."""
    end = re.search(rb"end_header[ \t]*(\r\n|\n|\r)", data[: 2**20])
    if not end:
        raise ReadError("the PLY header never ends")
    header = data[: end.start()].decode("latin-1").replace("\x85", " ").splitlines()
    state.preview_rows = [line.split() for line in header[: limits.SHOWN_ROWS]]
    form, elements = _ply_header(header)
    before = 0  # the rows of text, or the bytes, that precede the vertices
    for name, count, properties in elements:
        if name == "vertex":
            break
        if form != "ascii" and count and "list" in properties.values():
            raise ReadError("binary PLY with lists before its vertices is not read; save the mesh as text")
        record_bytes = sum(int(kind[1]) for kind in properties.values() if kind != "list")
        before += count if form == "ascii" else count * record_bytes
    else:
        raise ReadError("the PLY file has no vertices")
    if not set("xyz") <= set(properties) or "list" in properties.values():
        raise ReadError("the PLY vertices must have x, y and z, and no lists")
    short = ReadError(f"it promises {count:,} vertices, but is cut short")
    if form == "ascii":
        rows = _rows(split_lines(data[end.end() :].decode("latin-1")), len(header) + 2)[before : before + count]
        if len(rows) < count:
            raise short
        for line, row in rows:
            if len(row) != len(properties):
                raise ReadError(f"the vertex has {counted(len(row), 'number')}, not {len(properties)}", line)
        places = [list(properties).index(axis) for axis in "xyz"]
        return _vertices(state, [(line, [row[place] for place in places]) for line, row in rows], 3, "PLY")
    record = np.dtype([(key, (">" if "big" in form else "<") + kind) for key, kind in properties.items()])
    if end.end() + before + count * record.itemsize > len(data):
        raise short
    table = np.frombuffer(data, record, count, end.end() + before)
    return _finish(state, np.column_stack([table[axis] for axis in "xyz"]).astype(float), None, "PLY")


def _ply_header(header: list[str]) -> tuple[str, list[tuple[str, int, dict[str, str]]]]:
    form = ""
    elements: list[tuple[str, int, dict[str, str]]] = []
    for number, line in enumerate(header[1:], 2):
        match line.split():
            case ["format", ("ascii" | "binary_little_endian" | "binary_big_endian") as form, _]:
                pass
            case ["element", name, count] if form and is_count(count):
                elements.append((name, int(count), {}))
            case ["property", "list", _, _, name] if elements:
                elements[-1][2][name] = "list"
            case ["property", kind, name] if elements and kind in _PLY_TYPES and name not in elements[-1][2]:
                elements[-1][2][name] = _PLY_TYPES[kind]
            case ["format" | "element" | "property", *_]:
                raise ReadError(f"{quoted(line)} does not belong in a PLY header here", number)
    return form, elements
