"""Guesses which symmetry group a set of caps was designed for, or which part of the sphere it should cover.

The guesses are only offered to the user, and are never applied here.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sphcov_gui.engine import Constellation, Monitor, Region, deepest_point
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.symmetry.fitting import Fit, better_side, fitting_groups, local_ball
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.reading import NamedSymmetry
from sphcov_gui.formats.symmetry import group_named
from sphcov_gui.model.document import Document
from sphcov_gui.model.text import symmetry_words

NONE, ANTIPODAL = "None", "Antipodal"
_FOR_ROTATIONS = ("C2", "C3", "C4", "C5", "C6", "D2", "D3", "D4", "D6", "T", "O", "I", "I2")
_FOR_DIRECTIONS = ("2/m", "mmm", "4/m", "4/mmm", "-3", "-3m", "6/m", "6/mmm", "m-3", "m-3m", "432", "-43m", "I", "Ih")


@dataclass(frozen=True)
class Offers:
    reason: str = ""
    """A sentence that tells the user why a symmetry group or a smaller region to cover is suggested, or ""."""
    fits: tuple[Fit, ...] = ()
    """Symmetry groups to suggest, best first, each with the covering radius that the cap centres have under it."""
    ball: Region | None = None
    """A ball in the space of 3D rotations that holds all the cap centres, to suggest as the region to be covered.

    It is None unless the centres stand for rotations and are clustered.
    """


def find_offers(document: Document, named: NamedSymmetry | None, monitor: Monitor) -> Offers:
    """Guess why the caps might fill only a part of the sphere, and return settings to suggest to the user.

    The caps may be meant to be copied by a symmetry group, or to cover only a small region. `named` is any group that
    the caps' file mentions.
    """
    centers, terms, current = document.orbits.centers, document.terms, document.symmetry
    if not len(centers) or document.region:
        return Offers()
    has_group = current is not None and not current.is_antipodal
    if current is not None and has_group:
        if terms.rotation and (fit := better_side(centers, current, monitor)):
            return Offers(f"The group fits far better on the {fit.symmetry.side}.", (fit,))
        return Offers()
    fits: list[Fit] = []
    if named:
        with suppress(ValueError):  # a point group does not act in every dimension
            group = group_named(named.name, terms, document.dimension, named.side)
            fits.append(Fit(group, radius_under(document, group, monitor)))
    reason = f"The file names the symmetry {named.name}, which is not applied." if named and fits else ""
    if terms.rotation not in (None, UNORDERED):
        plain = Symmetry.of_rotations("C1", symmetry_words.usual_side(document), terms.scalar_first)
        found = fitting_groups(centers, plain, monitor=monitor)
        # If the rotations bear out the group that the file names, other guesses would only distract.
        if not (fits and any(_same_elements(fit.symmetry, fits[0].symmetry) for fit in found)):
            fits += found
    if terms.rotation and not fits and (ball := local_ball(centers)):
        return Offers("These rotations form a local grid. Is only the ball about its middle to be covered?", (), ball)
    return Offers(
        reason or "These rotations keep to a small zone, as if they assumed a symmetry." * bool(fits), (*fits,)
    )


def _same_elements(first: Symmetry, second: Symmetry) -> bool:
    """Whether two symmetry groups consist of the same matrices, whatever the groups are called."""
    if first.order != second.order:
        return False
    # For example, m-3m and O act on rotations by the same matrices.
    products = first.matrices.reshape(first.order, -1) @ second.matrices.reshape(second.order, -1).T
    return bool(np.allclose(products.max(axis=1), first.dimension))


def radius_under(document: Document, symmetry: Symmetry | None, monitor: Monitor) -> float:
    """Return the covering radius in degrees that the caps' centres would have under the group `symmetry`.

    The copies of the centres that the group generates count as centres too.
    """
    points = Constellation.from_degrees(document.orbits.centers, 0)
    return -deepest_point(points, region=document.region, symmetry=symmetry, monitor=monitor.quiet()).margin_deg


def usual_names(document: Document) -> tuple[str, ...]:
    """Return the names of the common symmetry groups that apply to these caps, for the user to choose from."""
    if document.terms.rotation:
        return (NONE, *_FOR_ROTATIONS)
    return (NONE, ANTIPODAL, *(_FOR_DIRECTIONS if document.dimension == 3 else ()))


def typed_name(symmetry: Symmetry | None) -> str:
    """Return the name by which the user selects this symmetry group in the window, such as "m-3m" or "None"."""
    if symmetry is None or not symmetry_words.short_name(symmetry):
        return NONE
    return ANTIPODAL if symmetry.is_antipodal else symmetry.name


def typed_symmetry(document: Document, text: str, side: str) -> Symmetry | None:
    """Return the symmetry group that the user has entered as `text`, which is a group's name or a file's path.

    If the cap centres are 3D rotations, `side` says whether the group multiplies them on the "left" or on the "right".
    Raise a ValueError for an unknown name.
    """
    text, terms, current = text.strip() or NONE, document.terms, document.symmetry
    if text == typed_name(current):  # this may be the name of a file of matrices that no longer exists
        return current.on_side(side) if current and current.side and not current.is_antipodal else current
    if text.casefold() in (NONE.casefold(), ANTIPODAL.casefold()):
        if terms.rotation:
            return Symmetry.of_rotations("C1", side, terms.scalar_first)
        return Symmetry.antipodal(document.dimension) if text.casefold() == ANTIPODAL.casefold() else None
    return group_named(text, terms, document.dimension, side)
