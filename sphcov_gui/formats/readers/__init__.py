"""The readers for each file format. Start with `file_types`, which says how each format is recognised."""
