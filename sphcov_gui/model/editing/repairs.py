"""Commands that close holes by growing, adding or moving caps. Each also describes to the user what it did."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine import Constellation, Monitor, repair
from sphcov_gui.engine.constellation import Floats, Ints, angle_between
from sphcov_gui.engine.holes import Hole
from sphcov_gui.model.document import Document
from sphcov_gui.model.text.words import count

_ALL_DIGITS = 9  # enough to show an angle that a repair has rounded
_ROUNDING = 1e-13  # the error in degrees of converting to radians and back


@dataclass(frozen=True)
class Repair:
    document: Document
    name: str
    """A short name for an edit that covers a gap between the caps, such as "grow all caps".

    The Edit menu shows the name after the word "Undo".
    """
    account: str


def grow_all(document: Document, monitor: Monitor) -> Repair:
    grown = document.with_caps(
        repair.grow_all(document.orbits, monitor, region=document.region, symmetry=document.symmetry)
    )
    which = f"all {len(document.orbits):,} caps" if len(document.orbits) > 1 else "the cap"
    return Repair(grown, "grow all caps", f"Grew {which} {_growth(document, grown)}.")


def grow_border(document: Document, hole: Hole, monitor: Monitor) -> Repair:
    grown = document.with_caps(
        repair.grow_border(
            document.orbits, _by_orbit(document, hole), monitor, region=document.region, symmetry=document.symmetry
        )
    )
    which = document.wording.caps(_wider(document, grown).tolist(), last=" and ")
    return Repair(grown, "grow the bordering caps", f"Grew {which} {_growth(document, grown)}.")


def add_at_deepest(document: Document, hole: Hole, monitor: Monitor) -> Repair:
    monitor.check()
    larger = with_cap_at(document, hole.point)
    account = f"Added cap {len(larger)}, of {_last_size(larger)}, at the deepest point of the hole."
    return Repair(larger, "add a cap at the deepest point", account)


def _target(document: Document) -> str:
    return "all rotations" if document.terms.rotation and not document.region else f"the {document.wording.whole}"


def add_until_covered(document: Document, monitor: Monitor) -> Repair:
    larger = _with_added(
        document, repair.add_until_covered(document.orbits, monitor, region=document.region, symmetry=document.symmetry)
    )
    added = len(larger) - len(document)
    which = f"cap {len(larger)}" if added == 1 else f"{count(added, 'cap')}, numbered from {len(document) + 1}"
    account = f"Added {which}, of {_last_size(larger)}, to cover {_target(document)}."
    return Repair(larger, "add caps until covered", account)


def move_until_covered(document: Document, monitor: Monitor) -> Repair:
    caps = document.orbits
    moved = repair.move_until_covered(caps, monitor, region=document.region, symmetry=document.symmetry)
    farthest = document.wording.size(float(np.degrees(angle_between(moved.centers, caps.centers).max())), 3)
    account = f"Moved the caps by at most {farthest}, to cover {_target(document)}. None was added or resized."
    return Repair(document.with_caps(moved), "move caps until covered", account)


def with_cap_at(document: Document, point: Floats) -> Document:
    """Return the caps with one more cap, centred on `point`. The new cap's size is typical of the others."""
    return _with_added(document, repair.add_cap(document.orbits, point, symmetry=document.symmetry))


def _by_orbit(document: Document, hole: Hole) -> Hole:
    """Return `hole`, an uncovered area, with its list of surrounding caps changed to name only original caps.

    A symmetry group may have made copies of the caps in `document`. Each copy in the list is replaced by its original.
    """
    if document.copies is None:
        return hole
    # These are indices in `document.orbits`.
    rows = {row for row, _ in hole.border_images} or set(document.copies.rows[list(hole.border)].tolist())
    return replace(hole, border=tuple(sorted(rows)))


def _with_added(document: Document, caps: Constellation) -> Document:
    """Return `document` with new caps appended. `caps` lists the document's enabled caps, and then the new ones."""
    # Copy the degrees of an equally large old cap, since converting from radians could change the last digit.
    alike = document.orbit_numbers[document.orbits.angles == caps.angles[-1]]
    if not len(alike):
        return document.with_caps(caps)
    return document.added(caps.centers[len(document.orbits) :], document.degrees[alike[0]])


def _growth(before: Document, after: Document) -> str:
    size, angles = before.wording.size, after.degrees[_wider(before, after)]
    to = f", to {size(angles[0], _ALL_DIGITS)}" if len(angles) and np.ptp(angles) == 0 else ""
    return f"by {size(float((after.degrees - before.degrees).max()), 4)}{to}"


def _wider(before: Document, after: Document) -> Ints:
    return np.flatnonzero(after.degrees > before.degrees + _ROUNDING)


def _last_size(document: Document) -> str:
    return document.wording.size(document.degrees[-1], _ALL_DIGITS)
