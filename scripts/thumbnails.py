"""Draw the small pictures of the start page and of the gallery of examples. `make pictures` runs this."""

from __future__ import annotations

from pathlib import Path

from sphcov_gui.model.examples import Example, examples
from sphcov_gui.model.session import Session
from sphcov_gui.resources import ASSETS
from sphcov_gui.scene.drawing.offscreen import Offscreen
from sphcov_gui.scene.views import Views

FOLDER = ASSETS / "thumbnails"
SIDE, SCALE = 300.0, 0.8


def draw(screen: Offscreen, example: Example, name: str) -> None:
    session = Session()
    session.set_look(animate=False, labels=False)
    views = Views(session)
    views.left.size = views.right.size = (SIDE, SIDE)
    example.open_in(session)
    if name == "inversion":
        session.set_look(inversion=True)
    for theme in ("light", "dark"):
        session.set_look(dark=theme == "dark", grid=False)
        picture = views.left.picture()
        picture.labels.clear()
        screen.image(picture, SCALE).convert("RGB").save(FOLDER / f"{name}-{theme}.jpg", quality=80, optimize=True)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    by_name = {Path(example.file).stem: example for example in examples()}
    with Offscreen() as screen:
        for name, example in {**by_name, "inversion": by_name["one_hole"]}.items():
            draw(screen, example, name)


if __name__ == "__main__":
    main()
