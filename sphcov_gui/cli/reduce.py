"""`sphcov reduce`: solve a problem by converting it into the question whether some caps cover a sphere.

The problem is to find a clique in a graph, or a point of a polytope that lies outside a given ball.
"""

from __future__ import annotations

import argparse
import codecs
import json
import math
import re

import numpy as np

from sphcov_gui.cli.shared.output import check_target, note
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.engine.reductions import Polytope, clique_polytope, far_point, find_clique, polytope_caps
from sphcov_gui.formats import ReadError, write

_MOST_BYTES = 10_000_000
_EDGE_HEADERS = (["source", "target"], ["from", "to"])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a text file; commas or spaces part its fields")
    question = parser.add_mutually_exclusive_group(required=True)
    question.add_argument(
        "--beyond",
        type=float,
        metavar="C",
        help="each line is a1 ... ad b, for the constraint a·x <= b: find a point that meets them all with ‖x‖² > C",
    )
    question.add_argument(
        "--clique", type=int, metavar="K", help="each line names the two ends of an edge: find K vertices, all joined"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="also write the caps, labelled with their constraints")
    parser.add_argument("--json", action="store_true", help="print one object, with `point` or `clique`")


def run(args: argparse.Namespace) -> int:
    lines = _lines(args.file)
    if args.output:
        check_target(args.output, args.file)
    if args.clique is None:
        polytope = _polytope(lines, args.beyond, args.file)
        _save(polytope, args.output)
        with terminal_monitor() as monitor:
            point = far_point(polytope.a, polytope.b, polytope.c, monitor=monitor)
        key, found = "point", None if point is None else point.tolist()
        wanted = f"point with ‖x‖² > {args.beyond:.12g}"
    else:
        names, edges = _graph(lines, args.file)
        _save(clique_polytope(len(names), edges, args.clique, names), args.output)
        with terminal_monitor() as monitor:
            clique = find_clique(len(names), edges, args.clique, monitor=monitor)
        key, found = "clique", None if clique is None else [names[vertex] for vertex in clique]
        wanted = f"clique of {args.clique}"
    if args.json:
        print(json.dumps({key: found}))
    else:
        print(f"There is no {wanted}." if found is None else f"A {wanted}: {', '.join(map(str, found))}")
    return 0


def _save(polytope: Polytope, path: str | None) -> None:
    if path:
        caps, rows = polytope_caps(polytope.a, polytope.b, polytope.c)
        if not rows:
            note(f"no constraint reaches the sphere, so there are no caps to write to {path}.")
            return
        for text in write(path, caps.centers, np.degrees(caps.angles), [polytope.labels[row] for row in rows]):
            note(text)


def _lines(path: str) -> list[tuple[int, list[str]]]:
    """Split each line of a text file into fields, and return them with the line's number.

    Blank lines and # comments are skipped.
    """
    with open(path, "rb") as stream:
        data = stream.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise ReadError(f"it is larger than {_MOST_BYTES // 10**6} MB", file=path)
    try:
        text = data.decode("utf-16" if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise ReadError("it is not UTF-8 text", data.count(b"\n", 0, error.start) + 1, path) from None
    lines = []
    for number, whole in enumerate(re.split("\r\n|\r|\n", text), 1):
        line = whole.partition("#")[0].strip()
        # Split at commas or at spaces but never at both, or "1,5 2,5" would be read as four numbers.
        fields = [field.strip() for field in line.split(",")] if "," in line else line.split()
        if not all(field and field.isprintable() for field in fields):
            raise ReadError("a field is empty or is not text", number, path)
        if fields:
            lines.append((number, fields))
    if not lines:
        raise ReadError("it is empty", file=path)
    return lines


def _polytope(lines: list[tuple[int, list[str]]], c: float, path: str) -> Polytope:
    width = len(lines[0][1])
    if width < 3:
        raise ReadError("a constraint needs two coefficients or more, and then b", lines[0][0], path)
    if len(lines) > 1 and all(re.fullmatch(r"[abx]_?\d*", field.lower()) for field in lines[0][1]):
        lines = lines[1:]
    rows = []
    for number, fields in lines:
        if len(fields) != width:
            raise ReadError(f"it has {len(fields)} fields, but the first line has {width}", number, path)
        rows.append([_number(field, number, path) for field in fields])
    table = np.array(rows)
    return Polytope(table[:, :-1], table[:, -1], c, tuple(f"line {number}" for number, _ in lines))


def _number(field: str, line: int, path: str) -> float:
    try:
        if math.isfinite(value := float(field)):
            return value
    except ValueError:
        pass
    raise ReadError(f"{field[:40]!r} is not a finite number", line, path)


def _graph(lines: list[tuple[int, list[str]]], path: str) -> tuple[list[str], list[tuple[int, int]]]:
    if [field.lower() for field in lines[0][1]] in _EDGE_HEADERS:
        note(f"line {lines[0][0]} was taken as a header.")
        lines = lines[1:]
    for number, fields in lines:
        if len(fields) > 2:
            raise ReadError(f"it has {len(fields)} fields, but an edge has two ends", number, path)
    names = list(dict.fromkeys(field for _, fields in lines for field in fields))
    if all(name.isdecimal() and len(name) < 20 for name in names):
        names.sort(key=int)
    index = {name: vertex for vertex, name in enumerate(names)}
    return names, [(index[fields[0]], index[fields[1]]) for _, fields in lines if len(fields) == 2]
