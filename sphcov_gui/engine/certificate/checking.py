"""Runs the checker, also for caps and a region that come from elsewhere than the certificate.

Nothing is compared within a tolerance. The other caps and pieces are put in place of the certificate's own, and the
checker runs again.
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
"""The name under which to save `checker_source`."""

_ANGLE_WEIGHT = 1e-6  # when caps are matched, the angle serves only to tell concentric ones apart


@dataclass(frozen=True)
class Proved:
    """The claim that a certificate was found to prove, which is the result of `check_certificate`."""

    verdict: Verdict
    """The verdict that is proved, which is `covered` or `uncovered`."""
    statement: str
    """The checker's sentence about the caps and the pieces that the certificate lists."""
    region: Region | None
    """A region for which the verdict is also proved. None if the certificate names none, and none was given."""
    whole_sphere: bool
    """Whether the listed pieces are the whole sphere."""
    by_symmetry: bool = False
    """Whether the listed piece is the given symmetry's fundamental zone, so that the images cover the whole sphere."""


def check_certificate(
    text: str | bytes,
    caps: Constellation | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
) -> Proved:
    """Check a certificate in exact arithmetic.

    Parameters
    ----------
    text : str or bytes
        As `certify` gives it.
    caps : Constellation, optional
        Also prove the verdict for these caps. They may be in another order. For `covered` they may also be more, or
        larger, and the claim must be about the whole sphere or a named region.
    region : Region, optional
        Also prove the verdict for this region. By default, for the one that the certificate names, if any.
    symmetry : Symmetry, optional
        A group under which each of `caps` stands for all of its images.

    Raises
    ------
    NotProved
        If the argument fails, or does not carry over to `caps` and `region`. The claim may still be true.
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
    """Return the source of the stand-alone checker, a Python file that needs only the standard library."""
    return resources.files(__package__).joinpath("checker.py").read_text("utf-8")


def _copies_to_check(certificate: dict[str, Any], caps: Constellation, symmetry: Symmetry) -> Constellation:
    """Return the symmetric copies of `caps` on which a certificate's proof is to be checked, in place of its own caps.

    For "uncovered" these are the copies near the certificate's point. For "covered" they are those nearest to its
    caps.
    """
    symmetry.check(caps)
    checker.require(caps.dimension == certificate["dimension"], "the dimension differs")
    if certificate["verdict"] == Verdict.UNCOVERED:
        return copies_near_point(caps, symmetry, _directions([certificate["point"]])[0])
    return copies_nearest_to(caps, symmetry, _directions([row[:-1] for row in certificate["caps"]]))


def _directions(vectors: list[Any]) -> Floats:
    return np.array([checker.unit(vector) for vector in vectors], dtype=float) / float(checker.ONE)


def _restated(certificate: dict[str, Any], caps: Constellation | None, region: Region | None) -> dict[str, Any]:
    """Return a certificate restated for the given caps and region. Where either is None, the certificate's own is kept.

    Its proofs refer to caps and region edges by index, so each index is changed to that of the most similar new one.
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
    """Return, for each cap in `old`, the index of the most similar cap in `new`. Each is a row (centre, degrees).

    A poor match can only make the certificate's proof fail.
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
