"""Lets the user mark the part of the sphere to be covered, by dragging out a latitude-longitude box or a cap."""

from __future__ import annotations

import math

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.region import Region
from sphcov_gui.formats import Terms
from sphcov_gui.model.editing.dragging import decimals_of
from sphcov_gui.model.session import Session


class RegionDrag:
    """A mouse drag that marks the part of the sphere to be covered. The whole drag makes one undo step.

    `started` is the point where the drag began. With `as_box`, that point is a corner of a latitude-longitude box.
    Otherwise it is the centre of a cap. With `adding`, the new shape is added to the existing region and does not
    replace it.
    """

    def __init__(self, session: Session, started: Floats, as_box: bool, adding: bool) -> None:
        self._session, self._started, self._as_box = session, started, as_box
        self._centers = session.document.centers
        self._others = [session.document.region] if adding and session.document.region else []
        terms = session.document.terms
        self._pair = Terms("lon-lat", from_zero=terms.from_zero or terms.pair == "ra-dec")
        self._eastward = 0.0  # the longitude that the mouse has travelled, which may exceed 180°

    def move(self, point: Floats, degrees_per_pixel: float) -> None:
        """Continue a drag that marks the region to be covered, so that the region reaches `point` on the sphere.

        The region's bounds are rounded to within a few pixels. Nothing happens if the caps were replaced during the
        drag.
        """
        if self._session.document.centers is not self._centers:
            return
        decimals = decimals_of(10 * degrees_per_pixel)
        part = self._box(point, decimals) if self._as_box else self._cap(point, decimals)
        if part:
            self._session.set_region(Region.union([*self._others, part]), self)

    def _box(self, point: Floats, decimals: int) -> Region | None:
        (first_lon, first_lat), (lon, lat) = self._pair.to_pair([self._started, point]).tolist()
        self._eastward += (lon - first_lon - self._eastward + 180) % 360 - 180
        first_lon, first_lat, lon, lat = (round(angle, decimals) + 0.0 for angle in (first_lon, first_lat, lon, lat))
        all_round = abs(self._eastward) >= 360
        if lat == first_lat or (lon == first_lon and not all_round):
            return None
        west_to_east = (first_lon, lon) if self._eastward > 0 else (lon, first_lon)
        return Region.box(None if all_round else west_to_east, sorted([first_lat, lat]))

    def _cap(self, point: Floats, decimals: int) -> Region | None:
        degrees = round(math.degrees(angle_between(self._started, point)), decimals)
        if self._session.document.terms.pair:
            center = self._pair.from_pair(self._pair.to_pair(self._started).round(decimals))
        else:
            center = self._started.round(decimals + 2)  # a degree is under two hundredths of the radius
        return Region.cap(center, degrees) if degrees else None
