"""Drawing code that several kinds of view share, such as grids, labels and legends.

- `projections` maps the sphere to the screen as a globe, a stereographic plane or a world map. Start here.
- `numbers` labels the caps, and `grid` draws meridians and parallels. `axes` draws a plane's x and y axes.
- `outside` greys out the part of the sphere that need not be covered. `overlays` adds teaching aids.
- `curves` turns circular arcs into line segments, and `marks` labels single points.
- `insets` and `legend` draw what is fixed to a view's edges, such as the scale bar.
- `framing` chooses the part of the sphere that the default camera shows.
"""
