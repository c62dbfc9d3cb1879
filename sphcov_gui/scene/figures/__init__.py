"""One figure for each kind of view. Start with `figure`, which says what they all share and can declare.

- d = 2: `circle` and `line`. d = 3: `sphere`, `map` and `plane`. d = 4: `s3`. Above that: `section`.
- `teaching`: the scenes that explain the inversion, which take a view's place.
"""
