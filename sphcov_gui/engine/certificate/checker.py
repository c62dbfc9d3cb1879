"""Checks a proof that caps do or do not cover a sphere. Usage: python check_certificate.py CERTIFICATE

Exit status: 0 proved, 1 not proved, 2 error. The JSON file lists caps, and the pieces that make up a region. It claims
that the caps leave the region "covered" or "uncovered", and nothing else in it is trusted. A cap [t1, ..., td, r] holds
the unit vectors within r degrees of the direction t. A piece is given as a list of caps whose interiors are cut out of
the sphere, so [] is the whole sphere. Numbers are exact decimals, and no floating point is used.
"""

import json
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from math import isqrt
from operator import mul, sub
from typing import Any

FORMAT = "sphcov certificate 1"
ONE = 10**36  # a real number r is held as an integer near r * ONE
PI = 3_141592653589793238462643383279502884  # the floor of pi * ONE
SLACK = 10**6 * ONE  # more than the rounding in dot(unit, unit) and in ONE * cosine together, for d <= 10**6
Plane = tuple[list[int], int]


class NotProved(Exception):
    """A proof that caps do or do not cover is well formed, but does not hold."""


def require(condition: object, otherwise: str, error: type[Exception] = NotProved) -> None:
    if not condition:
        raise error(otherwise)


def numbers(values: Any, count: int, kind: type = int) -> Any:
    fits = type(values) is list and len(values) == count and {*map(type, values)} <= {int, kind}
    require(fits, "a list has the wrong length, or holds the wrong kind of thing", ValueError)
    return values


def dot(a: Any, b: Any) -> Any:
    return sum(map(mul, a, b))


