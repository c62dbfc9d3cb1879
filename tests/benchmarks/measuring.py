"""How every benchmark measures, judges and prints: by the median of repeated runs, with one mark for a miss."""

import argparse
import statistics
import sys
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]
RUNS = 5
_missed = []


def medians(works, runs=RUNS, clock=time.process_time):
    """The median seconds of each piece of work. They take turns, so that a busy spell slows them all alike."""
    times = [[] for _ in works]
    for _ in range(runs):
        for own, work in zip(times, works, strict=True):
            began = clock()
            work()
            own.append(clock() - began)
    return [statistics.median(own) for own in times]


def timed(work, runs=RUNS, clock=time.process_time):
    """The median seconds of the work, and what it returned the last time."""
    results = []
    (seconds,) = medians([lambda: results.append(work())], runs, clock)
    return seconds, results[-1]


def growth(sizes, seconds):
    """The power of the size that fits the times best."""
    return float(np.polyfit(np.log(sizes), np.log(seconds), 1)[0])


def judged(text, met, what):
    """The text of a table's cell, marked if its target is missed. `what` names the target in the closing summary."""
    if not met:
        _missed.append(what)
    return text if met else f"{text} **missed**"


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1e3:.3g} ms"


def table(header, rows):
    """A Markdown table, which can be pasted into the manual."""
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows])


def exit_status():
    """Print which targets were missed. Returns 1 if any was, and otherwise 0."""
    print("Missed: " + "; ".join(_missed) if _missed else "Every target is met.")
    return int(bool(_missed))


def rewrite_block(name, block):
    """Replace what docs/performance.md has between the comments `<!-- name -->` and `<!-- /name -->`."""
    page = ROOT / "docs/performance.md"
    before, opening, rest = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    if not opening:
        sys.exit(f"{page} has no place for the block {name}")
    page.write_text(f"{before}{opening}{block}\n{rest[rest.index(f'<!-- /{name} -->') :]}", encoding="utf-8")


def run_parts(description, parts, after_writing=None):
    """A benchmark's command line. `parts` maps names to functions that return Markdown. Returns the exit status."""
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    parser.add_argument("--write", action="store_true", help="rewrite the figures in docs/performance.md")
    args = parser.parse_args()
    if not set(args.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    for name in args.parts or parts:
        block = parts[name]()
        print(block, end="\n\n", flush=True)
        if args.write:
            rewrite_block(name, block)
    if args.write and after_writing:
        after_writing()
    return exit_status()
