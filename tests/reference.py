"""Keeps the signatures in docs/python.md true. After a change to one, run `python -m tests.reference`."""

import dataclasses
import enum
import functools
import importlib
import inspect
import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "python.md"


def signature(module, name):
    """Such as `cube(d)`. A result is shown with its fields, and a constant or an exception by its name alone."""
    thing = functools.reduce(getattr, name.split("."), importlib.import_module(module))
    if not callable(thing) or isinstance(thing, enum.EnumType) or name in ("Plot", "Viewer"):
        return name
    if inspect.isclass(thing) and issubclass(thing, BaseException):
        return name
    if dataclasses.is_dataclass(thing):
        return f"{name}({', '.join(each.name for each in dataclasses.fields(thing) if not each.name.startswith('_'))})"
    parameters = []
    for each in inspect.signature(thing).parameters.values():
        default = ... if dataclasses.is_dataclass(each.default) else each.default
        parameters.append(each.replace(annotation=each.empty, default=default))
    return name + str(inspect.Signature(parameters)).replace("Ellipsis", "…")


def with_signatures(page):
    """The page, with every name in the first column of a module's table followed by its signature."""

    def section(match):
        def cell(row):
            return re.sub(r"`([\w.]+)[^`]*`", lambda name: f"`{signature(match[1], name[1])}`", row[0])

        return re.sub(r"(?m)^\| `.*? \|", cell, match[0])

    return re.sub(r"(?ms)^## `([\w.]+)`\n.*?(?=^## |\Z)", section, page)


if __name__ == "__main__":
    PAGE.write_text(with_signatures(PAGE.read_text("utf-8")), "utf-8")
