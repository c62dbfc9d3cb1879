"""Reads other sets of cap centres and measures how well they cover, for comparison with the loaded set."""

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
    """One row of the table that compares sets of cap centres: a set's file, its caps and its measurements so far."""

    source: Source
    request: Request | None = None
    """The path and options for reading a set of cap centres, or None if the set does not come from a user's file."""
    loaded: Loaded | None = None
    document: Document | None = None
    """One of several sets of caps that are being compared, or None until its file is read."""
    summary: SetSummary | None = None

    def to_open(self) -> Loaded | None:
        """Return one of several compared sets of caps, ready to load in the main window, or None if it is not read yet.

        The set keeps the symmetry group and the region to be covered that were used in the comparison.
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
    """The rows of a table that compares several sets of cap centres by how well they cover.

    One row always stands for the caps in the main window, and follows the user's edits.
    """

    def __init__(self) -> None:
        self.entries: list[SetEntry] = []
        self.open_row = 0
        self.shares_symmetry = False
        """Whether the main window's symmetry group also applies to other sets of caps that the user is comparing.

        A set that has its own group keeps that group.
        """
        self._current_set: Document | None = None
        self._keeps_current_set = False
        """In a table that compares sets of caps, whether the main window's set stays listed once another is loaded."""

    def follow(self, document: Document, source: Source, is_new: bool) -> None:
        """Put `document`, the caps now in the main window, into the table that compares sets of caps.

        `source` says where the caps came from. `is_new` is true if they were just loaded, and false if they were
        edited.
        """
        if is_new or not self.entries:
            self._find_row(source)
        self._current_set, entry = document, self.entries[self.open_row]
        summary = (
            entry.summary if entry.document is not None and _same_covering_problem(entry.document, document) else None
        )
        summary = summary and replace(summary, name=source.name, terms=document.terms)
        request = None
        if source.path:  # reading options would discard a project's saved views
            request = Request(source.path, ReadOptions() if project.is_project(source.name, "") else source.options)
        self.entries[self.open_row] = SetEntry(source, request, None, document, summary)

    def _find_row(self, source: Source) -> None:
        if self.entries and not self._keeps_current_set:
            del self.entries[self.open_row]
        rows = (row for row, entry in enumerate(self.entries) if _is_same_source(entry.source, source))
        row = next(rows, None)
        if row is None:
            self.entries.insert(0, SetEntry(source))
        self.open_row, self._keeps_current_set = row or 0, row is not None

    def add(self, request: Request) -> None:
        """Add a file to the table that compares sets of cap centres, unless the file is listed already."""
        self._keeps_current_set = True  # or loading the added set would drop the one to compare it with
        if all(entry.source.path != request.path for entry in self.entries):
            self.entries.append(SetEntry(Source(request.name, request.path), request))

    def keep_current_set(self) -> None:
        """In the table that compares sets of caps, keep the main window's set listed even after another is loaded."""
        self._keeps_current_set = True

    def remove(self, rows: list[int]) -> None:
        """Remove these rows from the table that compares sets of caps. The row for the loaded caps always stays."""
        kept = [row for row in range(len(self.entries)) if row == self.open_row or row not in rows]
        self.entries, self.open_row = [self.entries[row] for row in kept], kept.index(self.open_row)
        self._keeps_current_set &= len(kept) > 1

    def work(self, known_radius_deg: float | None) -> Callable[[Monitor, Callable[[object], None]], None] | None:
        """Return a background job that measures how well each of several sets of caps covers, to compare them.

        The results go in a table with one row per set. For each set, the job passes a pair to its callback: the row as
        it was, and a measured row to replace it. Return None if no set needs measuring. `known_radius_deg` is the
        covering radius of the set in the main window, if known.
        """
        current_set, shared = self._current_set, self.shares_symmetry
        assert current_set is not None
        current_entry = self.entries[self.open_row]
        earlier = list(self.entries)
        for row, entry in enumerate(earlier):
            if row != self.open_row and _is_stale(entry, current_set, shared):
                self.entries[row] = replace(entry, summary=None)
        waiting = [pair for pair in zip(self.entries, earlier, strict=True) if pair[0].summary is None]
        waiting.sort(key=lambda pair: pair[0] is not current_entry)

        def job(monitor: Monitor, post: Callable[[object], None]) -> None:
            for entry, before in waiting:
                monitor.report(f"Measuring {entry.source.name}")
                if entry is current_entry:
                    new = replace(entry, summary=measure(entry.source.name, current_set, monitor, known_radius_deg))
                else:
                    new = _measured(before, current_set, current_entry.source, shared, monitor)
                post((entry, new))

        return job if waiting else None

    def take(self, old: SetEntry, new: SetEntry) -> None:
        """Store a finished measurement of how well one set of caps covers, in a table that compares such sets.

        `old` is the set's row from before the measurement, and `new` is the row that replaces it. If the user has
        meanwhile changed the set, as by moving a cap, `new` is out of date and is ignored.
        """
        if old in self.entries:
            self.entries[self.entries.index(old)] = new
            return
        entry = self.entries[self.open_row]  # this entry is replaced whenever its angle or notes change
        if new.summary and entry.document is not None and new.document is not None:
            is_same = _same_covering_problem(entry.document, new.document)
            summary = replace(new.summary, name=entry.source.name) if is_same else entry.summary
            self.entries[self.open_row] = replace(entry, summary=summary)

    @property
    def summaries(self) -> list[SetSummary]:
        """The covering radius and other measurements for each of the sets of caps that the user is comparing.

        A set that has not been measured yet has only a name.
        """
        return [entry.summary or SetSummary(entry.source.name) for entry in self.entries]


