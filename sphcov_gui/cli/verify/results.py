"""Collecting and printing the results of `sphcov verify`.

Text is printed as soon as each result is known. JSON is printed once, at the end.
"""

from __future__ import annotations

import json
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from sphcov_gui.cli.shared.methods import size_fields
from sphcov_gui.cli.shared.output import note
from sphcov_gui.cli.shared.progress import TerminalMonitor
from sphcov_gui.cli.verify.terms import named_point
from sphcov_gui.engine import Assessment, Verdict
from sphcov_gui.formats import Reading
from sphcov_gui.model.set_comparison import SetSummary
from sphcov_gui.model.text import verdict_words
from sphcov_gui.model.text.terms import Wording
from sphcov_gui.model.text.verdict_words import Finding

if TYPE_CHECKING:
    from sphcov_gui.engine.distances import Distances


class VerifyResults:
    """Collects what `sphcov verify` finds out about one set of caps, and prints it.

    The output style is "text" or "json", or "silent" to print nothing. Call `finish` at the end, even after an error.
    """

    def __init__(self, reading: Reading, monitor: TerminalMonitor, style: Literal["text", "json", "silent"]) -> None:
        self.caps, self.symmetry, self.has_angle = reading.orbits, reading.symmetry, reading.degrees is not None
        self.wording = Wording.of(reading, reading.region)
        self.json_caps, self.json_wording = self.caps, self.wording
        """The list of caps that `sphcov verify --json` reports on, and an object that formats their names and sizes.

        The cap numbers in the JSON output refer to this list.
        """
        # Usually only the file's n caps are numbered. If the only symmetry is that antipodes were added, JSON
        # numbers those too, from n + 1 to 2n.
        if style != "text" and self.symmetry and self.symmetry.is_antipodal and reading.options.antipodal:
            self.json_caps, self.json_wording = (
                reading.caps,
                replace(self.wording, labels=reading.labels, symmetry=None),
            )
        self.monitor = monitor
        self.finding: Finding | None = None
        """What is known so far about whether the caps cover, and by what angle they could shrink or must grow.

        It is None until the first result arrives.
        """
        self.distances: Distances | None = None
        self.notes: list[str] = []
        self.is_alone = style != "silent"
        """Whether `sphcov verify` is checking only this one set of caps, rather than comparing several sets."""
        self._style, self._size_keys = style, size_fields(reading)
        self._more_keys: dict[str, Any] = {}
        self._facts_printed = False

    @property
    def verdict(self) -> Verdict | None:
        return self.finding.verdict if self.finding else None

    def note(self, text: str) -> None:
        self.monitor.clear()
        self.notes.append(text)
        if self.is_alone:
            note(text)

    def update(self, finding: Finding) -> None:
        """Record the latest result on whether the caps cover, and print the answer if it is new or has changed."""
        before, self.finding = self.finding, replace(finding, symmetry=self.symmetry)
        if before is None or before.verdict != finding.verdict:
            headline = verdict_words.headline(self.wording, self.caps, finding.verdict)
            if self._style == "json":
                self.monitor.preface = headline
            self._print(headline)

    def update_from(self, known: Assessment) -> None:
        if self.has_angle or known.margin_deg is not None:  # with no cap angle, only the covering radius is a result
            self.update(Finding(self.caps, known.verdict if self.has_angle else None, known.point, known.margin_deg))

    def set_method(self, keys: dict[str, Any], text: str) -> None:
        """Make the output of `sphcov verify` name the algorithm that decided whether the caps cover.

        `keys` has the fields for JSON output, and `text` is the description for text output.
        """
        self._more_keys |= keys
        self._print(*verdict_words.aligned([("Decided by", text)]))

    def add_section(self, keys: dict[str, Any], text: str) -> None:
        """Add a section, such as a list of the uncovered areas, to the output of `sphcov verify`.

        `keys` has the section's fields for JSON output, and `text` is the section for text output.
        """
        self._more_keys |= keys
        self.print_facts()
        self._print(f"\n{text}")

    def print_facts(self) -> None:
        if self.finding and not self._facts_printed:
            self._facts_printed = True
            facts = verdict_words.facts(self.wording, self.finding)
            is_grouped = self.symmetry and (self.symmetry.side or not self.symmetry.is_antipodal)
            if is_grouped and (density := self.summary().density) is not None:
                facts.append(
                    ("Density", f"{density:.4f} (the caps' total area at the covering radius, over the sphere's)")
                )
            for line in verdict_words.aligned(facts):
                self._print(line)

    def finish(self) -> None:
        """Print any results of `sphcov verify` that are still unprinted. For JSON output, that is all of them."""
        self.print_facts()
        self.monitor.clear()
        if self._style == "json" and self.finding:
            print(json.dumps(self.keys(), allow_nan=False), flush=True)

    def keys(self) -> dict[str, Any]:
        """Return the results of `sphcov verify` as a JSON object. Call this only after the caps have been checked."""
        assert self.finding
        keys = self._keys(self.finding)
        return keys | {key: value for key, value in self._more_keys.items() if key not in keys}

    def summary(self) -> SetSummary:
        """Return the main coverage results for this set of caps, as one row of a table that compares several sets.

        The row's name is left blank. Call this only after the caps have been checked.
        """
        assert self.finding
        return SetSummary(
            "",
            count=len(self.caps),
            dimension=self.caps.dimension,
            terms=self.wording.terms,
            symmetry=self.symmetry,
            region_name=self.wording.region_name,
            radius_deg=self.finding.covering_radius_deg,
            verdict=self.finding.verdict,
            margin_deg=self.finding.margin_deg if self.has_angle else None,
            distances=self.distances,
        )

    def _print(self, text: str) -> None:
        if self._style == "text":
            self.monitor.clear()
            print(text, flush=True)

    def _keys(self, finding: Finding) -> dict[str, Any]:
        wording, point = self.wording, finding.point
        sizes = {
            "margin": finding.margin_deg if self.has_angle else None,
            "covering_radius": finding.covering_radius_deg,
        }
        if finding.margin_deg is None and point is not None:
            sizes["depth"] = finding.depth_deg
        keys: dict[str, Any] = {"verdict": finding.verdict} | self._size_keys
        keys |= {f"{name}_deg": size for name, size in sizes.items()}
        keys["density"] = self.summary().density
        if wording.terms.rotation:
            doubled = {name.removeprefix("covering_"): size and 2 * size for name, size in sizes.items()}
            keys |= {f"rotation_{name}_deg": size for name, size in doubled.items()}
            keys["rotation"] = None if point is None else named_point(wording.terms, point)
        keys |= {"point": None if point is None else point.tolist(), "notes": self.notes}
        if finding.margin_deg is not None:
            nearest = replace(finding, caps=self.json_caps, symmetry=self.json_wording.symmetry).nearest
            keys["nearest_caps"] = [cap + 1 for cap in nearest]
            if self.symmetry:
                keys["nearest_rows"] = sorted({cap % len(self.caps) + 1 for cap in nearest})
            if any(wording.labels):
                keys["nearest_labels"] = [self.json_wording.labels[cap] for cap in nearest]
        if wording.region:
            keys |= {"region": wording.region.to_json(), "region_name": wording.region_name}
        terms = wording.terms
        if terms.pair or terms.unit != "deg":
            keys["in_terms"] = {"unit": terms.unit}
            keys["in_terms"] |= {name: size and float(terms.to_size(size)) for name, size in sizes.items()}
            if terms.pair and point is not None:
                keys["in_terms"]["point"] = named_point(terms, point)
        return keys
