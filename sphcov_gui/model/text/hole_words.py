"""Text that describes holes (areas that no cap covers), for the window, the report and the command line."""

from __future__ import annotations

from sphcov_gui.engine.holes import Hole, Survey
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.words import count, percent

_MOST_IN_A_LINE = 20
_DEPTH_DECIMALS = 11  # further decimals of a depth in degrees are rounding error


class PartlyKnownHole(Hole):
    """An uncovered area of the sphere, of which only one point has been found so far.

    It records which caps are nearest to that point, and how far away they are. The whole area may reach farther from
    the caps, and more caps may border it.
    """


def overview(wording: Wording, survey: Survey) -> tuple[str, str]:
    """Return a heading for a list of the sphere's uncovered areas, and a sentence or two to go under the heading.

    The sentences say whether the list is complete and, if known, how much of the sphere is uncovered.
    """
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
    """Return how many copies of an uncovered area the caps' symmetry group generates, including the area itself.

    Return None if that is unknown. If the sphere's points are quaternions that stand for rotations, the copies at q and
    −q count as one.
    """
    halved = wording.terms.rotation and wording.symmetry and not hole.own_antipode
    return max(hole.copies // 2, 1) if halved and hole.copies else hole.copies


def total(wording: Wording, survey: Survey) -> int:
    """Return how many uncovered areas `survey` found. If the caps are symmetric, every copy of an area counts."""
    return sum(copies(wording, hole) or 1 for hole in survey.holes)


def copies_mark(wording: Wording, hole: Hole) -> str:
    """Return a mark such as '×24' that counts the copies of an uncovered area under the caps' symmetry group.

    Return "" if there is only one copy.
    """
    return f"×{many:,}" if (many := copies(wording, hole) or 1) > 1 else ""


def depth_of(wording: Wording, hole: Hole, digits: int = 3) -> str:
    """Format the depth of an uncovered area: the greatest distance from any of its points to the nearest cap.

    `hole` may also be a point that is only just covered. The result is then how far the caps could shrink before that
    point is uncovered.
    """
    return wording.size(round(abs(hole.depth_deg), _DEPTH_DECIMALS), digits)


def depth_phrase(wording: Wording, hole: Hole, digits: int = 3) -> str:
    """Return a phrase for how far an uncovered area reaches from the nearest cap, such as '0.02° deep'.

    `hole` may also be a point that is only just covered. The phrase then says how far the caps could shrink before that
    point is uncovered, as in '0.6° to spare'.
    """
    is_bound = isinstance(hole, PartlyKnownHole)
    size = wording.at_least(abs(hole.depth_deg), digits) if is_bound else depth_of(wording, hole, digits)
    return f"{size} {'deep' if is_hole(hole) else 'to spare'}"


def is_hole(spot: Hole) -> bool:
    """Whether `spot` is really an uncovered area. Despite its name, a `Hole` may also be a barely covered point."""
    return spot.depth_deg > 0


def measure_name(wording: Wording, survey: Survey) -> str | None:
    """Return "Length" or "Area" as the column title for the sizes of holes (uncovered parts of a circle or sphere).

    Return None if there are no holes, or in higher dimensions, where holes are not measured.
    """
    return {2: "Length", 3: "Area"}.get(wording.dimension) if survey.holes else None


def measure(wording: Wording, hole: Hole, digits: int = 3) -> str:
    return wording.area(hole.area, digits) if is_hole(hole) and hole.area is not None else ""


def border(wording: Wording, hole: Hole, most: int = 8, last: str = ", ") -> str:
    """Return a phrase that names the caps around an uncovered area or a barely covered point.

    The phrase is like 'bordered by caps 3, 5' for an area, and 'held by caps 3, 5' for a point. At most `most` caps are
    named, and `last` is the separator before the final name.
    """
    caps = wording.caps(wording.numbered(hole.border), most, last, hole.at_edge and is_hole(hole))
    if isinstance(hole, PartlyKnownHole):
        return f"beyond {caps}"
    return f"{'bordered' if is_hole(hole) else 'held'} by {caps}"


def bare_border(wording: Wording, hole: Hole, most: int = _MOST_IN_A_LINE) -> str:
    """Return a short list of the caps around an uncovered area, such as '3, 5', for a cell of a table.

    At most `most` caps are named. If only a region of the sphere must be covered, and the area reaches that region's
    boundary, the list ends with 'edge'.
    """
    return wording.bare_caps(wording.numbered(hole.border), most, hole.at_edge and is_hole(hole))


def place(wording: Wording, hole: Hole) -> str:
    """Format the point of an uncovered area that is farthest from all caps.

    There are enough decimals that the rounded point still lies in the area.
    """
    return wording.point(hole.point, hole.depth_deg)


def listing(wording: Wording, survey: Survey, has_angle: bool = True) -> list[str]:
    """Return lines for a terminal that list the sphere's uncovered areas.

    If there are none, the lines list the points where such areas would first open if the caps shrank. `has_angle` is
    False if the user gave only the caps' centres, and no angular radius.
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
