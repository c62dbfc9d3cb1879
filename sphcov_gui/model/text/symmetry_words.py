"""Names for symmetry groups, and notes on what a symmetry means for a verdict and for the pictures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats.symmetry import default_side
from sphcov_gui.model.text import words

if TYPE_CHECKING:
    from sphcov_gui.model.document import Document


def usual_side(document: Document) -> str:
    """Return the side, "left" or "right", on which a group multiplies these rotations unless the user changes it."""
    return (document.symmetry and document.symmetry.side) or default_side(document.terms)


def short_name(symmetry: Symmetry | None) -> str:
    """Return a group's name for a table or a button, such as 'O on the right', 'm-3m' or 'antipodes'.

    The name is "" if there is no group, or if it only identifies the quaternions q and −q, as all rotations do.
    """
    if symmetry is None or symmetry.is_antipodal:
        return "antipodes" if symmetry and not symmetry.side else ""
    return words.clipped(symmetry.name, 40) + (f" on the {symmetry.side}" if symmetry.side else "")


def name(symmetry: Symmetry | None) -> str:
    """Return a group's name for a sentence, such as 'symmetry O on the right', 'antipodes' or 'no symmetry'."""
    if symmetry is None or not (group := short_name(symmetry)):
        return "no symmetry"
    return group if symmetry.is_antipodal else f"symmetry {group}"


def with_group(document: Document) -> str:
    """Return a clause such as ', with symmetry O on the right' or ', with antipodes', or "" if there is no group."""
    return f", with {name(document.symmetry)}" if short_name(document.symmetry) else ""


def setting(document: Document) -> str:
    """Return what a verdict's numbers assume, such as 'angles of rotation, with symmetry O on the right', or ""."""
    return ("angles of rotation" * bool(document.terms.rotation) + with_group(document)).removeprefix(", ")


def what_is_drawn(document: Document) -> str:
    """Return a sentence for the user if the views show only some of the caps' symmetric images, or else ""."""
    if document.draws_all or document.symmetry is None:
        return ""
    if document.copies and document.copies.is_thinned:
        return "The caps have too many images to draw, so the pictures may show false holes. The verdict uses them all."
    if document.region:
        return "Only the images near the region are drawn."
    return "Only one fundamental zone is drawn, since all the others are images of it."
