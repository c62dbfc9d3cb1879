"""Saves the user's caps, and decides when a file can be overwritten without losing anything."""

from __future__ import annotations

import re
import shlex
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from sphcov_gui import formats
from sphcov_gui.engine import Monitor, Verification
from sphcov_gui.formats import project
from sphcov_gui.formats.atomic import write_atomically
from sphcov_gui.formats.conventions import CONVENTIONS, UNORDERED
from sphcov_gui.formats.reading import ROTATION_LAYOUTS
from sphcov_gui.model.board.board import DEFAULT_BOARD
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source, ViewState
from sphcov_gui.model.storage.loading import FileStamp, Request, stamp_of
from sphcov_gui.model.storage.project import read_project, save_project
from sphcov_gui.model.text.words import count


class SaveFormat(NamedTuple):
    """One file format that Save As offers."""

    title: str
    suffix: str
    convention: str | None = None
    """The notation, such as "euler-zyz", of a file format that stores cap centres as 3D rotations. Otherwise None."""


_ALWAYS = (
    SaveFormat("Project, with the views", project.SUFFIX),
    SaveFormat("Constellation as CSV", ".csv"),
    SaveFormat("Constellation as JSON", ".json"),
    SaveFormat("Constellation as a NumPy array", ".npy"),
    SaveFormat("Constellation with tabs", ".tsv"),
)


def save_formats(document: Document) -> tuple[SaveFormat, ...]:
    """Return the file formats in which these caps can be saved.

    Several formats may share a suffix. If the user types that suffix, the first of them is used.
    """
    if document.terms.rotation in (None, UNORDERED):  # quaternions in an unknown order cannot be converted
        return _ALWAYS
    # A file dialog reads parentheses as a pattern of names.
    titles = {name: CONVENTIONS[name].title.replace(" (", ": ").removesuffix(")") for name in ROTATION_LAYOUTS}
    tables = (SaveFormat(title, ".csv", name) for name, title in titles.items())
    return (*_ALWAYS, SaveFormat("Rotations as a STAR table for RELION", ".star", "euler-zyz"), *tables)


@dataclass(frozen=True)
class FileOnDisk:
    """A record of the file that the caps were last loaded from or saved to.

    `request` holds the file's path and the options for parsing it. `stamp` holds the size and modification time that
    the file had then.
    """

    request: Request
    stamp: FileStamp | None
    has_angles: bool = True
    written: bool = False
    """Whether this window has saved the caps' file, as opposed to only reading it."""
    convention: str | None = None
    """The notation, such as "euler-zyz", in which the user chose to save cap centres that are 3D rotations."""

    @property
    def path(self) -> Path:
        assert self.request.path
        return self.request.path

    @property
    def is_project(self) -> bool:
        return self.path.suffix.lower() == project.SUFFIX


def suggested_stem(source: Source) -> str:
    """Return a default file name, with no suffix, for saving caps that came from `source`.

    Caps that came from no file are named after their title, up to any colon.
    """
    if source.path:  # some published sets have a number in place of a suffix
        stem = source.path.name if source.path.suffix[1:].isdecimal() else source.path.stem
    else:
        stem = source.name.partition(":")[0].strip() or "Untitled"
    return re.sub(r'[\\/:*?"<>|]', "-", stem)


def has_unsaved_edits(session: Session, origin: FileOnDisk | None) -> bool:
    """Whether closing the window would lose work that is not saved in `origin`, the loaded file.

    Resizing all the caps together counts as work only if that file stores radii.
    """
    return session.board.modified or _differs(session.document, session.saved, origin)


def reload_would_lose_edits(session: Session, origin: FileOnDisk | None) -> bool:
    """Whether reading the loaded file `origin` again would discard any of the user's edits."""
    # Only a project stores the board and the region, so reloading another kind of file leaves them alone.
    if session.board.modified and origin and origin.is_project:
        return True
    document, saved = session.document, session.saved
    if saved and saved.region != document.region and not (origin and origin.is_project):
        document = replace(document, region=saved.region)
    return _differs(document, saved, origin)


def _differs(document: Document, saved: Document | None, origin: FileOnDisk | None) -> bool:
    if document is saved:
        return False
    if saved is None or not document.same_but_for_angle(saved):
        return True
    if document.fitted or not document.has_angle:  # the same angle is fitted again when the file is opened
        return False
    return origin is not None and origin.has_angles and (document.angle != saved.angle or not saved.has_angle)


