"""Makes thumbnails that show how the covering check recurses from a sphere to a cap's rim, and so on down.

Each rim is itself a sphere, of one dimension less. Every sphere in this chain gets two thumbnails: one of the sphere
with its caps, and one of its stereographic projection.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine.constellation import Floats, Ints
from sphcov_gui.engine.pictures.section import orthonormal, section_of
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.walk.path import PathLevel
from sphcov_gui.scene.colors import palette_indices
from sphcov_gui.scene.levels import arcs, spheres
from sphcov_gui.scene.levels.spheres import LevelContent
from sphcov_gui.scene.levels.thumbnail import Thumbnail
from sphcov_gui.scene.theme import Theme, theme_for

_MOST_KEY_CAPS = 4


@dataclass(frozen=True, eq=False)
class ThumbnailStyle:
    """The colours and names that caps have in thumbnails.

    They are copied from the application state, so that thumbnails can be drawn on any thread.
    """

    theme: Theme
    places: Ints
    wording: Wording
    first_edge: int

    @classmethod
    def of(cls, session: Session) -> ThumbnailStyle:
        return cls(
            theme_for(session.look), palette_indices(session), session.document.wording, session.tree.root.first_edge
        )

    def colors(self, numbers: Ints) -> Floats:
        """Return the RGBA colours (n, 4) in which to draw some caps. `numbers` holds the caps' zero-based numbers.

        A number that belongs to none of the user's caps gets grey.
        """
        colors, is_cap = np.tile(self.theme.edge, (len(numbers), 1)), numbers < self.first_edge
        colors[is_cap] = self.theme.caps[self.places[numbers[is_cap] % max(len(self.places), 1)] % len(self.theme.caps)]
        return colors


def level_thumbnails(levels: list[PathLevel], style: ThumbnailStyle, size: float) -> list[tuple[Thumbnail, Thumbnail]]:
    """Return two thumbnails for each sphere in `levels`: the sphere with its caps, and its stereographic projection.

    Each sphere in the list is the rim of a cap on the previous sphere. The thumbnails are `size` pixels square.
    """
    leaf = levels[-1].node
    contents = [_content(level, [*leaf.path[len(level.node.path) :], *leaf.ended_by], style) for level in levels]
    # The thumbnails are turned so that the outlined rim in one level's projection looks like the next level's sphere,
    # with the uncovered point at the same place on both. The outline has the same cap's colour on both.
    pairs = []
    for level, content, below in zip(levels, contents, [*contents[1:], None], strict=True):
        node, sphere, image = level.node, Thumbnail(size, style.theme), Thumbnail(size, style.theme)
        outline = style.colors(np.array(node.path[-1:]))[0] if node.path else None
        match node.dimension:
            case 2:
                arcs.draw_circle(sphere, content, node, outline)
                arcs.draw_line(image, content, node)
            case 4:
                rim = below if below and below.caps.dimension == 3 else None
                axes = spheres.globe_axes(rim) if rim else np.eye(3)
                spheres.draw_s3(sphere, content, axes, outline)
                spheres.draw_balls(image, content, rim, axes)
            case dimension:
                drawn = content if dimension == 3 else _section(content)
                spheres.draw_globe(sphere, drawn, outline)
                spheres.draw_plane(image, drawn)
        pairs.append((sphere, image))
    return pairs


def _content(level: PathLevel, key_numbers: list[int], style: ThumbnailStyle) -> LevelContent:
    node = level.node
    return LevelContent(
        node.caps,
        node.numbers,
        node.chart.pole,
        level.point,
        level.is_uncovered_point,
        level.covered,
        level.row,
        key_numbers[:_MOST_KEY_CAPS],
        style.colors,
        style.wording.tag,
    )


def _section(content: LevelContent) -> LevelContent:
    """Slice S⁴ or a higher sphere, with its caps, down to a 2-sphere that can be drawn as a thumbnail.

    `content` describes the sphere and its caps, and the result describes the slice. The slice is chosen to pass through
    the points of interest, such as an uncovered point and the centre of the highlighted cap.
    """
    centers = content.caps.centers[np.isin(content.numbers, content.key_numbers)]
    first = [] if content.row is None else [content.caps.centers[content.row]]
    axes = orthonormal([content.point, content.pole, *first, *centers], content.caps.dimension, 3)
    section = section_of(content.caps, axes)
    rows = section.rows.tolist()
    return replace(
        content,
        caps=section.caps,
        numbers=content.numbers[section.rows],
        pole=axes @ content.pole,
        point=axes @ content.point,
        row=rows.index(content.row) if content.row in rows else None,
    )
