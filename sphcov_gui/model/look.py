"""The display settings that the user has chosen for the views."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum


class Coloring(StrEnum):
    """The ways to colour a point of the sphere: by which caps cover it, by how many do, or by how deep inside it is."""

    CAP = "cap"
    COUNT = "count"
    CLEARANCE = "clearance"


@dataclass(frozen=True)
class Look:
    """The display settings of the views. Most of them are saved in project files.

    A field's metadata may have two keys. `range` gives the limits of a number. `before` gives the value to assume for a
    file that is older than the field.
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
    """Whether the window shows the drawing board for inversion in a circle, in place of the sphere and its caps."""
    crossing: bool = False
    """Whether to mark the angle at which two caps' rims cross, to show that stereographic projection keeps angles."""
    centers: bool = False
    """Whether to mark two points in each disc that a cap becomes under stereographic projection.

    One is the projected centre of the cap, and the other is the centre of the disc. This shows that they differ.
    """
    axes: bool = False
    """Whether to draw coordinate axes on the plane onto which the sphere is stereographically projected."""
    inversion: bool = False
    """Whether to draw the sphere together with the plane to which inversion maps it, to show how that map works."""
    progress: float = field(default=1.0, metadata={"range": (0, 1)})
    """The progress, from 0 to 1, of the animation in which inversion flattens the sphere and its caps."""
    lamp: bool = field(default=True, metadata={"before": False})
    """Whether to illustrate stereographic projection of S² by shadows.

    A lamp sits at the centre of projection, and casts the caps' shadows on a floor below the sphere.
    """
    proof: str = ""
    """Which step to draw of a lesson's proof that stereographic projection maps circles to circles, or "" for none."""
    beside: str = ""
    """For lessons that explain a picture of S³ by showing the same kind of picture of the ordinary sphere beside it.

    The value names the kind of picture, such as "section" for a cross-section. It is "" when no such pair is shown.
    """
    whole: bool = field(default=True, metadata={"before": False})
    """For caps on S³, True maps the whole of S³ into a 3D ball for drawing, and False draws a 2D slice of S³."""
    linked: bool = True
    """For caps on S³, whether the view of the sphere and the view of its image under inversion rotate together."""
    cut_open: bool = field(default=False, metadata={"before": True})
    """Whether to draw caps on S³ in a cutaway view. Inversion maps them to solid balls, which a plane then cuts open.

    If False, the balls around the selected hole are drawn uncut.
    """
    zone: bool = field(default=True, metadata={"before": False})
    """For cap centres that are 3D rotations with a symmetry group, whether to draw only its fundamental zone in S³."""
    euler: bool = False
    """For cap centres that are 3D rotations, whether to plot how well they cover on slices of Euler-angle space.

    These plots replace the view of the sphere's image under inversion.
    """
    swell: float = field(default=0.0, metadata={"range": (0, 1)})
    """The size at which caps on S³ are drawn, from 0 (a small marker at each centre) to 1 (the true shape).

    It applies to the picture that maps all of S³ into a 3D ball.
    """
    section: float = field(default=0.0, metadata={"range": (-1, 1)})
    """A high-dimensional sphere is drawn as a slice. This moves the slice from its default position, by -1 to 1."""
    cut: float = field(default=0.0, metadata={"range": (-1, 1)})
    """The height of the plane that cuts open the picture of caps on S³, which inversion maps to balls in 3-space.

    It is measured from the plane's default position, as a fraction of the radius of the space in view.
    """
    tilt: float = field(default=0.0, metadata={"range": (-90, 90)})
    """Degrees of tilt towards the viewer, for the plane that cuts open the 3D balls which depict caps on S³."""
    roll: float = field(default=0.0, metadata={"range": (-90, 90)})
    """Degrees of tilt to the right, for the plane that cuts open the 3D balls which depict caps on S³."""


DEFAULT_SLICES = {"section": 0.0, "cut": 0.0, "tilt": 0.0, "roll": 0.0}
"""The default position and tilt of the cross-sections by which high-dimensional spheres are drawn."""
