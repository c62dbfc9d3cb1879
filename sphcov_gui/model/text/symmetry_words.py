"""Names the symmetry group of a set of caps, and writes the notes that tell the user about that symmetry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats.symmetry import default_side
from sphcov_gui.model.text import words

if TYPE_CHECKING:
    from sphcov_gui.model.document import Document


def usual_side(document: Document) -> str:
    """Return "left" or "right": the default side on which a symmetry group multiplies the caps' centres.

    The centres are unit quaternions that stand for rotations. If `document` already has a group, that group's side is
    returned. Otherwise the side follows the convention for rotations in the user's file.
    """
    return (document.symmetry and document.symmetry.side) or default_side(document.terms)


def short_name(symmetry: Symmetry | None) -> str:
    """Return a symmetry group's name for a table or a button, such as 'm-3m' or 'antipodes'.

    Some groups act by multiplying quaternions. The name then says whether they multiply on the left or the right, as in
    'O on the right'. The name is "" if there is no group, or if the group only pairs each quaternion q with −q, which
    is the same rotation.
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
    """Return a note, such as 'with symmetry m-3m', to follow the statement of whether the caps cover. It may be "".

    The note names any symmetry group of the caps. If the caps' centres stand for 3D rotations, it also says that the
    angles quoted are angles of rotation.
    """
    return ("angles of rotation" * bool(document.terms.rotation) + with_group(document)).removeprefix(", ")


def what_is_drawn(document: Document) -> str:
    """Return a warning if a symmetry group makes copies of the caps and only some are drawn. Otherwise return ""."""
    if document.draws_all or document.symmetry is None:
        return ""
    if document.copies and document.copies.is_thinned:
        return "The caps have too many images to draw, so the pictures may show false holes. The verdict uses them all."
    if document.region:
        return "Only the images near the region are drawn."
    return "Only one fundamental zone is drawn, since all the others are images of it."
