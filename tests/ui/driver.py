"""Drives the real window as a user would, and reads back what is on screen."""

import time

import numpy as np
from PyQt6.QtCore import QEvent, QPoint, QPointF, Qt
from PyQt6.QtGui import QImage, QKeySequence, QMouseEvent, QWheelEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QMenu, QToolButton

from sphcov_gui.model.examples import examples

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the window never got there"
        QTest.qWait(3)


class Driver:
    def __init__(self, window):
        self.window, self.session = window, window.session
        self.left, self.right = window.view_pair.widgets

    def settle(self):
        """Wait until nothing is computing or moving, and all of it is drawn."""
        window = self.window

        def still():
            QApplication.processEvents()
            return not (window.runner.busy or window.view_pair.busy or window.stepping.running)

        wait_until(lambda: still() and still())

    def open_example(self, file):
        next(example for example in examples() if example.file == file).open_in(self.session)
        self.settle()

    @property
    def banner(self):
        return self.window.banner.headline.text(), self.window.banner.detail.text()

    @property
    def caption(self):
        return self.window.step_bar.caption.text()

    def click(self, command):
        """Click the visible button of a command."""
        button = next(each for each in self.window.findChildren(QToolButton, command) if each.isVisible())
        assert button.isEnabled(), command
        QTest.mouseClick(button, LEFT)

    def menu(self, *titles):
        """Click through the menus, by the start of each entry's text."""
        holder = self.window.menuBar()
        for title in titles:
            action = next(each for each in holder.actions() if each.text().replace("&", "").startswith(title))
            assert action.isEnabled(), title
            QTest.mouseClick(holder, LEFT, pos=holder.actionGeometry(action).center())
            holder = QMenu.menuInAction(action)
            if holder:
                wait_until(holder.isVisible, 10)
        while holder is None and (popup := QApplication.activePopupWidget()):
            popup.close()  # with no real pointer, a parent menu can stay open

    def key(self, keys):
        """Press keys such as 'Ctrl+Z' in the main window."""
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow, 10)
        combination = QKeySequence(keys)[0]
        QTest.keyClick(QApplication.focusWidget() or self.window, combination.key(), combination.keyboardModifiers())

    def type_angle(self, text):
        self.key("A")
        QTest.keyClicks(self.window.angle.box, text)
        QTest.keyClick(self.window.angle.box, Qt.Key.Key_Return)
        self.settle()

    def position(self, widget, point):
        """Where in a view a point of the level's sphere is drawn."""
        return widget.position_of(widget.view.pixel_of(np.asarray(point, dtype=float)))

    def move(self, widget, position, buttons=Qt.MouseButton.NoButton, modifiers=NONE):
        # Sent straight to the widget: test workers share one real pointer.
        at, none = QPointF(position), Qt.MouseButton.NoButton
        QApplication.sendEvent(
            widget, QMouseEvent(QEvent.Type.MouseMove, at, widget.mapToGlobal(at), none, buttons, modifiers)
        )

    def click_at(self, widget, position, button=LEFT, modifiers=NONE):
        QTest.mouseClick(widget, button, modifiers, QPointF(position).toPoint())

    def drag(self, widget, start, end, button=LEFT, modifiers=NONE, each_move=lambda: None, moves=6):
        start, end = QPointF(start), QPointF(end)
        QTest.mousePress(widget, button, modifiers, start.toPoint())
        for k in range(1, moves + 1):
            self.move(widget, start + (end - start) * k / moves, button, modifiers)
            QApplication.processEvents()
            each_move()
        QTest.mouseRelease(widget, button, modifiers, end.toPoint())

    def wheel(self, widget, position, notches):
        at, phase = QPointF(position), Qt.ScrollPhase.NoScrollPhase
        turn = QPoint(0, 120 * notches)
        event = QWheelEvent(at, widget.mapToGlobal(at), QPoint(), turn, Qt.MouseButton.NoButton, NONE, phase, False)
        QApplication.sendEvent(widget, event)

    def pixels(self, widget):
        """(height, width, 3) as OpenGL drew them."""
        image = widget.grabFramebuffer().convertToFormat(QImage.Format.Format_RGBA8888)
        data = image.constBits().asstring(image.sizeInBytes())
        return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)

    def red(self, widget):
        """Which pixels have the colour that is kept for what is uncovered."""
        r, g, b = np.moveaxis(self.pixels(widget), -1, 0)
        return (r > 130) & (g < 0.35 * r) & (b < 0.42 * r)

    def red_near(self, widget, point, within=16):
        ratio = widget.devicePixelRatioF()
        at, within = (self.position(widget, point) * ratio).toPoint(), round(within * ratio)
        return self.red(widget)[
            max(at.y() - within, 0) : at.y() + within, max(at.x() - within, 0) : at.x() + within
        ].any()

    def labels(self, widget):
        return [label.text for label in widget.picture.labels]

    def screenshot(self, path):
        QApplication.processEvents()
        assert self.window.grab().save(str(path))
