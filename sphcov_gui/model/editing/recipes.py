"""The settings of the Generate dialog, and the code that makes new sets of caps from them."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sphcov_gui.engine import Monitor, Symmetry
from sphcov_gui.engine.limits import MAX_CAPS, check_cutting
from sphcov_gui.formats import Terms
from sphcov_gui.formats.notes import Routine, Topic
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.text import symmetry_words
from sphcov_gui.model.text.coverings import efficiency, quick_radius, rotation_set_summary
from sphcov_gui.model.text.words import count, degrees, short_name, sphere_name

if TYPE_CHECKING:
    from sphcov_gui.engine.generate import Covering, Generator, RotationSet

_SECONDS_WORTH_SAVING = 2.0  # seconds; a result that took longer counts as unsaved work


@dataclass(frozen=True, eq=False)
class GeneratedCaps:
    """A newly generated set of caps, which the Generate dialog holds until the user loads it."""

    document: Document
    source: Source
    summary: str
    began: float

    def open_in(self, session: Session, ended: float) -> None:
        with session.events.held():
            session.open(self.document, self.source)
            if ended - self.began > _SECONDS_WORTH_SAVING:
                session.mark_saved(self.source, None)


@dataclass(frozen=True)
class Recipe:
    generator: Generator | None
    """The method for placing the centres of new caps, or None to search for the fewest caps that cover."""
    d: int
    n: int
    angle: float | None
    """The angular radius in degrees of the caps to generate, or None for a radius at which they just cover."""
    seed: int
    seconds: float | None

    @property
    def shape(self) -> tuple[int, int]:
        """The number of caps to generate, and the dimension of their space.

        Some methods of placing caps fix these values, and then override what the user asked for.
        """
        kind = self.generator
        d = (kind and kind.d) or self.d
        return kind.count(d) if kind and kind.count else self.n, d

    def describe(self) -> str:
        """Return a sentence that tells the user how many caps these settings will generate, and on which sphere.

        Raise a ValueError if the settings cannot work, as when they ask for too many caps.
        """
        n, d = self.shape
        if self.generator is None:
            if not self.angle:
                raise ValueError("caps of 0° cover nothing: choose a wider angle")
            return f"As few caps of {degrees(self.angle, 12)} as can be found to cover {sphere_name(d)}."
        if n > MAX_CAPS:
            raise ValueError(f"that is more than the limit of {MAX_CAPS:,} caps")
        check_cutting(n, d)
        return f"{count(n, 'cap')} on {sphere_name(d)}."

    def make(self, monitor: Monitor, offer: Callable[[GeneratedCaps], None]) -> None:
        """Generate a set of caps with these settings, and pass it to the callback `offer`.

        A search for the fewest caps calls `offer` again whenever it finds a smaller covering.
        """
        began, (n, d) = time.monotonic(), self.shape
        if self.generator is None:
            self._find_fewest(monitor, lambda covering: offer(self._found(covering, began)))
            return
        centers = self.generator.make(d, n, self.seed, seconds=self.seconds, monitor=monitor)
        name = f"{self.generator.title}, {n} on {short_name(d)}"
        name += f", seed {self.seed}" if "seed" in self.generator.takes else ""
        radius = quick_radius(centers, monitor)
        notes = () if radius is None else (f"Covering radius {degrees(radius, 7)}: {efficiency(n, d, radius)}.",)
        source = Source(name, notes=notes)
        offer(GeneratedCaps(Document.of(centers, self.angle), source, f"{name}.", began))

    def _find_fewest(self, monitor: Monitor, on_best: Callable[[Covering], None]) -> None:
        from sphcov_gui.engine.generate import fewest_caps

        assert self.angle
        fewest_caps(self.d, self.angle, seed=self.seed, seconds=self.seconds, on_best=on_best, monitor=monitor)

    def _found(self, covering: Covering, began: float) -> GeneratedCaps:
        assert self.angle
        name = f"{count(len(covering.centers), 'cap')} of {degrees(self.angle, 12)} on {short_name(self.d)}"
        how_good = efficiency(len(covering.centers), self.d, covering.radius_deg)
        note = (
            f"The fewest that the search found: {how_good}. To find them again: sphcov generate -d {self.d} "
            f"--angle {self.angle:.15g} --seed {self.seed} --tries {covering.tries} -o FILE"
        )
        summary = f"{name}, with covering radius {degrees(covering.radius_deg, 7)}: {how_good}."
        return GeneratedCaps(Document.of(covering.centers, self.angle), Source(name, notes=(note,)), summary, began)


@dataclass(frozen=True)
class RotationRecipe:
    """The settings for generating a set of 3D rotations that comes close to every possible rotation.

    Either `n` gives the number of rotations, or `angle` gives their covering radius as a rotation angle in degrees.
    """

    group: str
    side: str
    n: int | None
    angle: float | None
    seed: int
    seconds: float | None

    def describe(self) -> str:
        """Return a sentence that describes the set of 3D rotations to be generated.

        Raise a ValueError if the settings are not valid.
        """
        from sphcov_gui.engine.rotation_sets.search import expected_count

        symmetry = Symmetry.of_rotations(self.group, self.side)
        rotations = count(expected_count(symmetry, self.n, self.angle), "rotation")
        if self.angle is None:
            return f"{rotations} with {symmetry_words.name(symmetry)}, placed for a small covering radius."
        reach = f"one within {degrees(self.angle, 12)} of every rotation"
        return f"About {rotations} with {symmetry_words.name(symmetry)}: as few as can be found with {reach}."

    def make(self, monitor: Monitor, offer: Callable[[GeneratedCaps], None]) -> None:
        """Search for a set of 3D rotations with the requested symmetry, and the requested count or covering radius.

        Each result that improves on the last is passed to the callback `offer`.
        """
        from sphcov_gui.engine.generate import rotation_set

        began = time.monotonic()
        rotation_set(
            Symmetry.of_rotations(self.group, self.side),
            n=self.n,
            rotation_angle_deg=self.angle,
            seed=self.seed,
            seconds=self.seconds,
            on_best=lambda found: offer(self._found(found, began)),
            monitor=monitor,
        )

    def _found(self, found: RotationSet, began: float) -> GeneratedCaps:
        terms = Terms(kind="rotations", rotation="quaternion-wxyz")
        cap_angle = None if self.angle is None else self.angle / 2
        document = Document.of(found.quaternions, cap_angle, terms=terms).with_symmetry(found.symmetry)
        name = f"{count(len(found.quaternions), 'rotation')} with {symmetry_words.name(found.symmetry)}"
        summary = f"{rotation_set_summary(found)}."
        return GeneratedCaps(document, Source(name, notes=(Routine(summary, Topic.SYMMETRY),)), summary, began)
