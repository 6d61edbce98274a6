"""A distribution whose density joins tabulated points with straight lines."""

import numpy as np

from npfd_lite._base.types import Complexes, Floats
from npfd_lite.characteristic import _sum_by_fft


class Tabulated:
    """Density, distribution function, quantiles and moments that agree with each other exactly."""

    def __init__(self, y: Floats, density: Floats) -> None:
        """``y`` rises, and ``density`` is not negative on it. Outside it the density is 0."""
        first, last = np.flatnonzero(density)[[0, -1]]
        used = slice(max(first - 1, 0), last + 2)
        self.y, heights = y[used], density[used]
        self.widths = np.diff(self.y)
        mass = np.concatenate([[0], np.cumsum((heights[:-1] + heights[1:]) * self.widths / 2)])
        self.density, self.mass = heights / mass[-1], mass / mass[-1]

    def pdf(self, y: Floats) -> Floats:
        return np.interp(y, self.y, self.density, 0, 0)

    def cdf(self, y: Floats) -> Floats:
        y = np.clip(y, self.y[0], self.y[-1])
        cell = np.searchsorted(self.y, y, side="right") - 1
        trapezium = (y - self.y[cell]) * (self.density[cell] + self.pdf(y)) / 2
        return np.minimum(self.mass[cell] + trapezium, 1)

    def ppf(self, q: Floats) -> Floats:
        cell = np.clip(np.searchsorted(self.mass, q) - 1, 0, self.y.size - 2)
        width = self.widths[cell]
        left, right = self.density[cell] * width, self.density[cell + 1] * width
        wanted = q - self.mass[cell]
        # Solve left u + (right - left) u²/2 = wanted, in the form that is safe when left = right.
        root = np.sqrt(np.maximum(left**2 + 2 * (right - left) * wanted, 0))
        u = 2 * wanted / np.maximum(left + root, np.finfo(float).tiny)
        return self.y[cell] + np.minimum(u, 1) * width

    def moment(self, order: int, about: float = 0) -> float:
        """By Simpson's rule on each straight piece, which is exact up to order 2."""

        def integrand(y: Floats) -> Floats:
            return (y - about) ** order * self.pdf(y)

        left, right = self.y[:-1], self.y[1:]
        total = integrand(left) + 4 * integrand((left + right) / 2) + integrand(right)
        return float(total @ self.widths / 6)

    def cf(self, t: Floats) -> Complexes:
        """At t[1:], for an even grid t from 0. Integrating by parts twice leaves only the kinks."""
        kinks = np.diff(np.diff(self.density) / self.widths, prepend=0, append=0)
        waves = _sum_by_fft(self.y, kinks, t[1], t.size)[1:]
        ends = np.exp(1j * np.outer(t[1:], self.y[[0, -1]])) @ (self.density[[0, -1]] * [-1, 1])
        return ends / (1j * t[1:]) - waves / t[1:] ** 2
