"""`sphcov verify` for several sets of caps: several files, or one file split by `--by COLUMN`.

It prints one table row, or one line of JSON, for each set.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable
from dataclasses import replace

from sphcov_gui.cli.shared.output import note, problem_text, say
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.cli.shared.source import load, load_groups
from sphcov_gui.cli.verify.results import VerifyResults
from sphcov_gui.formats import Reading
from sphcov_gui.formats.notes import Routine
from sphcov_gui.model import set_comparison
from sphcov_gui.model.set_comparison import SetSummary
from sphcov_gui.model.text import words

Verifier = Callable[[argparse.Namespace, Reading, VerifyResults], int]
"""A function that checks whether one set of caps covers, records the results, and returns an exit status."""

_ERROR = 2
_LEFT_ALIGNED = ("Set", "Verdict", "Symmetry", "Region")


def run(args: argparse.Namespace, verify_one: Verifier) -> int:
    """Check several sets of caps for coverage, print their results, and return the highest exit status.

    The sets are the files on the command line, or groups of rows within them. `verify_one` checks one set. An error in
    one set does not stop the others.
    """
    comparison = _Comparison(args, verify_one)
    try:
        for file in [args.file, *args.more_files]:
            comparison.add_file(file)
    finally:  # also after Ctrl-C
        if not args.json:
            _print_table(comparison.summaries)
    return comparison.status


class _Comparison:
    def __init__(self, args: argparse.Namespace, verify_one: Verifier) -> None:
        self._args, self._verify_one = args, verify_one
        self.summaries: list[SetSummary] = []
        self.status = 0

    def add_file(self, file: str) -> None:
        args = argparse.Namespace(**vars(self._args) | {"file": file})
        try:
            sets = load_groups(args) if args.by else {None: load(args)}
        except Exception as error:
            self._fail(file, {"file": file}, error)
            return
        told = next(iter(sets.values())).notes if sets else ()
        _print_warnings(file, told)
        for value, reading in sets.items():
            name, keys = file, {"file": file}
            if value is not None:
                column = f"column {args.by}" if args.by.isdecimal() else args.by
                name = f"{file}: " * bool(args.more_files) + f"{column}={words.clipped(value, 40)}"
                keys |= {"by": args.by, "group": value}
            results = VerifyResults(reading, terminal_monitor(), style="silent")
            try:
                self.status = max(self.status, self._verify_one(args, reading, results))
            except Exception as error:
                self._fail(name, keys, error)
                continue
            finally:
                results.finish()
            _print_warnings(name, [text for text in results.notes if text not in told])
            self.summaries.append(replace(results.summary(), name=name))
            if args.json:
                print(json.dumps(keys | results.keys(), allow_nan=False), flush=True)

    def _fail(self, name: str, keys: dict[str, str], error: Exception) -> None:
        text = problem_text(error)
        say(f"sphcov: {text if text.startswith(keys['file']) else f'{name}: {text}'}")
        self.status = _ERROR
        self.summaries.append(SetSummary(name, problem=text))
        if self._args.json:
            print(json.dumps(keys | {"error": text}), flush=True)


def _print_warnings(name: str, notes: tuple[str, ...] | list[str]) -> None:
    """Print messages (`notes`) about one set of caps on standard error, each prefixed with the set's `name`.

    Only warnings are printed. Purely informative messages are skipped.
    """
    for text in notes:
        # Routine notes would bury the warnings. The JSON output has them all.
        if not isinstance(text, Routine):
            note(f"{name}: {text}")


def _print_table(summaries: list[SetSummary]) -> None:
    titles, rows = set_comparison.table(summaries)
    widths = [max(map(len, column)) for column in zip(titles, *rows, strict=True)]

    def line(cells: list[str]) -> str:
        parts = zip(titles, cells, widths, strict=True)
        return "  ".join(
            cell.ljust(width) if title in _LEFT_ALIGNED else cell.rjust(width) for title, cell, width in parts
        )

    if rows:
        print(line(titles).rstrip())
    for summary, row in zip(summaries, rows, strict=True):
        print(f"{summary.name:<{widths[0]}}  error" if summary.problem else line(row).rstrip())
    if legend := set_comparison.legend(summaries):
        print(f"\n{legend}")
