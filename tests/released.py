"""Describes the public interface of the `sphcov_gui` that Python finds. `released.json` is that of the last release.

After a release, pin it with `python -m tests.released > tests/released.json`.
"""

import argparse
import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import json
import tempfile
from pathlib import Path

from sphcov_gui import cli

ENGINE_MODULES = ["certificate", "generate", "holes", "improve", "methods", "overlap", "reductions", "repair", "shapes"]
MODULES = [
    "sphcov_gui",
    "sphcov_gui.engine",
    *(f"sphcov_gui.engine.{name}" for name in ENGINE_MODULES),
    "sphcov_gui.formats",
]
FILES = {
    "CAPS": "x1,x2,x3\n1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n",
    "GRAPH": "a b\nb c\nc a\nc d\n",
    "BOX": "1 0 1\n-1 0 1\n0 1 1\n0 -1 1\n",
}
QUESTIONS = [
    "verify CAPS",
    "verify CAPS --angle 50",
    "verify CAPS --angle 50 --quick",
    "verify CAPS --angle 50 --holes",
    "verify CAPS --angle 60 --holes",
    "verify CAPS --angle 50 --method recursion",
    "verify CAPS --angle 50 --method recursion --holes",
    "verify CAPS --angle 50 --method monte-carlo --samples 100",
    "verify CAPS --angle 50 --method qp-local --starts 2",
    "verify CAPS --angle 50 --method qp-exact",
    "compare CAPS --angle 50 --samples 100 --starts 2",
    "reduce GRAPH --clique 3",
    "reduce BOX --beyond 1.5",
]


def public(modules=MODULES):
    """Each public name in full, with what it names."""
    modules = [importlib.import_module(name) for name in modules]
    return {f"{module.__name__}.{name}": getattr(module, name) for module in modules for name in module.__all__}


def members(kind):
    """The public attributes that a class of ours defines or inherits from one of ours, each with its definition."""
    ours = [base for base in reversed(kind.__mro__) if base.__module__.startswith("sphcov_gui")]
    found = {name: value for base in ours for name, value in vars(base).items()}
    found |= dict.fromkeys(field.name for field in dataclasses.fields(kind)) if dataclasses.is_dataclass(kind) else {}
    return {name: value for name, value in found.items() if not name.startswith("_")}


def arguments(function):
    """As they are written, with `*` before those that are keywords only, and `=` after those that have a default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # a built-in constructor
        return []
    marks = {"KEYWORD_ONLY": "*", "VAR_POSITIONAL": "...", "VAR_KEYWORD": "**"}
    return [marks.get(p.kind.name, "") + p.name + "=" * (p.default is not p.empty) for p in parameters]


def names():
    """Each public name and attribute, with its arguments if it is called, its value in an enum, or a table's keys."""
    described = {}
    for name, thing in public().items():
        if isinstance(thing, enum.EnumType):
            described |= {name: None} | {f"{name}.{each.name}": each.value for each in thing}
            continue
        described[name] = arguments(thing) if callable(thing) else None
        if isinstance(thing, dict):
            described |= dict.fromkeys(f"{name}[{key}]" for key in thing)
        for member in members(thing) if inspect.isclass(thing) else ():
            value = getattr(thing, member, None)
            described[f"{name}.{member}"] = arguments(value) if callable(value) else None
    return described


def flags():
    """For each command, its flags and positional arguments."""
    described = {}
    for command in ["window", *cli._COMMANDS]:
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"sphcov_gui.cli.{command}").add_arguments(parser)
        for action in parser._actions:
            facts = {"values": action.nargs, "required": action.required, "choices": list(action.choices or [])}
            described |= {f"{command} {flag}": facts for flag in action.option_strings or [action.metavar]}
    return described


def json_keys(question):
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as out:
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        cli.main([*(str(Path(folder, word)) if word in FILES else word for word in question.split()), "--json"])
    return sorted(_keys(json.loads(out.getvalue())))


def _keys(value):
    if isinstance(value, list):
        return set().union(*map(_keys, value))
    if isinstance(value, dict):
        return {*value, *(f"{key}.{inner}" for key in value for inner in _keys(value[key]))}
    return set()


if __name__ == "__main__":
    parts = {"names": names(), "flags": flags(), "json": {question: json_keys(question) for question in QUESTIONS}}
    lines = {part: ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in rows.items()) for part, rows in parts.items()}
    print("{" + ",\n".join(f'"{part}": {{\n{rows}\n}}' for part, rows in lines.items()) + "}")
