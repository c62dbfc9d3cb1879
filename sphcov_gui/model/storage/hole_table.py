"""Saves a CSV table of the areas that the caps leave uncovered, with one row for each area.

Positions and sizes are written as the user sees them on screen, for example as latitude, longitude and kilometres.
"""

from __future__ import annotations

import csv
import io
from pathlib import Path

from sphcov_gui.engine.holes import Hole, Survey
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.formats.formulas import guard
from sphcov_gui.model.text import hole_words
from sphcov_gui.model.text.terms import Wording

_AREA_UNITS = {" sr": "sr", " km²": "km2", " deg²": "deg2"}


def save_hole_table(path: Path, wording: Wording, survey: Survey) -> None:
    """Write a CSV file with a row for each hole in `survey`. `wording` gives the user's units and cap names.

    Holes that reach farthest from the caps come first. If the caps cover, the rows list the points where holes would
    open if the caps shrank.
    """
    labelled = any(wording.labels)
    rows = [_row(wording, place, hole, labelled) for place, hole in enumerate(survey.holes or survey.weak_spots, 1)]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]) if rows else ["hole"], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_atomically(path, text.getvalue().encode(errors="replace"))


def _row(wording: Wording, place: int, hole: Hole, labelled: bool) -> dict[str, object]:
    terms, is_hole = wording.terms, hole_words.is_hole(hole)
    row: dict[str, object] = {"hole" if is_hole else "weak_spot": place}
    if terms.rotation:
        unit = {"°": "_deg", " rad": "_rad", "": ""}[terms.convention.symbol]
        row |= zip(
            [name + unit for name in terms.convention.names], terms.to_rotation(hole.point).tolist(), strict=True
        )
    elif terms.pair:
        row |= zip([f"{name}_deg" for name in terms.names], terms.to_pair(hole.point).tolist(), strict=True)
    else:
        row |= {f"x{axis}": value for axis, value in enumerate(hole.point.tolist(), 1)}
    size = f"{'rotation_' * bool(terms.rotation)}{'depth' if is_hole else 'spare'}_{terms.unit}"
    row[size] = float(terms.to_shown_size(abs(hole.depth_deg)))
    if wording.symmetry:
        row["copies"] = hole_words.copies(wording, hole)
    if is_hole and hole.area is not None:
        value, symbol = wording.area_value(hole.area)
        row[f"length_{terms.unit}" if wording.dimension == 2 else f"area_{_AREA_UNITS[symbol]}"] = value
    numbers = wording.numbered(hole.border)
    if wording.numbering:
        numbers.sort(key=wording.numbering.table_row)
    row["caps"] = " ".join(map(wording.tag, numbers))
    if labelled:
        row["cap_labels"] = guard(" | ".join(map(wording.label, numbers)))
    if wording.region:
        row["at_edge"] = int(hole.at_edge)
    return row
