"""The reader for numeric arrays and text in a MATLAB .mat file (format level 5).

SciPy's reader is not used, because a single corrupt byte can make it crash the process, and it decompresses with no
size limit.
"""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from sphcov_gui.formats import limits
from sphcov_gui.formats.messages import listed, quoted
from sphcov_gui.formats.readers.nested import from_nested
from sphcov_gui.formats.reading import ReadError, Reading
from sphcov_gui.formats.state import ReadState

_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15
_ENCODINGS = {16: "utf-8", 17: "utf-16", 18: "utf-32"}
_CELL, _STRUCT, _CHAR, _NUMERIC, _OBJECT = 1, 2, 4, range(6, 16), 17
_COMPLEX = 0x800
_HEADER_BYTES = 512  # enough for a variable's class, shape and name


def from_mat(state: ReadState, data: bytes) -> Reading:
    """Read the caps in one of a MATLAB file's arrays, which may be inside a cell array or a structure."""
    if data.startswith(b"MATLAB 7.3"):
        raise ReadError("it is a MATLAB 7.3 file, which is HDF5; save it again with the option -v7")
    reader = _Reader(">" if data[126:128] == b"MI" else "<")
    try:
        found = reader.variables(memoryview(data)[128:])
    except ReadError:
        raise
    except (ValueError, KeyError, IndexError, EOFError, StopIteration, struct.error, zlib.error):
        raise ReadError("the MATLAB file is damaged or cut short") from None
    if reader.skipped:
        large = f"the {listed('array', list(map(quoted, reader.skipped)))}, larger than the limits allow"
        if all(value is None or isinstance(value, str | list) for value in found.values()):
            raise ReadError(f"it holds nothing but {large}")
        state.note(f"Left out {large}.")
    return from_nested(state, found)


class _Reader:
    """A parser for the variables in a MATLAB .mat file. Cell arrays and structures become dicts.

    A variable that is too large is skipped without an error.
    """

    def __init__(self, order: str) -> None:
        self.order = order
        # A variable that is too large is no error, since another variable may hold the centres.
        self.skipped: list[str] = []
        # 200 are reserved for plain arrays
        self._bytes_left, self._cells_left = limits.MAX_BYTES, limits.MAX_PARTS - 200

    def variables(self, data: memoryview) -> dict[str, Any]:
        found = {}
        for kind, body in _elements(data, self.order):
            if kind == _COMPRESSED:
                kind, body = self._unpacked(body)
            if kind == _MATRIX:
                name, value = self._variable(body, "", 0)
                if name:
                    found[name] = value
        return found

    def _unpacked(self, packed: memoryview) -> tuple[int, memoryview]:
        start = zlib.decompressobj().decompress(packed, _HEADER_BYTES)
        size = 8 + struct.unpack_from(f"{self.order}II", start)[1]
        if size > self._bytes_left:
            _, _, name = islice(_elements(memoryview(start)[8:], self.order), 3)
            self.skipped.append(bytes(name[1]).decode("latin-1"))
            return 0, memoryview(b"")
        self._bytes_left -= size
        unpacker = zlib.decompressobj()
        raw = unpacker.decompress(packed, size + 8)  # with room for padding
        if not unpacker.eof:
            raise EOFError
        return next(_elements(memoryview(raw), self.order))

    def _variable(self, data: memoryview, path: str, depth: int) -> tuple[str, Any]:
        if depth > limits.MAX_DEPTH:
            raise ReadError(f"its cells are nested deeper than the limit of {limits.MAX_DEPTH}")
        if not len(data):
            return "", None
        elements = _elements(data, self.order)

        def numbers() -> Any:
            kind, body = next(elements)
            return np.frombuffer(body, self.order + _TYPES[kind])

        flags = int(numbers()[0])
        group = flags & 0xFF
        # An object may be a string in double quotes. It may name a unit, so the placeholder makes us ask the user.
        if group == _OBJECT:
            return bytes(next(elements)[1]).decode("latin-1"), "unreadable-MATLAB-object"
        if group not in (_CELL, _STRUCT, _CHAR, *_NUMERIC):
            return "", None
        shape = [int(size) for size in numbers()[: limits.MAX_DEPTH].astype(np.int64)]
        name = bytes(next(elements)[1]).decode("latin-1")
        if group == _CHAR:
            return name, self._text(*next(elements), rows=shape[0])
        count, fields = math.prod(shape), [""]
        if group == _STRUCT:
            length, text = int(numbers().astype(np.int64)[0]), bytes(next(elements)[1])
            fields = [text[at : at + length].rstrip(b"\0").decode("latin-1") for at in range(0, len(text), length)]
        if group == _CELL and (labels := self._labels(data, count)):
            return name, labels
        cells = count * max(len(fields), 1)
        if cells > (
            limits.MAX_NUMBERS if group in _NUMERIC else self._cells_left // 2
        ):  # half is kept for what follows
            self.skipped.append(path or name)
            return name, None
        if group in _NUMERIC:
            return name, numbers().reshape(shape, order="F").astype(complex if flags & _COMPLEX else float)
        self._cells_left -= max(cells, 0)
        keys = [f"{index + 1}.{field}".rstrip(".") for index in range(count) for field in fields]
        if group == _STRUCT and count == 1:
            keys = fields
        return name, {key: self._variable(next(elements)[1], f"{path or name}.{key}", depth + 1)[1] for key in keys}

    def _text(self, kind: int, body: memoryview, rows: int) -> str | list[str]:
        """Decode a MATLAB character array as a string, or as a list of strings if it has several rows."""
        if kind in _ENCODINGS:
            ending = "" if _ENCODINGS[kind] == "utf-8" else "-le" if self.order == "<" else "-be"
            text = bytes(body).decode(_ENCODINGS[kind] + ending, "replace")
        else:
            text = np.frombuffer(body, self.order + _TYPES[kind]).astype("<u2").tobytes().decode("utf-16-le", "replace")
        return [text[row::rows].strip() for row in range(rows)] if 1 < rows <= len(text) else text.strip()

    def _labels(self, data: memoryview, count: int) -> list[str]:
        """Return the strings in a MATLAB cell array, or an empty list if any of its cells is not a string."""
        labels = []
        for _, body in islice(_elements(data, self.order), 3, 3 + max(count, 0)):
            flags = next(_elements(body, self.order), (0, memoryview(bytes(4))))[1]
            if struct.unpack_from(f"{self.order}I", flags)[0] & 0xFF != _CHAR:
                return []
            labels.append(str(self._variable(body, "", 0)[1]))
        return labels


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # up to four bytes are packed into the tag
            yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
            at += 8
            continue
        if not kind or at + 8 + size > len(data):
            raise EOFError
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)
