"""Checks whether a student has completed the task that a lesson's page sets, and describes what is still missing."""

from __future__ import annotations

import math
import re

import numpy as np

from sphcov_gui.model.lessons.lesson import Goal
from sphcov_gui.model.lessons.measures import TOO_SLOW_FOR_GOALS, measure, measure_of
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import words

_IN_BRACES = re.compile(r"{([^{}]*)}")
_DIGITS, _MOST_DIGITS, _DECIMALS = 3, 12, 4

Target = tuple[float, float] | str


def check_goal(goal: Goal) -> None:
    """Raise a ValueError if `goal`, a task that a lesson sets the student, cannot be tracked.

    A task sets targets for named quantities, such as the number of caps. Each name must be known, and each quantity
    must be quick enough to measure at every mouse move.
    """
    for name in [*goal.reach, *_IN_BRACES.findall(goal.meter + goal.missing)]:
        if name in TOO_SLOW_FOR_GOALS:
            raise ValueError(f"the figure '{name}' takes too long to work out for a goal")
        measure_of(name)


def is_reached(goal: Goal, session: Session) -> bool:
    """Whether the student has completed `goal`, a task that a lesson sets.

    The answer is False while a result that the task depends on is still being computed.
    """
    figures_hold = all(_meets(_measured(session, name), target) for name, target in goal.reach.items())
    return figures_hold and _caps_are_kept(goal, session)


def progress(goal: Goal, session: Session) -> str:
    """Return text that tells a student how far they have got with `goal`, a task that a lesson sets.

    A task sets targets for quantities such as the number of caps. The text gives their current values, and says which
    targets are not yet met.
    """
    if not _caps_are_kept(goal, session):
        return "The page's own caps must stay as they were. Undo brings them back."
    found = {name: _measured(session, name) for name in goal.reach}
    unmet = [name for name, target in goal.reach.items() if not _meets(found[name], target)]
    # A quantity that cannot be measured yet, such as the angle of a cap still to be added, is mentioned last.
    unmet = [name for name in unmet if found[name] is not None] or unmet
    metered = _IN_BRACES.findall(goal.meter)
    missing = [_shortfall(name, None if name in metered else found[name], goal.reach[name]) for name in unmet]
    if unmet and goal.missing:
        missing = [_with_values(goal.missing, session)]
    return " ".join(filter(None, [_with_values(goal.meter, session), *missing]))


def _meets(found: float | str | None, target: Target) -> bool:
    if isinstance(target, str) or found is None or isinstance(found, str):
        return found == target
    return bool(target[0] <= found <= target[1])


def _shortfall(name: str, found: float | str | None, target: Target) -> str:
    """Return a sentence that tells a student that a quantity has not reached its target in a lesson's task.

    An example is 'The angle of cap 13 is 42°, and must be at most 20°.' `name` names the quantity, and `found` is its
    current value.
    """
    kind, numbers = measure_of(name)
    subject = words.sentence_case(kind.subject.format(*(number + 1 for number in numbers)))
    if isinstance(target, str):
        wanted = target
    else:
        low, high = (words.number(end, _MOST_DIGITS) + kind.unit for end in target)
        is_upper_bound = target[0] == 0 and not (isinstance(found, float) and found < 0)
        wanted = low if low == high else f"at most {high}" if is_upper_bound else f"between {low} and {high}"
    if found is None or isinstance(target, str):
        return f"{subject} needs to be {wanted}."
    if isinstance(found, str) or math.isinf(found):
        return f"{subject} is {_written(found)}, and must be {wanted}."
    # With too few digits, a near miss would read as a hit.
    digits = next(
        (n for n in range(_DIGITS, _MOST_DIGITS) if not _meets(float(f"{found:.{n}g}"), target)), _MOST_DIGITS
    )
    return f"{subject} is {_rounded(found, digits)}{kind.unit}, and must be {wanted}."


def _with_values(sentence: str, session: Session) -> str:
    filled = _IN_BRACES.sub(lambda name: _written(_measured(session, name[1])), sentence)
    return filled.replace("about about ", "about ")  # the lesson's author may have written the word too


def _written(found: float | str | None) -> str:
    if found is None:
        return "…"
    if isinstance(found, str):
        return found
    return "infinite" if math.isinf(found) else _rounded(found, _DIGITS, _DECIMALS)


def _rounded(value: float, digits: int, decimals: int = 300) -> str:
    """Format a number for a sentence: '1.25' if that is exact, or 'about 1.37' if it is rounded.

    The text has at most `digits` significant digits, unless its integer part is longer. At most `decimals` digits
    follow the decimal point.
    """
    short = round(float(value), decimals)
    is_exact = math.isclose(float(f"{short:.{digits}g}"), value, rel_tol=1e-9) or float(value).is_integer()
    return ("" if is_exact else "about ") + words.number(short, digits)


def _measured(session: Session, name: str) -> float | str | None:
    try:
        return measure(session, name)
    except ValueError:  # the student may have deleted the cap, or stepped into a rim
        return None


def _caps_are_kept(goal: Goal, session: Session) -> bool:
    if goal.keep is None:
        return True
    now, count = session.document, len(goal.keep)
    return np.array_equal(now.centers[:count], goal.keep.centers) and np.array_equal(
        now.degrees[:count], goal.keep.degrees
    )
