"""Atomic saving: a failure leaves either the old file or the new one, and never a partly written file."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
import time

# Virus scanners and sync clients release a file within the total of these pauses.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)
"""The pauses, in seconds, between tries at replacing a file that a virus scanner or another program has open."""


class FileInUse(PermissionError):
    """The error for a file that cannot be replaced, most likely because another program has it open."""


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Write `data` to a file atomically, keeping its permissions and following any symbolic link.

    Raises an OSError that names `path`. The error is a `FileInUse` if another program seems to have the file open.
    """
    try:
        _write(os.fspath(path), data)
    except FileInUse as error:
        error.filename = os.fspath(path)
        raise
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None


def _write(path: str, data: bytes) -> None:
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if (old and not stat.S_ISREG(old.st_mode)) or not os.path.basename(path):
        # A pipe or a device must not be replaced by a file, and `open` has the right error for a folder.
        with open(path, "wb") as stream:
            stream.write(data)
        return
    if old and not os.access(path, os.W_OK):  # renaming would get round a read-only file
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".sphcov-{os.urandom(6).hex()}.tmp")
    mode = stat.S_IMODE(old.st_mode) if old else 0o666
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if old:
            _copy_permissions(old, temporary)
        _replace(temporary, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
        raise


def _replace(temporary: str, target: str) -> None:
    for pause in (*_PAUSES, None):
        try:
            return os.replace(temporary, target)
        except OSError as error:
            if not _may_be_held(error):
                raise
            if pause is None:
                cause = "Another program, such as a spreadsheet, probably has the file open. Close it there"
                raise FileInUse(error.errno, f"{cause}, or save under another name") from None
            time.sleep(pause)


def _may_be_held(error: OSError) -> bool:
    # We have just written to this folder, so the folder's permissions are not the cause. Windows and its network shares
    # refuse to replace an open file. EPERM is left out: POSIX raises it for another user's file, and waiting will not
    # help.
    return error.errno in (errno.EACCES, errno.EBUSY, errno.ETXTBSY)


def _copy_permissions(old: os.stat_result, path: str) -> None:
    # Some file systems have no owners or modes, and only root may give a file away.
    if hasattr(os, "chown"):
        for owner in (-1, old.st_uid):
            with contextlib.suppress(OSError):
                os.chown(path, owner, old.st_gid)
    with contextlib.suppress(OSError):
        os.chmod(path, stat.S_IMODE(old.st_mode))
