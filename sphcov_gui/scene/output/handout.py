"""Exports one of the program's interactive lessons as a handout, which is a single web page.

In a browser, each answer is folded away under its question. In print, the answers come at the end. The pictures are not
interactive, so the lesson's instructions to try something with the mouse are left out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from sphcov_gui.engine import Monitor
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.lessons.lesson import Lesson, LessonPage, Slide
from sphcov_gui.model.session import Session
from sphcov_gui.model.text.banner import banner
from sphcov_gui.scene.drawing import formulas
from sphcov_gui.scene.lesson_cameras import aim_cameras
from sphcov_gui.scene.output.export_frames import Frame
from sphcov_gui.scene.output.html import document, png_address, tag
from sphcov_gui.scene.theme import LIGHT, css
from sphcov_gui.scene.views import Views

VIEW_SIZE = (470.0, 400.0)
_STYLE = f"""
.pictures {{ position: absolute; width: 0; height: 0; }}
figure svg {{ display: block; width: 100%; border: 1px solid #ccd; }}
figure.single svg {{ width: 50%; }}
.ask, .answer {{ padding: .3em .7em; border-left: 4px solid {css(LIGHT.caps[0])}; }}
.answer {{ border-color: {css(LIGHT.good)}; }}
summary {{ cursor: pointer; font-weight: bold; color: {css(LIGHT.caps[0])}; }}
#answers {{ display: none; }}
@media print {{
    body {{ margin: 0; max-width: none; font-size: 11pt; }}
    h1 {{ margin: 0; }}
    h2 {{ margin: .8em 0 0; }}
    figure {{ margin: .5em 0; width: 84%; }}  /* two pages of the lesson to a sheet */
    section {{ break-inside: avoid; }}
    details {{ display: none; }}
    #answers {{ display: block; break-before: page; }}
}}"""


def _with_formulas(name: str, text: str, kind: str = "") -> str:
    """Return an HTML element that holds some text of a lesson, with its TeX formulas typeset.

    `name` is the element's tag, and `kind` is its CSS class.
    """
    opening = f'{name} class="{kind}"' if kind else name
    return f"<{opening}>{formulas.to_html(text)}</{name}>"


@dataclass(frozen=True, eq=False)
class _SlidePicture:
    frame: Frame
    caption: str


class Handout:
    """An interactive lesson about caps and coverings, exported as a web page with pictures.

    Create it on any thread. Its `frames` are pictures that are not yet rendered. Render them as PNGs on the main
    thread, and pass the PNGs to its `page` method to get the HTML.
    """

    def __init__(self, lesson: Lesson, monitor: Monitor, size: tuple[float, float] = VIEW_SIZE) -> None:
        self._lesson, self._size = lesson, size
        self._session = Session(InlineRunner(monitor.quiet()))
        self._session.set_look(animate=False)
        self._views = Views(self._session)
        self._views.left.size = self._views.right.size = size
        self._pictures_by_slide: dict[Slide, _SlidePicture] = {}
        for done, page in enumerate(lesson.pages):
            monitor.report("Laying out the handout", done / len(lesson.pages))
            for slide in filter(None, (page.opening, page.answer)):
                self._pictures_by_slide[slide] = self._picture_of(slide)

    def _picture_of(self, slide: Slide) -> _SlidePicture:
        setup, session = slide.setup, self._session
        setup.apply_to(session, self._lesson.title)
        self._views.left.size = (
            self._size[0] * (3 - len(self._views.shown)),
            self._size[1],
        )  # a left view that is shown alone is twice as wide
        aim_cameras(self._views, setup)
        shown = self._views.both[:1] if setup.curtain else self._views.shown
        titles = [view.title for view in self._views.both]
        left, right = (title[0].lower() + title[1:] for title in titles)
        caption = f"{titles[0]}." if len(shown) == 1 else f"Left, {left}. Right, {right}."
        if setup.banner:
            caption += " " + ": ".join(banner(session))
        return _SlidePicture(Frame(tuple(view.picture() for view in shown)), caption)

    @property
    def frames(self) -> list[Frame]:
        return [shot.frame for shot in self._pictures_by_slide.values()]

    def page(self, pngs: Sequence[bytes]) -> bytes:
        """Return this lesson's handout as an HTML file, given a rendered PNG for each of its pictures, in order."""
        numbered = list(enumerate(self._lesson.pages, 1))
        body = [self._pictures(pngs), tag("h1", self._lesson.title)]
        for number, page in numbered:
            body += self._question(number, page)
        if any(page.answer for _, page in numbered):
            body += ['<div id="answers">', tag("h1", "Answers")]
            for number, page in numbered:
                if page.answer:
                    body += [
                        "<section>",
                        _with_formulas("h2", f"{number}. {page.title}"),
                        self._answer(page.answer),
                        "</section>",
                    ]
            body.append("</div>")
        return document(self._lesson.title, _STYLE, body, "A lesson of sphcov.")

    def _question(self, number: int, page: LessonPage) -> Iterator[str]:
        yield "<section>"
        yield _with_formulas("h2", f"{number}. {page.title}")
        yield self._figure(page.opening)
        yield _with_formulas("p", page.opening.text)
        if page.ask:
            yield _with_formulas("p", page.ask, "ask")
        if page.goal and page.goal.hint:
            yield f"<details><summary>Hint</summary>{_with_formulas('p', page.goal.hint)}</details>"
        if page.answer:
            yield f"<details><summary>Answer</summary>{self._answer(page.answer)}</details>"
        yield "</section>"

    def _answer(self, slide: Slide) -> str:
        return _with_formulas("p", slide.text, "answer") + self._figure(slide)

    def _pictures(self, pngs: Sequence[bytes]) -> str:
        """Return a hidden SVG element that defines all the pictures of a lesson's web page.

        The page refers to these definitions, so a picture that is shown twice is stored only once.
        """
        images = []
        for index, (shot, png) in enumerate(zip(self._pictures_by_slide.values(), pngs, strict=True)):
            width, height = self._extent(shot)
            images.append(f'<image id="picture-{index}" width="{width}" height="{height}" href="{png_address(png)}"/>')
        return f'<svg class="pictures" aria-hidden="true"><defs>{"".join(images)}</defs></svg>'

    def _figure(self, slide: Slide) -> str:
        shot, index = self._pictures_by_slide[slide], list(self._pictures_by_slide).index(slide)
        width, height = self._extent(shot)
        divider = "" if len(shot.frame.pictures) == 1 else f'<path d="M{width / 2} 0V{height}" stroke="#ccd"/>'
        return (
            f'<figure class="{"single" if slide.setup.curtain else "pair"}">'
            f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{escape(shot.caption)}">'
            f'<use href="#picture-{index}"/>{divider}</svg>{tag("figcaption", shot.caption)}</figure>'
        )

    def _extent(self, shot: _SlidePicture) -> tuple[int, int]:
        return round(sum(picture.size[0] for picture in shot.frame.pictures)), round(self._size[1])
