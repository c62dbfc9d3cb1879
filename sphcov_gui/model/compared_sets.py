"""Reading and measuring the sets of centres that the window compares with the open one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sphcov_gui.engine import Constellation, Monitor, deepest_point
from sphcov_gui.engine.distances import distances
from sphcov_gui.engine.limits import OutOfReach
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.formats import Doubt, ReadError, ReadOptions, project, read
from sphcov_gui.formats.conventions import UNORDERED
from sphcov_gui.formats.reading import Sample
from sphcov_gui.formats.symmetry import default_side
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Source
from sphcov_gui.model.set_comparison import SetSummary
from sphcov_gui.model.storage.loading import Loaded, Request, load, stamp_of


@dataclass(frozen=True, eq=False)
class SetEntry:
    """One set of centres in the comparison table, with whatever has been read and measured of it so far."""

    source: Source
    request: Request | None = None
    """How to read the set's file, or None if it has no file, as an example has none."""
    loaded: Loaded | None = None
    document: Document | None = None
    """The caps that were measured, with any symmetry and region that they took from the open set."""
    summary: SetSummary | None = None

    def to_open(self) -> Loaded | None:
        """Return the file of this row of the comparison table, ready to open in the window, or None if it is
        not yet read.

        It has the symmetry and the region to cover with which the row was measured.
        """
        if self.loaded is None or self.document is None:
            return None
        request, symmetry = self.loaded.request, self.document.symmetry
        if symmetry and symmetry != self.loaded.document.symmetry:  # so that a reload keeps it
            if symmetry.is_antipodal:
                request = replace(request, options=replace(request.options, antipodal=True))
            elif "generators" not in symmetry.to_json():
                options = replace(request.options, symmetry=symmetry.name, symmetry_side=symmetry.side)
                request = replace(request, options=options)
        return replace(self.loaded, request=request, document=self.document)


