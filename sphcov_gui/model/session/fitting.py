"""Chooses an angle for caps that came with none: just above their covering radius, until the user sets another."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from sphcov_gui.formats.notes import Routine, Topic, without_topic
from sphcov_gui.model.document import Document

_DIGITS = 3
_LEAST_SPARE = 1e-6  # degrees, well past the tolerance of `touching`


def with_fitted_angle(document: Document, radius_deg: float) -> Document:
    """Return the document with a cap angle just above the covering radius, rounded up to 3 digits in
    the user's unit.
    """
    return replace(document.with_angle(_rounded(document, radius_deg + _LEAST_SPARE, math.ceil)), fitted=True)


def drawn_at_bound(document: Document, least_radius_deg: float) -> Document:
    """Return the document with no cap angle set, and with its caps drawn at `least_radius_deg` for the time being.

    That value is a lower bound on the covering radius, the least angle at which the caps cover.
    """
    return document.without_angle(_rounded(document, least_radius_deg, math.floor))


def notes_after_fit(notes: tuple[str, ...], fitted: Document, first: bool) -> tuple[str, ...]:
    """Return a file's `notes` for the user, updated after the program has chosen the cap angle of the
    document `fitted`.

    The `first` time, a note is added that the angle is just above the covering radius. Later, that note is removed.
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
