"""Short `repr` strings for the library's result objects, for the Python prompt and for notebooks."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

import numpy as np

_MOST_ITEMS, _LONGEST_TEXT = 8, 60


def short_repr(result: Any) -> str:
    """A short `__repr__` for a dataclass.

    It rounds numbers, and shows only the length of a long sequence. It leaves out private fields, and fields that are
    None, an empty tuple or at their default value.
    """
    shown = []
    for field in fields(result):
        value = getattr(result, field.name)
        is_plain = value is None or isinstance(value, bool | int | str | tuple)
        is_usual = is_plain and (value is None or (isinstance(value, tuple) and not value) or value == field.default)
        if field.repr and not field.name.startswith("_") and not is_usual:
            shown.append(f"{field.name}={_short(value)}")
    return f"{type(result).__name__}({', '.join(shown)})"


def _short(value: Any) -> str:
    if isinstance(value, np.ndarray):
        if value.ndim == 1 and len(value) <= _MOST_ITEMS:
            return f"[{', '.join(map(_short, value.tolist()))}]"
        return f"<{'×'.join(map(str, value.shape))} array>"
    if isinstance(value, tuple | list | dict):
        if (
            not isinstance(value, dict)
            and len(value) <= _MOST_ITEMS
            and all(isinstance(each, int | float) for each in value)
        ):
            return f"({', '.join(map(_short, value))}{',' * (len(value) == 1)})"
        return f"<{len(value):,} item{'s' * (len(value) != 1)}>"
    if isinstance(value, float):
        return f"{value:z.7g}"
    if isinstance(value, str):
        return repr(str(value) if len(value) <= _LONGEST_TEXT else value[: _LONGEST_TEXT - 1] + "…")
    return repr(value)
