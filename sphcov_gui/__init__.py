"""See whether spherical caps cover a sphere, and why."""
