"""Rounded data pile up on a lattice, which no density should be asked to explain."""

import numpy as np

from npfd_lite._types import Floats

_GOLDEN = (np.sqrt(5) - 1) / 2  # its multiples, modulo 1, fill [0, 1) evenly


def resolution(values: Floats) -> float:
    """The smallest gap between distinct values: the rounding step, or else next to nothing."""
    gaps = np.diff(np.sort(values))
    gaps = gaps[gaps > 1e-7 * gaps.max()]  # smaller ones are ties, but for floating-point error
    return float(gaps.min()) if gaps.size else 0.0


def unround(values: Floats, step: float) -> Floats:
    """The values in order, with ties spread evenly over their rounding interval."""
    offsets = (0.5 + _GOLDEN * np.arange(values.size)) % 1 - 0.5
    return np.sort(np.sort(values) + step * offsets)
