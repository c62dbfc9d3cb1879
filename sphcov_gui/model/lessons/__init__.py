"""Interactive lessons about covering and inversion. docs/lessons.md describes their TOML files.

Each page of a lesson has some text and a setup: the caps and display settings to show. Start with `lesson.py`.
`reading.py` and `setups.py` parse the files. `check.py` verifies the numbers in the text, and `goals.py` follows a
student's progress on a task. Both get their values from `measures.py`. The lesson editor uses `draft.py`, `capture.py`
and `writing.py`.
"""