def measure(name: str, document: Document, monitor: Monitor, radius_deg: float | None = None) -> SetSummary:
    """Measure how well the cap centres in `document` are spread over the sphere. The caps' radii are ignored.

    The result holds the covering radius, and statistics of the distance from a random point to its nearest centre. If
    the covering radius is already known, pass it as `radius_deg`.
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


def _measured(entry: SetEntry, current_set: Document, source: Source, shared: bool, monitor: Monitor) -> SetEntry:
    name, loaded = entry.source.name, entry.loaded
    try:
        if entry.request and (loaded is None or _has_changed(loaded)):
            loaded = _read(entry.request, current_set, source)
        document = loaded.document if loaded else entry.document
        assert document is not None
        document = _with_shared_settings(document, current_set, shared)
        is_known = entry.summary and entry.document is not None and _same_covering_problem(entry.document, document)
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


def _read(request: Request, current_set: Document, source: Source) -> Loaded:
    """Load the file that `request` names, so that its caps can be compared with the caps in the main window.

    `current_set` holds the main window's caps, and `source` describes their file. If the requested file is ambiguous
    but has the same columns as that file, it is read with the same options.
    """
    options = replace(source.options, part=None, encoding=None, antipodal=None, symmetry=None, symmetry_side=None)
    try:
        loaded = load(request)
    except Doubt as doubt:
        if not _has_columns_of(source, doubt.sample):
            raise
        return load(replace(request, options=options))
    may_be_quaternions = current_set.terms.rotation and not loaded.document.terms.rotation
    if may_be_quaternions and str(options.layout).startswith("quaternion") and _has_columns_of(source, loaded.sample):
        return load(replace(request, options=options))
    return loaded


def _has_columns_of(source: Source, sample: Sample | None) -> bool:
    """Whether two files of caps have the same columns. `source` names one, and `sample` holds rows of the other.

    Columns are compared by name or, if neither file names them, by their count.
    """
    if source.path is None or sample is None:
        return False
    try:
        theirs = read(source.path, source.options).sample
    except ReadError:
        return False
    return theirs is not None and theirs.names == sample.names


def _with_shared_settings(document: Document, current_set: Document, shares_symmetry: bool) -> Document:
    """Return the caps in `document` with the same covering task as `current_set`, so that a comparison is fair.

    The region to be covered is copied from `current_set`. With `shares_symmetry`, so is the symmetry group. A setting
    is not copied if `document` has its own, or if the two sets' coordinates are incompatible.
    """
    if not is_comparable(document, current_set):
        return document
    terms, theirs = document.terms, current_set.terms
    own, symmetry = document.symmetry, current_set.symmetry if shares_symmetry else None
    if symmetry and (own is None or own.is_antipodal) and not (symmetry.is_antipodal and own):
        if not terms.rotation:
            document = document.with_symmetry(symmetry.with_antipodes() if own else symmetry)
        elif terms.rotation != UNORDERED:
            usual = (own and own.side) or default_side(terms)
            side = symmetry.side if usual == default_side(theirs) else usual
            changes = {"side": side, "scalar_first": terms.scalar_first}
            document = document.with_symmetry(Symmetry.from_json(symmetry.to_json() | changes))
    frames = {terms.sky_frame, theirs.sky_frame} - {None}
    if document.region is None and current_set.region and len(frames) < 2 and terms.scalar_first == theirs.scalar_first:
        document = document.with_region(current_set.region)
    return document


def is_comparable(first: Document | SetSummary, second: Document | SetSummary) -> bool:
    """Whether two sets of cap centres have the same dimension, and either both or neither stand for 3D rotations."""
    return first.dimension == second.dimension and bool(first.terms.rotation) == bool(second.terms.rotation)


def _is_stale(entry: SetEntry, current_set: Document, shared: bool) -> bool:
    if entry.document is None:
        return False
    if entry.request and (entry.loaded is None or _has_changed(entry.loaded)):
        return True  # this set was in the main window, and its edits may not have been saved
    base = entry.loaded.document if entry.loaded else entry.document
    return not _same_covering_problem(_with_shared_settings(base, current_set, shared), entry.document)


def _has_changed(loaded: Loaded) -> bool:
    return loaded.request.path is not None and stamp_of(loaded.request.path) != loaded.stamp


def _is_same_source(first: Source, second: Source) -> bool:
    return first.path == second.path and (first.path is not None or first.name == second.name)


def _same_covering_problem(first: Document, second: Document) -> bool:
    """Whether two sets of caps have the same centres, symmetry and region to be covered. Their radii may differ."""
    return (
        (first.symmetry, first.region) == (second.symmetry, second.region)
        and (first.centers is second.centers or np.array_equal(first.centers, second.centers))
        and np.array_equal(first.enabled, second.enabled)
    )
