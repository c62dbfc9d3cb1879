"""`sphcov verify --distances`: report how far a random point is from the nearest cap's centre."""

from __future__ import annotations

from typing import Any

from sphcov_gui.engine.distances import Distances
from sphcov_gui.model.set_comparison import STATISTICS
from sphcov_gui.model.text import verdict_words
from sphcov_gui.model.text.terms import Wording

_TITLES = {"mean": "Mean", "rms": "Root mean square", "median": "Median", "p95": "95th percentile"}


def describe(found: Distances, wording: Wording, seed: int) -> tuple[dict[str, Any], str]:
    """Format the statistics of the distance from a random point to the nearest cap's centre.

    Returns them as JSON fields and as text. `seed` is the random seed that produced them.
    """
    terms = wording.terms
    degrees = {name: float(getattr(found, f"{name}_deg")) for name in (*STATISTICS, "error")}
    entry: dict[str, Any] = {f"{name}_deg": size for name, size in degrees.items()}
    entry |= {"samples": found.samples, "seed": seed}
    if terms.rotation:
        entry |= {f"rotation_{name}_deg": 2 * size for name, size in degrees.items()}
    if terms.pair or terms.unit != "deg":
        sizes = {name: float(terms.to_size(size)) for name, size in degrees.items()}
        entry["in_terms"] = {"unit": terms.unit} | sizes
    what = "Angle of rotation to the nearest rotation" if terms.rotation else "Distance to the nearest centre"
    drawn = "rotations" if terms.rotation and not wording.region else f"points of the {wording.whole}"
    title = (
        f"{what}, estimated to within {wording.size(degrees['error'], 2)} "
        f"from {found.samples:,} random {drawn} (seed {seed}):"
    )
    lines = verdict_words.aligned([(_TITLES[name], wording.size(degrees[name], 4)) for name in STATISTICS])
    return {"distances": entry}, "\n".join([title, *lines])
