"""Turning the bytes of a text file into a table of cells. Start with `rows`.

In order: `decoding` decodes the bytes, `markup` strips LaTeX, Markdown and brackets, `cells` splits lines into
cells, and `rows` separates the data from titles and footers. `heading` finds the names and units of the columns.
"""
