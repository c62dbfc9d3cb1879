"""For caps that were loaded without a radius, chooses a radius at which they just cover."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from sphcov_gui.formats.notes import Routine, Topic, without_topic
from sphcov_gui.model.document import Document

_DIGITS = 3
_LEAST_SPARE = 1e-6  # degrees, enough that the verdict is "covered" and not "touching"


def with_fitted_angle(document: Document, radius_deg: float) -> Document:
    """Return the caps with an angular radius just above `radius_deg`, their covering radius in degrees.

    The radius is rounded up to 3 significant digits in the user's unit.
    """
    return replace(document.with_angle(_rounded(document, radius_deg + _LEAST_SPARE, math.ceil)), fitted=True)


def drawn_at_bound(document: Document, least_radius_deg: float) -> Document:
    """Give caps that have no radius yet a temporary radius, which is used only to draw them.

    The caller passes `least_radius_deg`, a lower bound on the radius that the caps need to cover the sphere. The
    temporary radius is that bound, rounded down to a few significant digits.
    """
    return document.without_angle(_rounded(document, least_radius_deg, math.floor))


def notes_after_fit(notes: tuple[str, ...], fitted: Document, first: bool) -> tuple[str, ...]:
    """Update the messages to the user about a file that gave no cap radius, once the program has chosen one.

    `notes` holds the old messages, and `fitted` holds the caps with the chosen radius. `first` is true for the choice
    made on loading the file, and then a message about the radius is added. The radius may be chosen again after an
    edit, and then that message is removed.
    """
    others = without_topic(notes, Topic.FITTED_ANGLE)
    size = fitted.wording.size(fitted.angle, 6)
    text = f"The caps came with no angle, and started at {size}, just above the covering radius."
    return (*others, Routine(text, Topic.FITTED_ANGLE)) if first else others


def _rounded(document: Document, degrees: float, to_whole: Callable[[float], int]) -> float:
    size = float(document.terms.to_shown_size(degrees))
    decimals = _DIGITS - 1 - math.floor(math.log10(size))
    rounded = round(to_whole(size * 10**decimals) / 10**decimals, decimals)
    return min(float(document.terms.from_shown_size(rounded)), 180.0)
