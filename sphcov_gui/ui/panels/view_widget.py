"""The OpenGL widget for one view of the caps. It redraws on demand, and handles the mouse and the keyboard."""

from __future__ import annotations

import numpy as np
from PyQt6.QtCore import QEvent, QPointF, Qt, QTimer
from PyQt6.QtGui import QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent
from PyQt6.QtWidgets import QWidget
from pyvistaqt import QtInteractor

from sphcov_gui.engine.constellation import Floats
from sphcov_gui.scene.drawing.canvas import Canvas
from sphcov_gui.scene.drawing.picture import Picture
from sphcov_gui.scene.views import View, Views
from sphcov_gui.ui.shared.mouse import Drag, MouseTools, Pointer

_MAX_CAPS_DRAWN_ON_RESIZE = 5000
_CLICK = 4.0  # pixels that the mouse may move and still click
_ARROWS = {Qt.Key.Key_Left: (-30, 0), Qt.Key.Key_Right: (30, 0), Qt.Key.Key_Up: (0, 30), Qt.Key.Key_Down: (0, -30)}
_ZOOMS = {Qt.Key.Key_Plus: 1.5, Qt.Key.Key_Equal: 1.5, Qt.Key.Key_Minus: 1 / 1.5}


class ViewWidget(QtInteractor):
    def __init__(self, parent: QWidget, views: Views, view: View, tools: MouseTools) -> None:
        super().__init__(parent, auto_update=False, multi_samples=0, lighting="none")
        self.view, self._views, self._usual_tools = view, views, tools
        self.picture: Picture | None = None
        """The list of shapes that this OpenGL widget drew most recently, or None before its first frame."""
        self.frames = 0
        self._canvas, self.stale = Canvas(self), True
        self._blank, self._soon = False, QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(lambda: views.on_change())
        self._pressed: Floats | None = None
        self._last = np.zeros(2)
        self._drag: Drag | None = None
        self._held: Floats | None = None  # the point of the sphere at which the button went down
        self._moved = False
        self.setAcceptDrops(False)  # PyVista would load the file as a mesh; the window opens it
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(160, 160)

    @property
    def _tools(self) -> MouseTools:
        return self._usual_tools.override or self._usual_tools

    def redraw(self) -> None:
        """Schedule a repaint. Any number of calls before the next paint cost one frame."""
        self.stale, self._blank = True, False
        self.update()

    def resizeEvent(self, event: QEvent) -> None:
        self.view.size, self.stale = (float(self.width()), float(self.height())), True
        self._views.resized()
        # Qt paints both views at once after a resize. With very many caps they stay blank, and are then drawn
        # alternately.
        self._blank = len(self._views.session.document.caps) > _MAX_CAPS_DRAWN_ON_RESIZE
        super().resizeEvent(event)
        if self._blank:
            self._soon.start(20)

    def resizeGL(self, width: int, height: int) -> None:
        self.stale = True  # also called when the window moves to a screen of another scale
        super().resizeGL(width, height)

    def paintGL(self) -> None:
        # A resize paints at once, even in the middle of an edit. That edit's event will ask for the next frame.
        session = self._views.session
        if self.stale and not self._closed and session.tree.document is session.document:
            self.stale = False
            self.picture = self.view.blank() if self._blank else self._views.picture(self.view, interactive=True)
            self._canvas.show(self.picture, self.devicePixelRatioF())
        self.frames += 1
        super().paintGL()

    def position_of(self, pixel: Floats) -> QPointF:
        """Convert `pixel`, an (x, y) offset from the middle of this view with y up, to Qt's widget coordinates."""
        return QPointF(self.width() / 2 + pixel[0], self.height() / 2 - pixel[1])

    def _pixel(self, position: QPointF) -> Floats:
        return np.array([position.x() - self.width() / 2, self.height() / 2 - position.y()])

    def _pointer(self, event: QMouseEvent) -> Pointer:
        pixel = self._pixel(event.position())
        pick = self.view.pick(pixel, self._held if self._drag else None)
        return Pointer(self.view, pixel, pick, event.modifiers(), event.globalPosition().toPoint())

    # These events are not passed to VTK, whose own bindings would move its camera or close the view.

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._views.finish()
        self._drag = None
        pointer = self._pointer(event)
        self._pressed = self._last = pointer.pixel
        self._held = pointer.pick.point if pointer.pick else None
        self._moved = False
        for listener in self._tools.presses:
            listener(pointer)
        self._drag = self._tools.drag_at(pointer) if event.button() == Qt.MouseButton.LeftButton else None
        self._views.held = self._drag is not None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = self._pixel(event.position())
        if self._pressed is None or not event.buttons():
            self._stop_turning()  # a dialog may have taken the release
            self._hover(self._pointer(event))
            return
        self._moved |= bool(np.linalg.norm(pixel - self._pressed) > _CLICK)
        if not self._moved:
            return
        if self._drag:
            self._drag(self._pointer(event))
        else:
            shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.view.drag(pixel - self._last, shifted or not event.buttons() & Qt.MouseButton.LeftButton)
            for view in self._views.both if self._views.are_linked else [self.view]:
                view.turning = True
            self.redraw()
        self._last = pixel

    def _stop_turning(self) -> None:
        if self.view.turning:
            for view in self._views.both:
                view.turning = False
            self._views.on_change()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self._pressed is not None and not self._moved
        self._pressed = self._drag = None
        self._stop_turning()
        pointer = self._pointer(event)
        for listener in self._tools.releases:
            listener(pointer)
        self._views.held = False
        if clicked and event.button() == Qt.MouseButton.RightButton:
            any(tool(pointer) for tool in self._tools.menus)
        elif clicked and not any(tool(pointer) for tool in self._tools.clicks):
            self._views.session.select(pointer.pick.cap if pointer.pick else None)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        pointer = self._pointer(event)
        if event.button() != Qt.MouseButton.LeftButton or not any(tool(pointer) for tool in self._tools.double_clicks):
            self.mousePressEvent(event)

    def _hover(self, pointer: Pointer) -> None:
        if self._views.moving:
            return
        pick = pointer.pick
        self._views.session.hover(pick.cap if pick else None, pick.point if pick else None)
        for listener in self._tools.hovers:
            listener(pointer)
        grabbing = Qt.CursorShape.CrossCursor if self._tools.drawing else Qt.CursorShape.OpenHandCursor
        self.setCursor(grabbing if self._tools.drag_at(pointer) else Qt.CursorShape.ArrowCursor)

    def enterEvent(self, event: QEvent) -> None:
        event.accept()

    def leaveEvent(self, event: QEvent) -> None:
        self._views.session.hover(None)
        for listener in self._tools.hovers:
            listener(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(self._pixel(event.position()), 1.3 ** float(np.clip(event.angleDelta().y() / 120, -20, 20)))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self._zoom(self._pixel(event.position()), max(1 + event.value(), 0.1))
            return True
        return bool(super().event(event))

    def _zoom(self, pixel: Floats, factor: float) -> None:
        self._views.finish()
        self.view.zoom(pixel, factor)
        self.redraw()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ZOOMS:
            self._zoom(np.zeros(2), _ZOOMS[Qt.Key(event.key())])
        elif event.key() in _ARROWS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._views.finish()
            other = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            self.view.drag(np.array(_ARROWS[Qt.Key(event.key())], dtype=float), other)
            self.redraw()
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        event.ignore()
