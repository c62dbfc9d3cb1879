"""Turns the application state into pictures. This internal package imports no Qt.

The window has two side-by-side views. One usually shows the sphere, and the other its stereographic projection.

- `views` moves the cameras of both views as the state changes. Start here. `view` is a single view.
- `kinds` lists every kind of view, such as the globe or the map, and chooses the kind that each side shows.
- `figures` has a class that draws each kind of view. `parts` has shared elements, such as legends.
- `drawing` renders shapes with OpenGL or as vector graphics. `output` exports images, 3D models and web pages.
- The covering check treats each cap's rim as a sphere of one dimension less. `rim_transition` animates the step from a
  sphere to a rim, and `levels` makes thumbnails of a series of such steps.
- `ghost` outlines where caps were before an edit. `theme` and `colors` hold the colours.
- `pole_motion` moves the point that the sphere is projected from. `lesson_cameras` aims the cameras in lessons.
"""
