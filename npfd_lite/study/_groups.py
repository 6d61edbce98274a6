"""A permutation test between two groups of densities (chapter 12)."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from scipy.spatial.distance import pdist, squareform

from npfd_lite._types import Floats

_MAX_EXACT = 100_000  # arrangements; two groups of 12 and 7 have 50,388
_RANDOM_ARRANGEMENTS = 9_999
_LEVELS = np.concatenate([[1e-6, 1e-4], np.linspace(0.001, 0.999, 41), [1 - 1e-4, 1 - 1e-6]])
_GRID_POINTS = 2000


class GroupComparison(NamedTuple):
    """The pseudo-F ratio, its p-value, whether that is exact, and the arrangements tried."""

    statistic: float
    pvalue: float
    exact: bool
    arrangements: int


def compare_groups(
    fits_a: Iterable[Any], fits_b: Iterable[Any], *, rng: Any = None
) -> GroupComparison:
    """Test whether two groups of densities differ, by an analysis of their L² distances.

    The statistic is the F ratio of a one-way analysis of variance, with the integrated squared
    difference in the place of the squared difference. Shuffling the group labels gives its
    distribution if the groups do not differ. This is the kind of test that the paper applies to
    its proteomes, where it cites Delicado (2007).

    Parameters
    ----------
    fits_a, fits_b : lists of Fit
        One density for each independent subject, and two or more in each group. Anything with
        a ``pdf`` and a ``ppf`` will do.
    rng : int or numpy.random.Generator, optional
        Used only if there are more than 100,000 arrangements; then 9,999 are drawn at random.

    Returns
    -------
    GroupComparison
        A named tuple of ``statistic``, ``pvalue``, ``exact`` and ``arrangements``.
    """
    group_a, group_b = _as_group(fits_a, "fits_a"), _as_group(fits_b, "fits_b")
    squared = _squared_distances(group_a + group_b)
    n, n_a, n_b = len(squared), len(group_a), len(group_b)
    if not squared.any():
        raise ValueError("All the densities are identical. Was one fit given many times?")
    total = squared.sum() / (2 * n)

    def share_between(a: NDArray[np.intp], b: NDArray[np.intp], axis: int) -> Floats:
        """A group's sum of squares is that of its distances, over twice its size."""
        in_a = np.zeros((*a.shape[:-1], n))
        np.put_along_axis(in_a, a.astype(np.intp), 1, axis)
        to_a = in_a @ squared
        among_a = np.einsum("...i,...i", to_a, in_a)
        among_b = squared.sum() - 2 * to_a.sum(axis) + among_a
        share = 1 - (among_a / (2 * n_a) + among_b / (2 * n_b)) / total
        return 1 + share  # SciPy's tolerance for ties is relative, so keep away from 0

    exact = math.comb(n, n_a) <= _MAX_EXACT
    # F rises with the share, so they have one p-value; and the share is never infinite.
    result = stats.permutation_test(
        (np.arange(n_a), np.arange(n_a, n)),
        share_between,
        vectorized=True,
        n_resamples=np.inf if exact else _RANDOM_ARRANGEMENTS,
        batch=5000,
        alternative="greater",
        rng=rng,
    )
    share = max(float(result.statistic) - 1, 0)
    ratio = (n - 2) * share / (1 - share) if share < 1 - 1e-12 else math.inf
    return GroupComparison(ratio, float(result.pvalue), exact, result.null_distribution.size)


def _as_group(fits: Any, name: str) -> list[Any]:
    fits = fits.values() if isinstance(fits, Mapping) else fits
    group = list(fits) if isinstance(fits, Iterable) else []
    if len(group) < 2 or not all(hasattr(fit, "pdf") and hasattr(fit, "ppf") for fit in group):
        raise ValueError(f"{name} must be a list of two or more fits, one for each subject.")
    return group


def _squared_distances(fits: list[Any]) -> Floats:
    """∫ (f − g)² for each pair, on a grid that is fine wherever any of them has its mass."""
    quantiles = np.unique([fit.ppf(_LEVELS) for fit in fits])
    steps = np.linspace(0, quantiles.size - 1, max(_GRID_POINTS, 2 * quantiles.size))
    y = np.interp(steps, np.arange(quantiles.size), quantiles)
    densities = np.array([fit.pdf(y) for fit in fits])
    return squareform(pdist(densities * np.sqrt(np.gradient(y)), "sqeuclidean"))
