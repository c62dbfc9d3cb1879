"""Checks a certificate, which is a file that proves that some caps do or do not cover.

The caller may supply other caps, or another region to be covered. The same proof is then checked again for those, in
exact arithmetic.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from importlib import resources
from typing import Any

import numpy as np

from sphcov_gui.engine.certificate import checker
from sphcov_gui.engine.certificate.checker import NotProved
from sphcov_gui.engine.certificate.claim import cap_rows, piece_rows
from sphcov_gui.engine.certificate.copies import copies_near_point, copies_nearest_to
from sphcov_gui.engine.constellation import Constellation, Floats
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.verify import Verdict

CHECKER_NAME = "check_certificate.py"
"""The file name under which to save the standalone script that checks a proof that caps do or do not cover."""

_ANGLE_WEIGHT = 1e-6  # when caps are matched, the angle serves only to tell concentric ones apart


@dataclass(frozen=True)
class Proved:
    """The result of `check_certificate`: what a certificate was found to prove about whether some caps cover."""

    verdict: Verdict
    """What a saved proof shows about whether its caps cover: either "covered" or "uncovered"."""
    statement: str
    """A sentence for the user that states what a saved proof shows: which caps do or do not cover which area."""
    region: Region | None
    """The region of the sphere that a saved proof shows to be covered, or not covered.

    It is None if neither the proof nor the caller names a region.
    """
    whole_sphere: bool
    """Whether a saved proof is about covering the whole sphere, rather than only a part of it."""
    by_symmetry: bool = False
    """Whether a saved proof shows only that the caps cover a symmetry group's fundamental zone.

    It then follows by symmetry that the caps and their symmetric copies cover the whole sphere.
    """


def check_certificate(
    text: str | bytes,
    caps: Constellation | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Proved:
    """Check, in exact arithmetic, a certificate that proves that some caps do or do not cover.

    Parameters
    ----------
    text : str or bytes
        The certificate's JSON, as `certify` returns it. It lists its own caps, and the part of the sphere to be
        covered.
    caps : Constellation, optional
        If given, the proof must hold for these caps too, in any order. A proof of "covered" also holds for extra or
        larger caps.
    region : Region, optional
        The part of the sphere that you want the proof to be about. The default is the region that the certificate
        names, if any.
    symmetry : Symmetry, optional
        If given, each of `caps` stands for all its copies under this group. With very many copies, a certificate shows
        only that the group's fundamental zone is covered. To check it against `caps`, pass the group here. If `caps`
        already lists every copy, you can pass that zone as `region` instead.

    Raises
    ------
    NotProved
        If the proof does not hold, or does not carry over to `caps` and `region`. The claim may still be true.
    ValueError
        If the text is not a well-formed certificate.
    """
    try:
        certificate = checker.parse(text)
        statement = checker.check(certificate)
        if region is None and "region" in certificate:
            region = Region.from_json(json.loads(json.dumps(certificate["region"], default=float)))
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError) as error:
        why = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        raise ValueError(f"not a well-formed certificate: {why}") from None
    verdict, whole_sphere = Verdict(certificate["verdict"]), [] in certificate["pieces"]
    # Pieces that belong to no named region may be empty, and then any caps cover them.
    unnamed = caps is not None and verdict == Verdict.COVERED and region is None and not whole_sphere
    if unnamed and symmetry is None:
        raise NotProved("the proof is only for the pieces that it lists, and names no region that they come from")
    if caps is not None or region is not None:
        try:
            if caps is not None and symmetry is not None:
                caps = _copies_to_check(certificate, caps, symmetry)
            restated = _restated(certificate, caps, symmetry.zone if unnamed and symmetry else region)
            if restated != certificate:
                checker.check(restated)
        except NotProved as failure:
            others = ["the given caps"] * (caps is not None) + ["the region"] * (region is not None)
            others += ["the fundamental zone"] * unnamed
            raise NotProved(
                f"the proof holds for what it lists, but not for {' and '.join(others)}: {failure}"
            ) from None
    return Proved(verdict, statement, region, whole_sphere, by_symmetry=unnamed)


def checker_source() -> str:
    """Return the source of a standalone Python script that checks a proof that caps do or do not cover.

    The script needs only the standard library.
    """
    return resources.files(__package__).joinpath("checker.py").read_text("utf-8")


def _copies_to_check(certificate: dict[str, Any], caps: Constellation, symmetry: Symmetry) -> Constellation:
    """Return those copies of `caps` under the group `symmetry` that are needed to check a saved proof against them.

    `certificate` is the parsed proof. A proof of "covered" lists the caps that it relies on, and the closest match to
    each is returned. A proof of "uncovered" gives a point, and the copies near that point are returned.
    """
    symmetry.check(caps)
    checker.require(caps.dimension == certificate["dimension"], "the dimension differs")
    if certificate["verdict"] == Verdict.UNCOVERED:
        return copies_near_point(caps, symmetry, _directions([certificate["point"]])[0])
    return copies_nearest_to(caps, symmetry, _directions([row[:-1] for row in certificate["caps"]]))


def _directions(vectors: list[Any]) -> Floats:
    return np.array([checker.unit(vector) for vector in vectors], dtype=float) / float(checker.ONE)


def _restated(certificate: dict[str, Any], caps: Constellation | None, region: Region | None) -> dict[str, Any]:
    """Return a copy of a saved proof that caps do or do not cover, rewritten to be about `caps` and `region`.

    An argument of None leaves that part unchanged. Each cap that the proof cites is replaced by the most similar new
    cap. The result has not been checked.
    """
    d, covered = certificate["dimension"], certificate["verdict"] == Verdict.COVERED
    restated = dict(certificate)
    for given in (caps, region):
        checker.require(given is None or given.dimension == d, "the dimension differs")
    if caps is not None:
        restated["caps"] = _exact(cap_rows(caps))
    covers_everything = covered and [] in certificate["pieces"]
    if region is not None and not covers_everything:
        restated["pieces"] = [_exact(edges) for edges in piece_rows(region, d, widened=covered)]
        checker.require(len(restated["pieces"]) == len(certificate["pieces"]), "the number of pieces differs")
    if covered:
        cap_labels = _matches(certificate["caps"], restated["caps"])
        restated["proofs"] = [
            _relabelled(proof, cap_labels + [len(restated["caps"]) + label for label in _matches(old, new)])
            for proof, old, new in zip(certificate["proofs"], certificate["pieces"], restated["pieces"], strict=True)
        ]
    return restated


def _exact(rows: Floats) -> list[Any]:
    return list(checker.parse(json.dumps(rows.tolist())))


def _matches(old: list[Any], new: list[Any]) -> list[int]:
    """Return, for each cap in `old`, the index of the most similar cap in `new`. A cap is a row [*centre, degrees].

    This carries a proof of covering over from one list of caps to another. A poor match is safe: at worst, the proof
    then fails its check.
    """
    if not old or old == new:
        return list(range(len(old)))
    checker.require(new, "there is nothing to put in place of the listed caps or edges")
    from scipy.spatial import KDTree

    def places(rows: list[Any]) -> Floats:
        directions = _directions([row[:-1] for row in rows])
        return np.column_stack([directions, [_ANGLE_WEIGHT * float(row[-1]) for row in rows]])

    return list(KDTree(places(new)).query(places(old))[1].tolist())


def _relabelled(proof: dict[str, Any], labels: list[int]) -> dict[str, Any]:
    if "blend" in proof:
        return proof | {"blend": [labels[label] for label in proof["blend"]]}
    return proof | {"cells": [[[labels[label] for label in cell], vertex] for cell, vertex in proof["cells"]]}
