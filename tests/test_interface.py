"""What was released keeps working, and every public name and flag is in the manual."""

import ast
import doctest
import inspect
import json
import re
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tests import reference, released

DOCS = Path(__file__).parents[1] / "docs"
PINNED = json.loads(Path(released.__file__).with_suffix(".json").read_text())


def accepts_every_call(new, old):
    """Whether each call that fitted the old arguments fits the new ones. `released.arguments` has the notation."""

    def bare(argument):
        return argument.strip("*=")

    def by_position(arguments):
        return [bare(each) for each in arguments if not each.startswith("*")]

    needed = {bare(each) for each in old if not each.endswith("=")}
    return (
        by_position(new)[: len(by_position(old))] == by_position(old)
        and {*map(bare, old)} <= {*map(bare, new)}
        and all(each.endswith("=") or each.startswith(("**", "...")) or bare(each) in needed for each in new)
    )


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        (["a", "b=", "c=", "*k=", "*region="], True),
        (["a=", "b=", "k="], True),
        (["a", "c=", "b=", "*k="], False),
        (["a", "b", "*k="], False),
        (["a", "*b=", "*k="], False),
        (["a", "b="], False),
        (["a", "b=", "*k=", "*region"], False),
    ],
)
def test_the_rule_for_arguments(new, fits):
    assert accepts_every_call(new, ["a", "b=", "*k="]) == fits


def test_the_released_names_take_the_released_arguments():
    now = released.names()
    assert not PINNED["names"].keys() - now.keys()
    for name, old in PINNED["names"].items():
        assert accepts_every_call(now[name], old) if isinstance(old, list) else now[name] == old, (name, now[name], old)


def test_the_released_flags_are_taken():
    now = released.flags()
    assert not PINNED["flags"].keys() - now.keys()
    for flag, old in PINNED["flags"].items():
        assert now[flag]["values"] == old["values"] and now[flag]["required"] <= old["required"], flag
        assert not now[flag]["choices"] or (old["choices"] and {*old["choices"]} <= {*now[flag]["choices"]}), flag


@pytest.mark.parametrize("question", PINNED["json"])
def test_json_only_gains_keys(question):
    assert not {*PINNED["json"][question]} - {*released.json_keys(question)}


def test_every_flag_is_on_the_page_of_commands():
    listed = set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", (DOCS / "commands.md").read_text("utf-8")))
    flags = {name.split()[1] for name in released.flags()}
    assert {flag for flag in flags if flag.startswith("-")} == listed - {"--help", "-m"}


@pytest.mark.parametrize("module", released.MODULES)
def test_the_reference_lists_just_the_public_names(module):
    section = (DOCS / "python.md").read_text("utf-8").split(f"## `{module}`\n")[1].split("\n## ")[0]
    first_cells = "".join(re.findall(r"^\| (.*?) \|", section, re.MULTILINE))
    assert {f"{module}.{name}" for name in re.findall(r"`(\w+)", first_cells)} == released.public([module]).keys()


def test_the_signatures_in_the_reference_are_true():
    page = reference.PAGE.read_text("utf-8")
    assert "`cube(d)`" in reference.with_signatures("## `sphcov_gui.engine.shapes`\n| `cube(wrong)` | A cube |")
    assert page == reference.with_signatures(page), "run `python -m tests.reference`"


def documented_constants():
    """Those that have a string right after their assignment."""
    found = set()
    for file in (DOCS.parent / "sphcov_gui").glob("[ef]*/**/*.py"):
        body = ast.parse(file.read_text("utf-8")).body
        for statement, following in pairwise(body):
            if isinstance(statement, ast.Assign | ast.AnnAssign) and isinstance(following, ast.Expr):
                found.add(ast.unparse(statement.targets[0] if isinstance(statement, ast.Assign) else statement.target))
    return found


def test_every_public_name_has_a_docstring():
    constants, lacking = documented_constants(), []
    for name, thing in released.public().items():
        if not callable(thing):
            lacking += [name] * (name.split(".")[-1] not in constants)
            continue
        # A dataclass without one is given its signature.
        lacking += [name] * (not thing.__doc__ or thing.__doc__.startswith(f"{thing.__name__}("))
        for member, value in released.members(thing).items() if inspect.isclass(thing) else ():
            is_code = isinstance(value, property | cached_property | classmethod | staticmethod) or inspect.isfunction(
                value
            )
            lacking += [f"{name}.{member}"] * (is_code and not value.__doc__)
    assert not lacking


def test_the_examples_in_docstrings_are_true(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    things, runner = released.public(), doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    known = {"np": np} | {name.split(".")[-1]: thing for name, thing in things.items()}
    for name, thing in things.items():
        for example in doctest.DocTestFinder().find(thing, name) if callable(thing) else ():
            example.globs = known | example.globs
            runner.run(example)
    assert runner.tries and not runner.failures
