"""The import dialog's form of options for reading a file. Options that the user leaves unset are auto-detected."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PyQt6.QtCore import QSignalBlocker, pyqtSignal
from PyQt6.QtWidgets import QComboBox, QFormLayout, QLabel, QLineEdit, QWidget

from sphcov_gui.formats import Terms
from sphcov_gui.formats.table.numerals import parse
from sphcov_gui.formats.table.roles import EULER, roles_text
from sphcov_gui.model.storage.loading import Loaded, Request
from sphcov_gui.model.text.typed import typed_angle

_AUTOMATIC = "Automatic"
_LISTS: dict[str, dict[Any, str]] = {
    "layout": {
        "rows": "A centre in each row",
        "columns": "A centre in each column",
        "flat": "One list of coordinates",
        "az-el": "Longitude and latitude, or similar angles",
        "az-polar": "Azimuth and polar angle",
        "euler-zxz": "Euler angles z, x, z (Bunge)",
        "euler-zyz": "Euler angles z, y, z",
        "euler-zyx": "Yaw, pitch and roll",
        "rotation-matrix": "A rotation matrix in each row",
        "quaternion-wxyz": "Quaternions, scalar first",
        "quaternion-xyzw": "Quaternions, scalar last",
        "rotation-vector": "Rotation vectors",
    },
    "angle_unit": {
        "deg": "Degrees",
        "rad": "Radians",
        "arcmin": "Arcminutes",
        "arcsec": "Arcseconds",
        "km": "Kilometres",
    },
    "azimuth_first": {True: "Azimuth first", False: "Azimuth second"},
    "radians": {False: "Degrees", True: "Radians"},
    "antipodal": {True: "Add them", False: "Add none"},
    "extra": {"ignore": "Ignore it", "angle": "The cap angle", "cosine": "Cosine of the cap angle"},
    "symmetry_side": {"right": "On the right: R·S", "left": "On the left: S·R"},
    "decimal": {"point": "Point", "comma": "Comma"},
}
_TITLES = {
    "layout": "&Layout",
    "columns": "Colum&ns",
    "radians": "&Unit of angles",
    "angle_unit": "Unit of si&zes",
    "body_radius": "&Body radius (km)",
    "origin": "O&rigin",
    "antipodal": "Anti&podes",
    "symmetry": "S&ymmetry",
    "symmetry_side": "Side of symme&try",
    "angle": "Cap &angle (°)",
    "dimension": "&Dimension",
    "azimuth_first": "Order of an&gles",
    "extra": "E&xtra column",
    "part": "&Sheet or array",
    "decimal": "Decimal &mark",
    "encoding": "&Encoding",
}
_ROTATION_ANGLE = "Rotation &angle (°)"
_TIPS = {
    "symmetry": "The file holds one centre of each orbit of this group: a name such as O, D6 or m-3m, or the path of a "
    "JSON file of matrices.",
    "symmetry_side": "For rotations, the side on which a symmetry S multiplies a rotation R.",
    "angle": "One size for all the caps, in place of any in the file.",
    "columns": "Which column is what, as the menus over the table set it. Clear it to have them worked out again.",
    "angle_unit": "For cap sizes whose unit the file does not state.",
    "body_radius": "Kilometres are measured on a sphere of this radius.",
    "origin": "The sphere's centre in the file's coordinates, such as 0,0,1.2; or “fit”, to find it.",
}


class OptionsForm(QWidget):
    """The import dialog's form, with a control for each file-reading option and one for the caps' angular radius."""

    changed = pyqtSignal(arguments=[])

    def __init__(self, request: Request) -> None:
        super().__init__()
        self._request, self._detected = request, request.options
        self.lists: dict[str, QComboBox] = {}
        self.boxes: dict[str, QLineEdit] = {}
        self.controls: list[QWidget] = []
        self._angle_terms = Terms()
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, title in _TITLES.items():
            given = request.angle if name == "angle" else getattr(request.options, name)
            control = self._list(name, given) if name in _LISTS else self._box(name, given)
            control.setAccessibleName(title.replace("&", ""))
            control.setToolTip(_TIPS.get(name, ""))
            form.addRow(title, control)
            self.controls.append(control)
        self._given_angle = self.boxes["angle"].text()

    def _list(self, name: str, given: Any) -> QWidget:
        self.lists[name] = control = QComboBox()
        # The longest entry must not widen the form past its column.
        control.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        control.addItems([_AUTOMATIC, *_LISTS[name].values()])
        control.setCurrentText(_LISTS[name].get(given, _AUTOMATIC))
        control.currentIndexChanged.connect(self.changed)
        return control

    def _box(self, name: str, given: Any) -> QWidget:
        self.boxes[name] = control = QLineEdit("" if given is None else str(given).removesuffix(".0"))
        control.setPlaceholderText(_AUTOMATIC)
        control.textChanged.connect(self.changed)
        return control

    def set_roles(self, roles: dict[int, str]) -> None:
        """Update the form of import options after the user has said what each column of the file holds.

        `roles` maps a column's index to a name such as "lat" or "angle". Other options that could contradict this
        choice go back to being detected automatically.
        """
        layout = self._chosen("layout") or self._detected.layout or ""
        given = set(roles.values())
        # The layout is kept only if these roles make sense in no other.
        needed = layout == "columns" or (layout.startswith("euler") and bool(given & set(EULER)))
        needed |= layout == "rotation-matrix" and "x9" in given
        cosines = "angle" in given and self._detected.extra == "cosine"
        with QSignalBlocker(self):
            self._choose("layout", layout if needed else None)
            self._choose("extra", "cosine" if cosines else None)
            self.boxes["dimension"].clear()
            self.boxes["columns"].setText(roles_text(roles))
        self.changed.emit()

    def _chosen(self, name: str) -> Any:
        return [None, *_LISTS[name]][self.lists[name].currentIndex()]

    def _choose(self, name: str, value: Any) -> None:
        self.lists[name].setCurrentIndex([None, *_LISTS[name]].index(value))

    def request(self) -> Request:
        """Return the file to import, together with the reading options that the user has set in this form.

        Raise a ValueError that names the field if an entry is invalid.
        """
        chosen: dict[str, Any] = {name: self._chosen(name) for name in self.lists}
        chosen |= {name: box.text() if box.text().strip() else None for name, box in self.boxes.items()}
        if chosen["dimension"] is not None:
            if not chosen["dimension"].strip().isdecimal() or len(chosen["dimension"]) > 9:
                raise ValueError("The dimension must be a whole number.")
            chosen["dimension"] = int(chosen["dimension"])
        if chosen["body_radius"] is not None:
            chosen["body_radius"] = parse(chosen["body_radius"].strip().removesuffix("km").strip())
            if chosen["body_radius"] is None:
                raise ValueError("The body's radius must be a number of kilometres.")
        angle = chosen.pop("angle")
        options = replace(self._request.options, **chosen)
        return replace(self._request, options=options, angle=None if angle is None else self._degrees(angle))

    def _degrees(self, text: str) -> float:
        try:
            return typed_angle(text.strip("° "), self._angle_terms)
        except ValueError:
            what, most = ("angle of rotation", 360) if self._angle_terms.rotation else ("cap angle", 180)
            raise ValueError(f"The {what} must be a number from 0 to {most}.") from None

    def set_angle_meaning(self, terms: Terms) -> bool:
        """Update the file import form so that it asks for the caps' size in the way that suits the file.

        If `terms` says that the file lists 3D rotations, the form asks for an angle of rotation. Otherwise it asks for
        an angular radius. Return True if a size that the user has already typed now means something different.
        """
        if bool(terms.rotation) == bool(self._angle_terms.rotation):
            return False
        self._angle_terms, box = replace(terms, unit="deg"), self.boxes["angle"]
        title, label = _ROTATION_ANGLE if terms.rotation else _TITLES["angle"], self._form.labelForField(box)
        assert isinstance(label, QLabel)
        label.setText(title)
        box.setAccessibleName(title.replace("&", ""))
        if self._request.angle is None or box.text() != self._given_angle:
            return bool(box.text().strip())
        # An angle that came with the request is on the sphere, and keeps its meaning.
        self._given_angle = str(float(self._angle_terms.to_shown_size(self._request.angle))).removesuffix(".0")
        with QSignalBlocker(self):
            box.setText(self._given_angle)
        return False

    def show_detected(self, loaded: Loaded | None) -> None:
        """Make each import option that is set to Automatic display the value that was detected in the file.

        `loaded` is the parsed file, or None if parsing failed.
        """
        self._detected = loaded.source.options if loaded else self._detected
        for name in _TITLES:
            found = _detected(loaded, name) if loaded else None
            text = _AUTOMATIC if found is None else f"{_AUTOMATIC}: {found}"
            if name in _LISTS:
                self.lists[name].setItemText(0, _AUTOMATIC if self.lists[name].currentIndex() else text)
            else:
                self.boxes[name].setPlaceholderText(text)


def _detected(loaded: Loaded, name: str) -> object:
    terms = loaded.document.terms
    if name == "angle":
        return "as in the file" if loaded.has_angles else "just enough to cover"
    if name == "body_radius":
        return f"{terms.body_radius:.12g}" if terms.unit == "km" else None
    if name == "symmetry":
        named = loaded.source.named_symmetry
        return f"none; the file names {named.name}" if named else "none; or type O, D6, m-3m…"
    if name == "symmetry_side":
        symmetry = loaded.document.symmetry
        return f"on the {symmetry.side}" if symmetry and symmetry.side else None
    if name == "origin":
        return loaded.source.options.origin or "zero; or type a point, or fit"
    found = terms.unit if name == "angle_unit" else getattr(loaded.source.options, name)
    if name in _LISTS and found is not None:
        title = _LISTS[name][found]
        return title if title.startswith("Euler") else title[0].lower() + title[1:]
    return found
