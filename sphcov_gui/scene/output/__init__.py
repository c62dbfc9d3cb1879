"""Exports drawings of the caps as images, animations, web pages and 3D models.

Start with `export_frames`, which collects what each frame shows, and `export`, which renders and encodes the frames.
`report` and `handout` write web pages, with the help of `html`. `surfaces` makes triangle meshes, and `model3d` saves
them.
"""
