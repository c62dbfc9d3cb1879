"""The buttons, menu commands and mouse handling for the 3D pictures of S³, the sphere of 4-space."""

from sphcov_gui.ui.s3.controls import S3Controls

__all__ = ["S3Controls"]
