"""Draws the caps on S³ as 3D solids, at any size from small markers up to their true size.

The picture fits all of S³ inside a ball, as a world map fits the Earth inside a disc. Caps between the viewer and the
ball's centre are normally left out, because at true size they would hide the rest.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from sphcov_gui.engine.constellation import Constellation, Floats, Ints, angle_between
from sphcov_gui.engine.pictures.s3.ball import BallMap
from sphcov_gui.engine.pictures.s3.shapes import rim_grids
from sphcov_gui.engine.support import ties
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.drawing.solids import Mesh
from sphcov_gui.scene.figures.s3.ball_and_stick import BallAndStick
from sphcov_gui.scene.figures.s3.cutaway import DISC_SAMPLES, NO_CAP
from sphcov_gui.scene.figures.s3.perspective import text_color_on
from sphcov_gui.scene.theme import faded

_ROWS, _COLUMNS = 17, 33  # the size of the grid of vertices on a cap's rim
_CLEAR_CONE = np.radians(48)  # no grown cap enters this cone about the line of sight
_NEARLY_LEVEL = -0.1  # the cosine with the line of sight above which a cap beside the hole may hide it
_GLASS = 0.2  # the opacity of a translucent cap
_DEPTHS, _DEPTHS_OF_ONE = 70, 500  # samples along a ray, for many pixels and for one
_LEAST_ROOM = 20.0  # pixels from a number to the next sample that shows another cap
_APART = np.linalg.norm(DISC_SAMPLES[:, None] - DISC_SAMPLES, axis=2)


@dataclass(frozen=True, eq=False)
class SolidCaps:
    ball: BallMap
    rows: Ints
    caps: Constellation
    """The caps on S³ to draw as 3D solids. They may have been shrunk, so that the user can see between them."""
    translucent: NDArray[np.bool_]
    """A mask of the caps to draw translucent, so that they do not hide what the user has selected behind them."""

    @classmethod
    def of(
        cls,
        ball_and_stick: BallAndStick,
        caps: Constellation,
        key_rows: Ints,
        pivot: Floats,
        to_viewer: Floats,
        share: float,
    ) -> SolidCaps:
        """Choose which of `caps` on S³ to draw as 3D solids, and how large.

        `ball_and_stick` gives the caps' positions in 3D. `share` sets their size, from 0 for small markers to 1 for
        true size.

        `to_viewer` is the direction from the scene's centre to the viewer. Caps in that direction would block the view,
        so they are left out. The indices in `key_rows` name caps that must never be left out. These turn translucent if
        they are drawn in front of `pivot`, a point of S³ that must stay visible.
        """
        ball, rows = ball_and_stick.ball, np.union1d(ball_and_stick.rows[: ball_and_stick.bead_count], key_rows)
        centers, angles = caps.centers[rows], caps.angles[rows]
        least = np.minimum(0.5 * ball_and_stick.bead_radius / ball.stretch, angles)
        grown = least + share * (angles - least)

        headings = centers @ ball.axes.T
        sines = np.maximum(np.linalg.norm(headings, axis=1), 1e-12)
        from_viewer = np.arccos(np.clip(headings @ to_viewer / sines, -1, 1))
        half_widths = np.arcsin(np.minimum(np.sin(np.minimum(angles, np.pi / 2)) / sines, 1))
        inside_out = angle_between(centers, -ball.middle) < grown
        kept = (from_viewer - half_widths > _CLEAR_CONE) | inside_out | np.isin(rows, key_rows)
        offsets = ball.place(centers) - ball.place(pivot)
        is_nearer = offsets @ to_viewer > _NEARLY_LEVEL * np.linalg.norm(offsets, axis=1)
        in_front = np.isin(rows, key_rows) & is_nearer & ~inside_out
        return cls(ball, rows[kept], Constellation(centers[kept], grown[kept]), in_front[kept])

    def subset(self, kept: NDArray[np.bool_]) -> SolidCaps:
        return SolidCaps(self.ball, self.rows[kept], self.caps.subset(kept), self.translucent[kept])

    def shrunk(self, share: float) -> SolidCaps:
        """Return the same caps with their angular radii multiplied by `share`."""
        return replace(self, caps=Constellation(self.caps.centers, share * self.caps.angles))

    @property
    def inside_out(self) -> NDArray[np.bool_]:
        """A mask of the caps that appear inside out in a 3D map of S³: each fills the space outside its rim.

        These are the caps that contain the antipode of the point on which the map is centred.
        """
        return self.caps.clearances(-self.ball.middle) < 0

    def draw(self, picture: Picture, colors: Floats, opening: float = 0.0) -> None:
        picture.solids.meshes += self.meshes(picture, colors, opening) if len(self.rows) else []

    def meshes(self, picture: Picture, colors: Floats, opening: float) -> list[Mesh]:
        """Return two triangle meshes of the rims of these caps on S³: one for the opaque caps, one for the translucent.

        `opening` chooses how S³ is mapped to 3D. At 0 all of S³ is fitted inside a ball, at 1 it is stereographically
        projected, and other values blend the two maps.
        """
        places, normals = _rim_vertices(self.ball, self.caps.centers.tobytes(), self.caps.angles.tobytes(), opening)
        seen, normals = picture.to_view_space(places), normals @ picture.camera.axes.T
        to_eye = np.array([0, 0, 1.0]) - (seen - picture.perspective.origin) * picture.perspective.inverse_distance
        # Back faces are dropped, so an inside-out cap shows only the far side of its rim.
        faces_eye = np.einsum("...k,...k->...", normals, to_eye) > 0
        pixels, corners = picture.perspective.apply(seen), _triangles()
        colors = colors + np.where(self.inside_out & ~self.translucent, 0.55, 0.14)[:, None] * (1 - colors) * [
            1,
            1,
            1,
            0,
        ]
        colors[self.translucent] = faded(colors[self.translucent], _GLASS)
        meshes = []
        for translucent in (False, True):
            cap, triangle = np.nonzero(faces_eye[:, corners].any(axis=2) & (self.translucent == translucent)[:, None])
            at = cap[:, None], corners[triangle]
            meshes.append(Mesh(pixels[at], normals[at], colors[cap], translucent))
        return meshes

    def cast_rays(self, picture: Picture, pixels: Floats) -> tuple[Ints, Floats]:
        """Return the index of the opaque cap that is seen at each of the `pixels` (m, 2), with caps drawn as 3D solids.

        Also return the screen z of each hit, which grows towards the viewer. Where no cap is hit, the results are
        `NO_CAP` and -inf.
        """
        opaque = self.subset(~self.translucent)
        if not len(opaque.rows):
            return np.full(len(pixels), NO_CAP), np.full(len(pixels), -np.inf)
        starts, steps = picture.perspective.ray(pixels)
        half = min(picture.scale, picture.perspective.depth)
        distances = np.linspace(-half, half, _DEPTHS_OF_ONE if len(pixels) == 1 else _DEPTHS)
        places = picture.from_view_space(starts[:, None] + distances[:, None] * steps[:, None])
        depths = self.ball.lift(places) @ opaque.caps.centers.T - np.cos(opaque.caps.angles)
        within = np.einsum("...k,...k->...", places, places) < 1
        # The near side of a cap that is inside out is not drawn, so it counts only once the ray has been outside it.
        has_been_outside = np.maximum.accumulate((depths < 0) & within[..., None], axis=1)
        depths[~within[..., None] | (opaque.inside_out & ~has_been_outside)] = -1
        holds = depths.max(axis=2) >= 0
        each, first = np.arange(len(pixels)), np.argmax(holds, axis=1)
        met = holds[each, first]
        rows = opaque.rows[np.argmax(depths[each, first], axis=1)]
        return np.where(met, rows, NO_CAP), picture.perspective.height_at(np.where(met, distances[first], np.inf))

    def draw_labels(
        self, picture: Picture, colors: Floats, name: Callable[[int], str], wanted: NDArray[np.bool_]
    ) -> None:
        """Label the caps in the mask `wanted`, which are drawn as 3D solids, each in the middle of its visible part.

        `name` turns a cap's index into its label. The text is black or white, to contrast with the caps' `colors`. A
        label is left out if there is no room for it.
        """
        spread = min(picture.scale, float(np.hypot(*picture.half)))
        seen = self.cast_rays(picture, spread * DISC_SAMPLES)[0]
        for index in np.flatnonzero(wanted & np.isin(self.rows, seen)).tolist():
            is_own = seen == self.rows[index]
            room = _APART[is_own].min(axis=1, initial=2, where=~is_own) * spread
            text, ink = name(int(self.rows[index])), text_color_on(colors[index])
            for spot in ties.ascending(-room, within=1e-3)[: min(int(np.sum(room > _LEAST_ROOM)), 4)]:
                pixel = spread * DISC_SAMPLES[is_own][spot]
                if picture.label(text, pixel, ink, size=14, bold=True, optional=True, has_halo=False):
                    break


@lru_cache(maxsize=2)
def _rim_vertices(ball: BallMap, centers: bytes, angles: bytes, opening: float) -> tuple[Floats, Floats]:
    """Return 3D vertices and normals for the rims of n caps on S³. Both arrays are (n, vertices per rim, 3).

    `ball` is a map projection from S³ to 3D. `opening`, from 0 to 1, blends that map into stereographic projection. The
    caps' `centers` and angular radii `angles` are passed as bytes, so that the result can be cached.
    """
    caps = Constellation(np.frombuffer(centers).reshape(-1, 4), np.frombuffer(angles))
    places, normals = rim_grids(ball, caps, opening, _ROWS, _COLUMNS)
    return places.reshape(len(caps), -1, 3), normals.reshape(len(caps), -1, 3)


@cache
def _triangles() -> Ints:
    """Return the vertex indices (m, 3) that split a latitude-longitude grid into triangles.

    The rim of a cap on S³ is a 2-sphere, and is drawn as such a grid.
    """
    grid = np.arange(_ROWS * _COLUMNS).reshape(_ROWS, _COLUMNS)
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=-1).reshape(-1, 4)
    return quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
