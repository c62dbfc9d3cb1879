"""Turns the model's state into pictures. This internal package imports no Qt.

- `views` keeps the left and right views in step with the session. Start here. `view` is a single view.
- `kinds` is the table of views, which says which figure each side shows, and with which title and controls.
- `figures` has a class for each kind of picture, built from the shared `parts`. Each adds shapes to a `Picture`.
- `drawing` renders a picture with OpenGL or as vector graphics. `output` exports images, animations and pages.
- `levels` makes thumbnails of every level of the recursion. `ghost` outlines where edited caps were before.
- `descent` animates the step into a rim, and `steering` moves the pole. `theme` and `colors` hold the colours.
"""
