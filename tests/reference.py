"""Keeps docs/glossary.md and the signatures in docs/python.md true. Run `python -m tests.reference` to update them."""

import dataclasses
import enum
import functools
import importlib
import inspect
import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "python.md"
GLOSSARY_PAGE = PAGE.with_name("glossary.md")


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


def glossary():
    """The page of the glossary, made from the window's own list."""
    from sphcov_gui.ui.teach.help import _GLOSSARY

    entries = "".join(f"- **{term}**: {meaning}\n" for term, meaning in _GLOSSARY.items())
    return f"# Glossary\n\nHelp > Glossary shows the same list in the window.\n\n{entries}"


if __name__ == "__main__":
    PAGE.write_text(with_signatures(PAGE.read_text("utf-8")), "utf-8")
    GLOSSARY_PAGE.write_text(glossary(), "utf-8")
