"""Writes the captions that users read while they step through the algorithm that decides whether caps cover."""

from __future__ import annotations

import numpy as np

from sphcov_gui.engine.holes import Hole
from sphcov_gui.engine.recursion.nodes import Ending, Node
from sphcov_gui.engine.support.ties import nearest_caps
from sphcov_gui.engine.verdict.symmetric import depth_of
from sphcov_gui.model.text import hole_words, symmetry_words, verdict_words
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.words import (
    ball_name,
    count,
    degrees,
    image_name,
    number,
    sentence_case,
    short_name,
    sphere_name,
    whole_name,
)
from sphcov_gui.model.walk.level import Level
from sphcov_gui.model.walk.steps import Stage, Step


def breadcrumbs(level: Level) -> list[str]:
    """Return breadcrumbs, such as ['S² in R³', 'circle: rim of 6'], that show where a recursive algorithm has got to.

    The algorithm decides whether caps cover a sphere, by checking each cap's rim as a sphere of one dimension less.
    `level` is its current state. The list names the original sphere, and then each rim that it has entered.
    """
    wording = _wording(level)
    names, top = [sphere_name(wording.dimension)], level.tree.root
    if top.pieces > 1:
        names[0] += f", piece {top.piece + 1} of {top.pieces}"
    for depth, rim in enumerate(level.node.path, 1):
        name = wording.tag(rim) if wording.is_edge(rim) else f"rim of {wording.labelled(rim)}{wording.copy_suffix(rim)}"
        names.append(f"{short_name(wording.dimension - depth)}: {name}")
    return names


def caption(level: Level) -> str:
    """Return the caption to show while the user steps through the algorithm that decides whether caps cover.

    `level` is the algorithm's state at the current step. The caption says what this step finds, and may say which key
    to press next.
    """
    return f"{statement(level)} {_advice(level)}".rstrip()


def statement(level: Level) -> str:
    """Return sentences that say what is found by one step of the algorithm that decides whether caps cover.

    `level` is the algorithm's state at that step. The text mentions no keys or buttons, so it suits a printed report.
    """
    if level.selected_hole and _is_close_up(level):
        return _close_up(level, level.selected_hole)
    return _WRITERS[level.step.stage](level)


def _is_close_up(level: Level) -> bool:
    return bool(
        level.close_up and level.shows_verdict and level.selected_hole and level.step == Step() and len(level.node.caps)
    )


def _advice(level: Level) -> str:
    """Return a hint on what the user can do next, such as "Press R to zoom out again.", or "" if there is none.

    The user is stepping through the algorithm that decides whether caps cover. `level` is the algorithm's state at the
    current step.
    """
    step, document = level.step, level.tree.document
    if _is_close_up(level):
        return "" if level.covered is None else "Press R to zoom out again."
    if step == Step() and not len(document.caps):
        return "Double-click on it to add one."
    if step == Step() and not document.region:
        return "Step forward to see how inversion decides whether the caps cover it."
    if step.stage is Stage.RIM:
        rim = level.tree.node((*step.path, step.index))
        if rim.ending not in (Ending.GAP, Ending.NO_CAPS) and level.tree.outcome(rim.path) is False:
            return "Step into the rim to find where."
    return ""


def ending(node: Node, wording: Wording) -> str:
    """Return a few words, such as 'inside cap 3', on why a recursive check of coverage stops at one sphere.

    The check treats each cap's rim as a sphere of one dimension less. `node` is one of these spheres. The result is ""
    if the check does not stop there, but goes on to that sphere's own rims.
    """
    if node.ending is Ending.INSIDE_ONE_CAP:
        return f"{'beyond' if node.is_edge(node.ended_by[0]) else 'inside'} {wording.caps(node.ended_by)}"
    if node.ending is Ending.COMPLEMENTARY:
        return f"{wording.caps(node.ended_by, last=' and ')} share a rim"
    if node.ending is Ending.GAP:
        return f"gap of {degrees(gap_degrees(node))}"
    return node.ending.value if node.ending else ""


def gap_degrees(node: Node) -> float:
    """Return the length in degrees of an uncovered arc, on a circle that its caps fail to cover.

    `node` holds the result of checking that circle, including the gap that was found.
    """
    assert node.scan and node.scan.gap
    # If the circle is a cap's rim, these are degrees around that rim, so the user's unit of size does not apply.
    return float(np.degrees(2 * (np.arctan(2 * node.scan.gap.high) - np.arctan(2 * node.scan.gap.low))))


def rim_name(wording: Wording, rim: int) -> str:
    """Return the name of a cap's rim for a sentence, such as 'the rim of cap 36'. `rim` is the cap's ID, from 0.

    The user may ask for only a region of the sphere to be covered. An ID past the last cap's then stands for an edge
    of that region, and gives a name like 'edge 2 of the region'.
    """
    return f"{wording.cap(rim)} of {_piece(wording)}" if wording.is_edge(rim) else f"the rim of {wording.cap(rim)}"


