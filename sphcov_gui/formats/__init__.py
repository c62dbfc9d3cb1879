"""Reading sets of caps from files, and writing them. `__all__` lists the public interface.

Start with the module `files`, which passes a file to one of the `readers`. The package `text` splits text into cells,
and `table` works out what the columns mean. The module `writing` saves files.
"""

from sphcov_gui.formats.files import preview, preview_text, read, read_text
from sphcov_gui.formats.readers.file_types import SUFFIXES
from sphcov_gui.formats.reading import Choice, Doubt, ReadError, Reading, ReadOptions
from sphcov_gui.formats.terms import Terms
from sphcov_gui.formats.writing import write

__all__ = [
    "SUFFIXES",
    "Choice",
    "Doubt",
    "ReadError",
    "ReadOptions",
    "Reading",
    "Terms",
    "preview",
    "preview_text",
    "read",
    "read_text",
    "write",
]
