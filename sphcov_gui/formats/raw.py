"""Reading the bytes of a file, with checks of its type and size."""

from __future__ import annotations

import os
import stat

from sphcov_gui.formats import limits
from sphcov_gui.formats.reading import ReadError


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Return the content of a regular file. Raises a ReadError if it cannot be opened or is too large."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise ReadError("it is a folder, not a file")
        if not stat.S_ISREG(status.st_mode):  # opening a pipe could block for ever
            raise ReadError("it is a device or a pipe, not a file")
        limits.check_bytes(status.st_size)
        with open(path, "rb") as stream:
            data = stream.read(limits.MAX_BYTES + 1)
    except ReadError:
        raise
    except FileNotFoundError:
        raise ReadError("there is no such file") from None
    except (OSError, ValueError) as error:
        raise ReadError(f"it cannot be opened: {getattr(error, 'strerror', None) or error}") from None
    limits.check_bytes(len(data))
    return data
