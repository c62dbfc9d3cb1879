"""The forms in which the user enters the part of the sphere to be covered: a box, cap, convex hull or polygon."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QGridLayout, QLineEdit, QWidget

from sphcov_gui.engine.constellation import unit_centers
from sphcov_gui.engine.region import Box, Cap, Hull, Part, Polygon, Region
from sphcov_gui.formats import Terms
from sphcov_gui.formats.regions import read_polygon
from sphcov_gui.model.document import Document
from sphcov_gui.model.text import region_words
from sphcov_gui.model.text.typed import point_prompt, typed_angle, typed_coordinate, typed_point
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.widgets import column, paragraph, plain_button, row, text_label

Builder = Callable[[], Region]


class ShapeForm(QWidget):
    title: str
    kind: type
    """The class of the shape that the user enters in this widget, such as `Box` or `Polygon`.

    The shape marks the part of the sphere that must be covered.
    """
    only_on_s2 = False
    drag_command: str | None = None
    entered = pyqtSignal(arguments=[])

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context

    def start(self, document: Document) -> None:
        """Clear this form, in which the user enters the part of the sphere to cover, and update its labels.

        `document` holds the loaded caps. The labels use the same coordinates and units as those caps.
        """

    def fill(self, document: Document, part: Part) -> None:
        """Fill this form's fields from `part`, a shape such as a box that marks an area of the sphere to be covered."""

    def builder(self, document: Document) -> Builder:
        """Read this form's fields, and return a function that builds the part of the sphere that must be covered.

        The building may be slow. Invalid input raises a ValueError, either now or during the building.
        """
        raise NotImplementedError

    def _entry(self) -> QLineEdit:
        entry = QLineEdit()
        entry.returnPressed.connect(self.entered)
        return entry


class BoxForm(ShapeForm):
    title, kind, only_on_s2, drag_command = "Band or box", Box, True, "region.box"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._names = [text_label(), text_label()]
        self.bounds = [(self._entry(), self._entry()) for _ in self._names]
        """The text fields for a box on the sphere: a (lower, upper) pair for longitude, and then one for latitude."""
        self._advice = paragraph(name="quiet")
        grid = QGridLayout()
        for line, index in enumerate((1, 0)):  # a band needs only the latitude
            start, end = self.bounds[index]
            for position, widget in enumerate((self._names[index], start, text_label("to"), end)):
                grid.addWidget(widget, line, position)
        self.setLayout(column(grid, self._advice))

    def start(self, document: Document) -> None:
        titles = region_words.box_terms(document.terms).titles
        for name, title, entries, hints in zip(
            self._names, titles, self.bounds, (("any",) * 2, ("−90°", "90°")), strict=True
        ):
            name.setText(title)
            for entry, end, hint in zip(entries, ("from", "to"), hints, strict=True):
                entry.clear()
                entry.setPlaceholderText(hint)
                entry.setAccessibleName(f"{title} {end}")
        self._advice.setText(
            f"{titles[0]} runs up from the first bound, also across 0° or 180°. Leave it empty for a band."
        )

    def fill(self, document: Document, part: Part) -> None:
        assert isinstance(part, Box)
        for entries, ends in zip(self.bounds, (part.lon, part.lat), strict=True):
            for entry, end in zip(entries, ends or (None, None), strict=True):
                entry.setText("" if end is None else f"{end:.12g}")

    def builder(self, document: Document) -> Builder:
        terms = region_words.box_terms(document.terms)
        lon, lat = (self._read(index, terms) for index in range(2))
        if lon == lat == [None, None]:
            raise ValueError(f"give the bounds of {' or '.join(terms.titles[::-1])}, or both")
        if lon.count(None) == 1:
            raise ValueError(f"{terms.titles[0]} needs both of its bounds, or neither")
        around = [bound for bound in lon if bound is not None]
        up = [pole if bound is None else bound for bound, pole in zip(lat, (-90.0, 90.0), strict=True)]
        if up[0] > up[1]:
            raise ValueError(f"that box is empty: give the lower bound of {terms.titles[1]} first")
        return partial(Region.box, around or None, None if lat == [None, None] else up)

    def _read(self, index: int, terms: Terms) -> list[float | None]:
        texts = [entry.text().strip() for entry in self.bounds[index]]
        try:
            return [typed_coordinate(text, index, terms) if text else None for text in texts]
        except ValueError as error:
            raise ValueError(f"{terms.titles[index]}: {error}") from None


class CapForm(ShapeForm):
    title, kind, drag_command = "Cap", Cap, "region.cap"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.center, self.radius, self._unit = self._entry(), self._entry(), text_label()
        self.center.setAccessibleName("Centre of the region")
        self.radius.setAccessibleName("Radius of the region")
        grid = QGridLayout()
        grid.addWidget(text_label("Centre"), 0, 0)
        grid.addWidget(self.center, 0, 1)
        grid.addWidget(text_label("Radius"), 1, 0)
        grid.addLayout(row(self.radius, self._unit), 1, 1)
        self.setLayout(column(grid))

    def start(self, document: Document) -> None:
        self.center.clear()
        self.radius.clear()
        self.center.setPlaceholderText(point_prompt(document.dimension, document.terms))
        self._unit.setText(document.terms.symbol.strip())

    def fill(self, document: Document, part: Part) -> None:
        assert isinstance(part, Cap)
        if document.terms.pair:
            self.center.setText(document.wording.copyable(unit_centers([part.center])[0]))
        else:
            self.center.setText(", ".join(f"{value:.15g}" for value in part.center))
        self.center.setCursorPosition(0)
        self.radius.setText(f"{document.terms.to_shown_size(part.degrees):.12g}")

    def builder(self, document: Document) -> Builder:
        field = "centre"
        try:
            center = typed_point(self.center.text(), document.dimension, document.terms)
            field = "radius"
            return partial(Region.cap, center, typed_angle(self.radius.text(), document.terms))
        except ValueError as error:
            raise ValueError(f"{field}: {error}") from None


class HullForm(ShapeForm):
    title, kind = "Hull of the centres", Hull

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        text = "The smallest convex region that holds the centres as they are now. It stays when the caps change."
        self.setLayout(column(paragraph(text, "quiet")))

    def builder(self, document: Document) -> Builder:
        return partial(Region.hull, document.orbits.centers)


class PolygonForm(ShapeForm):
    title, kind, only_on_s2 = "Polygon from a file", Polygon, True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.path = self._entry()
        self.path.setAccessibleName("File of the polygon's corners")
        self.browse = plain_button("Choose…", "Choose the file of corners", self._browse)
        text = "A table of corners in order, such as the columns lon and lat. Great circles join them."
        self.setLayout(column(row(self.path, self.browse), paragraph(text, "quiet")))

    def _browse(self) -> None:
        dialogs = self._context.dialogs
        dialog = dialogs.file_dialog("The polygon's corners", ["All files (*)"], self._chosen, "polygon folder")
        dialog.setFileMode(dialog.FileMode.ExistingFile)
        dialogs.present(dialog)

    def _chosen(self, path: Path) -> None:
        self.path.setText(str(path))
        self.entered.emit()

    def builder(self, document: Document) -> Builder:
        if not self.path.text().strip():
            raise ValueError("choose the file of corners first")
        self._context.dialogs.inputs.add(Path(self.path.text().strip()))
        return partial(read_polygon, self.path.text().strip(), document.terms)
