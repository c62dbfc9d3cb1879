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


def setting(document: Document) -> str:
    """What a verdict's figures assume, such as 'angles of rotation, with symmetry O on the right', or nothing."""
    group = name(document.symmetry)
    parts = ["angles of rotation" * bool(document.terms.rotation), f"with {group}" * (group != "no symmetry")]
    return ", ".join(filter(None, parts))


def subject(document: Document) -> str:
    """'85 caps of 30° on S³ in R⁴', or '2,000 rotations with symmetry O on the right, each covering 5° of rotation'."""
    orbits, wording, group = document.orbits, document.wording, name(document.symmetry)
    with_group = f" with {group}" * (group != "no symmetry")
    if not document.terms.rotation:
        plain = verdict_words.subject(replace(wording, symmetry=None), orbits, document.has_angle)
        return plain + (
            f",{with_group}: {len(document.caps):,} in all" if with_group and document.draws_all else with_group
        )
    text = words.count(len(orbits), "rotation") + with_group
    if document.has_angle and len(orbits):
        text += f", each covering {wording.sizes(np.degrees(orbits.angles))} of rotation around it"
    return text


def what_is_drawn(document: Document) -> str:
    """A sentence if the views show only some of the images, or else nothing."""
    if document.draws_all or document.symmetry is None:
        return ""
    if document.region:
        return "Only the images near the region are drawn."
    copies = document.symmetry.order
    return f"Only one fundamental zone is drawn and checked: its {copies:,} images tile the sphere."
