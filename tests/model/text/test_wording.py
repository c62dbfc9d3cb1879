import subprocess
import sys

import numpy as np
import pytest

from sphcov_gui.formats import Terms
from sphcov_gui.model.document import Document
from sphcov_gui.model.session import Session, Source
from sphcov_gui.model.text import hole_words, verdict_words, words
from sphcov_gui.model.text.banner import banner

OCTAHEDRON = np.vstack([np.eye(3), -np.eye(3)])
RADIUS = np.degrees(np.arccos(3**-0.5))


def opened(centers, degrees, labels=(), terms=None):
    session = Session()
    session.open(Document.of(centers, degrees, labels, terms), Source())
    return session


def test_the_banner_and_the_list_speak_the_files_terms():
    session = opened(
        OCTAHEDRON, [50, 50, 50, 52, 52, 52], ["Gulf", "", "North\npole", "", "", ""], Terms("lon-lat", "km")
    )
    kilometres = np.radians(RADIUS - 50) * 6371.0088
    assert banner(session)[1].endswith(f" {kilometres:.0f} km deep between caps 1 (Gulf), 2 and 3 (North pole).")
    lines = hole_words.listing(session.document.wording, session.analysis.survey)
    assert "km²" in lines[0] and "km², bordered by caps 1 (Gulf), 2, 3 (North pole), at lat 35.2644°" in lines[1]


def test_a_circle_is_called_a_circle_and_measured_in_degrees():
    session = opened([[1, 0], [-1, 0]], 81)
    lines = hole_words.listing(session.document.wording, session.analysis.survey)
    assert lines[0] == "2 holes. 10% of the circle is uncovered. The list is complete."
    assert lines[1].startswith("  1. 9° deep, length 18°, bordered by caps 1, 2")


@pytest.mark.parametrize("depth", [3, 1e-3, 1e-7])
def test_a_point_as_written_is_still_in_its_hole(depth):
    terms = Terms("ra-dec")
    session = opened(OCTAHEDRON, RADIUS - depth, terms=terms)
    for hole in session.analysis.survey.holes:
        text = hole_words.place(session.document.wording, hole).replace("−", "-").replace("°", "")
        pair = [float(part.split()[1]) for part in text.split(",")]
        assert session.document.caps.depth(terms.from_pair(pair)) > 0


def test_a_verdict_without_its_margin_claims_only_what_is_known():
    document = Document.of(OCTAHEDRON, 30)
    finding = verdict_words.Finding(document.caps, verdict_words.Verdict.UNCOVERED, np.array([0.6, 0.8, 0]))
    assert (document.wording.at_least(finding.depth_deg), finding.nearest) == ("at least 6.86°", (1,))  # 6.8699
    assert verdict_words.facts(document.wording, finding) == [("Uncovered point", "0.6, 0.8, 0.0")]


def test_a_share_is_never_rounded_up_to_all():
    assert [words.percent(share) for share in (0.5, 0.999996, 1)] == ["50%", "99.9996%", "100%"]


def test_the_command_lines_wording_loads_nothing_heavy():
    code = (
        "import sys; from sphcov_gui.model.text import hole_words, verdict_words;"
        "print([name for name in ('scipy', 'numba', 'PyQt6', 'vtkmodules') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
