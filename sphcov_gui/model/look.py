"""The display settings that the user has chosen for the views."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum


class Coloring(StrEnum):
    """The ways to colour the sphere: by which caps cover a point, by how many do, or by how far it is inside them."""

    CAP = "cap"
    COUNT = "count"
    CLEARANCE = "clearance"


@dataclass(frozen=True)
class Look:
    """The display settings of the views. Projects save most of the fields.

    In a field's metadata, `range` bounds a number, and `before` is its value in files saved before the field
    existed.
    """

    dark: bool = False
    large: bool = False
    """Use large type and thick lines, for a projector."""
    animate: bool = True
    coloring: Coloring = Coloring.CAP
    verdict: bool = True
    """Show the verdict. False hides it, for teaching: nothing is red, and holes are not marked."""
    labels: bool = True
    grid: bool = False
    map: bool = False
    """In d = 3, show the sphere as an equal-area map."""
    board: bool = False
    """Show the board for inversion in the plane, in place of the caps."""
    crossing: bool = False
    """Mark the angle at which two rims cross."""
    centers: bool = False
    """Mark the image of a cap's centre beside the centre of its disc."""
    axes: bool = False
    """Draw axes with a scale on the image plane."""
    inversion: bool = False
    """Show the sphere, the sphere of inversion and the image plane in one scene."""
    progress: float = field(default=1.0, metadata={"range": (0, 1)})
    """In the inversion view, how far the caps have moved towards their images, from 0 to 1."""
    lamp: bool = field(default=True, metadata={"before": False})
    """In the inversion view in d = 3, lower the plane to below the sphere, and put a lamp at the pole."""
    proof: str = ""
    """For a lesson: which step of the proof that circles stay circles is drawn in the lamp scene."""
    beside: str = ""
    """For a lesson: which view of S³ is shown beside its analogue on S²."""
    whole: bool = field(default=True, metadata={"before": False})
    """In d = 4, show the whole of S³ on the left. False shows a section of it, which is a 2-sphere."""
    linked: bool = True
    """In d = 4, the two views face the same way and turn together."""
    cut_open: bool = field(default=False, metadata={"before": True})
    """In d = 4, cut the caps' images open with a plane. False shows those around the hole uncut."""
    zone: bool = field(default=True, metadata={"before": False})
    """For rotations with a symmetry, the picture of the whole of S³ shows their fundamental zone."""
    euler: bool = False
    """For rotations, show a sheet of Euler sections in place of the image."""
    swell: float = field(default=0.0, metadata={"range": (0, 1)})
    """In the picture of the whole of S³, how far the caps' markers have grown towards their true
    shapes, from 0 to 1.
    """
    section: float = field(default=0.0, metadata={"range": (-1, 1)})
    """How far the section of a higher-dimensional sphere is moved from its default position, from -1 to 1."""
    cut: float = field(default=0.0, metadata={"range": (-1, 1)})
    """How far the cutting plane is raised from its default position, as a fraction of the view's height."""
    tilt: float = field(default=0.0, metadata={"range": (-90, 90)})
    """The angle in degrees by which the cutting plane is tilted towards the viewer."""
    roll: float = field(default=0.0, metadata={"range": (-90, 90)})
    """The angle in degrees by which the cutting plane is tilted to the right."""


DEFAULT_SLICES = {"section": 0.0, "cut": 0.0, "tilt": 0.0, "roll": 0.0}
"""The values of `Look` that put the section and the cutting plane back in their default positions."""