def _piece(wording: Wording) -> str:
    """Return what to call the part of the sphere whose coverage is being checked, when that is not the whole sphere.

    It is 'the region' if the user chose an area to cover, or 'this piece' if that area is checked in several convex
    pieces. It is 'the fundamental zone' if the caps' symmetry makes it enough to check one part.
    """
    if wording.symmetry and not wording.region:
        return "the fundamental zone"
    return "this piece" if wording.region and len(wording.region.convex) > 1 else "the region"


def _within(wording: Wording) -> str:
    """Return a phrase such as ' within the region' if only part of the sphere must be covered, and otherwise ""."""
    return f" within {_piece(wording)}" if wording.region else ""


def _wording(level: Level) -> Wording:
    return level.tree.document.wording


def _others(node: Node, noun: str) -> str:
    """Return a phrase that counts the caps that meet one cap's rim, such as '7 other caps'.

    `node` describes that rim, and `noun` is the word to use for a cap. If only a region of the sphere must be covered,
    the region's edges are counted too, as in '7 other caps and 2 edges'.
    """
    edges = int(node.edges.sum())
    amounts = ((len(node.numbers) - edges, noun), (edges, "edge"))
    return " and ".join(count(amount, name) for amount, name in amounts if amount)


def _caps(level: Level) -> str:
    node, d, wording = level.node, level.node.dimension, _wording(level)
    document = level.tree.document
    caps = document.caps
    if node.path:
        shape = "a circle" if d == 2 else f"a sphere, {short_name(d)}"
        others = "The other caps and edges" if node.edges.any() else "The other caps"
        text = f"{sentence_case(rim_name(wording, node.path[-1]))} is itself {shape}."
        text += f" {others} cut {count(len(node.caps), 'arc' if d == 2 else 'cap')} on it, and"
        text += " whether they cover it is the same problem in one dimension less."
    elif not len(caps):
        return f"{sphere_name(d)}, with no caps yet."
    else:
        subject = verdict_words.orbits_subject(wording, document.orbits, document.has_angle)
        text = f"{subject}. {symmetry_words.what_is_drawn(document)}".strip()
        if wording.region:
            text += " Only the region must be covered, and not the grey part."
            if node.pieces > 1:
                text += " The steps check one convex piece of the region: the one with the chosen hole or weak spot."
    if node.merged:
        text += f" These duplicates are left out: {wording.caps(node.merged, 4)}."
    return f"{text} The left view is a section through the pole, and the right view is its image." if d > 4 else text


def _close_up(level: Level, spot: Hole) -> str:
    wording = _wording(level)
    if level.covered is None:  # the hole dates from before the last edit
        return "Checking…"
    if level.covered:
        around = wording.caps(wording.numbered(spot.border), last=" and ")
        return f"This weak spot is only {wording.size(max(-spot.depth_deg, 0))} inside {around}."
    border = hole_words.border(wording, spot, last=" and ")
    text = f"This hole is {hole_words.depth_phrase(wording, spot)}, and is {border}."
    nearest = nearest_caps(level.node.caps, spot.point)
    if set(nearest) < set(spot.border):  # the verdict's sentence names only the nearest caps
        text += f" Its deepest point is nearest to {wording.caps(wording.numbered(nearest), last=' and ')}."
    return text


def _invert(level: Level) -> str:
    node, d = level.node, level.node.dimension
    ball, holders = ball_name(d), node.numbers[node.images.is_exterior].tolist()
    text = f"Inversion about the pole (stereographic projection) turns the {whole_name(d)}"
    text += f" into {'' if d > 3 else 'a '}{image_name(d)}"
    text += " and each arc into an interval." if d == 2 else f" and each cap into a {ball}."
    if not holders:
        return f"{text} No cap contains the pole."
    outside = "two half-lines" if d == 2 else f"the exterior of a {ball}"
    verb = "contains the pole, so it becomes" if len(holders) == 1 else "contain the pole, so each becomes"
    return f"{text} {sentence_case(_wording(level).covering_caps(holders, 4))} {verb} {outside}."


def _rim(level: Level) -> str:
    wording, rim = _wording(level), level.step.index
    child = level.tree.node((*level.step.path, rim))
    name = sentence_case(rim_name(wording, rim))
    if child.ending is Ending.INSIDE_ONE_CAP:
        if wording.is_edge(child.ended_by[0]):
            return f"{name} lies wholly beyond {rim_name(wording, child.ended_by[0])}, so it need not be covered."
        return f"{name} lies wholly inside {wording.caps(child.ended_by)}, so it is covered."
    if child.ending is Ending.NO_CAPS:
        return f"{name} meets no other cap, so a hole borders the whole of it."
    text = f"{name} meets {_others(child, 'cap' if wording.is_edge(rim) else 'other cap')}."
    covered = level.tree.outcome(child.path)
    if covered is None:
        return f"{text} Checking whether they cover it…"
    if covered:
        return f"{text} It is covered, so no hole touches this rim{_within(wording)}."
    if child.ending is Ending.GAP:
        return f"{text} That leaves a gap of {degrees(gap_degrees(child))} along it, {_beside(wording, child)}."
    return f"{text} Part of it is left uncovered, so a hole touches this rim."