def unit(vector: list[Any]) -> list[int]:
    """Return the unit vector in this direction, as fixed-point integers (times 10**36), each off by less than 1."""
    exact = [Fraction(x) for x in vector]
    require(squared := dot(exact, exact), "a direction is the zero vector", ValueError)
    return [isqrt(x * x * ONE * ONE // squared) * (1 if x > 0 else -1) for x in exact]


def cosine(degrees: Any) -> int:
    """Return the cosine of an angle in degrees, as a fixed-point integer (times 10**36) off by less than 100."""
    require(0 <= degrees <= 180, "an angle is outside 0 to 180 degrees", ValueError)
    x = Fraction(degrees) * PI // 180
    total = term = ONE
    for k in range(2, 66, 2):  # Taylor series. Errors: 2 from the angle, 2 from each of 32 terms, 1 from the tail
        term = -term * x * x // (ONE * ONE * k * (k - 1))
        total += term
    return total


def plane(cap: list[Any]) -> Plane:
    """Convert a cap [*centre, radius] to a fixed-point half-space (normal, offset), rounding to shrink the cap."""
    return unit(cap[:-1]), ONE * cosine(cap[-1]) + SLACK  # on or outside the rim, ONE * dot(x, normal) < offset


def check_combination(labels: list[int], weights: list[int], planes: list[Plane]) -> None:
    """Raise NotProved unless a weighted sum of inequalities, planes[k] for k in labels, holds on the whole sphere."""
    require(min(weights) > 0, "a weight is not positive")  # so an uncovered point is below the summed plane too
    normals, offsets = zip(*(planes[label] for label in labels), strict=True)
    normal, offset = [dot(weights, column) for column in zip(*normals, strict=True)], dot(weights, offsets)
    require(offset <= 0 and offset * offset >= ONE * ONE * dot(normal, normal), "the blend leaves part of the sphere")


def check_surface(cells: list[Any], scale: int, ray: list[int], hint: list[int], planes: list[Plane]) -> None:
    """Raise NotProved unless a saved proof (the first four arguments) shows that the half-spaces cover the sphere."""
    ridges: Counter[tuple[int, ...]] = Counter()  # an uncovered point is in no cell's cone, yet the cones fill space
    for labels, vertex in cells:  # a cell is the indices of d planes, and their vertex times the scale
        require(scale > 0 and dot(vertex, vertex) < scale * scale, "a vertex is not inside the ball")
        for normal, offset in (planes[label] for label in labels):
            require(ONE * dot(vertex, normal) >= scale * offset, "a vertex is below one of its planes")
        ridges.update(combinations(sorted(labels), len(ray) - 1))
    require(all(count % 2 == 0 for count in ridges.values()), "the cells do not form a closed surface")
    crossings = sum(in_cone(ray, [planes[k][0] for k in labels], [*map(sub, hint, vertex)]) for labels, vertex in cells)
    require(crossings % 2 == 1, "the surface does not go round the origin")  # counted along a generic ray


def in_cone(ray: list[int], normals: list[list[int]], guess: list[int]) -> bool:
    """Whether `ray` is a positive combination of the vectors in `normals`. `guess` only speeds up the answer."""
    if dot(guess, ray) > 0 and all(dot(guess, normal) <= 0 for normal in normals):
        return False  # a short cut, sound for any guess: its plane has the ray on one side and the cone on the other
    rows = [list(row) for row in zip(*normals, ray, strict=True)]  # one equation for each coordinate
    rank, last = 0, 1
    for k in range(len(rows)):  # Gauss-Jordan elimination, in which each division is exact (Bareiss)
        if candidates := [i for i in range(rank, len(rows)) if rows[i][k]]:
            pivot = rows.pop(candidates[0])
            rows = [[(pivot[k] * x - row[k] * y) // last for x, y in zip(row, pivot, strict=True)] for row in rows]
            rows.insert(rank, pivot)
            rank, last = rank + 1, pivot[k]
    if any(row[-1] for row in rows[rank:]):
        return False  # the ray is outside the span of the normals
    least = min(row[-1] * last for row in rows)  # at full rank, weight i is rows[i][-1] / last
    require(rank == len(rows) and least != 0, "the ray is not generic")
    return least > 0


def check_piece(proof: Any, planes: list[Plane], d: int) -> None:
    if "blend" in proof:
        count = len(proof["blend"])
        check_combination(numbers(proof["blend"], count), numbers(proof["weights"], count), planes)
    else:
        cells = [(numbers(labels, d), numbers(vertex, d)) for labels, vertex in proof["cells"]]
        scale, ray, hint = numbers([proof["scale"]], 1)[0], numbers(proof["ray"], d), numbers(proof["hint"], d)
        check_surface(cells, scale, ray, hint, planes)


def check(file: Any) -> str:
    """Check a parsed proof that caps do or do not cover. Returns its claim as a sentence, or raises if invalid."""
    d, caps, pieces, verdict = file["dimension"], file["caps"], file["pieces"], file["verdict"]
    known = file["format"] == FORMAT and verdict in ("covered", "uncovered") and type(d) is int and 2 <= d <= 10**6
    require(known and type(pieces) is list, "unknown format, verdict or dimension", ValueError)
    rims, *edges = [[plane(numbers(row, d + 1, Decimal)) for row in rows] for rows in [caps, *pieces]]
    if verdict == "covered":
        require(len(file["proofs"]) == len(pieces) > 0, "each piece needs one proof")
        for proof, its_edges in zip(file["proofs"], edges, strict=True):
            check_piece(proof, rims + its_edges, d)  # a label is an index into this list
    else:
        x = unit(numbers(file["point"], d, Decimal))
        for normal, offset in rims + edges[file["piece"]]:
            require(dot(x, normal) < offset - 2 * SLACK, "the point is in a cap, or is not inside its piece")
    angles = " to ".join(map(str, sorted({pick(cap[-1] for cap in caps) for pick in (min, max) if caps})))
    where = "the whole sphere" if [] in pieces else f"the union of the {len(pieces)} listed piece(s) of the sphere"
    verb = "cover" if verdict == "covered" else "do NOT cover"
    return f"the {len(caps)} listed caps, of {angles or 'no'} degrees, {verb} {where} in R^{d}"


def parse(text: str | bytes) -> Any:
    def decimal(digits: str) -> Decimal:
        require(abs(Decimal(digits).adjusted()) < 400, "a number is too large or too small", ValueError)
        return Decimal(digits)

    def no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "a key is repeated, so a reader may believe the wrong one", ValueError)
        return dict(pairs)

    return json.loads(text, parse_float=decimal, object_pairs_hook=no_repeats)


if __name__ == "__main__":
    try:
        require(len(sys.argv) == 2, "name one certificate", ValueError)
        with open(sys.argv[1], "rb") as stream:
            print(f"PROVED: {check(parse(stream.read()))}")
    except NotProved as failure:
        print(f"NOT PROVED: {failure}")
        sys.exit(1)
    except Exception as error:
        print(f"error: {error!r}", file=sys.stderr)
        sys.exit(2)
