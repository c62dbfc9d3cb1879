"""Optional overlays for d = 3, each drawn alike on the sphere and on the plane."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.model.level import Level
from sphcov_gui.scene import curves
from sphcov_gui.scene.picture import Picture
from sphcov_gui.scene.theme import faded

if TYPE_CHECKING:
    from sphcov_gui.scene.painted import PaintedFigure

_MOST_TRIED = 12
_MERIDIANS, _PARALLELS = np.radians(np.arange(0, 180, 30)), np.radians(np.arange(15, 180, 15))
GRID = Constellation.from_radians(
    [[np.cos(angle), np.sin(angle), 0] for angle in _MERIDIANS] + [[0, 0, 1]] * len(_PARALLELS),
    [np.pi / 2] * len(_MERIDIANS) + list(_PARALLELS),
)


def draw_grid(figure: PaintedFigure, picture: Picture) -> None:
    """Latitude and longitude."""
    if figure.look.grid:
        picture.segments(curves.rims(picture, GRID, figure.place)[0], faded(figure.theme.ink, 0.5), 1.1)


def _chosen(level: Level) -> int | None:
    """The row of the cap that the step or the user has singled out."""
    number = level.selected if level.rim is None else level.rim
    return None if number is None else level.node.row_of(number)


def _embolden(figure: PaintedFigure, picture: Picture, rows: list[int]) -> None:
    chords, which = curves.rims(picture, figure.node.caps.subset(rows), figure.place)
    picture.segments(chords, figure.theme.of(figure.node.numbers[rows][which]), 4)


def crossing(level: Level) -> tuple[list[int], Floats, Floats] | None:
    """The rows of two rims that cross, a point where they do, and their tangents there, each leaving the other cap.

    The pair does not depend on the pole, so that the class can watch one angle while the pole moves.
    """
    caps, chosen = level.node.caps, _chosen(level)
    for row in level.by_nearness[:_MOST_TRIED].tolist() if chosen is None else [chosen]:
        center, angle = caps.centers[row], caps.angles[row]
        products = caps.centers @ center
        with np.errstate(divide="ignore", invalid="ignore"):
            cosines = (products - np.cos(angle) * np.cos(caps.angles)) / (np.sin(angle) * np.sin(caps.angles))
        crossed = np.flatnonzero((np.abs(cosines) < 1 - 1e-9) & (np.abs(products) < 1 - 1e-12))
        if not len(crossed):
            continue
        # An angle near 70° is easy to read, and a neighbour near the focus is in view.
        merit = caps.centers[crossed] @ level.focus - np.abs(cosines[crossed] + 0.35)
        rows = [row, int(crossed[np.argmax(merit)])]
        centers = caps.centers[rows]
        middle = np.linalg.solve(centers @ centers.T, np.cos(caps.angles[rows])) @ centers
        normal = np.cross(*centers)
        both = middle + np.outer([1, -1], normal) * np.sqrt(max(1 - middle @ middle, 0) / (normal @ normal))
        # The farther from the pole has the smaller image, but the hole's marker must not hide it.
        marked = 0 if level.point is None else both @ level.point > np.cos(0.25)
        point = both[np.argmin(both @ level.node.chart.pole + 2 * marked)]
        tangents = np.cross(centers, point)
        tangents *= -np.sign(np.sum(tangents * centers[::-1], axis=1))[:, None]
        if tangents.any(axis=1).all():
            return rows, point, tangents / np.linalg.norm(tangents, axis=1)[:, None]
    return None


def draw_crossing(figure: PaintedFigure, picture: Picture) -> None:
    """The angle between two rims. Each view measures it for itself, so their agreement is no assumption."""
    found = crossing(figure.level) if figure.look.crossing else None
    if found is None:
        return
    rows, point, tangents = found
    _embolden(figure, picture, rows)
    legs = figure.place(point + 1e-7 * tangents) - figure.place(point - 1e-7 * tangents)
    if not figure.in_sight(picture, point) or not np.isfinite(legs).all() or not legs.any(axis=1).all():
        return
    legs = legs / np.linalg.norm(legs, axis=1)[:, None] @ picture.camera.axes.T
    angle, corner, ink = float(angle_between(*legs)), figure.pixels(picture, point)[:2], figure.theme.ink
    shares = np.linspace(0, 1, 21)[:, None]
    fan = (np.sin((1 - shares) * angle) * legs[0] + np.sin(shares * angle) * legs[1]) / max(np.sin(angle), 1e-9)
    arc = corner + 34 * picture.weight * fan[:, :2]
    picture.fill([corner, *arc], faded(ink, 0.25))
    picture.path(arc, ink, 1.5)
    for leg in legs[:, :2] * picture.weight:
        picture.path([corner - 22 * leg, corner + 70 * leg], ink, 2.2)
    picture.label(f"{np.degrees(angle):.1f}°", corner + 72 * picture.weight * fan[10, :2], size=16, bold=True)


def centers_row(level: Level) -> int | None:
    """The chosen cap, or else the one that faces the viewer and whose two centres lie farthest apart in view."""
    node, chosen = level.node, _chosen(level)
    if chosen is not None or not len(node.caps):
        return chosen
    images = node.images
    apart = np.nan_to_num(np.linalg.norm(node.chart.to_image(node.caps.centers) - images.centers, axis=1))
    in_view = ~images.outside & (np.linalg.norm(images.centers, axis=1) < 1)
    facing = node.caps.centers @ level.focus > 0.15
    return int(np.argmax(np.minimum(apart, 1) + 2 * facing + 4 * in_view))


def draw_centers(figure: PaintedFigure, picture: Picture) -> None:
    """Inversion keeps circles, but not their centres."""
    row, node, theme = centers_row(figure.level) if figure.look.centers else None, figure.node, figure.theme
    if row is None:
        return
    _embolden(figure, picture, [row])
    of_cap, of_disc = node.caps.centers[row], node.chart.to_sphere(node.images.centers[row])
    first, second = figure.pixels(picture, np.array([of_cap, of_disc]))[:, :2]
    upward = 1 if first[1] >= second[1] or not figure.is_image else -1
    if figure.in_sight(picture, of_cap):
        # A marked cap's number is written on this very spot, so the dot grows to hold it.
        radius = 16 if figure.emphasis(node.numbers)[row] == 2 else 7
        picture.dot(first, radius, theme.paper, theme.ink, 2.8)
        picture.reserve(first, radius * picture.weight, radius * picture.weight)
        name = "image of the cap's centre" if figure.is_image else "centre of the cap"
        picture.label(name, first, bold=True, away=radius + 4, side=(0, upward))
    if figure.is_image:
        arms = 7 * picture.weight * np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]])
        picture.segments(second + arms, theme.ink, 2.8)
        picture.reserve(second, 8 * picture.weight, 8 * picture.weight)
        name = f"centre of the {'circle' if node.images.outside[row] else 'disc'}"
        picture.label(name, second, bold=True, away=11, side=(0, -upward))
