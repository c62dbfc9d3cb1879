"""Helps to choose the default camera for a sphere or a circle: what it zooms in on, and which way is up.

The camera zooms in when the user wants only a small region covered, or when all the caps lie close together.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.region import Region
from sphcov_gui.engine.support.ties import first_greatest
from sphcov_gui.model.camera import Camera
from sphcov_gui.model.document import Document
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.parts.curves import circle_points
from sphcov_gui.scene.parts.outside import RegionShape

_WIDEST_REGION = np.radians(105)  # a wider region cannot be shown well from any one side
_DOME = np.radians(61)
_MOST_MARGIN = np.radians(30)
_LEAST_REACH = 1e-7
_ON_AXIS = 1e-6
# A framed area is centred on the north or south pole if its middle is this close to that pole, as a fraction of its
# radius.
_AROUND_POLE = 0.1
_WAYS = circle_points(np.radians(np.arange(0, 360, 15)))
_FILLED = 0.9  # the fraction of the view's width or height that a fitted figure fills


@dataclass(frozen=True, eq=False)
class FramedArea:
    """A part of the sphere on which the camera zooms in by default.

    If only a small region has to be covered, this part surrounds that region. Otherwise it surrounds the caps, when
    they all lie close together.
    """

    middle: Floats
    radians: float
    """The angular radius of the part of the sphere on which the camera zooms in."""
    outline: Floats
    """Points (k, d) around the boundary of the part of the sphere on which the camera zooms in."""

    def holds(self, point: Floats) -> bool:
        return bool(angle_between(self.middle, point) <= self.radians)

    @property
    def is_wide(self) -> bool:
        """Whether this part of the sphere is too wide to zoom in on, so that the camera must show the whole globe."""
        return self.radians > _DOME

    def facing(self, focus: Floats) -> Floats:
        """Return the point of the sphere that a camera should face, to show this area of the sphere.

        That is normally the area's middle. `focus` is a point of interest. If the area is wide and contains `focus`,
        the result is shifted towards `focus`.
        """
        if not (self.is_wide and self.holds(focus)):
            return self.middle
        between = self.middle + 0.6 * focus
        return between / np.linalg.norm(between)


_framed_areas: WeakKeyDictionary[Document, FramedArea | None] = WeakKeyDictionary()


def framed_area_of(document: Document) -> FramedArea | None:
    """Return the part of the sphere on which the camera zooms in by default, or None to show the whole sphere.

    If only a small region has to be covered, the result surrounds that region. Otherwise it surrounds the caps, when
    they all lie close together. It is always None for S³ and higher spheres.
    """
    if document not in _framed_areas:
        _framed_areas[document] = _find_framed_area(document) if document.dimension <= 3 else None
    return _framed_areas[document]


def _find_framed_area(document: Document) -> FramedArea | None:
    widest = min(float(document.caps.angles.max(initial=0)), _MOST_MARGIN)
    if document.drawn_region and (small := _small_region(document.drawn_region)):
        middle, edge = small
        reach = float(angle_between(edge, middle).max())
        return _around(middle, edge, min(widest, reach / 3) if reach > _LEAST_REACH else widest)
    return document.enclosing_cap and _around(document.enclosing_cap.middle, document.caps.centers, widest)


def _small_region(region: Region) -> tuple[Floats, Floats] | None:
    """Return the middle of a region of the sphere, and sample points that mark out its extent.

    Return None if the region is too large for a camera to show from one side of the sphere.
    """
    middles = np.array([piece.middle for piece in region.convex])
    reaches = np.array([piece.reach for piece in region.convex])
    total = middles.sum(axis=0)
    if np.linalg.norm(total) < 0.1 * len(middles):
        return None
    middle = total / np.linalg.norm(total)
    if region.dimension == 2:
        bearings = np.arctan2(middles[:, 1], middles[:, 0])
        points = circle_points(np.concatenate([bearings - reaches, bearings + reaches]))
    else:
        points = np.vstack([middles, RegionShape.of(region).edge.samples(9)])
    is_small = angle_between(points, middle).max() < _WIDEST_REGION and not region.contains(-middle)
    return (middle, points) if is_small else None


def _around(middle: Floats, points: Floats, margin: float) -> FramedArea:
    """Return a part of the sphere for the camera to zoom in on. It encloses `points`, with `margin` radians to spare.

    `middle` is a point of the sphere that is roughly at the centre of `points`.
    """
    if len(middle) == 2:
        tangents, ways = np.array([[-middle[1], middle[0]]]), np.array([[1.0], [-1.0]])
    else:
        tangents, ways = north_up(middle)[:2], _WAYS
    # This is the azimuthal equidistant projection about the middle.
    flat = points @ tangents.T
    flat *= (angle_between(points, middle) / np.maximum(np.linalg.norm(flat, axis=1), _LEAST_REACH))[:, None]
    farthest = [first_greatest(flat @ way) for way in ways]
    hull = flat[farthest] + max(margin, _LEAST_REACH) * ways

    def on_sphere(places: Floats) -> Floats:
        angles = np.linalg.norm(places, axis=-1, keepdims=True)
        return np.cos(angles) * middle + np.sinc(angles / np.pi) * places @ tangents

    center, outline = on_sphere((hull.min(axis=0) + hull.max(axis=0)) / 2), on_sphere(hull)
    if len(center) == 3 and np.hypot(*center[:2]) < _AROUND_POLE * angle_between(outline, center).max():
        center = np.array([0, 0, np.sign(center[2])])  # its longitude would mean nothing
    return FramedArea(center, float(angle_between(outline, center).max()), outline)


def north_up(toward: Floats, longitude: float = np.pi) -> Floats:
    """Return the axes (3, 3) of a camera that faces the sphere's point `toward`, with north up.

    The rows are east, north and `toward`. East is undefined at the north and south poles, so there it is taken from the
    meridian at `longitude`, in radians.
    """
    x, y, _ = toward
    from_axis = np.hypot(x, y)
    east = (
        np.array([-y, x, 0]) / from_axis
        if from_axis > _ON_AXIS
        else np.append(circle_points(np.array(longitude + np.pi / 2)), 0)
    )
    east -= (east @ toward) * toward
    return np.array([east, np.cross(toward, east), toward])


def fitted(picture: Picture, camera: Camera, points: Floats, filled: float = _FILLED) -> Camera:
    """Return the camera zoomed, but not moved, so that the points (k, 3) fill the fraction `filled` of the view."""
    halves = np.abs((points - camera.center) @ camera.axes[:2].T).max(axis=0)
    return replace(camera, span=float(np.max(halves * min(picture.size) / np.array(picture.size))) / filled)


def centered(picture: Picture, camera: Camera, points: Floats) -> Camera:
    """Return a copy of `camera`, moved and zoomed so that the given points are centred in `picture` and fill it."""
    seen = points @ camera.axes[:2].T
    return fitted(picture, replace(camera, center=(seen.min(axis=0) + seen.max(axis=0)) / 2 @ camera.axes[:2]), points)