def _beside(wording: Wording, node: Node) -> str:
    ends = list(dict.fromkeys(node.ended_by))
    return f"{'between' if len(ends) > 1 else 'between the ends of'} {wording.caps(ends, last=' and ')}"


def _sweep(level: Level) -> str:
    node, taken = level.node, level.step.index
    scan = node.scan
    assert scan
    if not taken:
        if scan.start >= scan.end:
            return "The half-lines at the two ends overlap, so they already cover the whole line."
        stretch = f"from {number(scan.start, 4)} to {number(scan.end, 4)}"
        return f"Half-lines cover both ends of the line. We scan the rest, {stretch}, from left to right."
    step = scan.steps[taken - 1]
    owner = _wording(level).cap(int(node.numbers[step.row]))
    text = f"The interval of {owner} runs from {number(step.low, 4)} to {number(step.high, 4)}."
    if step.front_after == step.front_before:
        return f"{text} It adds nothing: the line is already covered up to {number(step.front_after, 4)}."
    return f"{text} It starts in the covered part, so the line is now covered up to {number(step.front_after, 4)}."


def _end(level: Level) -> str:
    node, wording, whole = level.node, _wording(level), whole_name(level.node.dimension)
    if node.path:
        covered = f"so {rim_name(wording, node.path[-1])} is covered{_within(wording)}."
    else:
        covered = f"so {_piece(wording) if wording.region else f'the {whole}'} is covered."
        covered += " So are the other pieces, by the same test." * (node.pieces > 1 and bool(level.covered))
    if node.ending is Ending.GAP:
        gap = f"a gap {_beside(wording, node)}, which is an arc of {degrees(gap_degrees(node))} on the circle"
        return f"No interval extends the covered part any farther. There is {gap}."
    if node.ending is Ending.POLE_UNCOVERED:
        return "No cap contains the pole, so the pole itself is uncovered."
    if node.ending is Ending.NO_CAPS:
        return f"There are no caps on this {whole}, so any point of it is uncovered."
    if node.ending is Ending.INSIDE_ONE_CAP:
        return f"{sentence_case(wording.covering_caps(node.ended_by))} contains this whole {whole}, {covered}"
    if node.ending is Ending.COMPLEMENTARY:
        return f"{sentence_case(wording.caps(node.ended_by, last=' and '))} share a rim from opposite sides, {covered}"
    if node.ending is Ending.NO_GAP:
        return f"The scan has reached the half-line on the right without finding a gap, {covered}"
    by = "other caps, or lie beyond an edge" if wording.region else "other caps"
    return f"All {len(node.caps):,} rims are covered by {by}. A hole would leave part of a rim uncovered, {covered}"


def _lift(level: Level) -> str:
    node, wording, rims = level.node, _wording(level), level.step.path[level.step.index :]
    if not rims and node.ending is Ending.GAP:
        return "Take the middle of the gap and invert it back. It is a point of the circle that lies in no arc."
    if not rims:
        return f"Take the pole. It is a point of this {whole_name(node.dimension)} that lies in no cap."
    return (
        f"Take the point back up to {rim_name(wording, rims[0])}. On {short_name(node.dimension)}"
        f" it lies on the rim{'s' * (len(rims) > 1)} of {wording.caps(rims, last=' and ')}, and in no other cap."
    )


def _point(level: Level) -> str:
    caps, point, wording = level.tree.document.caps, level.point, _wording(level)
    if point is None or not len(caps):
        return "With no caps, every point is uncovered."
    document = level.tree.document
    depth = float(np.degrees(depth_of(document.orbits, document.symmetry, point)))
    every = (
        "every image of every cap" if document.symmetry else f"all {len(caps):,} caps" if len(caps) > 1 else "the cap"
    )
    of = "the region" if wording.region else sphere_name(caps.dimension)
    return (
        f"Move the point off the rims, into the hole. This point of {of} lies outside"
        f" {every}: the nearest rim is {wording.size(depth)} away."
    )


_WRITERS = {
    Stage.CAPS: _caps,
    Stage.INVERT: _invert,
    Stage.RIM: _rim,
    Stage.SCAN: _sweep,
    Stage.END: _end,
    Stage.LIFT: _lift,
    Stage.POINT: _point,
}
