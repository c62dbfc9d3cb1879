"""The easing curve that makes every animation start and stop gently."""


def eased(share: float) -> float:
    """Return the smoothstep of `share`, which is the elapsed fraction of an animation's time, from 0 to 1."""
    return share * share * (3 - 2 * share)
