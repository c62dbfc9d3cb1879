"""Turns the application state into pictures. This internal package imports no Qt.

The window has two side-by-side views. One usually shows the sphere, and the other its image under inversion
(stereographic projection).

- `views` moves the cameras of both views as the state changes. Start here. `view` is a single view.
- `kinds` lists every kind of view, with its title and controls, and chooses the kind that each side shows.
- `figures` has a class that draws each kind of view. `parts` has elements that they share, such as legends.
- `drawing` renders the drawn shapes with OpenGL or as vector graphics. `output` exports images, GIFs and pages.
- `levels` makes thumbnails of the nested spheres that the recursive covering algorithm checks.
- `rim_transition` animates the change from a sphere to a cap's rim, which is a sphere of one dimension less.
- `ghost` outlines where edited caps were before. `theme` and `colors` hold the colours.
- `pole_motion` moves the centre of inversion, and `lesson_cameras` aims the cameras for the built-in lessons.
"""
