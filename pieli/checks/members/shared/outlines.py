"""Measures of a member's outline."""

from pieli.model.geometry import Ring


def ring_area(ring: Ring) -> float:
    """The area inside a closed outline, whichever way it runs."""
    sides = zip(ring, ring[1:] + ring[:1], strict=True)
    return abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in sides)) / 2
