"""Writes the text that compares the results of several methods of deciding whether caps cover the sphere."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from sphcov_gui.engine.constellation import TOLERANCE, Floats, angle_between
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.verdict_words import HEADLINES
from sphcov_gui.model.text.words import number

if TYPE_CHECKING:
    from sphcov_gui.engine.methods.comparison import Outcome

COLUMNS = {
    "Method": "Choose a row to turn the views to its best point",
    "Answer": "An answer in capitals is proven. A heuristic that finds no hole has not shown that there is none",
    "Time": "Measured while the window draws. sphcov compare gives steadier times",
    "Best ‖x‖²": "Cover-QP's greatest value on the polytope. A hole needs more than 1",
    "Best point": "How far it is outside every cap, or inside the cap that contains it most deeply",
    "Detail": "",
}
"""The column titles, with their tooltips, of the table that compares methods of deciding whether caps cover."""

KEY = "Best ‖x‖²: the greatest squared length of a point that no cap's plane cuts off. Over 1 is a hole."

_SAME = 1e-6  # radians: the solvers agree on a vertex to about 1e-8


def cells(outcome: Outcome, wording: Wording) -> tuple[str, ...]:
    """Return the cells for one method's result, in the table that compares methods of deciding whether caps cover.

    The cells are in the same order as the titles in `COLUMNS`.
    """
    answer = HEADLINES[outcome.verdict] if outcome.verdict else outcome.answer
    seconds = f"{number(outcome.seconds, 2)} s" if outcome.seconds < 10 else f"{outcome.seconds:,.0f} s"
    depth = _depth(outcome.depth_deg, wording)
    return outcome.method.title, answer, seconds, _value(outcome.value), depth, outcome.detail


def pins(outcomes: Iterable[Outcome]) -> dict[str, Floats]:
    """Return labelled points to mark on the sphere, to show where each of several search methods ended up.

    Each method searches for the point farthest from all caps, and `outcomes` are their results. The dict maps a
    method's title to the point that it found. Methods that found the same point share one entry, with their titles
    joined.
    """
    groups: list[tuple[Floats, list[str]]] = []
    for outcome in outcomes:
        if outcome.point is not None:
            names = next((names for point, names in groups if angle_between(point, outcome.point) < _SAME), None)
            if names is None:
                groups.append((outcome.point, names := []))
            names.append(outcome.method.title)
    return {", ".join(names): point for point, names in groups}


def _value(value: float | None) -> str:
    """Format a point's squared distance from the origin, with enough digits to show on which side of 1 it lies."""
    if value is None or math.isinf(value):
        return "" if value is None else "∞"
    if value > 1000:
        return number(value, 6)
    decimals = 1 - math.floor(math.log10(max(abs(value - 1), 1e-11)))
    return f"{value:.{max(decimals, 5)}f}"


def _depth(depth_deg: float | None, wording: Wording) -> str:
    if depth_deg is None:
        return ""
    if abs(math.radians(depth_deg)) <= TOLERANCE:
        return "on a rim"
    return f"{wording.size(abs(depth_deg))} {'outside' if depth_deg > 0 else 'inside'}"
