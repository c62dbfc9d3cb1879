"""The reader for the text files that Octave's `save` writes by default, with one block for each variable."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import listed, quoted
from sphcov_gui.formats.readers.nested import from_nested
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState
from sphcov_gui.formats.text.cells import head, split_lines

_ENTRY = re.compile(r"[#%] (\w+): *(.*)")
_NUMERIC = re.compile(r"(global )?(float |u?int\d+ )?(matrix|scalar)")
_CELL_ELEMENT = "<cell-element>"


def is_octave(name: str, text: str) -> bool:
    """Whether the text is an Octave file, which gives each variable's name and type in comments."""
    return bool(re.search(r"(?m)^[#%] name: \S+\n[#%] type: ", head(text)))


def from_octave(state: ReadState, text: str) -> Reading:
    """Read the caps in one variable of an Octave text file. The fields of a structure count as variables."""
    variables: dict[str, Any] = {}
    unread, last = [], ""
    for line, entries, body in _blocks(text):
        name, value = entries["name"], _value(entries, body, line)
        if name == _CELL_ELEMENT and isinstance(value, str) and last:  # a cell array of labels
            variables.setdefault(last, []).append(value)
        elif value is not None:
            name = name if name != _CELL_ELEMENT else last
            variables[f"{name}@{line}" if name in variables else name] = value
            limits.check_count(len(variables), limits.MAX_PARTS, "arrays")
        elif entries.get("type") == "cell":
            last = f"{name}@{line}" if name in variables else name
        elif "struct" not in entries.get("type", ""):
            unread.append(quoted(name))
    if unread:
        state.note(f"Left out {listed('variable', unread)}, of a type that is not read.")
    return from_nested(state, variables)


def _blocks(text: str) -> list[tuple[int, dict[str, str], list[str]]]:
    """Split an Octave text file into its variables.

    For each variable, the result has its line number, a dict of its `# key: value` comments, and the lines of its
    value.
    """
    blocks: list[tuple[int, dict[str, str], list[str]]] = []
    for number, line in enumerate(split_lines(text), 1):
        entry = _ENTRY.fullmatch(line)
        if entry and entry[1] == "name":
            blocks.append((number, {}, []))
        if blocks and entry:
            blocks[-1][1][entry[1]] = entry[2].strip()
        elif blocks and line.strip():
            blocks[-1][2].append(line)
    return blocks


def _value(entries: dict[str, str], body: list[str], line: int) -> Any:
    """Parse a variable in an Octave text file as an array, a string or a list of strings. Other types give None.

    `entries` holds the `# key: value` comments above the variable, such as its type. `body` holds the text of its
    value, and `line` is its line number.
    """
    kind = entries.get("type", "")
    if kind.endswith("string"):
        return [each.strip() for each in body] if len(body) > 1 else "".join(body).strip()
    if not _NUMERIC.fullmatch(kind):
        return None
    try:
        numbers = np.array(" ".join(body).replace("NA", "nan").split(), dtype=float)
        if "ndims" in entries:  # the shape comes first, and then the numbers, column by column
            axes = int(entries["ndims"])
            return numbers[axes:].reshape(numbers[:axes].astype(int), order="F")
        return numbers.reshape(int(entries.get("rows", 1)), int(entries.get("columns", 1)))
    except ValueError:
        raise ReadError(f"the variable {quoted(entries['name'])} is damaged or cut short", line) from None
