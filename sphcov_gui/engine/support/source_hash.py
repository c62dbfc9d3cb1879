"""Hashes a module's source code, together with everything that it imports from its own package."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

# A regular expression is many times quicker than parsing, and a false match only adds a file to the hash.
_IMPORT = re.compile(rb"^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|.*)", re.MULTILINE)
_DIGITS = 16


def source_hash(module: str, path: Path) -> str:
    """Return a hexadecimal hash of a module's source and of all that it imports from its own package.

    `module` is the dotted name, and `path` is its file. Indirect imports count too. Raises OSError if a file cannot be
    read.
    """
    root = path.parents[module.count(".") + (path.name == "__init__.py")]
    package = module.partition(".")[0]
    seen, waiting = {path}, [path]
    while waiting:
        fresh = set(_imported_files(waiting.pop(), root, package)) - seen
        seen |= fresh
        waiting += fresh
    digest = hashlib.sha256()
    for file in sorted(seen):
        digest.update(hashlib.sha256(_source(file)).digest())
    return digest.hexdigest()[:_DIGITS]


@cache
def _source(path: Path) -> bytes:
    return path.read_bytes()


def _imported_files(path: Path, root: Path, package: str) -> Iterator[Path]:
    for parent, listed in _IMPORT.findall(_source(path)):
        names = [name.decode() for name in re.findall(rb"[\w.]+", listed)]
        start = parent.decode()
        if start.startswith("."):
            folder = path.parents[len(start) - len(start.lstrip(".")) - 1].relative_to(root)
            start = ".".join([*folder.parts, start.lstrip(".")]).rstrip(".")
        for name in [start, *(f"{start}.{name}" for name in names)] if start else names:
            if name.partition(".")[0] == package:
                stem = root.joinpath(*name.split("."))
                yield from filter(Path.is_file, (stem.with_suffix(".py"), stem / "__init__.py"))
