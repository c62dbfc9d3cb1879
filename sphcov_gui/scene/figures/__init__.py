"""One figure for each kind of view. Start with `figure`, which says what they all share and can declare.

- d = 2: `circle` and `line`. d = 3: `sphere`, `map` and `plane`. d = 4: `s3`. Above that: `section`.
- `rotations`: the fundamental zone and the sheet of Euler sections.
- `teaching`: the scenes that explain the inversion, which take a view's place.
"""
