"""Computes plots of how well a set of 3D rotations covers all rotations, in the background.

Each plot is a 2D slice of the space of Euler angles. It shows the distance from each point to the nearest rotation in
the set.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from sphcov_gui.engine import Monitor, Region
from sphcov_gui.engine.constellation import Floats
from sphcov_gui.engine.distances import NearestCentre
from sphcov_gui.engine.pictures.euler import EulerSpace
from sphcov_gui.engine.symmetry import Symmetry
from sphcov_gui.model.analysis import Analysis
from sphcov_gui.model.document import Document
from sphcov_gui.model.jobs import Runner

_MOST_HOLE_SECTIONS = 3
"""The most extra plots to add in order to show uncovered areas, when the cap centres are 3D rotations.

Each plot is a 2D slice of the space of Euler angles, placed so that it passes through one uncovered area.
"""
_MOST_ELEMENTS = 240  # with a larger group, the sections do not mask what is outside the region


def euler_space_of(document: Document) -> EulerSpace:
    """Return the range of Euler angles to plot, for caps whose centres are 3D rotations (unit quaternions).

    The range depends on the caps' symmetry group. The quaternions q and −q always count as one rotation.
    """
    terms = document.terms
    symmetry = (document.symmetry or Symmetry.of_rotations(scalar_first=terms.scalar_first)).with_antipodes()
    return EulerSpace.of(symmetry, terms.scalar_first, about_y=terms.rotation == "euler-zyz")


def hole_sections(space: EulerSpace, analysis: Analysis) -> dict[int, float]:
    """Choose slices of Euler-angle space that pass through holes, for plotting how well caps cover all 3D rotations.

    A slice holds one Euler angle fixed, and `space` says which. The result maps a hole's index to that angle in
    degrees. Only the few worst holes and the user's selected hole get a slice.
    """
    spots, places = analysis.listed_holes, list(range(min(len(analysis.listed_holes), _MOST_HOLE_SECTIONS)))
    if spots and analysis.selected_hole and (chosen := spots.index(analysis.selected_hole)) not in places:
        places[-1] = chosen
    return {place: float(space.copies(spots[place].point)[0, 2]) for place in places}


@dataclass(frozen=True, eq=False)
class EulerSamples:
    """Data for heat maps of the distance to the nearest of a set of 3D rotations. The axes are Euler angles."""

    centers: Floats
    region: Region | None
    space: EulerSpace
    nearest: NearestCentre
    sections: dict[float, Floats]
    """Heat maps of the distance in degrees to the nearest cap centre, for centres that stand for 3D rotations.

    Each map varies two Euler angles in steps of 1°, and has its top row first. Its key is the value of the third angle.
    """

    def degrees_at(self, points: Floats) -> Floats:
        """Return the angle in degrees on S³ from each of `points` (..., 4) to the nearest cap centre.

        If only a region of the sphere must be covered, points outside that region get NaN. That test is skipped if the
        caps have a very large symmetry group.
        """
        flat = points.reshape(-1, 4)
        found = np.degrees(self.nearest.distances(flat))
        if self.region and self.space.symmetry.order <= _MOST_ELEMENTS:
            inside = [self.region.contains(flat @ matrix.T) for matrix in self.space.symmetry.matrices]
            found[~np.any(inside, axis=0)] = np.nan
        return found.reshape(points.shape[:-1])

    def is_of(self, document: Document) -> bool:
        """Whether these cached distances to the nearest cap centre are still valid for the caps in `document`.

        They stay valid if only the caps' radii have changed.
        """
        same_question = self.region == document.region and self.space == euler_space_of(document)
        return same_question and np.array_equal(self.centers, document.orbits.centers)


def _same_distances(first: Document, second: Document) -> bool:
    same_question = first.region == second.region and euler_space_of(first) == euler_space_of(second)
    return same_question and np.array_equal(first.orbits.centers, second.orbits.centers)


def _sample(document: Document, known: EulerSamples | None, constants: list[float], monitor: Monitor) -> EulerSamples:
    if known is None:
        space = euler_space_of(document)
        nearest = NearestCentre(document.orbits, None, space.symmetry, Monitor())  # it outlives this job
        known = EulerSamples(document.orbits.centers, document.region, space, nearest, {})
    across, down, sections = (
        np.arange(0.5, 360, dtype=float),
        np.arange(0.5, known.space.height, dtype=float)[:, None],
        {},
    )
    for done, constant in enumerate(constants):
        monitor.report("Sampling the Euler sections", done / len(constants))
        section = known.sections.get(constant)
        sections[constant] = (
            known.degrees_at(known.space.points(across, down, constant)) if section is None else section
        )
    return replace(known, sections=sections)


class EulerSheet:
    def __init__(self, runner: Runner, on_sampled: Callable[[], None]) -> None:
        self._runner, self._on_sampled = runner, on_sampled
        # The slice through a newly found or selected hole may still be missing.
        self.samples: EulerSamples | None = None
        """Data for heat maps that show how far each 3D rotation is from the nearest cap centre. None until computed.

        This applies to caps on S³, whose centres are unit quaternions and so stand for rotations. The maps' axes are
        Euler angles.
        """
        self._wanted: tuple[Document, list[float]] | None = None  # the document shown, and its sections' fixed angles
        self._sampling: Document | None = None  # the document that the running job was started for

    def follow(self, document: Document, analysis: Analysis, wanted: bool) -> None:
        """Update the heat maps of the distance to the nearest cap centre, for centres that stand for 3D rotations.

        Each map is a 2D slice of Euler-angle space. `analysis` lists the uncovered areas, and a few slices are placed
        to pass through them. Nothing is computed unless the maps are `wanted` on screen.
        """
        wanted = wanted and document.terms.rotation is not None and len(document.orbits) > 0
        if self.samples and not (wanted and self.samples.is_of(document)):
            self.samples = None
        # A running job survives a new cap angle or a new list of holes. Restarting it would keep the plots blank for
        # longer.
        if self._sampling is not None and not (wanted and _same_distances(self._sampling, document)):
            self._sampling = None
            self._runner.drop("euler")
        self._wanted = None
        if wanted:
            space = euler_space_of(document)
            self._wanted = document, [*space.sections.tolist(), *hole_sections(space, analysis).values()]
            self._sample_missing()

    def _sample_missing(self) -> None:
        if self._wanted is None or self._sampling is not None:
            return
        document, constants = self._wanted
        if not (self.samples and self.samples.sections.keys() >= set(constants)):
            self._sampling = document
            job = partial(_sample, document, self.samples, constants)
            self._runner.submit("euler", job, self._arrived, self._failed)

    def _arrived(self, samples: EulerSamples) -> None:
        self.samples, self._sampling = samples, None
        self._sample_missing()
        self._on_sampled()

    def _failed(self, error: Exception) -> None:
        """Note that the background job for the Euler-angle plots has failed, so that another may start."""
        self._sampling = None
