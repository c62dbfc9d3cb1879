"""Reads caps from a file or from pasted text. It does not touch the application state, so any thread can run it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from sphcov_gui import formats
from sphcov_gui.engine.constellation import Ints
from sphcov_gui.engine.limits import check_size
from sphcov_gui.formats import Doubt, ReadError, ReadOptions, project
from sphcov_gui.formats.files import read_for_angle
from sphcov_gui.formats.reading import Sample
from sphcov_gui.formats.regions import parse_region, region_files
from sphcov_gui.formats.symmetry import symmetry_file
from sphcov_gui.formats.table.likely_sizes import doubt_likely_size
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Source, ViewState
from sphcov_gui.model.storage.project import ProjectContents, is_project, parse_project, read_project

_MOST_DOUBTS = 8


class FileStamp(NamedTuple):
    """A file's inode, size and modification time, which show whether it has been written or replaced."""

    inode: int
    size: int
    written: int


def stamp_of(path: Path) -> FileStamp | None:
    """Return the file's inode, size and modification time, or None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return FileStamp(status.st_ino, status.st_size, status.st_mtime_ns)


@dataclass(frozen=True)
class Request:
    """A file or pasted text from which to load caps, with the reading options that the user gave.

    Any option that the user left unset is detected afresh each time the file is read.
    """

    path: Path | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    angle: float | None = None
    """An angular radius in degrees to give every loaded cap, in place of any radii in the file."""
    text: str = ""
    """Pasted text from which to read caps. It is used if no file is given."""
    title: str = "Pasted text"
    regions: tuple[str, ...] = ()
    """The values of the `--region` option, which give the part of the sphere to cover and override any saved region."""

    @property
    def name(self) -> str:
        return self.path.name if self.path else self.title

    @property
    def region_files(self) -> list[Path]:
        """The paths of any files that define the region, the part of the sphere that must be covered."""
        return [Path(path) for path in region_files(self.regions)]

    @property
    def other_files(self) -> list[Path]:
        """The paths of any extra files that define the caps' symmetry group or the region to be covered."""
        matrices = symmetry_file(self.options.symmetry)
        return self.region_files + ([Path(matrices)] if matrices else [])

    def rows(self) -> list[list[str]]:
        """Return the first rows of the requested file as cells of raw text, for the import dialog's preview."""
        return formats.preview(self.path, self.options) if self.path else formats.preview_text(self.text, self.options)


@dataclass(frozen=True, eq=False)
class Loaded:
    """A file of caps that has been read, and is ready to be shown."""

    request: Request
    document: Document
    source: Source
    has_angles: bool
    """Whether the loaded file itself gives the caps' angular radii, and not only their centres."""
    view_state: ViewState | None
    stamp: FileStamp | None
    """A file's inode, size and modification time from just before it was read, so that any later change is noticed."""
    sample: Sample | None = None
    colors: Ints | None = None
    """Each loaded cap's index in the theme's list of colours, or None if colours have not been chosen yet."""

    @property
    def needs_angle(self) -> bool:
        return not self.document.has_angle


def load(request: Request) -> Loaded:
    """Read caps from the requested file or text.

    Raise a `ReadError` on failure. If the file is ambiguous, the error is a `Doubt`, which holds a question for the
    user.
    """
    path, angle = request.path, request.angle
    stamp = stamp_of(path) if path else None
    try:
        opened = _project(request)
        caps = _caps(request, opened)
        check_size(*caps.centers.shape)
        if opened:
            document = opened.document if angle is None else opened.document.without_angle().with_angle(angle)
        else:
            document = Document.from_reading(caps, angle)
        if region := parse_region(request.regions, document.orbits.centers, document.terms):
            document = document.with_region(region)
        # This also computes the symmetric copies here, and not on the GUI thread.
        check_size(len(document.caps), document.dimension)
    except ReadError as error:
        error.file = request.name
        raise
    except (ValueError, OSError) as error:
        raise ReadError(str(error), file=request.name) from None
    source = Source.of(caps, request.name, path)
    view_state = opened.view_state if opened else None
    return Loaded(request, document, source, caps.degrees is not None, view_state, stamp, caps.sample)


def load_or_ask(request: Request) -> Loaded:
    """Load caps from a file, but raise a `Doubt` if they have no radii and an unused column might hold the radii.

    A `Doubt` is an exception that carries a question for the user.
    """
    loaded = load(request)
    # Unasked, we would choose a radius that covers, and could report "covered" for caps that do not.
    if loaded.needs_angle and (doubt := doubt_likely_size(loaded.sample, request.options)):
        raise doubt
    return loaded


def _project(request: Request) -> ProjectContents | None:
    if request.options != ReadOptions():  # with reading options, only a project's caps are used
        return None
    if request.path:
        return read_project(request.path) if is_project(request.path) else None
    return parse_project(request.text) if project.is_project("", request.text[:4096]) else None


def _caps(request: Request, opened: ProjectContents | None) -> formats.Reading:
    def reader(options: ReadOptions) -> formats.Reading:
        if opened:
            return opened.project.caps
        return formats.read(request.path, options) if request.path else formats.read_text(request.text, options)

    return reader(request.options) if request.angle is None else read_for_angle(reader, request.options, request.angle)


@dataclass(frozen=True, eq=False)
class TrialReading:
    """The result of reading a file of caps with the options now chosen in the import dialog, for its preview."""

    doubts: list[tuple[Doubt, int]]
    """The ambiguities met in reading a file, each as a question for the user and the index of the answer taken."""
    outcome: Loaded | ReadError
    sample: Sample | None
    """The first rows of the table in a file being imported, or None if no table was found in the file."""
    rows: list[list[str]]
    """The first rows of a file being imported, as raw text. They are given only if no table was found in the file."""


def try_reading(request: Request, answers: dict[str, str]) -> TrialReading:
    """Read the file of caps that `request` names, for a preview, guessing wherever its format is ambiguous.

    The result holds the caps or an error, and a multiple-choice question for each ambiguity. To overrule a guess, call
    again with `answers` mapping the question's text to the chosen answer's `flags` attribute.
    """
    doubts: list[tuple[Doubt, int]] = []
    while True:
        try:
            outcome: Loaded | ReadError = load_or_ask(request)
        except ReadError as error:
            outcome = error
        if not isinstance(outcome, Doubt) or not outcome.choices or len(doubts) == _MOST_DOUBTS:
            return TrialReading(doubts, outcome, outcome.sample, [] if outcome.sample else request.rows())
        flags, answer = [choice.flags for choice in outcome.choices], answers.get(outcome.question)
        taken = flags.index(answer) if answer in flags else 0
        doubts.append((outcome, taken))
        request = replace(request, options=outcome.choices[taken].options)
