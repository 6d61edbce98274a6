"""Quartiles, for setting a scale."""

import numpy as np

from npfd_lite._base.types import Floats

NORMAL_IQR = 1.349  # the distance between the quartiles of the standard normal law
_ENOUGH = 100_000  # values fix a scale to half a per cent, and more are slow to sort


def quartiles(values: Floats) -> Floats:
    """The lower and the upper, as np.quantile gives them, but several times sooner."""
    ordered = np.sort(values[:: 1 + values.size // _ENOUGH])
    places = np.array([0.25, 0.75]) * (ordered.size - 1)
    below = places.astype(int)
    return ordered[below] + places % 1 * (ordered[below + 1] - ordered[below])


def robust_sd(values: Floats) -> float:
    """The s.d. of a normal law with the same quartiles, or 0 if half the values are one value."""
    low, high = quartiles(values)
    return float(high - low) / NORMAL_IQR if high - low > 1e-14 * max(-low, high) else 0.0
