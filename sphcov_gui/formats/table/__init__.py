"""Interpreting the columns of a table, from any type of file, as caps.

Start with `tables`. It uses the `roles` that the user gave; or column names that `headers` recognises, read as
`coordinates`, `directions` or `rotations`; or else guesses from the numbers alone, in `unnamed`. Then `sizes` finds
the cap angles.
"""
