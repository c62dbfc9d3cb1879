"""Computes whether the loaded caps cover the sphere, and where their holes are, in the background after each edit."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from sphcov_gui.engine import Assessment, Cancelled, Constellation, Deepest, Monitor, Region, Verdict, assess
from sphcov_gui.engine.constellation import Floats, angle_between
from sphcov_gui.engine.holes import Hole, Survey, find_holes
from sphcov_gui.engine.overlap import Overlap, overlap
from sphcov_gui.engine.support import ties
from sphcov_gui.engine.support.ties import nearest_caps
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.engine.verdict.symmetric import depth_of, is_outside_all
from sphcov_gui.model.document import Document
from sphcov_gui.model.jobs import Runner
from sphcov_gui.model.symmetric_copies import BorderLookup
from sphcov_gui.model.text.hole_words import PartlyKnownHole
from sphcov_gui.model.text.verdict_words import Finding
from sphcov_gui.model.triangulation import Triangulation, triangulate

# A verdict is held back this long in case its margin follows soon, so that the views move only once.
_SECONDS_TO_AWAIT_MARGIN = 0.25
MOST_SURVEYED = 100_000
"""With more caps than this, holes are listed only on request, since listing takes far longer than the verdict."""
_SAME_GROWTH = 1e-14  # radians: the rounding of an angle
_REACH_PER_DEPTH = 3  # a hole's radius is guessed as this multiple of its depth, until it is measured


@dataclass(frozen=True, eq=False, kw_only=True)
class _FindingOfOrbits(Finding):
    """The verdict on whether the sphere is covered, for caps that are repeated by a symmetry group."""

    orbits: Constellation
    group: Symmetry
    borders: BorderLookup

    @cached_property
    def depth_deg(self) -> float | None:
        if self.margin_deg is not None:
            return -self.margin_deg
        # `caps` has only the copies that are drawn, so measure against the whole group.
        return None if self.point is None else math.degrees(self.group.depth(self.orbits, self.point))

    @cached_property
    def nearest(self) -> tuple[int, ...]:
        if self.point is None:
            return ()
        near = self.group.nearest(self.orbits, self.point)
        rows = nearest_caps(near.caps, self.point)
        return self.borders.rows(tuple((int(near.rows[row]), int(near.elements[row])) for row in rows))


class Analysis:
    """Computes, in background jobs, whether the loaded caps cover the sphere and which holes they leave.

    Each result is an attribute, which is None until it is known and is discarded when the caps change. Results identify
    a cap by its index in the attribute `caps`.
    """

    def __init__(self, runner: Runner, on_change: Callable[[], None], on_overlap: Callable[[], None]) -> None:
        self._runner, self._on_change, self._on_overlap = runner, on_change, on_overlap
        self.caps = self.orbits = Constellation.from_degrees(np.empty((0, 3)), 0)
        """The caps to analyse, in two forms that differ only if a symmetry group repeats the caps.

        `orbits` holds just the caps that the user gave. `caps` holds every cap on screen, including symmetric copies.
        """
        self.symmetry: Symmetry | None = None
        self.region: Region | None = None
        self.drawn_region: Region | None = None
        self._borders: BorderLookup | None = None
        self.has_angle = True
        """False if only the caps' centres are known, and not their angular radius.

        Such caps get no verdict. They are treated as points, and only their covering radius is computed.
        """
        self.finding: Finding | None = None
        """The verdict on whether the caps cover the sphere, and by how much if that is known. None until computed."""
        self.deepest: Deepest | None = None
        self.survey: Survey | None = None
        """The list of holes that the caps leave.

        If the user gave a symmetry group, holes that it maps to one another are listed once.
        """
        self.overlap: Overlap | None = None
        """How much of the sphere lies in 0, 1, 2, … caps. It is computed only on S¹ and S², and only on request."""
        self.problem = ""
        """Why the analysis of the caps stopped early, as when the user cancelled it, or "" if it did not."""
        # Unlike a cancelled analysis, one that is out of reach is not worth retrying.
        self.out_of_reach = False
        """True if the program gave up on finding the smallest cap radius that would cover, as too costly."""
        self._selected_point: Floats | None = None
        self._triangulation: Triangulation | None = None  # It is kept through edits that do not move the centres.
        self._overlap_wanted = self._overlap_started = False
        self.survey_waits = False
        """True if the uncovered areas will not be listed until the user asks, because there are so many caps."""
        self._so_far: list[Assessment] = []  # filled by the running job

    @property
    def verdict(self) -> Verdict | None:
        return self.finding.verdict if self.finding else None

    @property
    def covering_radius_deg(self) -> float | None:
        return self.finding.covering_radius_deg if self.finding else None

    @property
    def least_radius_deg(self) -> float | None:
        """For a file that gives centres but no radius, a lower bound in degrees on the radius needed to cover.

        It is None if the caps have a radius, or if no bound has been computed.
        """
        return self.finding.depth_deg if self.finding and not self.has_angle else None

    @property
    def listed_holes(self) -> tuple[Hole, ...]:
        """The holes (uncovered areas) to list for the user. If there are none, the places that are barely covered."""
        return (self.survey.holes or self.survey.weak_spots) if self.survey else ()

    @property
    def selected_hole(self) -> Hole | None:
        """The hole (uncovered area) that the user has selected, by default the one that reaches farthest from the caps.

        If the caps cover, the result describes a place where a hole would open if they shrank.
        """
        spots, finding = self.listed_holes, self.finding
        if spots and self._selected_point is not None:
            return spots[
                ties.first_least(angle_between(np.array([spot.point for spot in spots]), self._selected_point))
            ]
        if spots:
            return spots[0]
        if finding is None or finding.verdict is None or finding.point is None or finding.depth_deg is None:
            return None
        # Until the holes are listed, make a provisional one from the point that came with the verdict.
        reach = math.radians(min(_REACH_PER_DEPTH * abs(finding.depth_deg), 180))
        depth = finding.depth_deg if finding.verdict is Verdict.UNCOVERED else min(finding.depth_deg, 0.0)
        kind = Hole if self.deepest else PartlyKnownHole
        return kind(point=finding.point, depth_deg=depth, border=finding.nearest, area=None, reach=reach)

    def hole_bounds(self, caps: Constellation) -> Constellation | None:
        """Return a set of spherical discs that together enclose everything that `caps` leave uncovered.

        Return None if the discs cannot be found quickly.
        """
        return self._triangulation.hole_bounds(caps) if self._triangulation else None

    def select_hole_near(self, point: Floats | None) -> None:
        """Select whichever hole (uncovered area) is nearest to `point`, and keep doing so after edits.

        With None, select the hole that reaches farthest from the caps.
        """
        self._selected_point = point

    def adopt(self, other: Analysis) -> None:
        """Copy the verdict, the holes and any other results that `other` has computed so far for its caps."""
        self.caps, self.region, self.finding, self.deepest = other.caps, other.region, other.finding, other.deepest
        self._borders, self.survey_waits = other._borders, other.survey_waits
        self.orbits, self.symmetry, self.drawn_region = other.orbits, other.symmetry, other.drawn_region
        self.survey, self.overlap, self._overlap_started = other.survey, other.overlap, other.overlap is not None
        self.problem, self.out_of_reach, self.has_angle = other.problem, other.out_of_reach, other.has_angle

    def update(self, document: Document) -> None:
        """Discard all results, and start to compute whether the caps in `document` cover and where their holes are."""
        self.has_angle, region, symmetry = document.has_angle, document.region, document.symmetry
        caps = document.orbits if document.has_angle else document.orbits.grown(-math.pi)
        if self._selected_point is not None and len(self._selected_point) != caps.dimension:
            self._selected_point = None
        shifted = self._shifted(caps) if (region, symmetry) == (self.region, self.symmetry) else None
        self.orbits, self.region, self.symmetry, self.drawn_region = caps, region, symmetry, document.drawn_region
        self.caps = document.caps if document.has_angle else document.caps.grown(-math.pi)
        self._borders = BorderLookup(document.copies, caps, symmetry) if document.copies and symmetry else None
        self.finding = self.deepest = self.survey = self.overlap = None
        self.problem, self.out_of_reach, self._overlap_started = "", False, False
        self._so_far = so_far = []
        self.survey_waits = False
        for channel in ("verdict", "holes", "overlap"):
            self._runner.drop(channel)
        if shifted:
            self._assessed(Assessment(shifted.verdict, shifted.point, -shifted.margin_deg, shifted))
            return

        def job(monitor: Monitor) -> Assessment:
            for known in assess(caps, region=region, symmetry=symmetry, monitor=monitor):
                so_far.append(known)
                if not known.final:
                    self._runner.later(_SECONDS_TO_AWAIT_MARGIN, partial(self._show_early, so_far))
            return known

        self._runner.submit("verdict", job, self._assessed, self._not_assessed)

    def want_survey(self) -> None:
        """Start to list the holes, if that was postponed because there are so many caps."""
        if self.survey_waits:
            self._start_survey()

    def want_overlap(self, wanted: bool) -> None:
        self._overlap_wanted = wanted
        if not wanted and self.overlap is None:
            self._overlap_started = False
            self._runner.drop("overlap")
        self._start_overlap()

    def _shifted(self, caps: Constellation) -> Deepest | None:
        """Try to update the point that is farthest from being covered, after an edit, without a new search.

        `caps` are the edited caps. If all their radii changed by one amount, the point has not moved, so return it with
        its new distance to the nearest rim. Otherwise return None.
        """
        if self.deepest is None or not len(caps) or not np.array_equal(caps.centers, self.orbits.centers):
            return None
        if np.ptp(caps.angles - self.orbits.angles) > _SAME_GROWTH:
            return None
        point = self.deepest.point
        shifted = Deepest(point, -math.degrees(depth_of(caps, self.symmetry, point)))
        holds = shifted.verdict is not Verdict.UNCOVERED or is_outside_all(caps, self.symmetry, point)
        return shifted if holds else None

    def _show_early(self, so_far: list[Assessment]) -> None:
        if so_far is self._so_far and self.finding is None and not self.problem:
            self._take(so_far[0])
            self._on_change()

    def _take(self, known: Assessment) -> None:
        verdict = known.verdict if self.has_angle else None
        given, self.deepest = (self.caps, verdict, known.point, known.margin_deg), known.deepest
        if self.symmetry and self._borders:
            self.finding = _FindingOfOrbits(*given, orbits=self.orbits, group=self.symmetry, borders=self._borders)
        else:
            self.finding = Finding(*given)

    def _assessed(self, known: Assessment) -> None:
        self._take(known)
        if known.deepest is None:
            self.problem, self.out_of_reach = "the margin is out of reach for so many caps in this dimension", True
        deepest, on_request = known.deepest, len(self.orbits) > MOST_SURVEYED
        self.survey_waits = on_request and deepest is not None and self.has_angle
        self._on_change()
        # A listener may have changed the caps again.
        if deepest is None or deepest is not self.deepest or not self.has_angle:
            return
        if not on_request:
            self._start_survey()
        self._start_overlap()

    def _start_survey(self) -> None:
        self.survey_waits = False
        caps, region, deepest = self.caps, self.region, self.deepest
        orbits, symmetry, borders = self.orbits, self.symmetry, self._borders

        def job(monitor: Monitor) -> tuple[Survey, Triangulation | None]:
            survey = find_holes(orbits, region=region, symmetry=symmetry, monitor=monitor, deepest=deepest)
            return borders.of_survey(survey) if borders else survey, triangulate(caps)

        self._runner.submit("holes", job, self._surveyed, partial(self._failed, "the search for holes"))

    def _not_assessed(self, error: Exception) -> None:
        if self._so_far:  # a verdict stays true when the search for its margin is cancelled
            self._take(self._so_far[0])
        self._failed("the search for the margin" if self.finding else "the check", error)

    def _surveyed(self, found: tuple[Survey, Triangulation | None]) -> None:
        self.survey, self._triangulation = found
        self._on_change()

    def _failed(self, work: str, error: Exception) -> None:
        self.problem = f"{work} was cancelled" if isinstance(error, Cancelled) else str(error) or type(error).__name__
        self._on_change()

    def _start_overlap(self) -> None:
        caps, region = self.caps, self.drawn_region
        possible = self.deepest and self.has_angle and caps.dimension <= 3
        if self._overlap_wanted and not self._overlap_started and possible:
            self._overlap_started = True
            self._runner.submit(
                "overlap",
                lambda monitor: overlap(caps, region=region, monitor=monitor),
                self._overlap_arrived,
                lambda _: None,  # the legend shows no percentages until this colouring is chosen again
            )

    def _overlap_arrived(self, found: Overlap) -> None:
        self.overlap = found
        self._on_overlap()
