"""The function `sphcov_gui.plot`, which draws caps from Python without opening a window."""

from __future__ import annotations

import argparse
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from sphcov_gui.api.inputs import Caps, CapsInput, prepare_caps
from sphcov_gui.cli.shared.picture import Rendering, add_picture_arguments
from sphcov_gui.engine import Monitor, Region, Symmetry
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.model.text.banner import banner

if TYPE_CHECKING:
    from PIL import Image


class Plot:
    """A picture of caps, as `sphcov_gui.plot` returns it. A Jupyter notebook shows it inline."""

    def __init__(self, caps: CapsInput, options: argparse.Namespace) -> None:
        self._source = caps.source.path
        self._png: bytes | None = None
        with _flags_as_keywords():
            self._rendering = rendering = Rendering(options, Monitor())
            caps.open_in(rendering.session)
            if caps.loaded and caps.loaded.view_state and caps.loaded.view_state.cameras:
                rendering.views.restore(*caps.loaded.view_state.cameras)
            rendering.apply_options()
        self._verdict = ": ".join(banner(rendering.session))

    def __repr__(self) -> str:
        return f"<Plot. {self._verdict}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """Return the picture as PNG data for a Jupyter notebook, with the width and height at which to show it.

        By default the PNG has more pixels than that size, so that it is sharp on high-resolution screens.
        """
        image, scale = self.image(), self._rendering.scale("png")
        return self._data("png"), {"width": round(image.width / scale), "height": round(image.height / scale)}

    def image(self) -> Image.Image:
        """Return the picture of the caps as a Pillow image."""
        from PIL import Image

        return Image.open(io.BytesIO(self._data("png")))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the picture of the caps to a file. The path's suffix chooses the format.

        Any picture can be saved as .png, and a 2D picture, such as a map, also as .svg or .pdf. A .gif is an animation,
        which by default shows step by step how the program checks that the caps cover.
        """
        target = Path(path)
        if self._source and target.exists() and target.samefile(self._source):
            raise ValueError(f"{target} is the file that the caps came from, and is not written over")
        if not target.parent.is_dir():
            raise ValueError(f"{target}: there is no folder {target.parent}")
        write_atomically(target, self._data(self._rendering.format_of(target)))

    def _data(self, kind: str) -> bytes:
        with _flags_as_keywords():
            if kind != "png":
                return self._rendering.render(kind)
            self._png = self._png or self._rendering.render(kind)
            return self._png


def plot(
    caps: Caps,
    angle: ArrayLike | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    **options: Any,
) -> Plot:
    """Draw the caps without opening a window, and return the picture.

    By default it has two panels: the caps on the sphere, and their stereographic projection.

    Parameters
    ----------
    caps : (n, d) array_like, Constellation, Reading, str or Path
        An array of centres, centres with radii, the result of reading a file, or a file's path.
    angle : float or (n,) array_like, optional
        The caps' angular radii in degrees.
    region : Region, optional
        The part of the sphere that must be covered.
    symmetry : Symmetry, optional
        A group under which each cap stands for all its symmetric copies.
    **options
        Drawing options. `sphcov render --help` lists them all. For example:

        - ``view="sphere"`` draws only the first panel, and ``map=True`` draws the sphere as a flat map.
        - ``size=(800, 600)`` sets each panel's size, and ``dark=True`` selects the dark theme.
        - ``at="hole"`` zooms in on an uncovered area.
        - ``coloring="count"`` colours each point by how many caps cover it.
        - ``rims=[35]`` draws the boundary of cap 35 as a sphere of one dimension less. Caps count from 0 here, but from
          1 on the command line.

    Returns
    -------
    Plot

    Raises
    ------
    ValueError
        If the input is bad, or an option is unknown or does not apply.
    """
    return Plot(prepare_caps(caps, angle, region, symmetry), _checked(options))


def _checked(options: dict[str, Any]) -> argparse.Namespace:
    """Validate the keyword options for drawing caps from Python, and convert them to an argparse namespace.

    The options match the flags of the command `sphcov render`. An option that is missing or None gets the flag's
    default.
    """
    flags = {action.dest: action for action in add_picture_arguments(argparse.ArgumentParser().add_argument_group())}
    values = {name: action.default for name, action in flags.items()}
    for name, value in options.items():
        if name not in flags:
            raise ValueError(f"plot has no option {name!r}; it takes {', '.join(flags)}")
        if value is not None:
            values[name] = _value(flags[name], value)
    return argparse.Namespace(**values)


def _value(flag: argparse.Action, value: Any) -> Any:
    is_list = isinstance(value, list | tuple | np.ndarray) and all(isinstance(each, Integral) for each in value)
    if flag.choices is not None:
        fits, wanted = isinstance(value, str) and value in flag.choices, f"one of {', '.join(map(repr, flag.choices))}"
    elif flag.nargs == 0:
        fits, wanted = isinstance(value, bool | np.bool_), "True or False"
    elif flag.dest == "rims":
        fits, wanted = is_list, "a list of caps' indices"
        value = [int(index) + 1 for index in value] if fits else value
    elif flag.dest == "size":
        fits, wanted = isinstance(value, str) or (is_list and len(value) == 2), "a width and a height in pixels"
        value = "x".join(map(str, value)) if is_list else value
    else:
        fits, wanted = isinstance(value, Real), "a number"
    if not fits:
        raise ValueError(f"{flag.dest} must be {wanted}, not {value!r}")
    return value


@contextmanager
def _flags_as_keywords() -> Iterator[None]:
    """A context manager that rewrites flags in a ValueError's message as Python keywords: --size becomes size."""
    try:
        yield
    except ValueError as error:
        if "--" not in str(error):
            raise
        raise ValueError(re.sub(r"--(?=[a-z])", "", str(error))) from None
