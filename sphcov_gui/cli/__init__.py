"""The `sphcov` command. Each subcommand is a module with `add_arguments(parser)` and `run(args) -> exit status`."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

__all__ = ["main"]

_COMMANDS = {
    "verify": "say whether the caps in a file cover the sphere",
    "render": "draw the views to a picture, with no display",
    "generate": "make a constellation",
    "compare": "run the rival methods side by side",
    "reduce": "answer a polytope or clique question through coverage",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status: 0, 1 for uncovered, or 2 for any error."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console cannot print S³ or θ
    # Our matrices are small and the engine has its own threads, which idle BLAS threads would spin against.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    name = words.pop(0) if words and words[0] in _COMMANDS else "window"
    try:
        # Imported on demand, so that `verify` loads neither Qt nor VTK.
        command = importlib.import_module(f"sphcov_gui.cli.{name}")
        parser = _parser(name)
        command.add_arguments(parser)
        return int(command.run(parser.parse_args(words)))
    except KeyboardInterrupt:
        problem = "interrupted"
    except MemoryError:
        problem = "out of memory"
    except OSError as error:
        problem = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except ValueError as error:
        problem = str(error)
    except Exception as error:  # Python's own status for a crash is 1, which here means "uncovered"
        problem = f"internal error ({type(error).__name__}: {error})"
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"sphcov: {problem}", file=sys.stderr)
    return 2


def _parser(name: str) -> argparse.ArgumentParser:
    if name in _COMMANDS:
        return argparse.ArgumentParser(prog=f"sphcov {name}", description=_COMMANDS[name])
    listing = "\n".join(f"  sphcov {command:<10}{summary}" for command, summary in _COMMANDS.items())
    return argparse.ArgumentParser(
        prog="sphcov",
        description="See whether spherical caps cover a sphere, and why. With no command, opens the window.",
        epilog=f"commands, each with its own --help:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
