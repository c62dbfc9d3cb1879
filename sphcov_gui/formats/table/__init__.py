"""Working out which columns of a table hold the caps' centres and radii, and reading them.

Start with the module `tables`. The user may say what each column holds (module `roles`). Otherwise the column names
decide (`headers`), or else the numbers alone do (`unnamed`).
"""
