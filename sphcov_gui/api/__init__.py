"""The Python interface for showing caps in a window, drawing them, or getting them as 3D meshes.

Import these names from `sphcov_gui` itself.
"""

from sphcov_gui.api.meshing import meshes
from sphcov_gui.api.plotting import Plot, plot
from sphcov_gui.api.viewer import Viewer, show

__all__ = ["Plot", "Viewer", "meshes", "plot", "show"]
