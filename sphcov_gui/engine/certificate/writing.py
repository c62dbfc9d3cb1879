"""Writes a certificate, a JSON proof that caps do or do not cover. Each proof is checked before it is returned."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from sphcov_gui.engine.certificate import checker
from sphcov_gui.engine.certificate.claim import cap_rows, piece_rows
from sphcov_gui.engine.certificate.copies import copies_to_list
from sphcov_gui.engine.certificate.evidence import Proof, points_inside, proofs_of_cover
from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.monitor import Monitor
from sphcov_gui.engine.region import Region, pieces_of
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.verify import Verdict, Verification, verify

_GROW_DEGREES = 1e-5  # a round number above the 1e-7 rad from which every margin can be certified


def certify(
    caps: Constellation,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    known: Verification | None = None,
    monitor: Monitor | None = None,
) -> str:
    """Return a certificate: JSON text that lists the caps, and proves that they do or do not cover.

    `check_certificate` checks such a proof in exact arithmetic.

    Parameters
    ----------
    caps : Constellation
    region : Region, optional
        The region to be covered, by default the whole sphere.
    symmetry : Symmetry, optional
        If given, each cap stands for all its copies under this group. With over 20,000 copies, the certificate lists
        only those that its proof needs. Its key `scope` then says which part of the claim rests on the symmetry.
    known : Verification, optional
        The result of `verify` for these caps and this region, to save computing it again.
    monitor : Monitor, optional
        Receives progress reports, and can cancel the work.

    Raises
    ------
    ValueError
        If the caps are too near the borderline between covering and not, or the proof would be too large for memory.

    Examples
    --------
    >>> caps = Constellation.from_degrees([[0, 0, 1], [0, 0, -1]], 91)
    >>> check_certificate(certify(caps)).verdict
    <Verdict.COVERED: 'covered'>
    """
    monitor = monitor or Monitor()
    known = known or verify(caps, region=region, symmetry=symmetry, monitor=monitor)
    if known.verdict == Verdict.TOUCHING:
        raise ValueError(
            "caps that only touch have no certificate, since a proof needs a little to spare. "
            f"Grow every cap by {_GROW_DEGREES:.5f}°, and they can be proved to cover"
        )
    head: dict[str, Any] = {"format": checker.FORMAT, "verdict": known.verdict, "dimension": caps.dimension}
    if region is not None:
        head["region"] = region.to_json()
    if symmetry is not None:
        uncovered = known.point if known.verdict == Verdict.UNCOVERED else None  # a covering has a deepest point too
        caps, region, head["scope"] = copies_to_list(caps, symmetry, region, uncovered, monitor)
    head["caps"] = cap_rows(caps).tolist()
    if known.verdict == Verdict.COVERED:
        return _text(head | _cover(caps, region, monitor)) + "\n"
    assert known.point is not None
    for hole in _holes(caps, region, known.point):
        monitor.report("Checking the proof")
        certificate = {key: value for key, value in (head | hole).items() if value is not None}
        with suppress(checker.NotProved):
            checker.check(checker.parse(text := _text(certificate)))
            return text + "\n"
    raise ValueError(f"the hole is too shallow for a certificate. Shrink every cap by {_GROW_DEGREES:.5f}°")


def _cover(caps: Constellation, region: Region | None, monitor: Monitor) -> dict[str, Any]:
    rows, pieces = cap_rows(caps), piece_rows(region, caps.dimension, widened=True)
    cap_planes = _planes(rows)
    proofs: list[Proof] = []
    for edges in pieces:
        planes = cap_planes + _planes(edges)
        for proof in proofs_of_cover(rows, edges, monitor):
            monitor.report("Checking the proof", len(proofs) / len(pieces) or None)
            with suppress(checker.NotProved):
                checker.check_piece(proof, planes, caps.dimension)
                proofs.append(proof)
                break
        else:
            raise ValueError(f"the margin is too small for a certificate. Grow every cap by {_GROW_DEGREES:.5f}°")
    return {"pieces": [edges.tolist() for edges in pieces], "proofs": proofs}


def _planes(rows: Floats) -> list[checker.Plane]:
    """Convert caps, given as rows [*centre, degrees], to half-spaces with fixed-point integer coefficients.

    Each cap is the part of the sphere in its half-space. A saved proof of covering is checked in this form.
    """
    return [checker.plane(cap) for cap in checker.parse(json.dumps(rows.tolist()))]


def _holes(caps: Constellation, region: Region | None, point: Floats) -> Iterator[dict[str, Any]]:
    """Yield attempts at a proof that the caps do not cover `region`, as dictionaries to be saved in JSON.

    `point` was found to be uncovered in floating point, but may fail an exact check. So each attempt offers a point at
    or near it, and the caller keeps the first that passes. An attempt also describes the region as a union of convex
    pieces, and says which piece contains its point.
    """
    convex = pieces_of(region, caps.dimension)
    # A flat piece has no interior, and may contain no point with exact decimal coordinates. The claim is then made for
    # the widened pieces, and so does not name the region.
    for widened in (False, True):
        pieces = piece_rows(region, caps.dimension, widened=widened)
        rest: dict[str, Any] = {"pieces": [edges.tolist() for edges in pieces]} | ({"region": None} if widened else {})
        for index in (index for index, piece in enumerate(convex) if piece.contains(point)):
            edges = Constellation.from_degrees(pieces[index][:, :-1], pieces[index][:, -1])
            for near in points_inside(point, convex[index].outside):
                if caps.depth(near) > 0 and edges.depth(near) > 0:
                    yield rest | {"piece": index, "point": near.tolist()}


def _text(value: Any, key: str = "") -> str:
    """Format a proof about covering as JSON, with a separate line for each key and for each row of its long lists.

    `value` is the whole proof, or else the part of it that is stored under `key`.
    """
    if isinstance(value, dict):
        return "{\n" + ",\n".join(f'"{name}": {_text(part, name)}' for name, part in value.items()) + "\n}"
    if key in ("caps", "pieces", "edges", "proofs", "cells") and value:
        return "[\n" + ",\n".join(_text(part, "edges" if key == "pieces" else "") for part in value) + "\n]"
    return json.dumps(value, separators=(",", ":"))
