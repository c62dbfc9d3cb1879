"""A symmetry and its orbits in words."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.model.document import Document
from sphcov_gui.model.text import verdict_words, words


def name(symmetry: Symmetry | None) -> str:
    """'symmetry O on the right', 'antipodes' or 'no symmetry'. That q and −q are one rotation goes without saying."""
    if symmetry is None or (symmetry.side and symmetry.is_antipodal):
        return "no symmetry"
    if symmetry.is_antipodal:
        return "antipodes"
    group = symmetry.name if symmetry.name.startswith("a group") else f"symmetry {words.clipped(symmetry.name, 40)}"
    return f"{group} on the {symmetry.side}" if symmetry.side else group


def is_stated(symmetry: Symmetry | None) -> bool:
    """Whether there is any symmetry to speak of."""
    return name(symmetry) != name(None)


def with_group(document: Document) -> str:
    """', with symmetry O on the right', or nothing."""
    return f", with {name(document.symmetry)}" * is_stated(document.symmetry)


def setting(document: Document) -> str:
    """What a verdict's figures assume, such as 'angles of rotation, with symmetry O on the right', or nothing."""
    return ("angles of rotation" * bool(document.terms.rotation) + with_group(document)).removeprefix(", ")


def subject(document: Document, has_angle: bool = True) -> str:
    """'85 caps of 30° on S³ in R⁴', or '200 rotations, each covering 5° of rotation, with symmetry O on the left'."""
    orbits, wording, has_angle = document.orbits, document.wording, has_angle and document.has_angle
    if document.terms.rotation:
        text = words.count(len(orbits), "rotation")
        if has_angle and len(orbits):
            text += f", each covering {wording.sizes(np.degrees(orbits.angles))} of rotation"
        return text + with_group(document)
    text = verdict_words.subject(replace(wording, symmetry=None), orbits, has_angle) + with_group(document)
    return f"{text}: {len(document.caps):,} in all" if document.symmetry and document.draws_all else text


def what_is_drawn(document: Document) -> str:
    """A sentence if the views show only some of the images, or else nothing."""
    if document.draws_all or document.symmetry is None:
        return ""
    if document.region:
        return "Only the images near the region are drawn."
    return "Only one fundamental zone is drawn, since all the others are images of it."
