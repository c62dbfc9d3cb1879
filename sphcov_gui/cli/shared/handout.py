"""`sphcov render LESSON.toml -o OUT.html`: turn a teacher's lesson file into a web page with pictures of caps."""

from __future__ import annotations

from pathlib import Path

from sphcov_gui.cli.shared.output import check_target
from sphcov_gui.cli.shared.progress import terminal_monitor
from sphcov_gui.formats.atomic import write_atomically

_PAGES = (".html", ".htm")
_PIXEL_RATIO = 1.5


def is_wanted(file: Path, output: Path) -> bool:
    return file.suffix.lower() == ".toml" or output.suffix.lower() in _PAGES


def write(file: Path, output: Path) -> int:
    """Turn a teacher's lesson file (TOML) into a web page with pictures of caps, and return the exit status."""
    if output.suffix.lower() not in _PAGES:
        raise ValueError(f"{output}: a lesson makes a handout, so the name must end in .html")
    if file.suffix.lower() != ".toml":
        raise ValueError(f"{file}: a web page is made from a lesson (.toml). Caps make a .png, .gif, .svg or .pdf")
    check_target(str(output), str(file))

    from sphcov_gui.model.lessons.check import check_lesson
    from sphcov_gui.model.lessons.reading import read_lesson

    lesson, monitor = read_lesson(file), terminal_monitor()
    check_lesson(lesson, monitor)

    # VTK takes a moment to load, so the input is checked first.
    from sphcov_gui.scene.drawing.offscreen import Offscreen
    from sphcov_gui.scene.output import export
    from sphcov_gui.scene.output.handout import Handout

    handout = Handout(lesson, monitor)
    with Offscreen() as screen:
        pngs = [export.png(export.frame_image(screen, frame, _PIXEL_RATIO)) for frame in handout.frames]
    write_atomically(output, handout.page(pngs))
    print(f"Wrote {output}")
    return 0
