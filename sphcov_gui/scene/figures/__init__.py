"""One figure class for each kind of view. Start with `figure`, which has their base class.

- d = 2: `circle` and `line`. d = 3: `sphere`, `map` and `plane`. d = 4: `s3`. Above that: `section`.
- `rotations`: the fundamental zone and the sheet of Euler sections.
- `teaching`: the figures that explain the inversion, in place of the usual views. `board`: the inversion board.
"""
