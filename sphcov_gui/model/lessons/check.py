"""Checks a lesson by playing it with no window, and recomputing the numbers that its text states."""

from __future__ import annotations

from decimal import Decimal, InvalidOperation

from sphcov_gui.engine import Monitor
from sphcov_gui.model.jobs import InlineRunner
from sphcov_gui.model.lessons.goals import check_goal, is_reached
from sphcov_gui.model.lessons.lesson import Goal, Lesson, Slide, errors_at
from sphcov_gui.model.lessons.measures import measure
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words


def check_lesson(lesson: Lesson, monitor: Monitor | None = None) -> None:
    """Play a lesson with no window, and raise a `LessonError` at the first mistake in it.

    One kind of mistake is a wrong number in a page's text. Another is a task for the student that is solved from the
    start, or that the lesson's own answer does not solve.
    """
    session = Session(InlineRunner(monitor))
    for number, page in enumerate(lesson.pages, 1):
        for place, slide in (("", page.opening), (", answer", page.answer)):
            if slide:
                slide.setup.apply_to(session, lesson.title)
                if monitor:
                    monitor.check()
                with errors_at(f"{lesson.path.name}, page {number}{place}"):
                    _check(slide, session)
                    if page.goal:
                        _check_goal(page.goal, session, is_answer=slide is page.answer)


def _check_goal(goal: Goal, session: Session, is_answer: bool) -> None:
    check_goal(goal)
    if is_answer and not is_reached(goal, session):
        raise ValueError("this scene does not reach the goal, so it is no solution")
    if not is_answer and is_reached(goal, session):
        raise ValueError("the page opens with its goal already reached")


def _check(slide: Slide, session: Session) -> None:
    if session.walk.step != slide.setup.step:
        raise ValueError("the recursion has no such step for these caps; look at its rims and step")
    for name, stated in slide.stated_values.items():
        found = measure(session, name)
        if not _agrees(stated, found):
            shown = found if isinstance(found, str) else words.number(found, 8)
            raise ValueError(f"the figure '{name}' is stated as {stated}, but it is {shown}")


def _agrees(stated: str, found: float | str) -> bool:
    if isinstance(found, str):
        return stated.lower() == found
    try:
        value = Decimal(stated.replace("−", "-").replace(",", ""))
    except InvalidOperation:
        return False
    last = value.as_tuple().exponent
    return isinstance(last, int) and abs(last) < 99 and abs(float(value) - found) <= 0.5001 * 10.0**last
