"""Exports a report on the user's caps as one self-contained HTML page, with pictures.

It says whether the caps cover the sphere, lists the uncovered areas, and explains how the program finds one of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape

import numpy as np

from sphcov_gui.engine import Monitor
from sphcov_gui.engine.holes.survey import Hole
from sphcov_gui.formats.regions import region_texts
from sphcov_gui.model.look import Look
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import captions, hole_words, symmetry_words, verdict_words, words
from sphcov_gui.model.text.banner import banner, headline_radius
from sphcov_gui.model.walk.steps import Stage, Step
from sphcov_gui.scene.kinds import KINDS
from sphcov_gui.scene.output import html
from sphcov_gui.scene.output.export_frames import Frame
from sphcov_gui.scene.theme import LIGHT, css
from sphcov_gui.scene.views import Views

_SIZE = (470.0, 440.0)
_MOST_HOLES, _MOST_CAPS, _MOST_SWEPT = 1000, 60, 12
_KEPT_LOOK = ("coloring", "grid", *(name for kind in KINDS if kind.switch for name in kind.look))
_STYLE = f"""
.verdict {{ padding: .25em .7em; margin-right: .4em; border-radius: 4px; color: #fff; background: {css(LIGHT.caps[0])};
    print-color-adjust: exact; }}
