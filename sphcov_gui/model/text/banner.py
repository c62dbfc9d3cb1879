"""Puts into words whether the caps cover the sphere: a headline, one sentence, and a list of details."""

from __future__ import annotations

from sphcov_gui.engine import Verdict
from sphcov_gui.model.session import Session
from sphcov_gui.model.text import hole_words, symmetry_words, verdict_words, words
from sphcov_gui.model.text.verdict_words import HEADLINES, Finding

_MOST_CAPS = 6


def banner(session: Session) -> tuple[str, str]:
    """Return a headline that says whether the caps cover, such as 'COVERED', and a sentence to show beside it."""
    analysis, wording = session.analysis, session.document.wording
    finding = analysis.finding
    if finding is None or finding.verdict is None:
        if not analysis.problem:
            return "CHECKING…", ""
        return "NO VERDICT", _without_angle(session) if session.awaits_angle else _sentence(analysis.problem)
    if (radius := headline_radius(session)) is not None:
        text = f"caps of this angle would just cover {_target(session)}"
        if wording.terms.rotation:
            where = f" in {_target(session)}" * bool(wording.region)
            text = f"every rotation{where} is within this angle of rotation of one in the set"
        text += f"{symmetry_words.with_group(session.document)}; type an angle for a verdict"
        return f"Covering radius {wording.size(radius, 7)}", _sentence(text)
    text = _holes(session, finding) if finding.verdict is Verdict.UNCOVERED else _covering(session, finding)
    if setting := symmetry_words.setting(session.document):
        text += f" ({setting})"
    if finding.margin_deg is None:
        text += f"; {analysis.problem or 'the margin is still being sought'}"
    if verdict_words.ellipsoid_note(wording, finding):
        text += "; on the WGS 84 ellipsoid the verdict may differ"
    return HEADLINES[finding.verdict], _sentence(text)


def headline_radius(session: Session) -> float | None:
    """Return the covering radius in degrees if it should be shown in place of a verdict, and otherwise None.

    It is shown if the user gave only the caps' centres. It is the least angular radius at which the caps would cover.
    """
    analysis = session.analysis
    return analysis.covering_radius_deg if session.document.fitted and analysis.verdict is Verdict.COVERED else None


def details(session: Session) -> list[tuple[str, str]]:
    """Return what is known about whether the loaded caps cover the sphere, as (title, text) pairs.

    Numbers are written with enough digits to be copied and used elsewhere.
    """
    analysis, document = session.analysis, session.document
    wording, finding, survey = document.wording, analysis.finding, analysis.survey
    facts = [("Question", verdict_words.orbits_subject(wording, document.orbits, not session.angle_is_fitted))]
    if wording.terms.rotation:
        facts.append(("Sizes", "angles of rotation, which are twice the angles on S³"))
    if wording.region:
        facts.append(("Region", wording.region_name))
    if document.fitted:
        facts.append(("Drawn at", f"{wording.size(document.angle, 6)}, since the caps came with no angle"))
    if finding:
        has_margin = headline_radius(session) is None
        facts += [fact for fact in verdict_words.facts(wording, finding) if has_margin or fact[0] != "Margin"]
    if survey and survey.holes:
        facts.append(("Holes", f"{'' if survey.complete else 'at least '}{hole_words.total(wording, survey):,}"))
    if finding and (note := verdict_words.ellipsoid_note(wording, finding)):
        facts.append(("Caution", note))
    if analysis.problem:
        facts.append(("Not known", _sentence(analysis.problem)))
    return facts


def _sentence(text: str) -> str:
    return f"{words.sentence_case(text).rstrip('.')}."


def _target(session: Session) -> str:
    wording = session.document.wording
    if wording.region:
        return f"the region ({wording.region_name})"
    return "the space of rotations" if wording.terms.rotation else f"the {wording.whole}"


def _place(session: Session, finding: Finding) -> str:
    wording = session.document.wording
    nearest = wording.numbered(finding.nearest)
    return f"{'between' if len(nearest) > 1 else 'beyond'} {wording.caps(nearest, _MOST_CAPS, ' and ')}"


def _covering(session: Session, finding: Finding) -> str:
    text = f"the caps cover {_target(session)}"
    if finding.verdict is Verdict.TOUCHING:
        return f"{text}, with nothing to spare {_place(session, finding) if finding.nearest else ''}".rstrip()
    if finding.margin_deg is None:
        return text
    return f"{text}, and each could shrink by {session.document.wording.size(finding.margin_deg)}"


def _holes(session: Session, finding: Finding) -> str:
    wording, survey = session.document.wording, session.analysis.survey
    if not len(finding.caps) or finding.depth_deg is None:
        return "there are no caps yet"
    depth = (wording.at_least if finding.margin_deg is None else wording.size)(finding.depth_deg)
    if survey and hole_words.total(wording, survey) > 1:
        count = f"{'' if survey.complete else 'at least '}{hole_words.total(wording, survey):,}"
        return f"{_target(session)} has {count} holes, the worst {depth} deep {_place(session, finding)}"
    return f"{_target(session)} has a hole {depth} deep {_place(session, finding)}"


def _without_angle(session: Session) -> str:
    analysis, wording = session.analysis, session.document.wording
    why = "is too costly to compute for so many centres in this dimension"
    text = f"The caps have no angle, and their covering radius {why if analysis.out_of_reach else 'is not known'}"
    if not analysis.out_of_reach:
        text += f": {analysis.problem}"
    if least := analysis.least_radius_deg:
        text += f". It is {wording.at_least(least)}, the size at which they are drawn"
    return f"{text}. Type an angle for a verdict."
