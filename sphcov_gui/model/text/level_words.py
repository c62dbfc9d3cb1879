"""Captions for a row of small pictures: a sphere, one cap's rim on that sphere, a rim on that rim, and so on.

The pictures explain how coverage is decided recursively, by checking each rim as a sphere of one dimension less.
"""

from __future__ import annotations

from sphcov_gui.engine.recursion.nodes import Ending
from sphcov_gui.model.text import captions, words
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.walk.path import PathLevel


def names(level: PathLevel) -> tuple[str, str]:
    """Return the names of a sphere and of its image under stereographic projection, such as 'S²' and 'plane'.

    `level` describes the sphere.
    """
    dimension = level.node.dimension
    return words.short_name(dimension), words.image_name(dimension)


def is_section(level: PathLevel) -> bool:
    """Return whether the sphere that `level` describes is S⁴ or higher, so that only a slice of it can be drawn."""
    return level.node.dimension > 4


def arrow_label(number: int, wording: Wording) -> str:
    """Return text such as 'rim of 36', to label an arrow from a picture of a sphere to a picture of one cap's rim.

    `number` identifies the cap, counting from 0.
    """
    return wording.tag(number) if wording.is_edge(number) else f"rim of {wording.tag(number)}"


def explanation(level: PathLevel, leaf: PathLevel, wording: Wording) -> str:
    """Return a sentence or two on what one sphere contributes to a recursive check of whether caps cover.

    The check goes from a sphere to one cap's rim, then to a rim on that rim, and so on. Each rim is itself a sphere.
    `level` is the sphere to explain, and `leaf` is the last sphere in this chain.
    """
    node = level.node
    if level.child is None:
        return "1. Start here. " * bool(node.path and level.is_uncovered_point) + _at_the_leaf(level, wording)
    rim = words.sentence_case(captions.rim_name(wording, level.child.path[-1]))
    below = "circle" if node.dimension == 3 else words.short_name(node.dimension - 1)
    if level.is_uncovered_point:
        # The uncovered point is carried from the last sphere to the first, so the sentences are numbered that way.
        number, here = len(leaf.node.path) - len(node.path) + 1, words.short_name(node.dimension)
        where = "inside no cap" if node.path else "on the edge of a hole"
        return (
            f"{number}. {rim} is the {below} of step {number - 1}. So the red point lies on this {here} too, {where}."
        )
    if level.covered:
        return f"{rim} is the {below} of the next level. Other caps cover it, and every other rim too."
    if leaf.covered:
        return f"{rim} is the {below} of the next level. Other caps cover it, but another rim fails."
    return f"{rim} is the {below} of the next level."


def _at_the_leaf(level: PathLevel, wording: Wording) -> str:
    node, whole = level.node, words.whole_name(level.node.dimension)
    match node.ending:
        case Ending.GAP:
            ends = list(dict.fromkeys(node.ended_by))
            between = f"between {'' if len(ends) > 1 else 'the ends of '}{wording.caps(ends, last=' and ')}"
            return f"The line has a gap {between}. Its midpoint, in red, inverts back to the circle."
        case Ending.NO_GAP:
            return "The intervals leave no gap on the line, so the arcs cover the circle."
        case Ending.POLE_UNCOVERED:
            return f"No cap of this {whole} contains the pole, so the pole is uncovered. It has no image."
        case Ending.NO_CAPS:
            return f"There is no cap on this {whole}, so any point of it is uncovered."
        case Ending.INSIDE_ONE_CAP:
            return f"This whole {whole} lies {captions.ending(node, wording)}."
        case Ending.COMPLEMENTARY:
            return f"{words.sentence_case(captions.ending(node, wording))} from opposite sides, and cover this {whole}."
    return "The levels below this one are not shown."
