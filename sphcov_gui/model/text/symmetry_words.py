"""Names the symmetry group of a set of caps, and writes notes on how it affects the verdict and the pictures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats.symmetry import default_side
from sphcov_gui.model.text import words

if TYPE_CHECKING:
    from sphcov_gui.model.document import Document


def usual_side(document: Document) -> str:
    """Return the side, "left" or "right", on which a symmetry group should multiply the loaded rotations by default.

    The caps' centres are unit quaternions that stand for rotations. If a group is already set, its side is kept.
    Otherwise the side depends on the file's convention for rotations.
    """
    return (document.symmetry and document.symmetry.side) or default_side(document.terms)


def short_name(symmetry: Symmetry | None) -> str:
    """Return a symmetry group's name for a table or a button, such as 'm-3m', 'antipodes' or 'O on the right'.

    The last means that the octahedral group multiplies quaternions on the right. The name is "" if there is no group,
    or if the group only identifies the quaternions q and −q, which are the same rotation anyway.
    """
    if symmetry is None or symmetry.is_antipodal:
        return "antipodes" if symmetry and not symmetry.side else ""
    return words.clipped(symmetry.name, 40) + (f" on the {symmetry.side}" if symmetry.side else "")


def name(symmetry: Symmetry | None) -> str:
    """Return a symmetry group's name for a sentence, such as 'symmetry m-3m', 'antipodes' or 'no symmetry'."""
    if symmetry is None or not (group := short_name(symmetry)):
        return "no symmetry"
    return group if symmetry.is_antipodal else f"symmetry {group}"


def with_group(document: Document) -> str:
    """Return a clause that names the loaded caps' symmetry group, such as ', with symmetry m-3m', or "" if none."""
    return f", with {name(document.symmetry)}" if short_name(document.symmetry) else ""


def setting(document: Document) -> str:
    """Return a note to put in parentheses after the verdict, such as 'with symmetry m-3m', or "" if none is needed.

    The note names any symmetry group of the caps. If the caps' centres stand for 3D rotations, it also says that sizes
    are angles of rotation.
    """
    return ("angles of rotation" * bool(document.terms.rotation) + with_group(document)).removeprefix(", ")


def what_is_drawn(document: Document) -> str:
    """Return a sentence that tells the user if only some of the caps' symmetric copies are drawn, and otherwise ""."""
    if document.draws_all or document.symmetry is None:
        return ""
    if document.copies and document.copies.is_thinned:
        return "The caps have too many images to draw, so the pictures may show false holes. The verdict uses them all."
    if document.region:
        return "Only the images near the region are drawn."
    return "Only one fundamental zone is drawn, since all the others are images of it."
