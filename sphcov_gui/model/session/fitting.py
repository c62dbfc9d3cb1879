"""Chooses an angular radius for caps that were loaded without one: just above their covering radius."""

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
    """Return the caps with their angular radius still unset, but drawn for now at about `least_radius_deg`.

    That value is a lower bound on the covering radius. It is used when the exact covering radius is not available.
    """
    return document.without_angle(_rounded(document, least_radius_deg, math.floor))


def notes_after_fit(notes: tuple[str, ...], fitted: Document, first: bool) -> tuple[str, ...]:
    """Update `notes`, the messages about a loaded file, after the program has chosen an angular radius for its caps.

    `fitted` holds the caps with that radius. If `first` is true, the caps have not been edited yet, and a message that
    states the radius is added. Any older message of that kind is removed.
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
