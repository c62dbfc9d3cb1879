"""Inspecting one point of the sphere: which caps contain it, and how far it is from their rims."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine.constellation import TOLERANCE, Constellation, Floats, Ints
from sphcov_gui.engine.support import ties
from sphcov_gui.engine.symmetry import images
from sphcov_gui.model.document import Document
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.words import count

_MOST_OUTSIDE = 12
_ALSO_WITHIN = 0.5  # symmetric copies are listed up to this many cap angles beyond the nearest rim
_ON_RIM = float(np.degrees(2 * TOLERANCE))  # the covering algorithm grows the caps by TOLERANCE


@dataclass(frozen=True, eq=False)
class Probe:
    numbers: Ints
    """The user has picked a point to inspect. These are the IDs of the caps that contain it or lie near it.

    The cap whose rim is nearest to the point comes first.
    """
    clearances_deg: Floats
    """The angles in degrees from a point that the user is inspecting to nearby caps' rims, positive outside a cap."""
    wording: Wording
    outside_region: bool

    @classmethod
    def at(cls, document: Document, point: Floats) -> Probe:
        caps, numbers = _caps_around(document, point)
        radians = caps.clearances(point)
        clearances, rows = np.degrees(radians), ties.ascending(np.abs(radians))
        outside = clearances[rows] > _ON_RIM
        rows = rows[~outside | (np.cumsum(outside) <= _MOST_OUTSIDE)]
        outside_region = document.region is not None and not document.region.contains(point, 2 * TOLERANCE)
        return cls(numbers[rows], clearances[rows], document.wording, outside_region)

    @property
    def holders(self) -> Ints:
        """The sorted IDs of the caps whose interior contains the point that the user is inspecting."""
        return np.sort(self.numbers[self.clearances_deg < -_ON_RIM])

    @property
    def rims(self) -> Ints:
        """The IDs of the caps whose rims pass through the point that the user is inspecting, up to rounding."""
        return np.sort(self.numbers[np.abs(self.clearances_deg) <= _ON_RIM])

    def side(self, row: int) -> str:
        clearance = self.clearances_deg[row]
        return "on the rim" if abs(clearance) <= _ON_RIM else "outside" if clearance > 0 else "inside"

    @property
    def headline(self) -> str:
        if len(self.holders):
            text = f"Covered by {count(len(self.holders), 'cap')}"
        else:
            text = "On a rim" if len(self.rims) else "Not covered"
        return f"{text}, outside the region" if self.outside_region else text

    @property
    def detail(self) -> str:
        if not len(self.numbers):
            return "There are no caps."
        wording, holders, rims = self.wording, self.holders, self.rims
        text = f"It is inside {wording.caps(holders, last=' and ') if len(holders) else 'no cap'}."
        if len(rims):
            return f"{text} It lies on the rim{'s' * (len(rims) > 1)} of {wording.caps(rims, last=' and ')}."
        distance = wording.size(abs(self.clearances_deg[0]), 6)
        distance += " of rotation" * bool(wording.terms.rotation)
        return f"{text} The nearest rim, of {wording.cap(self.numbers[0])}, is {distance} away."


def _caps_around(document: Document, point: Floats) -> tuple[Constellation, Ints]:
    """Return some caps and their IDs, including the cap nearest to `point` and every cap that contains `point`.

    Copies of the caps under a symmetry group count too, even if they are not drawn.
    """
    symmetry, orbits = document.symmetry, document.orbits
    if symmetry is None or document.draws_all:
        return document.caps, document.numbers
    growth = max(symmetry.depth(orbits, point), 0) + _ALSO_WITHIN * float(orbits.angles.min()) + 2 * TOLERANCE
    found = images.numbers_near(
        symmetry.matrices, orbits, [images.point_piece(point)], growth, len(orbits) * symmetry.order
    )
    near = images.numbered_images(symmetry.matrices, orbits, found)
    return near.caps, document.orbit_numbers[near.rows] + near.elements * len(document)
