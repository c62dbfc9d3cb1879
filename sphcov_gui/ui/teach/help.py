"""The Help menu: shortcuts, a glossary, and About."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import partial
from html import escape

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser

from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import MENUS, Command, key_name
from sphcov_gui.ui.shared.widgets import column

# Keys in braces are written as the platform names them.
_IN_A_VIEW = {
    "Drag, or {Shift+}arrows": "Turn the sphere or the balls; slide the plane or the line",
    "{Shift+}drag, or {Ctrl+Shift+}arrows": "Tilt the plane; slide the balls",
    "{Shift+}drag, or right-drag, in the whole of S³": "Turn S³ itself, to bring another part to the middle",
    "Drag a grip of the cut": "Slide or tilt the plane that cuts the balls open",
    "Wheel, pinch, + and −": "Zoom",
    "Click": "Select a cap",
    "{Ctrl+}click": "Probe a point",
    "Double-click": "Go to the step that checks a cap's rim; where there is no cap, add one",
    "Drag the selected cap, or its rim": "Move it, or resize it",
    "Click a count in the legend": "Fly to a place that so many caps contain",
    "Right-click": "More about this cap or this point",
    "Drag, after Edit > Region > Drag out": "Draw a box or a cap to cover; {Ctrl+}drag adds it to the region",
    "Drag the pole": "Move it. If it is behind the sphere, drag its marker at the edge",
    "Drag the point or its image": "Move the ray of the inversion scene",
}
_GLOSSARY = {
    "Cap": "All points of the sphere within some angle of a centre. On a circle it is an arc.",
    "Constellation": "A set of caps on one sphere: their centres and their angles.",
    "Antipodes": "The points opposite the centres. A file may list half a constellation, and have these added.",
    "Rim": "The boundary of a cap. It is itself a sphere, of one dimension less.",
    "Hole": "A connected region that no cap covers. Red is used for this alone.",
    "Region": "The part of the sphere that must be covered, if not all of it. What lies outside it is grey.",
    "Proof": "A file from which a short program, in exact arithmetic, confirms the verdict without trusting sphcov.",
    "Clearance": "The angle from a point to a rim. Colouring by it shows how deeply each point is covered.",
    "Depth": "The angle from a hole's deepest point to the nearest rim.",
    "Margin": "The angle by which every cap could shrink and still cover. It is negative if there is a hole.",
    "Weak spot": "A covered point with less clearance than those around it. A hole would open here if the caps shrank.",
    "Touching": "Covered with nothing to spare: the margin is zero, to within 1e-9 radians.",
    "Covering radius": "The smallest angle at which equal caps with these centres cover the sphere.",
    "Density": "The caps' total area at the covering radius, over the sphere's. A lower density wastes less.",
    "Orbit": "A centre together with all its copies under a symmetry group. One row of the file stands for them all.",
    "Fundamental zone": "A part of the sphere whose copies under a symmetry group tile it. Only this part is checked.",
    "Pole": "The centre of inversion, on the sphere. Its image is at infinity. Any pole gives the same verdict.",
    "Inversion": "Moves each point along its ray from the pole, from a distance d to 1/d.",
    "Stereographic projection": "The map from the sphere to a plane that inversion about a pole on the sphere gives.",
    "Image": "What inversion makes of a point or a cap. A cap's image is an interval, a disc or a ball.",
    "Lamp": "Inversion seen as light from the pole. The shadow on the floor is the image, five times as large.",
    "Exterior": "The image of a cap that contains the pole: everything outside an interval, a disc or a ball.",
    "Level": "One sphere of the recursion: the first, or a rim, or a rim on a rim.",
    "Scan": "The test of a line from left to right, which keeps track of how far the line is covered.",
    "Section": "An exact slice of a sphere that has too many dimensions to draw. The Section slider moves it.",
    "Bead": "In the picture of the whole of S³, a cap shrunk towards its centre, so that it does not hide the others.",
    "S² in R³": "The ordinary sphere. S¹ is the circle, and S³ is the sphere of four-dimensional space.",
}


def _table(rows: Iterable[tuple[str, str]]) -> str:
    cells = (f"<tr><td width='30%'><b>{escape(key)}</b></td><td>{escape(text)}</td></tr>" for key, text in rows)
    return f"<table width='100%' cellpadding='3'>{''.join(cells)}</table>"


def _with_key_names(text: str) -> str:
    return re.sub(r"{(.*?)}", lambda keys: key_name(keys[1]), text)


def _about() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        number = version("sphcov")
    except PackageNotFoundError:
        number = "(not installed)"
    return f"""<h2>sphcov {escape(number)}</h2>
        <p>Decides whether spherical caps cover a sphere, and shows why.</p>
        <p>The recursion by inversion and the constellation four_D_85 come from the paper
        <i>Spherical coverage verification</i>, by Petković, Pokrajac and Latecki.</p>
        <p>The window uses PyQt6, which Riverbank Computing offers under the GNU General Public License, version 3, or
        under a commercial licence. Without the latter, whoever passes this program on together with PyQt6 must do so
        on the terms of the GPL, which include offering the source. It comes with no warranty.</p>
        <p>It also uses Qt, VTK, PyVista, NumPy, SciPy, Numba and Matplotlib, each under its own licence.</p>"""


class Help:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.dialogs: dict[str, QDialog] = {}
        pages: list[tuple[str, str, tuple[str, ...], Callable[[], str]]] = [
            ("shortcuts", "&Shortcuts", ("F1",), self._shortcuts),
            ("glossary", "&Glossary", (), partial(_table, _GLOSSARY.items())),
            ("about", "&About sphcov", (), _about),
        ]
        for name, text, keys, write in pages:
            context.commands.add(Command(f"help.{name}", "Help", 10, text, partial(self._show, text[1:], write), keys))
        context.closed.connect(self._close)

    def _shortcuts(self) -> str:
        commands = self._context.commands
        gestures = [(_with_key_names(how), _with_key_names(what)) for how, what in _IN_A_VIEW.items()]
        parts = [f"<h3>In a view</h3>{_table(gestures)}"]
        for menu in (title[1:] for title in MENUS):
            own = [each for each in commands.table.values() if each.keys and each.menu.split("/")[0] == menu]
            rows = [
                (", ".join(key_name(key) for key in each.keys), _plain(each.title))
                for each in sorted(own, key=lambda each: each.group)
            ]
            if rows:
                parts.append(f"<h3>{menu}</h3>{_table(rows)}")
        return "".join(parts)

    def _show(self, title: str, write: Callable[[], str]) -> None:
        if title not in self.dialogs:
            self.dialogs[title] = dialog = QDialog(self._context.top_level)
            dialog.setWindowTitle(title)
            text, buttons = QTextBrowser(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
            text.setAccessibleName(title)
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            text.setHtml(write())
            buttons.rejected.connect(dialog.reject)
            dialog.setLayout(column(text, buttons, margins=(8, 8, 8, 8)))
            dialog.resize(*((520, 340) if write is _about else (700, 600)))
        self.dialogs[title].show()
        self.dialogs[title].activateWindow()

    def _close(self) -> None:
        for dialog in self.dialogs.values():
            dialog.close()


def _plain(title: str) -> str:
    return "&".join(part.replace("&", "") for part in title.split("&&"))
