"""Reading constellations from files, and writing them. The names below are the public interface.

Start with `files`, which passes a file to one of the `readers`. Most readers split it into cells with `text` and
interpret the columns with `table`. An `Attempt` collects the notes meanwhile, and `finishing` builds the `Reading`.
The module `writing` saves files.
"""

from sphcov_gui.formats.files import preview, preview_text, read, read_text
from sphcov_gui.formats.readers.kinds import SUFFIXES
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
