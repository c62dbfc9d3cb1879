"""The teaching features: lessons, presentation mode, help, and demonstrations of how the covering algorithm works.

The algorithm flattens the sphere by inversion (stereographic projection). `inversion.py` animates this, and `pole.py`
lets the user move the point that it projects from. `lessons.py` opens a lesson, and `player.py` shows its pages.
`authoring.py` saves handouts and opens the lesson editor.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PyQt6.QtWidgets import QWidget

from sphcov_gui.model.events import Change
from sphcov_gui.scene.easing import eased
from sphcov_gui.scene.kinds import offers
from sphcov_gui.scene.lesson_cameras import centers_camera
from sphcov_gui.ui.context import Context
from sphcov_gui.ui.shared.commands import Command
from sphcov_gui.ui.teach.animator import Animator
from sphcov_gui.ui.teach.authoring import Authoring
from sphcov_gui.ui.teach.help import Help
from sphcov_gui.ui.teach.inversion import InversionControls
from sphcov_gui.ui.teach.lessons import Lessons
from sphcov_gui.ui.teach.pole import PoleControls
from sphcov_gui.ui.teach.presentation import Presentation
from sphcov_gui.ui.teach.verdict_switch import VerdictSwitch


class Teach:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.inversion = InversionControls(context)
        self.pole = PoleControls(context)
        self.lessons = Lessons(context, self.pole)
        self.authoring = Authoring(context, self.lessons.player)
        self.verdict_switch = VerdictSwitch(context, self.lessons.player)
        self.presentation = Presentation(context, self.lessons)
        self.help = Help(context)
        self._camera_animator = Animator(
            context, Change.OPENED | Change.STEP | Change.POLE | Change.LOOK | Change.ZOOM_TO_HOLE
        )
        context.side_panel.add_page(
            "algorithm", "Al&gorithm", self._algorithm, "Ctrl+4", "The pseudocode, and this step's formula", "code-xml"
        )

        def option(name: str, text: str, *keys: str) -> Command:
            return context.display_toggle(name, 40, text, *keys, enabled=partial(offers, context.session, name))

        context.commands.add(
            option("grid", "Latitude and &longitude", "G"),
            option("crossing", "Angle &where rims cross"),
            option("axes", "A&xes and scale of the plane"),
            replace(option("centers", "Centres o&f a cap and its disc"), run=self._switch_centers),
        )

    def _switch_centers(self) -> None:
        """Toggle two markers which show that stereographic projection does not preserve the centres of circles.

        A cap projects to a disc. One marker is at the disc's centre, and the other is at the projection of the cap's
        centre. Switching the markers on also zooms to the disc.
        """
        session, views = self._context.session, self._context.views
        session.set_look(centers=not session.look.centers)
        if session.look.centers:
            views.finish()
            # Zoom in, since the two markers may be close together.
            start, goal = views.right.camera, centers_camera(views.right)
            self._camera_animator.start(
                0.6, lambda share: views.restore(views.left.camera, start.towards(goal, eased(share)))
            )

    def _algorithm(self) -> QWidget:
        from sphcov_gui.ui.teach.algorithm import AlgorithmPanel

        return AlgorithmPanel(self._context)
