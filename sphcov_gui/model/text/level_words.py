"""The text beside the small pictures that show every level of one path through the recursion."""

from __future__ import annotations

from sphcov_gui.engine.recursion.nodes import Ending
from sphcov_gui.model.text import captions, words
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.walk.path import PathLevel


def names(level: PathLevel) -> tuple[str, str]:
    """Return the names of a level's sphere and of its image, such as S² and plane."""
    dimension = level.node.dimension
    return words.short_name(dimension), words.image_name(dimension)


def is_section(level: PathLevel) -> bool:
    """Return whether the level has too many dimensions to be drawn whole."""
    return level.node.dimension > 4


def arrow_label(number: int, wording: Wording) -> str:
    """Return the label of the arrow from one level of the recursion down into a cap's rim, such as 'rim of 36'."""
    return wording.tag(number) if wording.is_edge(number) else f"rim of {wording.tag(number)}"


def explanation(level: PathLevel, leaf: PathLevel, wording: Wording) -> str:
    """Return one or two sentences on what a level of the recursion adds to the verdict.

    `leaf` is the lowest level on the same path through the recursion.
    """
    node = level.node
    if level.child is None:
        return "1. Start here. " * bool(node.path and level.is_uncovered_point) + _at_the_leaf(level, wording)
    rim = words.sentence_case(captions.rim_name(wording, level.child.path[-1]))
    below = "circle" if node.dimension == 3 else words.short_name(node.dimension - 1)
    if level.is_uncovered_point:
        # The point travels upwards, so the sentences are numbered from the last level.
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
