"""Writing the user's work, and deciding when a file may be written over."""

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
    """For a table of rotations, the convention that it is written in."""


_ALWAYS = (
    SaveFormat("Project, with the views", project.SUFFIX),
    SaveFormat("Constellation as CSV", ".csv"),
    SaveFormat("Constellation as JSON", ".json"),
    SaveFormat("Constellation as a NumPy array", ".npy"),
    SaveFormat("Constellation with tabs", ".tsv"),
)


def save_formats(document: Document) -> tuple[SaveFormat, ...]:
    """Return the formats in which this document can be saved. A typed suffix selects the first format that has it."""
    if document.terms.rotation in (None, UNORDERED):  # quaternions in an unknown order cannot be converted
        return _ALWAYS
    # A file dialog reads parentheses as a pattern of names.
    titles = {name: CONVENTIONS[name].title.replace(" (", ": ").removesuffix(")") for name in ROTATION_LAYOUTS}
    tables = (SaveFormat(title, ".csv", name) for name, title in titles.items())
    return (*_ALWAYS, SaveFormat("Rotations as a STAR table for RELION", ".star", "euler-zyz"), *tables)


@dataclass(frozen=True)
class FileOnDisk:
    """The file behind the open document, as it was last read or written."""

    request: Request
    stamp: FileStamp | None
    has_angles: bool = True
    written: bool = False
    """Whether this window wrote the file."""
    convention: str | None = None
    """The convention for rotations that the user chose to write it in."""

    @property
    def path(self) -> Path:
        assert self.request.path
        return self.request.path

    @property
    def is_project(self) -> bool:
        return self.path.suffix.lower() == project.SUFFIX


def suggested_stem(source: Source) -> str:
    """Return a default file name, with no suffix, for saving. An example's title is cut at its colon."""
    if source.path:  # some families put a number where the suffix goes
        stem = source.path.name if source.path.suffix[1:].isdecimal() else source.path.stem
    else:
        stem = source.name.partition(":")[0].strip() or "Untitled"
    return re.sub(r'[\\/:*?"<>|]', "-", stem)


def has_unsaved_edits(session: Session, origin: FileOnDisk | None) -> bool:
    """Whether closing would lose work that is not in `origin`, the open file.

    A changed cap angle counts only if that file stores angles.
    """
    return session.board.modified or _differs(session.document, session.saved, origin)


def reload_would_lose_edits(session: Session, origin: FileOnDisk | None) -> bool:
    """Whether reloading the open file `origin` would lose edits.

    The region to cover and the inversion board survive a reload, so they count only if the file is a project.
    """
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
    """Return why saving `document` over the open file `origin` would lose something, or "" if it is safe.

    `has_board` says that there is also an inversion board to save. This may read the whole file.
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
    """Whether the open file holds nothing that this program would not write back, so that overwriting it is safe."""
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
    """Notes on what the file's format could not hold."""


def save(path: Path, document: Document, view_state: ViewState, convention: str | None = None) -> SaveResult:
    """Save the document's caps atomically, in the format that the suffix of `path` names.

    Only a project keeps the view. `convention` names a way to write rotations, such as Euler angles, and asks for a
    plain table of them.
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
    """Write a checkable proof of the verdict `known` to `path`, and beside it the script that checks the proof.

    Return a message for the user, or raise a ValueError if there can be no proof. An existing script is never
    replaced.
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
