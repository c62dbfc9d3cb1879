"""Validates the values in saved project files (JSON) and in lesson files (TOML), as they are read."""

from __future__ import annotations

import reprlib
from collections.abc import Collection
from dataclasses import Field
from enum import StrEnum
from typing import Any

import numpy as np

from sphcov_gui.engine.constellation import Floats, unit_centers
from sphcov_gui.formats import ReadError
from sphcov_gui.model.camera import MAX_SPAN, MIN_SPAN, Camera

LARGEST = 1e100
"""The largest magnitude allowed for a number in a saved file. It exceeds any drawn coordinate, and is safe to square.
"""


class ValidatedDict:
    """A dict from a JSON or TOML file, whose getters validate each value and raise a `ReadError` that names the key.

    `place` is the dotted path of keys that leads to the dict in its file. A null value counts as a missing key.
    """

    def __init__(self, found: dict[str, Any], place: str = "") -> None:
        self.found, self._place = found, place

    @classmethod
    def checked(cls, found: Any, what: str, allowed: Collection[str]) -> ValidatedDict:
        """Wrap `found`, a dict from a hand-written file, and raise a `ReadError` if it has a key not in `allowed`.

        Such a key is probably misspelled. `what` is the name for the dict in the error message, such as "a page".
        """
        if not isinstance(found, dict):
            raise ReadError(f"{what} must be a table of keys and values")
        for key in found:
            if key not in allowed:
                raise ReadError(f"{what} has no key '{key}'; its keys are {', '.join(allowed)}")
        return cls(found)

    def __contains__(self, key: str) -> bool:
        return self.found.get(key) is not None

    def get(self, key: str, default: Any = None) -> Any:
        return self.found[key] if key in self else default

    def wrong(self, key: str, wanted: str) -> ReadError:
        """Return an error for an invalid value in a file, where `wanted` describes the valid values of `key`."""
        name = f'"{self._place}.{key}"' if self._place else key
        return ReadError(f"{name} must be {wanted}" + (f", not {reprlib.repr(self.found[key])}" if key in self else ""))

    def within(self, key: str) -> ValidatedDict:
        """Return the nested dict under `key`, wrapped for validation. A missing key gives an empty dict."""
        if not isinstance(found := self.get(key, {}), dict):
            raise self.wrong(key, "a table of keys and values")
        return ValidatedDict(found, f"{self._place}.{key}" if self._place else key)

    def switch(self, key: str, default: bool = False) -> bool:
        if not isinstance(value := self.get(key, default), bool):
            raise self.wrong(key, "true or false")
        return value

    def whole(self, key: str, low: int, high: int) -> int:
        if not is_whole(value := self.get(key, 0), low, high):
            raise self.wrong(key, f"a whole number from {low} to {high}")
        return int(value)

    def number(self, key: str, low: float, high: float, default: float | None = None) -> float:
        if not is_number(value := self.get(key, default), low, high):
            raise self.wrong(key, f"a number from {low:g} to {high:g}")
        return float(value)

    def word(self, key: str, choices: Collection[str], default: str) -> str:
        value = self.get(key, default)
        if not isinstance(value, str) or (value != default and value not in choices):
            raise self.wrong(key, f"one of {', '.join(choices)}")
        return value

    def text(self, key: str, longest: int) -> str:
        """Return the string under `key`, with each run of white space collapsed to one space.

        Raise a `ReadError` if the string is missing, blank, or longer than `longest` characters.
        """
        value = self.get(key)
        if not isinstance(value, str) or not value.strip():
            raise ReadError(f"'{key}' is missing" if value is None else f"'{key}' must be some text, in quotes")
        if len(value := " ".join(value.split())) > longest:
            raise ReadError(f"'{key}' has {len(value):,} characters, and there is room for {longest}")
        return value

    def cap(self, key: str, count: int) -> int | None:
        """Read the cap number under `key`, which must be from 1 to `count`, and return it as an index from 0.

        Return None if the key is missing.
        """
        if key not in self:
            return None
        if not is_whole(self.found[key], 1, count):
            raise self.wrong(key, f"a cap's number, from 1 to {count}")
        return int(self.found[key]) - 1

    def caps(self, key: str, count: int) -> tuple[int, ...]:
        """Read the list of cap numbers under `key`, each from 1 to `count`, and return them as indices from 0."""
        numbers = self.get(key, [])
        if not isinstance(numbers, list) or not all(is_whole(number, 1, count) for number in numbers):
            raise self.wrong(key, f"a list of cap numbers from 1 to {count}")
        return tuple(number - 1 for number in numbers)

    def direction(self, key: str, dimension: int) -> Floats | None:
        """Return the nonzero vector under this key, normalised, or None if the key is missing."""
        if (value := self.get(key)) is None:
            return None
        if not is_vector(value, dimension) or not any(value):
            raise self.wrong(key, f"{dimension} numbers that are not all zero")
        return unit_centers([[float(number) for number in value]])[0]

    def setting(self, field: Field[Any], default: Any) -> Any:
        """Read one display setting from a saved file. `field` is the dataclass field that defines the setting.

        The value must have the type of `default`, and lie within any "range" in the field's metadata.
        """
        if isinstance(default, bool):
            return self.switch(field.name, default)
        if isinstance(default, StrEnum):
            return type(default)(self.word(field.name, list(type(default)), default))
        low, high = field.metadata.get("range", (-LARGEST, LARGEST))
        return self.number(field.name, low, high, default)

    def cameras(self, key: str) -> tuple[Camera, Camera] | None:
        """Read the cameras of the window's two side-by-side views from under `key`, or return None if absent."""
        sides = self.within(key)
        if not sides.found:
            return None
        if not all(isinstance(sides.get(side), dict) for side in ("left", "right")):
            raise self.wrong(key, "a table with one camera for left and one for right")
        return sides.within("left")._camera(), sides.within("right")._camera()

    def _camera(self) -> Camera:
        center, axes, span = self.get("center"), self.get("axes"), self.get("span")
        if not is_vector(center, 3):
            raise self.wrong("center", "a list of 3 numbers")
        is_square = isinstance(axes, list) and len(axes) == 3 and all(is_vector(axis, 3) for axis in axes)
        matrix = np.array(axes, dtype=float) if is_square else np.zeros((3, 3))
        if np.abs(matrix @ matrix.T - np.eye(3)).max() > 1e-6:
            raise self.wrong("axes", "3 unit vectors at right angles")
        if not is_number(span, 0) or not span:
            raise self.wrong("span", "a number above 0")
        span = float(min(max(span, MIN_SPAN), MAX_SPAN))
        return Camera(np.array(center, dtype=float), matrix, span, self.direction("middle", 4))


def cameras_to_json(cameras: tuple[Camera, Camera]) -> dict[str, Any]:
    """Return the cameras of the window's two side-by-side views as a JSON object, for saving."""
    return {"left": _camera_to_json(cameras[0]), "right": _camera_to_json(cameras[1])}


def _camera_to_json(camera: Camera) -> dict[str, Any]:
    entries = {"center": camera.center.tolist(), "axes": camera.axes.tolist(), "span": float(camera.span)}
    return entries if camera.middle is None else entries | {"middle": camera.middle.tolist()}


def is_whole(value: Any, low: int, high: int) -> bool:
    return type(value) is int and low <= value <= high


def is_number(value: Any, low: float = -LARGEST, high: float = LARGEST) -> bool:
    """Whether the value is an int or a float from `low` to `high`. Booleans and NaN do not count."""
    return type(value) in (int, float) and low <= value <= high


def is_vector(value: Any, size: int | None = None) -> bool:
    """Whether this is a list of numbers, of this length if one is given."""
    return isinstance(value, list) and size in (None, len(value)) and all(map(is_number, value))
