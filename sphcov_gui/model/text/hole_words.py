"""Text that describes holes, for the Holes page, the report and the command line."""

from __future__ import annotations

from sphcov_gui.engine.holes import Hole, Survey
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.words import count, percent

_MOST_IN_A_LINE = 20
_DEPTH_DECIMALS = 11  # further decimals of a depth in degrees are rounding error


class PartlyKnownHole(Hole):
    """A hole of which only one uncovered point is known so far. It may be deeper, and other caps may border it."""


def overview(wording: Wording, survey: Survey) -> tuple[str, str]:
    """Return a heading for the list of holes, and a sentence or two on its completeness and the uncovered area."""
    if not survey.holes:
        return "No holes", "These are the weakest spots, where holes would open first if the caps shrank."
    holes = count(total(wording, survey), "hole")
    once = ""
    if any(copies(wording, hole) != 1 for hole in survey.holes):
        once = " Holes that are images of one another are listed once, with their number."
    if not survey.complete:
        doubt = "Holes or bordering caps may be missing"
        if len(survey.holes) > 1:
            doubt += ", and two entries may be parts of one hole"
        return f"{holes} found", f"The list is not complete. {doubt}.{once}"
    if survey.uncovered_share is None:
        return holes, f"The list is complete.{once}"
    uncovered = f"{percent(survey.uncovered_share, 4)} of the {wording.whole} is uncovered"
    if wording.terms.pair:
        uncovered += f": {wording.area(sum((hole.area or 0) * (hole.copies or 1) for hole in survey.holes), 4)}"
    return holes, f"{uncovered}. The list is complete.{once}"


def copies(wording: Wording, hole: Hole) -> int | None:
    """Return how many symmetric copies this hole has, or None if unknown. For rotations, q and −q count once."""
    halved = wording.terms.rotation and wording.symmetry and not hole.own_antipode
    return max(hole.copies // 2, 1) if halved and hole.copies else hole.copies


def total(wording: Wording, survey: Survey) -> int:
    """Return how many holes were found, counting their symmetric copies."""
    return sum(copies(wording, hole) or 1 for hole in survey.holes)


def copies_mark(wording: Wording, hole: Hole) -> str:
    """Return a mark such as '×24' that counts a hole's symmetric copies, or "" if it has no others."""
    return f"×{many:,}" if (many := copies(wording, hole) or 1) > 1 else ""


def depth_of(wording: Wording, hole: Hole, digits: int = 3) -> str:
    """Format a hole's depth in the user's unit. For a covered point, this is how far inside its best cap it lies."""
    return wording.size(round(abs(hole.depth_deg), _DEPTH_DECIMALS), digits)


def depth_phrase(wording: Wording, hole: Hole, digits: int = 3) -> str:
    """Return a phrase such as '0.02° deep', 'at least 0.02° deep' or, for a covered point, '0.6° to spare'."""
    is_bound = isinstance(hole, PartlyKnownHole)
    size = wording.at_least(abs(hole.depth_deg), digits) if is_bound else depth_of(wording, hole, digits)
    return f"{size} {'deep' if is_hole(hole) else 'to spare'}"


def is_hole(spot: Hole) -> bool:
    """Whether the spot is uncovered. A `Hole` can also stand for a least-covered point of a complete covering."""
    return spot.depth_deg > 0


def measure_name(wording: Wording, survey: Survey) -> str | None:
    """Return "Length" or "Area" as the title for the holes' sizes, or None if they have no measured size."""
    return {2: "Length", 3: "Area"}.get(wording.dimension) if survey.holes else None


def measure(wording: Wording, hole: Hole, digits: int = 3) -> str:
    return wording.area(hole.area, digits) if is_hole(hole) and hole.area is not None else ""


def border(wording: Wording, hole: Hole, most: int = 8, last: str = ", ") -> str:
    """Return a phrase that names the caps around a hole, such as 'bordered by caps 3, 5 and the region's edge'.

    For a point that is only just covered, it names the caps that cover it, as in 'held by caps 3, 5'. At most `most`
    caps are named, with the separator `last` before the final one.
    """
    caps = wording.caps(wording.numbered(hole.border), most, last, hole.at_edge and is_hole(hole))
    if isinstance(hole, PartlyKnownHole):
        return f"beyond {caps}"
    return f"{'bordered' if is_hole(hole) else 'held'} by {caps}"


def bare_border(wording: Wording, hole: Hole, most: int = _MOST_IN_A_LINE) -> str:
    """Return up to `most` of the caps that border a hole, as a list for a table's cell, such as '3, 5, edge'."""
    return wording.bare_caps(wording.numbered(hole.border), most, hole.at_edge and is_hole(hole))


def place(wording: Wording, hole: Hole) -> str:
    """Format a hole's deepest point, with enough decimals that the point as written is still in the hole."""
    return wording.point(hole.point, hole.depth_deg)


def listing(wording: Wording, survey: Survey, has_angle: bool = True) -> list[str]:
    """Return the list of holes as lines for a terminal.

    Without `has_angle`, it lists the points farthest from the centres, which are the last to be covered.
    """
    lines = [". ".join(overview(wording, survey)) if has_angle else "The weakest spots at the covering radius:"]
    measured = (measure_name(wording, survey) or "").lower()
    for number, hole in enumerate(survey.holes or survey.weak_spots, 1):
        # Use ASCII minus signs and all coordinates, so that the text can be copied.
        where = wording.point(hole.point, hole.depth_deg, wording.dimension).replace("−", "-")
        parts = [
            depth_phrase(wording, hole, 6).replace("−", "-"),
            f"{measured} {measure(wording, hole, 6)}".replace("−", "-").strip(),
            border(wording, hole, _MOST_IN_A_LINE),
            f"at {where}",
            copies_mark(wording, hole),
        ]
        lines.append(f"  {number}. {', '.join(filter(None, parts))}")
    return lines
