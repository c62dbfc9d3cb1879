"""Builds the table that compares several sets of cap centres by how well they cover the sphere."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from sphcov_gui.engine import Verdict
from sphcov_gui.engine.constellation import TOLERANCE
from sphcov_gui.engine.support.cap_area import approximate_cap_share
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Terms
from sphcov_gui.formats.formulas import guard
from sphcov_gui.model.text import symmetry_words, words
from sphcov_gui.model.text.verdict_words import HEADLINES

if TYPE_CHECKING:
    from sphcov_gui.engine.distances import Distances

# A key such as "mean" stands for `Distances.mean_deg`.
STATISTICS = {"mean": "Mean", "rms": "RMS", "median": "Median", "p95": "95%"}
"""Column titles for the statistics of the distance from a random point of the sphere to its nearest cap centre."""

# With fewer than 20 samples in holes we claim under 40: a Poisson mean of 40 gives so few once in 5,000 times.
_MIN_SAMPLES_IN_HOLES, _UPPER_BOUND_ON_SAMPLES = 20, 40


@dataclass(frozen=True, eq=False)
class SetSummary:
    """How well one set of cap centres covers the sphere, for comparison with other sets. Angles are in degrees."""

    name: str
    count: int = 0
    """How many cap centres a set has, not counting their copies under a symmetry group."""
    dimension: int = 0
    terms: Terms = field(default_factory=Terms)
    symmetry: Symmetry | None = None
    region_name: str = ""
    # These angles are on the sphere. For rotations, they are half the angles of rotation.
    radius_deg: float | None = None
    """The covering radius of a set of cap centres: the least angular radius, in degrees, at which equal caps cover."""
    verdict: Verdict | None = None
    margin_deg: float | None = None
    distances: Distances | None = None
    problem: str = ""
    """Why the covering radius or other results for a set of cap centres could not be computed, or ""."""

    @property
    def density(self) -> float | None:
        """The covering density: the total area of the caps at the covering radius, divided by the area of the sphere.

        It is None if only a part of the sphere must be covered.
        """
        if self.radius_deg is None or self.region_name:
            return None
        images = self.count * (self.symmetry.order if self.symmetry else 1)
        return images * approximate_cap_share(self.dimension, math.radians(self.radius_deg))

    def statistic(self, name: str) -> float | None:
        """Return a statistic, in degrees, of the distance from a random point of the sphere to its nearest cap centre.

        `name` is "mean", "rms", "median", "p95", or "error" for the sampling error of those estimates. Return None if
        the distances were not measured.
        """
        return None if self.distances is None else float(getattr(self.distances, f"{name}_deg"))


def table(summaries: Sequence[SetSummary]) -> tuple[list[str], list[list[str]]]:
    """Return the column titles and the rows of a table that compares how well several sets of centres cover.

    Each row gives its angles in the unit that its own set uses. Empty columns are left out.
    """
    mixed = len({bool(each.terms.rotation) for each in summaries if each.dimension}) > 1
    rows = [_cells(each, mixed) for each in summaries]
    titles = [title for title in (rows[0] if rows else ()) if any(row[title] for row in rows)]
    return titles, [[row[title] for title in titles] for row in rows]


def _cells(summary: SetSummary, mixed: bool) -> dict[str, str]:
    terms, density = summary.terms, summary.density
    mark = " (rotation)" if mixed and terms.rotation else ""

    def size(degrees: float | None, digits: int) -> str:
        return (
            "" if degrees is None else f"{float(terms.to_shown_size(degrees)):#.{digits}g}".rstrip(".") + terms.symbol
        )

    return {
        "Set": summary.name,
        "Count": f"{summary.count:,}" if summary.dimension else "",
        "Radius": size(summary.radius_deg, 6) and size(summary.radius_deg, 6) + mark,
        "Density": "" if density is None else f"{density:.3f}",
        **{title: size(summary.statistic(name), 4) for name, title in STATISTICS.items()},
        "±": size(summary.statistic("error"), 2),
        "Verdict": HEADLINES[summary.verdict] if summary.verdict else "",
        "Margin": size(summary.margin_deg, 4),
        "Symmetry": symmetry_words.short_name(summary.symmetry),
        "Region": summary.region_name,
    }


def legend(summaries: Sequence[SetSummary]) -> str:
    """Return the explanatory text for the table that compares how well several sets of cap centres cover."""
    sentences = []
    if any(each.terms.rotation for each in summaries):
        sentences.append("For rotations, sizes are angles of rotation.")
    if any(each.distances for each in summaries):
        sentences.append(
            "The radius is exact. The other distances to the nearest centre are estimates, good to the figure under ±."
        )
    return " ".join(sentences)


def describe_uncovered_fraction(summary: SetSummary, degrees: float) -> str:
    """Return a phrase such as '5° leaves about 2%', which says how much of the sphere stays uncovered.

    `degrees` is the caps' angular radius, and `summary` holds measurements of their centres. The percentage is
    estimated from random samples.
    """
    assert summary.distances
    size = words.number(float(summary.terms.to_shown_size(degrees)), 4) + summary.terms.symbol
    # Only the exact covering radius can show that nothing is left. Samples cannot.
    if summary.radius_deg is not None and degrees >= summary.radius_deg - math.degrees(TOLERANCE):
        return f"{size} leaves nothing"
    share = float(summary.distances.uncovered_share(degrees))
    hits = share * summary.distances.samples
    if hits < _MIN_SAMPLES_IN_HOLES:  # with so few points in the holes, only a bound is sure
        return f"{size} leaves under {words.percent(_UPPER_BOUND_ON_SAMPLES / summary.distances.samples, 1)}"
    return f"{size} leaves about {words.percent(share, 2)}"


def as_csv(summaries: Sequence[SetSummary]) -> str:
    """Return a CSV table that compares how well several sets of cap centres cover, with one row for each set.

    Numbers have full precision. The column `unit` names the unit of the angles in its row.
    """
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(
        [
            *("set", "count", "dimension", "symmetry", "region", "unit", "covering_radius", "density"),
            *(*STATISTICS, "sampling_error", "verdict", "margin", "problem"),
        ]
    )
    for each in summaries:
        degrees = [each.radius_deg, *map(each.statistic, (*STATISTICS, "error")), each.margin_deg]
        radius, *statistics, margin = (
            None if size is None else float(each.terms.to_shown_size(size)) for size in degrees
        )
        unit = each.terms.unit + " of rotation" * bool(each.terms.rotation)
        known = [
            each.count,
            each.dimension,
            guard(symmetry_words.short_name(each.symmetry)),
            guard(each.region_name),
            unit,
        ]
        writer.writerow(
            [
                guard(each.name),
                *(known if each.dimension else [None] * len(known)),
                *(radius, each.density, *statistics, each.verdict, margin, guard(each.problem)),
            ]
        )
    return stream.getvalue()
