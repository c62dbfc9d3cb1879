"""Turning the bytes of a text file into a table of cells. Start with the module `rows`.

First `decoding` decodes the bytes. Then `markup` strips LaTeX, Markdown and brackets, and `cells` splits the lines into
cells. Finally `rows` separates the data from titles and footers, and `heading` finds the names and units of the
columns.
"""
