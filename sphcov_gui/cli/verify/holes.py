"""`sphcov verify --holes`: list the areas of the sphere that no cap covers."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sphcov_gui.cli.verify.terms import named_point
from sphcov_gui.engine import Constellation, Deepest, Monitor, deepest_point
from sphcov_gui.engine.holes import Hole, find_holes
from sphcov_gui.model.text import hole_words
from sphcov_gui.model.text.terms import Wording


def describe(
    caps: Constellation,
    wording: Wording,
    has_angle: bool,
    monitor: Monitor | None = None,
    deepest: Deepest | None = None,
) -> tuple[dict[str, Any], str]:
    """Find the areas of the sphere that no cap covers, and return a list of them as JSON fields and as text.

    `has_angle` is False if the user gave centres but no radius. The list then holds the points that are locally
    farthest from the centres. `deepest` is the point farthest from being covered, if already known. `wording` supplies
    the labels and units for the output.
    """
    if not has_angle and len(caps):
        deepest = deepest or deepest_point(caps, region=wording.region, symmetry=wording.symmetry, monitor=monitor)
        # Give the caps the covering radius, at which they just cover.
        caps, deepest = caps.grown(-deepest.margin), replace(deepest, margin_deg=0.0)
    survey = find_holes(caps, region=wording.region, symmetry=wording.symmetry, monitor=monitor, deepest=deepest)
    labelled = any(wording.labels)
    keys = {
        "holes": [_entry(wording, hole, labelled) for hole in survey.holes],
        "holes_complete": survey.complete,
        "uncovered_share": survey.uncovered_share,
        "weak_spots": [_entry(wording, spot, labelled) for spot in survey.weak_spots],
    }
    remark = ["Sizes are angles of rotation."] if wording.terms.rotation else []
    return keys, "\n".join([*hole_words.listing(wording, survey, has_angle), *remark])


def _entry(wording: Wording, hole: Hole, labelled: bool) -> dict[str, Any]:
    caps, terms = wording.numbered(hole.border), wording.terms
    entry = {
        "depth_deg": hole.depth_deg,
        "point": hole.point.tolist(),
        "caps": [cap + 1 for cap in caps],
        "area": hole.area,
    }
    if labelled:
        entry["labels"] = [wording.labels[cap] for cap in caps]
    if wording.region:
        entry["at_edge"] = hole.at_edge
    if wording.symmetry:
        entry["copies"] = hole_words.copies(wording, hole)
    if terms.rotation:
        entry |= {"rotation_depth_deg": 2 * hole.depth_deg, "rotation": named_point(terms, hole.point)}
    if terms.pair or terms.unit != "deg":
        in_terms: dict[str, Any] = {"unit": terms.unit, "depth": float(terms.to_size(hole.depth_deg))}
        if terms.pair:
            in_terms["point"] = named_point(terms, hole.point)
        if hole.area is not None:
            area, symbol = wording.area_value(hole.area)
            in_terms |= {"area": area, "area_unit": symbol.strip()}
        entry["in_terms"] = in_terms
    return entry
