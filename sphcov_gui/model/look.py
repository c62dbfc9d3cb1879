"""The user's settings for how the sphere and its caps are drawn."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum


class Coloring(StrEnum):
    """The ways to colour a point of the sphere: by which caps cover it, by how many do, or by distance to a rim."""

    CAP = "cap"
    COUNT = "count"
    CLEARANCE = "clearance"


@dataclass(frozen=True)
class Look:
    """The user's settings for how the sphere and its caps are drawn. Most are saved in project files.

    In a field's metadata, `range` gives the limits of a number. `before` gives the value to assume when an old file
    lacks the field.
    """

    dark: bool = False
    large: bool = False
    """Whether to draw with large type and thick lines, for a projector."""
    animate: bool = True
    coloring: Coloring = Coloring.CAP
    verdict: bool = True
    """Whether to reveal if the caps cover. A teacher can turn this off, and then no holes are coloured or marked."""
    labels: bool = True
    grid: bool = False
    map: bool = False
    """Whether to draw the ordinary sphere S² as a flat equal-area map."""
    board: bool = False
    """Whether the sphere is replaced by a canvas where the user draws shapes and sees them inverted in a circle."""
    crossing: bool = False
    """Whether to mark the angle at which two caps' rims cross, to show that stereographic projection keeps angles."""
    centers: bool = False
    """Whether to mark two points in each disc that a cap becomes under stereographic projection.

    One is the projected centre of the cap, and the other is the centre of the disc. This shows that they differ.
    """
    axes: bool = False
    """Whether to draw coordinate axes on the plane onto which the sphere is stereographically projected."""
    # The projection is shown as an inversion, with its sphere of inversion.
    inversion: bool = False
    """Whether to illustrate stereographic projection, by drawing the sphere together with the projection plane."""
    progress: float = field(default=1.0, metadata={"range": (0, 1)})
    """How far an animation of stereographic projection has run, from 0 (the sphere) to 1 (its flat image)."""
    lamp: bool = field(default=True, metadata={"before": False})
    """Whether to illustrate stereographic projection of S² by shadows.

    A lamp sits at the centre of projection, and casts the caps' shadows on a floor below the sphere.
    """
    proof: str = ""
    """A lesson proves that stereographic projection maps circles to circles. This names the proof step to draw.

    An example is "cone". The value is "" outside that proof.
    """
    beside: str = ""
    """The method of drawing that a tutorial shows on S² and S³ side by side, as an analogy. "" means none.

    "section" draws a slice of each sphere. "whole" maps S² into a disc and S³ into a ball. "cut" cuts through the
    stereographic projection of each sphere.
    """
    whole: bool = field(default=True, metadata={"before": False})
    """For caps on S³, True maps the whole of S³ into a 3D ball for drawing, and False draws a 2D slice of S³."""
    linked: bool = True
    """S³ is drawn in two views, one of which is its stereographic projection. True makes them rotate together."""
    cut_open: bool = field(default=False, metadata={"before": True})
    """Stereographic projection turns caps on S³ into solid balls. True slices them with a plane, to show the gaps."""
    zone: bool = field(default=True, metadata={"before": False})
    """Whether to draw only one fundamental domain of the caps' symmetry group, and not all of S³.

    This applies when the cap centres are unit quaternions that stand for 3D rotations.
    """
    euler: bool = False
    """If the cap centres stand for 3D rotations, whether to show plots whose axes are Euler angles.

    Each point of a plot is coloured by its distance to the nearest centre.
    """
    swell: float = field(default=0.0, metadata={"range": (0, 1)})
    """How large to draw each cap in a 3D map of all of S³, from 0 (a small marker at its centre) to 1 (true size)."""
    section: float = field(default=0.0, metadata={"range": (-1, 1)})
    """The position of the slider that chooses which 2D slice of a high-dimensional sphere is drawn.

    The slider moves the slice at right angles to itself, as a CT scanner steps through a body. 0 gives the default
    slice, and -1 and 1 give the largest moves in the two opposite directions.
    """
    cut: float = field(default=0.0, metadata={"range": (-1, 1)})
    """Caps on S³ are drawn as 3D balls, cut open by a clipping plane. This moves the plane along its normal.

    0 is the default position, and -1 and 1 are near the edges of the scene.
    """
    tilt: float = field(default=0.0, metadata={"range": (-90, 90)})
    """The tilt, in degrees, of the clipping plane that cuts open the 3D picture of the caps on S³.

    At 0 the plane lies like a table top. A positive tilt raises its far edge.
    """
    roll: float = field(default=0.0, metadata={"range": (-90, 90)})
    """Caps on S³ are drawn as 3D balls, cut open by a clipping plane. This tips the plane sideways, in degrees.

    At 0 the plane lies like a table top. A positive angle lowers its right side.
    """


DEFAULT_SLICES = {"section": 0.0, "cut": 0.0, "tilt": 0.0, "roll": 0.0}
"""The display settings that put every cross-section of a high-dimensional sphere back in its default place.

"section" shifts a 2D slice of the sphere. The other keys shift and turn the clipping plane of a 3D cutaway drawing.
"""
