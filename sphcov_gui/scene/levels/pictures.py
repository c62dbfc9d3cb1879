"""The two small drawings of each level of a path: its sphere, and the image of that under inversion.

They are turned so that the outlined rim of one level's image looks like the sphere of the next level, with the
uncovered point at the same place on both.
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
from sphcov_gui.scene.levels.sketch import Sketch
from sphcov_gui.scene.levels.spheres import Subject
from sphcov_gui.scene.theme import Theme, theme_for

_MOST_NAMED = 4


@dataclass(frozen=True, eq=False)
class Style:
    """The colours and names of the caps, taken from a session so that the drawings can be made on any thread."""

    theme: Theme
    places: Ints
    wording: Wording
    first_edge: int

    @classmethod
    def of(cls, session: Session) -> Style:
        return cls(
            theme_for(session.look), palette_indices(session), session.document.wording, session.tree.root.first_edge
        )

    def colors(self, numbers: Ints) -> Floats:
        """Return the colours (n, 4) of the caps with these numbers. An edge of the region to be covered is grey."""
        colors, is_cap = np.tile(self.theme.edge, (len(numbers), 1)), numbers < self.first_edge
        colors[is_cap] = self.theme.caps[self.places[numbers[is_cap] % max(len(self.places), 1)] % len(self.theme.caps)]
        return colors


def sketch_levels(levels: list[PathLevel], style: Style, size: float) -> list[tuple[Sketch, Sketch]]:
    """Return two thumbnails, `size` pixels square, for each level of the recursion: its sphere and its image."""
    leaf = levels[-1].node
    subjects = [_subject(level, [*leaf.path[len(level.node.path) :], *leaf.ended_by], style) for level in levels]
    pairs = []
    for level, subject, below in zip(levels, subjects, [*subjects[1:], None], strict=True):
        node, sphere, image = level.node, Sketch(size, style.theme), Sketch(size, style.theme)
        outline = style.colors(np.array(node.path[-1:]))[0] if node.path else None
        match node.dimension:
            case 2:
                arcs.draw_circle(sphere, subject, node, outline)
                arcs.draw_line(image, subject, node)
            case 4:
                rim = below if below and below.caps.dimension == 3 else None
                axes = spheres.globe_axes(rim) if rim else np.eye(3)
                spheres.draw_s3(sphere, subject, axes, outline)
                spheres.draw_balls(image, subject, rim, axes)
            case dimension:
                drawn = subject if dimension == 3 else _section(subject)
                spheres.draw_globe(sphere, drawn, outline)
                spheres.draw_plane(image, drawn)
        pairs.append((sphere, image))
    return pairs


def _subject(level: PathLevel, named: list[int], style: Style) -> Subject:
    node = level.node
    return Subject(
        node.caps,
        node.numbers,
        node.chart.pole,
        level.point,
        level.is_uncovered_point,
        level.covered,
        level.row,
        named[:_MOST_NAMED],
        style.colors,
        style.wording.tag,
    )


def _section(subject: Subject) -> Subject:
    """Slice a sphere in d >= 5, with its caps, down to a 2-sphere that a thumbnail can show.

    The slice passes through `subject.point`, the pole of inversion, and the centre of the cap whose rim is checked
    next.
    """
    centers = subject.caps.centers[np.isin(subject.numbers, subject.named)]
    first = [] if subject.row is None else [subject.caps.centers[subject.row]]
    axes = orthonormal([subject.point, subject.pole, *first, *centers], subject.caps.dimension, 3)
    section = section_of(subject.caps, axes)
    rows = section.rows.tolist()
    return replace(
        subject,
        caps=section.caps,
        numbers=subject.numbers[section.rows],
        pole=axes @ subject.pole,
        point=axes @ subject.point,
        row=rows.index(subject.row) if subject.row in rows else None,
    )
