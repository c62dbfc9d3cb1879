"""Turns the model into pictures. It imports no Qt. Internal.

- `views`: the two views together, following the session. Start here. `view` is one of them.
- `kinds`: the table of views, which says which figure each side shows, and with which title and controls.
- `figures`: one for each kind of picture, made from the shared `parts`. Each lists its shapes in a `Picture`.
- `drawing`: from a picture to OpenGL or to vector art. `output`: stills, films and pages as files.
- `levels`: the small drawings of every level at once. `ghost` draws where edited caps were.
- `descent` is the motion into a rim, and `steering` moves the pole. `theme` and `colors` hold the colours.
"""
