"""How the views are drawn, as the user has chosen."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum


class Coloring(StrEnum):
    """What the colour of a point shows: its caps, how many they are, or how far it is inside them."""

    CAP = "cap"
    COUNT = "count"
    CLEARANCE = "clearance"


@dataclass(frozen=True)
class Look:
    """A project saves each field. In its metadata, `range` bounds a number and `before` is for files that lack it."""

    dark: bool = False
    large: bool = False
    """Large type and thick lines, for a projector."""
    animate: bool = True
    coloring: Coloring = Coloring.CAP
    verdict: bool = True
    """False hides the answer, for teaching: there is no red, and holes are not marked."""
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
    """In that scene, how far the caps have travelled to their images, from 0 to 1."""
    lamp: bool = field(default=True, metadata={"before": False})
    """In that scene, in d = 3, lower the plane under the sphere, with a lamp at the pole."""
    proof: str = ""
    """For a lesson: which step of the proof that circles stay circles is drawn in the lamp scene."""
    beside: str = ""
    """For a lesson: which view of S³ is shown beside its analogue on S²."""
    whole: bool = field(default=True, metadata={"before": False})
    """In d = 4, show the whole of S³ on the left. False shows a 2-sphere section."""
    linked: bool = True
    """In d = 4, the two views face the same way and turn together."""
    cut_open: bool = field(default=False, metadata={"before": True})
    """In d = 4, cut the balls open with a plane. False shows those round the hole whole."""
    zone: bool = field(default=True, metadata={"before": False})
    """For rotations with a symmetry, the picture of the whole of S³ shows their fundamental zone."""
    euler: bool = False
    """For rotations, show a sheet of Euler sections in place of the image."""
    swell: float = field(default=0.0, metadata={"range": (0, 1)})
    """In the whole of S³, how far the beads have grown towards the caps' true shapes."""
    section: float = field(default=0.0, metadata={"range": (-1, 1)})
    """How far the section of a higher sphere is swept from its subject."""
    cut: float = field(default=0.0, metadata={"range": (-1, 1)})
    """How far the plane that cuts the balls open is raised from where it opens: 1 is the height of the view."""
    tilt: float = field(default=0.0, metadata={"range": (-90, 90)})
    """Degrees by which that plane is tipped towards the viewer."""
    roll: float = field(default=0.0, metadata={"range": (-90, 90)})
    """Degrees by which it is tipped to the right."""


CENTERED = {"section": 0.0, "cut": 0.0, "tilt": 0.0, "roll": 0.0}
"""The changes to a `Look` that put the section and the cutting plane back through their subject."""
