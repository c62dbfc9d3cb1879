"""`sphcov verify --overlap`: report what fractions of the sphere lie in 0, 1, 2, … caps."""

from __future__ import annotations

from typing import Any

from sphcov_gui.cli.verify.terms import named_point
from sphcov_gui.engine import Constellation, Monitor
from sphcov_gui.engine.overlap import overlap
from sphcov_gui.model.text import words
from sphcov_gui.model.text.terms import Wording

_DIGITS = 6


def describe(caps: Constellation, wording: Wording, monitor: Monitor) -> tuple[dict[str, Any], str]:
    """Return the fractions of the sphere that lie in 0, 1, 2, … caps, as JSON keys and as text."""
    counts, terms = overlap(caps, region=wording.region, monitor=monitor), wording.terms
    entry = {"least": counts.least, "point": counts.point.tolist(), "shares": list(counts.shares)}
    if terms.pair:
        entry["in_terms"] = {"point": named_point(terms, counts.point)}
    lines = [f"The fewest caps that hold any point: {counts.least}, at {wording.copyable(counts.point)}"]
    for count, share in enumerate(counts.shares):
        if share:
            lines.append(f"  in {words.count(count, 'cap')}: {words.percent(share, _DIGITS)} of the {wording.whole}")
    return {"overlap": entry}, "\n".join(lines)