class ComparedSets:
    """The rows of the table that compares several sets of cap centres by how well they cover.

    One row is the set that is open in the window, and follows its edits. Opening another row does not reorder them.
    """

    def __init__(self) -> None:
        self.entries: list[SetEntry] = []
        self.open_row = 0
        self.shares_symmetry = False
        """Whether the other sets take the open set's symmetry, if they have none. They always take its region."""
        self._open: Document | None = None
        self._listed = False
        """Whether the open set keeps its row when another is opened."""

    def follow(self, document: Document, source: Source, is_new: bool) -> None:
        """Update the comparison table's row for the open document.

        `is_new` is true after opening, not after an edit.
        """
        if is_new or not self.entries:
            self._find_row(source)
        self._open, entry = document, self.entries[self.open_row]
        summary = entry.summary if entry.document is not None and _same_question(entry.document, document) else None
        summary = summary and replace(summary, name=source.name, terms=document.terms)
        request = None
        if source.path:  # a project needs no options, and would lose its views with any
            request = Request(source.path, ReadOptions() if project.is_project(source.name, "") else source.options)
        self.entries[self.open_row] = SetEntry(source, request, None, document, summary)

    def _find_row(self, source: Source) -> None:
        if self.entries and not self._listed:
            del self.entries[self.open_row]
        rows = (row for row, entry in enumerate(self.entries) if _is_same_source(entry.source, source))
        row = next(rows, None)
        if row is None:
            self.entries.insert(0, SetEntry(source))
        self.open_row, self._listed = row or 0, row is not None

    def add(self, request: Request) -> None:
        """Add a file to the comparison table, unless it is listed already.

        From now on, the open document keeps its row when another is opened.
        """
        self._listed = True
        if all(entry.source.path != request.path for entry in self.entries):
            self.entries.append(SetEntry(Source(request.name, request.path), request))

    def keep_open_set(self) -> None:
        """Keep the open set of centres in the comparison table when another is opened, so the user can return to it."""
        self._listed = True

    def remove(self, rows: list[int]) -> None:
        """Remove these rows from the comparison, except the open set's row."""
        kept = [row for row in range(len(self.entries)) if row == self.open_row or row not in rows]
        self.entries, self.open_row = [self.entries[row] for row in kept], kept.index(self.open_row)
        self._listed &= len(kept) > 1

    def work(self, known_radius_deg: float | None) -> Callable[[Monitor, Callable[[object], None]], None] | None:
        """Return a background job that measures the comparison table's outdated rows, or None if there are none.

        The job posts an (old, new) pair of entries for each row. `known_radius_deg` is the open set's covering
        radius.
        """
        open_set, shared = self._open, self.shares_symmetry
        assert open_set is not None
        open_entry = self.entries[self.open_row]
        earlier = list(self.entries)
        for row, entry in enumerate(earlier):
            if row != self.open_row and _is_stale(entry, open_set, shared):
                self.entries[row] = replace(entry, summary=None)
        waiting = [pair for pair in zip(self.entries, earlier, strict=True) if pair[0].summary is None]
        waiting.sort(key=lambda pair: pair[0] is not open_entry)

        def job(monitor: Monitor, post: Callable[[object], None]) -> None:
            for entry, before in waiting:
                monitor.report(f"Measuring {entry.source.name}")
                if entry is open_entry:
                    new = replace(entry, summary=measure(entry.source.name, open_set, monitor, known_radius_deg))
                else:
                    new = _measured(before, open_set, open_entry.source, shared, monitor)
                post((entry, new))

        return job if waiting else None

    def take(self, old: SetEntry, new: SetEntry) -> None:
        """Store a finished measurement: replace the comparison table's row `old` by `new`, which has the results.

        The results are dropped if the row's centres, symmetry or region to cover have been edited meanwhile.
        """
        if old in self.entries:
            self.entries[self.entries.index(old)] = new
            return
        entry = self.entries[self.open_row]  # this entry is replaced whenever its angle or notes change
        if new.summary and entry.document is not None and new.document is not None:
            is_same = _same_question(entry.document, new.document)
            summary = replace(new.summary, name=entry.source.name) if is_same else entry.summary
            self.entries[self.open_row] = replace(entry, summary=summary)

    @property
    def summaries(self) -> list[SetSummary]:
        """The measurements of each set of centres in the comparison table. A set not yet measured has only its name."""
        return [entry.summary or SetSummary(entry.source.name) for entry in self.entries]


def measure(name: str, document: Document, monitor: Monitor, radius_deg: float | None = None) -> SetSummary:
    """Measure the covering radius of a document's centres, and the distances from points to the nearest centre.

    Cap angles are ignored. If the covering radius is already known, pass it as `radius_deg`.
    """
    points = Constellation.from_degrees(document.orbits.centers, 0)
    region, symmetry = document.region, document.symmetry
    summary = SetSummary(name, len(points), document.dimension, document.terms, symmetry, document.wording.region_name)
    if not len(points):
        return replace(summary, problem="There are no centres.")
    problems, found = [], None
    try:
        if radius_deg is None:
            radius_deg = -deepest_point(points, region=region, symmetry=symmetry, monitor=monitor).margin_deg
    except OutOfReach as error:
        problems.append(f"No covering radius: {error}.")
    try:
        found = distances(points, region=region, symmetry=symmetry, monitor=monitor)
    except ValueError as error:
        problems.append(f"No distances: {error}.")
    return replace(summary, radius_deg=radius_deg, distances=found, problem=" ".join(problems))


def _measured(entry: SetEntry, open_set: Document, source: Source, shared: bool, monitor: Monitor) -> SetEntry:
    name, loaded = entry.source.name, entry.loaded
    try:
        if entry.request and (loaded is None or _has_changed(loaded)):
            loaded = _read(entry.request, open_set, source)
        document = loaded.document if loaded else entry.document
        assert document is not None
        document = _with_shared_settings(document, open_set, shared)
        is_known = entry.summary and entry.document is not None and _same_question(entry.document, document)
        summary = entry.summary if is_known else measure(name, document, monitor)
    except ValueError as error:
        cause = f"{error.question} Open it to answer." if isinstance(error, Doubt) else getattr(error, "cause", error)
        return SetEntry(
            entry.source,
            entry.request,
            None,
            None if entry.request else entry.document,
            SetSummary(name, problem=str(cause)),
        )
    return SetEntry(loaded.source if loaded else entry.source, entry.request, loaded, document, summary)


