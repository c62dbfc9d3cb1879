"""The window: the only package that imports Qt. Internal."""

import os

# pyvistaqt picks its Qt binding when it is first imported.
os.environ["QT_API"] = "pyqt6"
