import json

import pytest

from sphcov_gui.cli import main
from sphcov_gui.formats import read


@pytest.fixture
def reduce(tmp_path, capsys):
    def run(content, *words):
        (tmp_path / "in.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["reduce", str(tmp_path / "in.txt"), *map(str, words)])
        return status, *capsys.readouterr()

    return run


def test_a_clique_is_given_by_name(reduce, tmp_path):
    graph = "source,target\nd,c\na,b\nb,c\nc,a  # closes it\ne\n"
    status, out, _ = reduce(graph, "--clique", 3, "--json", "-o", tmp_path / "caps.csv")
    assert (status, sorted(json.loads(out)["clique"])) == (0, ["a", "b", "c"])
    caps = read(tmp_path / "caps.csv")
    assert caps.caps.dimension == 5
    assert any(label.startswith("no edge d–a") for label in caps.labels)
    assert reduce(graph, "--clique", 4)[:2] == (0, "There is no clique of 4.\n")


def test_a_polytope(reduce):
    square = "a1 a2 b\n1 0 1\n-1 0 1\n0 1 1\n0 -1 1\n"
    x, y = json.loads(reduce(square, "--beyond", 1.9, "--json")[1])["point"]
    assert max(abs(x), abs(y)) <= 1 and x * x + y * y > 1.9
    assert json.loads(reduce(square, "--beyond", 2.1, "--json")[1]) == {"point": None}


@pytest.mark.parametrize(
    ("content", "flag", "message"),
    [
        ("", "--clique", "empty"),
        ("1 2\n2 3 0.5\n", "--clique", "line 2"),
        (b"1 2\n\xff\xd8", "--clique", "line 2"),
        ("1 0 1\n1 0\n", "--beyond", "line 2"),
        ("1 0 1\n1 nan 2\n", "--beyond", "line 2"),
        ("1,5 2,5 3,5\n", "--beyond", "line 1"),
        ("1 0 1\n-1 0 -1\n", "--beyond", "flat"),
    ],
)
def test_bad_files(reduce, content, flag, message):
    status, _, error = reduce(content, flag, 2)
    assert status == 2
    assert message in error


def test_the_input_is_not_overwritten(reduce, tmp_path):
    assert reduce("1 2\n", "--clique", 2, "-o", tmp_path / "in.txt")[0] == 2
    assert (tmp_path / "in.txt").read_text() == "1 2\n"