def _read(request: Request, open_set: Document, source: Source) -> Loaded:
    """Load a file to compare with the open document, `open_set`, which was read from `source`.

    If the file is ambiguous and has the same columns as the open one, it is read with that one's options.
    """
    options = replace(source.options, part=None, encoding=None, antipodal=None, symmetry=None, symmetry_side=None)
    try:
        loaded = load(request)
    except Doubt as doubt:
        if not _has_columns_of(source, doubt.sample):
            raise
        return load(replace(request, options=options))
    may_be_quaternions = open_set.terms.rotation and not loaded.document.terms.rotation
    if may_be_quaternions and str(options.layout).startswith("quaternion") and _has_columns_of(source, loaded.sample):
        return load(replace(request, options=options))
    return loaded


def _has_columns_of(source: Source, sample: Sample | None) -> bool:
    """Whether the file that `source` describes has the same columns as the table `sample`.

    Columns are compared by name or, if neither file names them, by their count.
    """
    if source.path is None or sample is None:
        return False
    try:
        theirs = read(source.path, source.options).sample
    except ReadError:
        return False
    return theirs is not None and theirs.names == sample.names


def _with_shared_settings(document: Document, open_set: Document, shares_symmetry: bool) -> Document:
    """Return the document with the region of `open_set` and, if `shares_symmetry`, with its symmetry too.

    Each is copied only if it suits the document, and the document has none of its own.
    """
    if not is_comparable(document, open_set):
        return document
    terms, theirs = document.terms, open_set.terms
    own, symmetry = document.symmetry, open_set.symmetry if shares_symmetry else None
    if symmetry and (own is None or own.is_antipodal) and not (symmetry.is_antipodal and own):
        if not terms.rotation:
            document = document.with_symmetry(symmetry.with_antipodes() if own else symmetry)
        elif terms.rotation != UNORDERED:
            usual = (own and own.side) or default_side(terms)
            side = symmetry.side if usual == default_side(theirs) else usual
            changes = {"side": side, "scalar_first": terms.scalar_first}
            document = document.with_symmetry(Symmetry.from_json(symmetry.to_json() | changes))
    frames = {terms.sky_frame, theirs.sky_frame} - {None}
    if document.region is None and open_set.region and len(frames) < 2 and terms.scalar_first == theirs.scalar_first:
        document = document.with_region(open_set.region)
    return document


def is_comparable(first: Document | SetSummary, second: Document | SetSummary) -> bool:
    """Whether two sets of centres have the same dimension, and either both or neither are rotations."""
    return first.dimension == second.dimension and bool(first.terms.rotation) == bool(second.terms.rotation)


def _is_stale(entry: SetEntry, open_set: Document, shared: bool) -> bool:
    if entry.document is None:
        return False
    if entry.request and (entry.loaded is None or _has_changed(entry.loaded)):
        return True  # it was the open set, whose edits may not have been saved
    base = entry.loaded.document if entry.loaded else entry.document
    return not _same_question(_with_shared_settings(base, open_set, shared), entry.document)


def _has_changed(loaded: Loaded) -> bool:
    return loaded.request.path is not None and stamp_of(loaded.request.path) != loaded.stamp


def _is_same_source(first: Source, second: Source) -> bool:
    return first.path == second.path and (first.path is not None or first.name == second.name)


def _same_question(first: Document, second: Document) -> bool:
    """Whether two documents have the same centres, symmetry and region. Their angles and labels may differ."""
    return (
        (first.symmetry, first.region) == (second.symmetry, second.region)
        and (first.centers is second.centers or np.array_equal(first.centers, second.centers))
        and np.array_equal(first.enabled, second.enabled)
    )
