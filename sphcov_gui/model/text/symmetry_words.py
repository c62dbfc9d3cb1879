"""A symmetry and its orbits in words."""

from __future__ import annotations

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats.symmetry import default_side
from sphcov_gui.model.document import Document
from sphcov_gui.model.text import verdict_words


def usual_side(document: Document) -> str:
    """The side on which a group would multiply these rotations, unless the user chooses the other."""
    return (document.symmetry and document.symmetry.side) or default_side(document.terms)


def name(symmetry: Symmetry | None) -> str:
    """'symmetry O on the right', 'antipodes' or 'no symmetry'."""
    if symmetry is None or not (group := verdict_words.group_words(symmetry)):
        return "no symmetry"
    return group if symmetry.is_antipodal else f"symmetry {group}"


def with_group(document: Document) -> str:
    """', with symmetry O on the right', ', with antipodes', or nothing."""
    return f", with {name(document.symmetry)}" if verdict_words.group_words(document.symmetry) else ""


def setting(document: Document) -> str:
    """What a verdict's figures assume, such as 'angles of rotation, with symmetry O on the right', or nothing."""
    return ("angles of rotation" * bool(document.terms.rotation) + with_group(document)).removeprefix(", ")


def subject(document: Document, has_angle: bool = True) -> str:
    """'85 caps of 30° on S³ in R⁴', or '200 rotations with symmetry O on the left, each covering 5° of rotation'."""
    return verdict_words.orbits_subject(document.wording, document.orbits, has_angle and document.has_angle)


def what_is_drawn(document: Document) -> str:
    """A sentence if the views show only some of the images, or else nothing."""
    if document.draws_all or document.symmetry is None:
        return ""
    if document.images and document.images.is_thinned:
        return "The caps have too many images to draw, so the pictures may show false holes. The verdict uses them all."
    if document.region:
        return "Only the images near the region are drawn."
    return "Only one fundamental zone is drawn, since all the others are images of it."