def why_not_overwrite(origin: FileOnDisk, document: Document, has_board: bool = False) -> str:
    """Return why saving the caps in `document` over the loaded file `origin` would lose something, or "" if safe.

    `has_board` says that the user has also made a drawing, which only a project file can store. This function may read
    the whole file.
    """
    path, suffix = origin.path, origin.path.suffix.lower()
    if suffix not in (kind.suffix for kind in save_formats(document)):
        return f"{path.name} is in a format that sphcov does not write"
    if not origin.is_project and not document.enabled.all():
        return f"{path.name} cannot hold caps that are switched off"
    if not origin.is_project and document.region:
        return f"{path.name} cannot hold the region"
    if not origin.is_project and has_board:
        return f"{path.name} cannot hold the inversion board"
    if not (origin.is_project or suffix == ".json") and document.symmetry and not document.symmetry.is_antipodal:
        return f"{path.name} cannot hold the symmetry"
    if (stamp := stamp_of(path)) != origin.stamp:
        return f"{path.name} has changed on disk" if stamp else f"{path.name} is no longer there"
    # A file of bare centres would gain angles, and the user's own scripts might no longer be able to read it.
    if not origin.has_angles or not (origin.written or _is_ours(origin)):
        return f"{path.name} would lose its own layout or contents"
    return ""


def _is_ours(origin: FileOnDisk) -> bool:
    """Whether saving would reproduce everything in the loaded file, so that overwriting the file loses nothing."""
    path, options = origin.path, origin.request.options
    try:
        if origin.is_project:
            found = read_project(path).project
            return options == formats.ReadOptions() and not found.others and not found.caps.notes
        caps = formats.read(path, options)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "copy" + path.suffix)
            rows = caps.table
            formats.write(copy, rows.centers, rows.degrees, rows.labels, terms=caps.terms, symmetry=caps.symmetry)
            return copy.read_bytes() == path.read_bytes()
    except (ValueError, OSError):
        return False


@dataclass(frozen=True)
class SaveResult:
    origin: FileOnDisk
    losses: tuple[str, ...]
    """Messages that tell the user what was left out of a saved file, because its format could not hold it."""


def save(path: Path, document: Document, view_state: ViewState, convention: str | None = None) -> SaveResult:
    """Save the caps atomically, in the format that the suffix of `path` names.

    `view_state` holds the cameras and display settings, which only a project file stores. If the cap centres stand for
    3D rotations, `convention` can name the notation to write, such as "euler-zyz".
    """
    losses: tuple[str, ...] = ()
    if path.suffix.lower() == project.SUFFIX:
        save_project(path, document, view_state)
    else:
        on = document.table.switched_on()
        degrees = None if convention and document.fitted else on.degrees  # other programs expect the rotations alone
        losses = formats.write(
            path,
            on.centers,
            degrees,
            on.labels,
            terms=document.terms,
            symmetry=document.symmetry,
            convention=convention,
        )
        if off := len(document) - len(document.orbits):
            losses = (f"Left out {count(off, 'switched-off cap')}, which only a project can hold.", *losses)
        if document.region:
            losses = ("Left out the region, which only a project can hold.", *losses)
        if view_state.board not in (None, DEFAULT_BOARD):
            losses = ("Left out the inversion board, which only a project can hold.", *losses)
    return SaveResult(FileOnDisk(Request(path), stamp_of(path), written=True, convention=convention), losses)


def save_proof(path: Path, document: Document, known: Verification, monitor: Monitor) -> str:
    """Write to `path` a proof that the caps do or do not cover, and beside it a script that checks the proof.

    `known` is the verdict to prove. Return a message for the user, or raise a ValueError if there can be no proof. An
    existing script is never replaced.
    """
    from sphcov_gui.engine.certificate import CHECKER_NAME, certify, checker_source  # few sessions need it

    proof = certify(document.orbits, region=document.region, symmetry=document.symmetry, known=known, monitor=monitor)
    write_atomically(path, proof.encode())
    checker, source = path.with_name(CHECKER_NAME), checker_source().encode()
    try:
        if not checker.exists():
            write_atomically(checker, source)
        problem = "" if checker.read_bytes() == source else f"another {CHECKER_NAME} is there, and was left alone"
    except OSError as error:
        problem = error.strerror or str(error)
    if problem:
        text = (
            f"Saved {path.name}, but not the checker: {problem}. To check it:\n\nsphcov check {shlex.quote(path.name)}"
        )
    else:
        text = f"Saved {path.name}, and {CHECKER_NAME} beside it. Anyone with Python can check it:"
        python = "python" if sys.platform == "win32" else "python3"
        text += f"\n\n{python} {CHECKER_NAME} {shlex.quote(path.name)}"
    return text if document.enabled.all() else f"{text}\n\nThe caps that are switched off are not in the proof."
