"""Interpreting the columns of a table, from any type of file, as caps. Start with the module `tables`.

The user may say what each column holds (`roles`). Otherwise the column names decide (`headers`), or else the numbers
alone do (`unnamed`). The modules `coordinates`, `directions` and `rotations` convert the columns to centres, and
`sizes` finds the caps' angles.
"""
