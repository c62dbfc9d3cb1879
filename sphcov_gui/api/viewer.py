"""The function `sphcov_gui.show`, which opens a window of caps from Python, and the handle that it returns."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from sphcov_gui.api.inputs import Caps, CapsInput, prepare_caps
from sphcov_gui.cli.shared.display import why_no_window
from sphcov_gui.engine import Constellation, Region, Symmetry, Verdict
from sphcov_gui.model.text import verdict_words

if TYPE_CHECKING:
    from sphcov_gui.ui.window import Window


class Viewer:
    """A handle for reading and changing, from Python, the caps in a window that `sphcov_gui.show` opened.

    The caps can still be read after the window has closed.
    """

    def __init__(self, window: Window) -> None:
        self._window: Window | None = window
        self._session = window.session
        window.context.closed.connect(self._closed)

    def __repr__(self) -> str:
        document = self._session.document
        what = verdict_words.subject(document.wording, document.caps, document.has_angle)
        return f"<Viewer of {what}: {self.verdict or 'no verdict yet'}{'' if self.is_open else ', closed'}>"

    @property
    def caps(self) -> Constellation:
        """The caps shown in the program's window, without those that the user disabled.

        If the user gave a symmetry group, the copies of the caps that it generates are included.

        To replace the caps, assign an array of centres, centres with radii, or a file's path. Centres without radii get
        the largest radius of the old caps. But if the old radius was chosen automatically, the program chooses one
        anew, just large enough to cover.

        Any region to be covered is kept, unless the new caps have another dimension or specify their own region.
        """
        document = self._session.document
        return document.symmetry.expand(document.orbits).caps if document.symmetry else document.caps

    @caps.setter
    def caps(self, caps: Caps) -> None:
        before, new = self._session.document, prepare_caps(caps, None, None, None)
        document = new.document
        if not document.has_angle and before.has_angle and len(before) and not before.fitted:
            document = document.with_angle(before.angle)
        if document.region is None and document.dimension == before.dimension:
            document = document.with_region(before.region)
        self._open_window()
        if new.loaded or document.dimension != before.dimension or not document.has_angle:
            self._show(replace(new, document=document))
        else:  # an undoable edit, which leaves the cameras where they are
            self._session.edit(document, "caps from Python")
            self._session.mark_saved(new.source, document)

    @property
    def angle(self) -> float:
        """The angular radius of the caps in the window, in degrees. If the radii differ, this is the largest.

        Assigning to it grows or shrinks all the caps by the same amount.
        """
        return self._session.document.angle

    @angle.setter
    def angle(self, degrees: float) -> None:
        self._open_window()
        Constellation.from_degrees([[1, 0]], degrees)  # raises unless this is a single angle from 0° to 180°
        self._session.set_angle(float(degrees))

    @property
    def verdict(self) -> Verdict | None:
        """Whether the caps in the window cover the sphere, or None while that is still being computed.

        The result arrives only while Qt's event loop is running.
        """
        return self._session.analysis.verdict

    @property
    def is_open(self) -> bool:
        """Whether the window that shows the caps is still open."""
        return self._window is not None

    def close(self) -> None:
        """Close the window of caps without asking the user to save. The edited caps can still be read afterwards."""
        if self._window:
            self._session.mark_saved(self._session.source, self._session.document)
            self._window.close()

    def _open_window(self) -> Window:
        if self._window is None:
            raise ValueError("the window has been closed; call show to open another")
        return self._window

    def _show(self, caps: CapsInput) -> None:
        if caps.loaded:
            self._open_window().files.current.show(replace(caps.loaded, document=caps.document))
        else:
            caps.open_in(self._session)

    def _closed(self) -> None:
        self._window = None


def show(
    caps: Caps,
    angle: ArrayLike | None = None,
    *,
    region: Region | None = None,
    symmetry: Symmetry | None = None,
    block: bool | None = None,
) -> Viewer:
    """Open the program's main window with these caps, and return a handle to it.

    Parameters
    ----------
    caps : (n, d) array_like, Constellation, Reading, str or Path
        An array of centres, centres with radii, the result of reading a file, or a file's path.
    angle : float or (n,) array_like, optional
        The caps' angular radii in degrees, which override any that come with `caps`. If no radius is known, the window
        reports the smallest radius at which the caps would cover.
    region : Region, optional
        The part of the sphere that must be covered.
    symmetry : Symmetry, optional
        A group under which each cap stands for all its symmetric copies.
    block : bool, optional
        Whether to wait until the window is closed. By default a script waits. In IPython and Jupyter the call returns
        at once, and the window stays responsive. IPython's Qt event loop is started if necessary.

    Returns
    -------
    Viewer

    Raises
    ------
    ValueError
        If the input is bad, or no window can be opened. Without a display, use `sphcov_gui.plot`.
    """
    opened = prepare_caps(caps, angle, region, symmetry)
    if problem := why_no_window():
        raise ValueError(f"{problem.splitlines()[0]} `sphcov_gui.plot` makes the picture without a window.")
    from sphcov_gui.ui import embedding  # only now, since Qt aborts the process when it cannot start

    window = embedding.new_window()
    viewer = Viewer(window)
    viewer._show(opened)
    embedding.present(window, block=not _ipython_runs_qt() if block is None else block)
    return viewer


def _ipython_runs_qt() -> bool:
    """Turn on IPython's Qt event loop if IPython has no GUI event loop yet, and return whether Qt's loop is on.

    The result is False outside IPython, or if IPython runs the event loop of another GUI toolkit.
    """
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None:
        return False
    if not getattr(shell, "active_eventloop", None):
        try:
            shell.enable_gui("qt")
        except NotImplementedError:  # a shell without event loops
            return False
    # After `%gui qt6` with QT_API set, a terminal runs Qt's loop but has no name for it.
    hook = getattr(getattr(shell, "_inputhook", None), "__module__", "")
    return str(shell.active_eventloop).startswith("qt") or hook.endswith(".qt")
