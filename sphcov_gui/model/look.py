"""How the views are drawn, as the user has chosen."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum


class Coloring(StrEnum):
    CAP = "cap"
    COUNT = "count"
    CLEARANCE = "clearance"


@dataclass(frozen=True)
class Look:
    dark: bool = False
    large: bool = False
    """Large type and thick lines, for a projector."""
    animate: bool = True
    coloring: Coloring = Coloring.CAP
    verdict: bool = True
    """False keeps the answer out of the views, for a lesson: no red, and no marks on holes."""
    labels: bool = True
    grid: bool = False
    crossing: bool = False
    """Mark the angle at which two rims cross."""
    centers: bool = False
    """Mark the image of a cap's centre beside the centre of its disc."""
    inversion: bool = False
    """Show the sphere, the sphere of inversion and the image plane in one scene."""
    progress: float = 1.0
    """In that scene, how far the caps have travelled to their images, from 0 to 1."""
    section: float = 0.0
    """How far the section of a higher sphere is swept from its subject, from -1 to 1."""
