"""Optional overlays for d = 3, each drawn alike on the sphere and on the plane."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from sphcov_gui.engine.constellation import Constellation, Floats, angle_between
from sphcov_gui.scene import curves
from sphcov_gui.scene.picture import Picture
from sphcov_gui.scene.theme import faded

if TYPE_CHECKING:
    from sphcov_gui.scene.painted import PaintedFigure

_MERIDIANS, _PARALLELS = np.radians(np.arange(0, 180, 30)), np.radians(np.arange(15, 180, 15))
_GRID = Constellation.from_radians(
    [[np.cos(angle), np.sin(angle), 0] for angle in _MERIDIANS] + [[0, 0, 1]] * len(_PARALLELS),
    [np.pi / 2] * len(_MERIDIANS) + list(_PARALLELS),
)


def draw_grid(figure: PaintedFigure, picture: Picture) -> None:
    """Latitude and longitude."""
    if figure.look.grid:
        picture.segments(curves.rims(picture, _GRID, figure.place)[0], faded(figure.theme.ink, 0.45), 1)


def crossing(figure: PaintedFigure) -> tuple[Floats, Floats] | None:
    """A point where the subject's rim crosses another, and the two rims' tangents there, each leaving the other cap."""
    level, caps = figure.level, figure.node.caps
    child = level.child
    if child is None or level.subject is None:
        return None
    crossed = np.flatnonzero(child.caps.angles < np.pi - 1e-6)
    if not len(crossed):
        return None
    hovered = crossed[child.numbers[crossed] == figure.session.hovered]
    row = int([*hovered, *crossed][0])
    middle = np.arctan2(*child.caps.centers[row][::-1])
    both = child.up(curves.turn(middle + np.array([-1, 1]) * child.caps.angles[row]))
    point = both[np.argmin(both @ figure.node.chart.pole)]
    centers = caps.centers[[level.subject, figure.node.row_of(int(child.numbers[row]))]]
    tangents = np.cross(centers, point)
    tangents *= -np.sign(np.sum(tangents * centers[::-1], axis=1))[:, None]
    return (point, tangents / np.linalg.norm(tangents, axis=1)[:, None]) if tangents.any(axis=1).all() else None


def draw_crossing(figure: PaintedFigure, picture: Picture) -> None:
    """The angle between two rims. Each view measures it for itself, so their agreement is no assumption."""
    found = crossing(figure) if figure.look.crossing else None
    if found is None or not figure.in_sight(picture, found[0]):
        return
    point, tangents = found
    legs = figure.place(point + 1e-7 * tangents) - figure.place(point - 1e-7 * tangents)
    legs = legs / np.linalg.norm(legs, axis=1)[:, None] @ picture.camera.axes.T
    if not np.isfinite(legs).all():
        return
    angle, corner, ink = float(angle_between(*legs)), figure.pixels(picture, point)[:2], figure.theme.ink
    shares = np.linspace(0, 1, 20)[:, None]
    fan = (np.sin((1 - shares) * angle) * legs[0] + np.sin(shares * angle) * legs[1]) / max(np.sin(angle), 1e-9)
    arc = corner + 34 * picture.weight * fan[:, :2]
    picture.fill([corner, *arc], faded(ink, 0.25))
    picture.path(arc, ink, 1.5)
    for leg in legs[:, :2] * picture.weight:
        picture.path([corner - 22 * leg, corner + 70 * leg], ink, 2.2)
    picture.label(f"{np.degrees(angle):.1f}°", corner + 66 * picture.weight * fan[10, :2], size=15, bold=True)


def draw_centers(figure: PaintedFigure, picture: Picture) -> None:
    """Inversion keeps circles, but not their centres."""
    row, node, theme = figure.level.subject, figure.node, figure.theme
    if not figure.look.centers or row is None:
        return
    of_cap, of_disc = node.caps.centers[row], node.chart.to_sphere(node.images.centers[row])
    names = ("image of the cap's centre", "centre of the disc") if figure.is_image else ("centre of the cap", "")
    first, second = figure.pixels(picture, np.array([of_cap, of_disc]))[:, :2]
    upward = 1 if first[1] >= second[1] or not figure.is_image else -1
    if figure.in_sight(picture, of_cap):
        picture.dot(first, 6.5, theme.of(node.numbers[row]), theme.ink, 2)
        picture.label(names[0], first, bold=True, away=9, side=(0, upward))
    if figure.is_image:
        arms = 7 * picture.weight * np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]])
        picture.segments(second + arms, theme.ink, 2.5)
        picture.label(names[1], second, bold=True, away=10, side=(0, -upward))
