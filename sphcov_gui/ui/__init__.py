"""The graphical interface. This internal package is the only one that imports Qt.

`window.py` assembles the permanent `panels` and the features, such as the editor and the lessons. Each feature is a
package that reaches the main window only through a `Context`, and never imports another feature. Start with
`context.py`.
"""

import os

# pyvistaqt picks its Qt binding when it is first imported.
os.environ["QT_API"] = "pyqt6"