.uncovered {{ background: {css(LIGHT.hole)}; }}
.covered {{ background: {css(LIGHT.good)}; }}
table {{ border-collapse: collapse; width: 100%; font-size: 14px; }}
th, td {{ text-align: left; vertical-align: top; padding: .25em .6em; border-bottom: 1px solid #dde; }}
img {{ display: block; width: 100%; }}
img.levels {{ width: auto; max-width: 100%; zoom: 0.6; }}
.views {{ position: relative; margin-bottom: .4em; border: 1px solid #ccd; }}
.views::after {{ content: ""; position: absolute; inset: 0 50% 0 auto; border-left: 1px solid #ccd; }}
code {{ font-size: 13px; white-space: pre-wrap; }}
"""


@dataclass(frozen=True, eq=False)
class _Figure:
    frame: Frame
    text: str


class Report:
    """A web page that reports whether the caps cover the sphere, and why.

    Create it on any thread. Its `frames` are pictures that are not yet rendered. Render them as PNGs on the main
    thread, and pass the PNGs to its `page` method to get the HTML.
    """

    def __init__(self, session: Session, monitor: Monitor) -> None:
        """Collect the text and the pictures of a report on whether the caps cover the sphere.

        This changes the selection and the display settings in `session`, so pass a copy of the application state. That
        copy must run its computations at once, and not in the background.
        """
        monitor.report("Laying out the report")
        analysis = session.analysis
        if not (analysis.survey or analysis.survey_waits or analysis.problem):
            session.recheck()
        analysis.want_survey()
        monitor.check()
        if session.analysis.finding is None:
            raise ValueError(f"there is no verdict: {session.analysis.problem}")
        self._session, self._monitor, self._wording = session, monitor, session.document.wording
        session.select(None)
        session.set_probe(None)
        session.set_look(**vars(Look(animate=False, **{name: getattr(session.look, name) for name in _KEPT_LOOK})))
        session.walk.go(Step())
        self._views = Views(session)
        for view in self._views.both:
            view.size = _SIZE
        self._views.reset()
        self._parts = [*self._verdict()]
        if session.document.has_angle:
            self._parts += [*self._spot(), *self._path(), *self._holes()]

    @property
    def frames(self) -> list[Frame]:
        return [part.frame for part in self._parts if isinstance(part, _Figure)]

    def page(self, pngs: Sequence[bytes]) -> bytes:
        """Return this report as an HTML file, given a rendered PNG for each of its pictures, in order."""
        pictures = iter(pngs)
        body = [part if isinstance(part, str) else _figure(part.text, next(pictures)) for part in self._parts]
        title = f"{self._session.source.name}: {banner(self._session)[0].lower()}"
        return html.document(words.printable(title), _STYLE, body, "Written by sphcov. Caps are numbered from 1.")

    def _figure_of_views(self, text: str) -> _Figure:
        self._monitor.check()
        left, right = (view.title for view in self._views.both)
        frame = Frame(tuple(view.picture() for view in self._views.both))
        return _Figure(frame, f"{text} Left, {left[0].lower()}{left[1:]}. Right, {right[0].lower()}{right[1:]}.")

    def _verdict(self) -> Iterable[str | _Figure]:
        session = self._session
        document, (headline, detail) = session.document, banner(session)
        kind = "radius" if headline_radius(session) else session.analysis.verdict
        yield _tag("h1", session.source.name)
        yield f'<p><strong class="verdict {kind}">{escape(headline)}</strong> {escape(detail)}</p>'
        text = f"{verdict_words.orbits_subject(document.wording, document.orbits, document.has_angle)}."
        if document.terms.rotation:
            text += " All sizes are angles of rotation, which are twice the angles on S³."
        if drawn := symmetry_words.what_is_drawn(document):
            text += f" {drawn}"
        if len(off := np.flatnonzero(~document.enabled)):
            text += f" Switched off and left out: {self._wording.caps(off, _MOST_CAPS)}."
        if session.modified:
            text += f" The caps{' or the region' if document.region else ''} have changes that are not saved in a file."
        if overlap := session.analysis.overlap:
            text += f" The fewest caps over a point of the {self._wording.whole} are {overlap.least}."
        yield _tag("p", text)
        if document.region:
            flags = " ".join(f"--region {text}" for text in region_texts(document.region, document.terms))
            yield f"<p>On the command line, the region is {_tag('code', flags)}.</p>"
        if session.source.notes:
            yield _tag("h2", "Notes on the file")
            yield _list("ul", session.source.notes)
        yield self._figure_of_views("The whole.")

    def _spot(self) -> Iterable[str | _Figure]:
        session, document, wording = self._session, self._session.document, self._wording
        spot, spots = session.analysis.selected_hole, session.analysis.listed_holes
        if spot is None or not len(document.caps):
            return
        place, is_hole = spots.index(spot) + 1 if spots else 1, hole_words.is_hole(spot)
        depth = hole_words.depth_phrase(wording, spot, 6)
        yield _tag("h2", f"Hole {place}, {depth}" if is_hole else f"Weak spot {place}, with {depth}")
        where = "Its deepest point is" if is_hole and session.analysis.deepest else "It is at"
        yield f"<p>{where} <code>{wording.copyable(spot.point)}</code>.</p>"
        session.zoom_to_hole()
        yield self._figure_of_views("Close up.")
        session.leave_close_up()
        yield _tag("p", f"It is {hole_words.border(wording, spot, last=' and ')}.")
        rows = [self._cap_row(number) for number in wording.numbered(spot.border)[:_MOST_CAPS]]
        width = 4 if any(row[3] for row in rows) else 3
        yield _table(["Cap", "Angle", "Centre", "Label"][:width], [row[:width] for row in rows])

    def _cap_row(self, number: int) -> list[str]:
        document, wording = self._session.document, self._wording
        center = _Coordinates(wording.point(document.center_of(number), most=wording.dimension))
        size = wording.size(document.degrees[document.numbering.table_row(number)], 9)
        return [wording.tag(number) + wording.copy_suffix(number), size, center, wording.label(number)]

    def _path(self) -> Iterable[str | _Figure]:
        session, walk = self._session, self._session.walk
        yield _tag("h2", "The path down the recursion")
        yield self._levels()
        if not walk.route:
            if session.analysis.verdict != "uncovered":
                yield _tag("p", self._caption(Step((), Stage.END)))
            elif session.tree.is_too_deep:
                yield _tag("p", "It has too many levels to trace.")
            else:
                yield _tag("p", "The hole is too shallow to trace.")
            return
        sweep = [step for step in walk.route if step.stage is Stage.SCAN]
        skipped = sweep[_MOST_SWEPT // 2 : -_MOST_SWEPT // 2]
        passed, lines = set(skipped), []
        for step in walk.route:
            if step.stage is Stage.CAPS:
                yield _tag("h3", " › ".join(captions.breadcrumbs(replace(session.level, step=step))))
            if step not in passed:
                lines.append(self._caption(step))
            elif step == skipped[0]:
                lines.append(f"The scan takes {words.count(len(skipped), 'more interval')} in the same way.")
            if step.stage in (Stage.RIM, Stage.END):
                yield _list("ol", lines)
                lines = []
        yield _tag("h3", "Back up to the first sphere")
        yield _list("ol", lines)

    def _levels(self) -> str:
        from sphcov_gui.scene.levels.page import levels_figure  # Matplotlib is slow to import

        text = "Every level at once: each sphere, with its image under inversion below it."
        address = html.png_address(levels_figure(self._session, "png", self._monitor))
        return f'<figure><img class="levels" alt="{text}" src="{address}">{_tag("figcaption", text)}</figure>'

    def _caption(self, step: Step) -> str:
        return captions.statement(replace(self._session.level, step=step))

    def _holes(self) -> Iterable[str]:
        analysis, wording = self._session.analysis, self._wording
        survey = analysis.survey
        if survey is None:
            yield _tag("h2", "Holes")
            yield _tag("p", f"There is no list of holes: {analysis.problem}.")
            return
        heading, summary = hole_words.overview(wording, survey)
        yield _tag("h2", heading)
        yield _tag("p", summary)
        size = hole_words.measure_name(wording, survey)
        titles = (
            ["Hole", "Depth", "Bordering caps", "Deepest point"]
            if survey.holes
            else ["Spot", "To spare", "Held by", "Point"]
        )
        rows = [self._hole_row(place, spot) for place, spot in enumerate(analysis.listed_holes[:_MOST_HOLES], 1)]
        yield _table([*titles, size] if size else titles, rows)
        if (more := len(analysis.listed_holes) - _MOST_HOLES) > 0:
            yield _tag("p", f"Left out: {words.count(more, 'shallower hole')}. sphcov verify --holes lists them all.")

    def _hole_row(self, place: int, spot: Hole) -> list[str]:
        wording = self._wording
        point = _Coordinates(wording.point(spot.point, spot.depth_deg, wording.dimension))
        name = f"{place} {hole_words.copies_mark(wording, spot)}".strip()
        row = [name, hole_words.depth_of(wording, spot, 6), hole_words.bare_border(wording, spot), point]
        measure = hole_words.measure(wording, spot, 6)
        return [*row, measure] if measure else row


class _Coordinates(str):
    """A table cell's text that is set in a monospaced font, so that coordinates line up."""


def _cell(text: str) -> str:
    return f"<td>{_tag('code', text)}</td>" if isinstance(text, _Coordinates) else _tag("td", text)


def _tag(name: str, text: str) -> str:
    return html.tag(name, words.printable(text))


def _list(kind: str, items: Iterable[str]) -> str:
    return "\n".join([f"<{kind}>", *(_tag("li", item) for item in items), f"</{kind}>"])


def _table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [
        "".join(_tag("th", title) for title in titles),
        *("".join(map(_cell, row)) for row in rows),
    ]
    return "\n".join(["<table>", *(f"<tr>{line}</tr>" for line in lines), "</table>"])


def _figure(text: str, png: bytes) -> str:
    image = f'<div class="views"><img alt="{escape(text)}" src="{html.png_address(png)}"></div>'
    return f"<figure>{image}{_tag('figcaption', text)}</figure>"
