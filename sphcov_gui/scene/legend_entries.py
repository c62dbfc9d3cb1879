"""The items that can appear in the legend under a view, such as red for "uncovered".

`kinds.py` says which items each kind of view has.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class LegendEntry:
    """One item of the legend under a view: the name of a symbol, the text beside the symbol, and a tooltip."""

    symbol: str
    text: str
    tip: str


HOLE = LegendEntry(
    "red", "uncovered", "Red is what no cap covers. A hole that is too small to see has a red ring round it."
)
HATCHED = LegendEntry(
    "hatched", "exterior of a disc", "A cap that contains the pole inverts to the exterior of a disc, which is hatched."
)
HALF_PLANE = LegendEntry("hatched", "half-plane", "A cap whose rim passes through the pole inverts to a half-plane.")
BEAD = LegendEntry(
    "bead",
    "centre of a cap",
    "A bead marks the centre of a cap, which is larger. Swell grows it to the cap's true shape.",
)
BALL = LegendEntry(
    "bead", "image of a cap", "Inversion turns a cap of S³ into a ball. Balls that enclose a hole are cut open."
)
OTHER_BALL = LegendEntry(
    "small bead",
    "centre of another ball",
    "More balls fill the space all round. Beads mark the nearest, and Cut open shows what they cover.",
)
ROTATION = LegendEntry(
    "bead",
    "rotation",
    "A rotation lies in the direction of its axis, and farther from the middle the larger its angle.",
)
POLE = LegendEntry("pole", "pole", "The sphere is inverted about this point, whose own image is at infinity.")
GREY = LegendEntry("grey", "outside the region", "Only the region must be covered. What lies outside it is grey.")
CAP = LegendEntry("disc", "cap", "A cap has the same number and colour in every view. Its edge is called its rim.")
DISC = LegendEntry("disc", "image of a cap", "Inversion turns a cap into a disc, unless the cap contains the pole.")
