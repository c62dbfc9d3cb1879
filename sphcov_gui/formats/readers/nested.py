"""Finding the caps' centres, angles and labels among the named arrays of a JSON, .npz or .mat file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from sphcov_gui.formats import limits
from sphcov_gui.formats.conventions import are_rotation_matrices, to_points
from sphcov_gui.formats.messages import counted, error_at, listed, quoted
from sphcov_gui.formats.notes import Routine
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import Answer, ReadState
from sphcov_gui.formats.table.columns import Columns
from sphcov_gui.formats.table.headers import SIZE_ROLES, names_coordinates, parse_name, quaternion_stem
from sphcov_gui.formats.table.tables import from_array, from_centres_and_columns, from_columns
from sphcov_gui.formats.table.unnamed.layouts import orientation
from sphcov_gui.formats.table.unnamed.lengths import unit_width

NO_POLYGONS = "export the caps' centres, or a region's corners, as CSV under the header lon,lat"

_CENTRES = {
    *("center", "centre", "centers", "centres", "point", "points", "pts", "vertices", "verts", "nodes", "x", "xyz"),
    *("position", "positions", "direction", "directions", "dirs", "vector", "vectors", "coordinates", "coords"),
    *("bvecs", "gradients", "caps", "loudspeakers", "speakers", "elements", "quaternions", "quats"),
}
_NOT_CENTRES = {"faces", "edges", "triangles", "tri", "simplices", "cells", "indices", "weights", "wghts", "bvals"}


def from_nested(state: ReadState, root: Any) -> Reading:
    """Read the caps in `root`, which is an array, or nested lists and dicts such as a JSON parser returns."""
    parts = {}
    root = _with_single_points(root)
    for path, value, parent in _parts(root, "", {}):
        parts[path] = value, parent
        limits.check_count(len(parts), limits.MAX_PARTS, "arrays")
    if not parts:
        raise ReadError("it holds no list or array of numbers")
    likely = _likely(parts)
    if all(str(parts[path][1].get("type")).endswith("Polygon") for path in likely):
        raise ReadError(f"it holds GeoJSON polygons; {NO_POLYGONS}")
    path = choose_part(state, likely, list(parts), "array")
    value, parent = parts[path]
    state.remarks += [path, *_remarks(root), *_remarks(parent), *_remarks(value)]
    if state.grouping and _is_vector(values := parent.get(state.grouping.column)):
        state.grouping.cells = [f"{number:.15g}" for number in _matrix(values).ravel().tolist()]
    if isinstance(value, dict):
        return _from_fields(state, value)
    if isinstance(value, list) and isinstance(value[0], dict):
        return _from_fields(state, _angles_and_labels(parent, len(value)) | _fields_of(value))
    if (poses := _poses(value)) is not None:
        state.note(Routine("Each matrix was read as a pose: a rotation, and a position in its last column."))
        return _from_fields(state, _angles_and_labels(parent, len(poses["x"])) | poses)
    matrix = _matrix(value)
    if _stack(value, (3, 3)) is not None and state.user_options.layout is None and state.user_options.dimension is None:
        state.force_options(layout="rotation-matrix")
    if "quat" in path.lower() and 4 in matrix.shape:
        state.mark_as_rotations()
    beside = {key: other for key, other in parent.items() if other is not value}
    sizes = [key for key in beside if parse_name(key).role in SIZE_ROLES]
    if not sizes or not matrix.size:
        named = _angles_and_labels(beside, len(matrix))
        labels: list[Any] = next((named[key] for key in named if parse_name(key).role == "label"), [])
        return from_array(state, matrix, labels=list(map(_cell, labels)))
    state.record_options(layout=state.options.layout or orientation(state, matrix))
    if state.options.layout == "columns":
        state.note(Routine(f"Each of the {counted(matrix.shape[1], 'column')} was read as a centre."))
        matrix = matrix.T
    companions = _angles_and_labels(beside, len(matrix))
    if state.options.layout == "flat" or not set(sizes) & set(companions):
        if state.user_options.extra != "ignore":
            raise ReadError(f"{quoted(sizes[0])} must be one number, or one for each row of a table of centres")
        state.note(f"Ignored {quoted(sizes[0])}.")
        return from_array(state, _matrix(value))
    table = Columns(list(companions), [list(map(_cell, column)) for column in companions.values()])
    return from_centres_and_columns(state, matrix, table)


def _with_single_points(root: Any) -> Any:
    """Replace each MultiPoint of a GeoJSON object with one Point feature per point.

    Other input is returned unchanged.
    """
    if not isinstance(root, dict) or not isinstance(root.get("type"), str):
        return root
    features = root.get("features", [root])
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        return root
    single = []
    for feature in features:
        shape = feature.get("geometry", feature)
        if isinstance(shape, dict) and shape.get("type") == "MultiPoint" and isinstance(shape.get("coordinates"), list):
            points = [{"type": "Point", "coordinates": point} for point in shape["coordinates"]]
            single += [{"geometry": point, "properties": feature.get("properties") or {}} for point in points]
        else:
            single.append(feature)
    return root if single == features else {"features": single}


def _stack(value: Any, shape: tuple[int, int]) -> Any:
    """If `value` is a stack of rotation or rigid-motion matrices of this `shape`, return it as an array.

    The result has shape (n, *shape). The input may be stacked along its first or its last axis. Returns None for any
    other value.
    """
    if isinstance(value, list):
        is_nested = isinstance(value[0], list) and value[0] and isinstance(value[0][0], list)
        try:
            value = np.array(value, dtype=float) if is_nested else None
        except (TypeError, ValueError, OverflowError):
            return None
    if not isinstance(value, np.ndarray) or value.ndim != 3 or value.dtype.kind not in "fiu" or not value.size:
        return None
    # NumPy stacks matrices along the first axis, and MATLAB along the last.
    for stack in (value, np.moveaxis(value, -1, 0)):
        if stack.shape[1:] == shape and are_rotation_matrices(stack[:, :3, :3].astype(float)).all():
            return stack.astype(float)
    return None


def _poses(value: Any) -> dict[str, Any] | None:
    """Convert a stack of rigid transformation matrices to columns named x, y, z, qw, qx, qy and qz.

    Returns None if `value` is not such a stack.
    """
    for shape in ((4, 4), (3, 4)):
        if (stack := _stack(value, shape)) is not None:
            if len(stack[0]) == 4 and not np.allclose(stack[:, 3], [0, 0, 0, 1]):
                return None
            quaternions = to_points(stack[:, :3, :3].reshape(-1, 9), "rotation-matrix")
            names = ("x", "y", "z", "qw", "qx", "qy", "qz")
            return dict(zip(names, [*stack[:, :3, 3].T, *quaternions.T], strict=True))
    return None


def _remarks(entries: Any) -> list[str]:
    """Turn the text entries of a JSON-like object into lines such as "radius_unit: km", to be searched for units."""
    remarks = []
    for key, value in list(entries.items())[: limits.SHOWN_COLUMNS] if isinstance(entries, dict) else ():
        if isinstance(value, np.ndarray) and value.dtype.kind == "U" and value.size == 1:
            value = value.item()
        if isinstance(value, str):
            remarks.append(f"{key}: {value}"[:300])
        elif isinstance(value, list) and key.lower() in ("columns", "fields", "header"):
            remarks.append(" ".join(name for name in value[: limits.SHOWN_COLUMNS] if isinstance(name, str))[:300])
        elif isinstance(value, dict) and key.lower() in ("unit", "units"):
            remarks += [f"{name} unit: {unit}"[:300] for name, unit in value.items() if isinstance(unit, str)]
    return remarks[: limits.SHOWN_COLUMNS]


def choose_part(state: ReadState, likely: list[str], names: list[str], noun: str) -> str:
    """Choose which of a file's arrays, worksheets or tables to read caps from, and return its name.

    `names` lists them all, and `likely` lists those that seem to hold caps. If several are likely and the user named
    none, the function raises an exception that asks the user. `noun` is the word to use in that question, such as
    "sheet".
    """
    chosen = state.user_options.part
    if chosen is not None and chosen not in names:
        raise ReadError(f"it has no {noun} {quoted(chosen)}, only {listed(noun, [quoted(name) for name in names])}")
    if chosen is None:
        if len(likely) > 1:
            answers: list[Answer] = [(f"The {noun} {quoted(name)}", {"part": name}) for name in likely[:40]]
            raise state.doubt(f"Which {noun} holds the centres?", answers)
        chosen = likely[0]
    if others := [quoted(name) for name in names if name != chosen]:
        state.note(f"Read the {noun} {quoted(chosen)}, and not {listed(noun, others)}.")
    state.record_options(part=chosen or None)
    return chosen


def _parts(value: Any, path: str, parent: dict[str, Any]) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    if isinstance(value, np.ndarray):
        if value.dtype.names:
            yield path, {name: np.atleast_1d(value)[name] for name in value.dtype.names}, parent
        elif value.dtype.kind in "fiuc" and (value.size > 1 or not path or not value.size):
            yield path, value, parent
    elif isinstance(value, list) and value:
        if isinstance(value[0], dict) and not _is_record(value[0]):
            for index, item in enumerate(value):
                yield from _parts(item, f"{path}.{index + 1}".lstrip("."), {})
        elif not path or not isinstance(value[0], str):
            yield path, value, parent
    elif isinstance(value, dict) and value:
        items = list(value.values())
        vectors = {key: item for key, item in value.items() if _is_vector(item)}
        if len(vectors) > 1 and not any(map(_is_matrix, items)) and names_coordinates(list(vectors)):
            yield path, value, parent
        elif len(items) > 1 and all(isinstance(item, dict) and _is_record(item) for item in items):
            yield path, [{"label": key} | item for key, item in value.items()], parent
        elif len(items) > 2 and len(vectors) == len(items) and all(isinstance(item, list) for item in items):
            yield path, [{"label": key, "center": item} for key, item in value.items()], parent
        else:
            for key, item in value.items():
                yield from _parts(item, f"{path}.{key}".lstrip("."), value)


def _is_vector(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return bool(value.dtype.kind in "fiu" and value.size > 1 and value.size in value.shape)
    return isinstance(value, list) and bool(value) and type(value[0]) in (int, float)


def _is_matrix(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.kind == "f" and value.squeeze().ndim > 1
    return isinstance(value, list) and bool(value) and isinstance(value[0], list) and float in map(type, value[0])


def _is_record(item: dict[str, Any]) -> bool:
    flat = _flatten(item)
    return names_coordinates([key for key, value in flat.items() if not isinstance(value, list | np.ndarray)])


def _flatten(item: dict[str, Any]) -> dict[str, Any]:
    """Flatten the JSON-like object that describes one cap into a dict of single values.

    Nested objects are merged in, and a list of coordinates becomes one entry for each coordinate.
    """
    flat: dict[str, Any] = {}
    for key, value in item.items():
        if isinstance(value, dict) and value.keys() == {"value", "unit"}:
            flat |= {key: value["value"], f"{key}_unit": value["unit"]}
        elif isinstance(value, dict) and {"w", "x", "y", "z"} == value.keys():  # a quaternion, if its key says so
            flat |= {f"{key}.{part}" if quaternion_stem(key) else part: number for part, number in value.items()}
        elif isinstance(value, dict):
            flat = _flatten(value) | flat
        elif isinstance(value, list) and key.lower() in _CENTRES and _is_vector(value):
            geographic = key == "coordinates" and item.get("type") == "Point"
            names = ("lon_deg", "lat_deg", "height") if geographic else (f"x{i + 1}" for i in range(len(value)))
            flat.update(zip(names, value, strict=False))
        else:
            flat[key] = value
    return flat


def _likely(parts: dict[str, tuple[Any, dict[str, Any]]]) -> list[str]:
    """Return the names of the arrays in a file that most likely hold the caps' centres.

    `parts` maps each name to (array, the dict that contains the array).
    """

    def name(path: str) -> str:
        return parse_name(path.rpartition(".")[2]).key

    def tabular(path: str) -> bool:
        value = parts[path][0]
        is_stack = isinstance(value, np.ndarray) and value.squeeze().ndim > 2
        return not _is_vector(value) and not (is_stack and _stack(value, (3, 3)) is None and _poses(value) is None)

    def telling(path: str) -> bool:
        value = parts[path][0]
        if (
            name(path) in _CENTRES
            or isinstance(value, dict)
            or (isinstance(value, list) and isinstance(value[0], dict))
        ):
            return True
        try:
            matrix = _matrix(value)
        except ReadError:
            return False
        return bool(matrix.size and (unit_width(matrix) or unit_width(matrix.T)))

    # Prefer tables to plain lists, and then those with a name such as "points" or with unit vectors as rows.
    likely = list(parts)
    for test in (lambda path: name(path) not in _NOT_CENTRES, tabular, telling):
        if len(likely) > 1:
            likely = [path for path in likely if test(path)] or likely
    return likely


def _matrix(value: Any) -> Any:
    if (rotations := _stack(value, (3, 3))) is not None:
        return rotations.reshape(-1, 9)
    if isinstance(value, list):
        rows = value if isinstance(value[0], list) else [[item] for item in value]
        for index, row in enumerate(rows):
            if not isinstance(row, list) or len(row) != len(rows[0]):
                raise error_at(f"it is not a list of {len(rows[0])} numbers, as the first is", None, index)
            if not {int, float}.issuperset(map(type, row)):
                wrong = next(item for item in row if type(item) not in (int, float))
                raise error_at(f"{quoted(_cell(wrong) or 'null')} is not a number", None, index)
        try:
            value = np.array(rows, dtype=float)
        except OverflowError:
            raise ReadError("a number is too large") from None
    if value.dtype.kind == "c":
        raise ReadError("the numbers are complex")
    limits.check_count(max([value.size, *value.shape]), limits.MAX_NUMBERS, "numbers")
    matrix = value.squeeze() if value.ndim > 2 else value
    if matrix.ndim > 2:
        raise ReadError(f"the array has shape {value.shape}, but a table of centres has two axes")
    return (matrix.reshape(-1, 1) if matrix.ndim < 2 else matrix).astype(float)


def _angles_and_labels(parent: dict[str, Any], count: int) -> dict[str, Any]:
    """Find the caps' radii, units and labels in `parent`, a JSON-like object that also holds their centres.

    Returns a dict of the entries found. Each is a list with one value for each of the `count` caps.
    """
    found = {}
    for key, value in parent.items():
        name = parse_name(key)
        role = "label" if name.key.endswith(("unit", "units")) else name.role  # a unit for each cap is text too
        if role not in (*SIZE_ROLES, "label"):
            continue
        items = (
            value.ravel().tolist() if isinstance(value, np.ndarray) else value if isinstance(value, list) else [value]
        )
        if role != "label" and len(items) == 1 and type(items[0]) in (int, float):
            found[key] = items * count
        elif len(items) == count > 1 and not isinstance(items[0], list | dict):
            found[key] = items
    return found


def _fields_of(records: list[Any]) -> dict[str, Any]:
    for index, record in enumerate(records):
        if not isinstance(record, dict):
            raise error_at("it is not an object, as the first is", None, index)
    flat = [_flatten(record) for record in records]
    keys = dict.fromkeys(key for record in flat for key in record)
    limits.check_count(len(keys) * len(flat), limits.MAX_NUMBERS, "cells")
    return {key: [record.get(key) for record in flat] for key in keys}


def _from_fields(state: ReadState, fields: dict[str, Any]) -> Reading:
    columns: dict[str, Any] = {}
    for key, value in fields.items():
        if isinstance(value, np.ndarray):
            limits.check_count(max([value.size, *value.shape]), limits.MAX_NUMBERS, "numbers")
            if value.ndim == 2 and key.lower() in _CENTRES - {"x"}:
                limits.check_count(value.shape[1], limits.MAX_DIMENSION, "coordinates to a centre")
                columns |= {f"x{axis + 1}": column for axis, column in enumerate(_matrix(value).T)}
            else:
                numeric = value.dtype.kind in "fiu"
                columns[key] = value.ravel().astype(float) if numeric else list(map(_cell, value.ravel().tolist()))
        elif isinstance(value, list):
            columns[key] = list(map(_cell, value))
    # The columns with no role are the coordinates, and give the number of caps. One angle may serve all the caps.
    sizes = [len(column) for key, column in columns.items() if not parse_name(key).role]
    count = sizes[0] if any(sizes) else max(map(len, columns.values()), default=0)
    for key, value in _angles_and_labels(fields, count).items():
        if len(columns.get(key, ())) != count:
            columns[key] = list(map(_cell, value))
    for key in [key for key, column in columns.items() if len(column) != count]:
        name = parse_name(key)
        if name.role not in (None, "weight", "id") or name.key in ("x", "y", "z", "w") or name.key[1:].isdecimal():
            raise ReadError(f"{quoted(key)} has {len(columns[key]):,} entries, but the others have {count:,}")
        state.note(f"Ignored {quoted(key)}.")
        del columns[key]
    if not columns:
        raise ReadError("it holds no list or array of numbers")
    return from_columns(state, Columns(list(columns), list(columns.values())))


def _cell(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)
