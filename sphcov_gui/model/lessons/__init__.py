"""Interactive lessons about covering spheres and about inversion. docs/lessons.md describes their TOML files.

Each page of a lesson has some text, and says which caps to show and how. Start with `lesson.py`. `reading.py` and
`setups.py` parse the files. `check.py` verifies the numbers in the text, and `goals.py` follows a student's progress on
a task. Both get their values from `measures.py`. The lesson editor uses `draft.py`, `capture.py` and `writing.py`.
"""
