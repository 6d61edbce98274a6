"""Assumptions about the noise that the data themselves can contradict (chapter 13).

Each test is a sum of terms with mean 0 under the model, whatever the laws of X and Y.
"""

from collections.abc import Callable

import numpy as np

from npfd_lite._base.types import Floats, Indices
from npfd_lite._problem.learnt import LearntNoise
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.replicates import ReplicateNoise

_SURE = 3  # standard errors
_SLIGHT = 0.03  # a weaker correlation does no harm, however many observations prove it
_ENOUGH = 20_000  # subjects are enough to prove that much


def caveats(problem: Problem, plausible_y: Callable[[Indices], Floats]) -> list[str]:
    """``plausible_y`` draws the Y of some rows from their posteriors."""
    found, noise = [_error_size_and_value(problem)], problem.noise
    if isinstance(noise, LearntNoise):
        # Skewed errors alone tie the scatter to the mean reading. They do not tie it to Y.
        repeated = np.flatnonzero(noise.counts > 1)
        some = repeated[:: 1 + repeated.size // _ENOUGH]
        found.append(_scatter_and_level(problem.of_rows(some), plausible_y(some)))
    elif isinstance(noise, ReplicateNoise):
        repeated_only = problem.of_rows(noise.counts > 1)
        found += [_scatter_and_level(repeated_only), _skewness(noise)]
    return list(filter(None, found))


def _error_size_and_value(problem: Problem) -> str:
    """Neither the mean nor the variance of Y should change with the size of the error."""
    z, sds = problem.z, problem.noise.sds
    if np.ptp(sds) == 0:
        return ""
    order = np.sort(sds)
    ranks = (order.searchsorted(sds) + order.searchsorted(sds, "right")) / 2
    precision = 1 / (problem.robust_spread**2 + sds**2)  # so that useless observations do not rule
    weights = _weights(problem) * precision
    offsets = z - np.average(z, weights=weights)
    excess = offsets**2 - sds**2
    if not (_trend(offsets, ranks, weights) or _trend(excess, ranks, weights * precision)):
        return ""
    cause = "number of replicates" if isinstance(problem.noise, ReplicateNoise) else "error size"
    return (
        f"The {cause} is related to the value, so the precise observations are not typical and "
        "the estimate may be biased. Transform the data so that it is not, or fit groups of "
        "similar precision one at a time, and mix the results in proportion to their sizes."
    )


def _scatter_and_level(problem: Problem, level: Floats | None = None) -> str:
    """The size of a difference should be uncorrelated with Y.

    If no value of Y is given, a third reading stands for it, or else the mean of the two.
    """
    assert isinstance(problem.noise, ReplicateNoise)
    rows, suits_logs = problem.noise.packed, problem.suits_logs
    if level is None:
        level = rows[:, :2].mean(axis=1)
        if rows.shape[1] > 2:
            level = np.where(np.isnan(rows[:, 2]), level, rows[:, 2])
    trend = _trend(np.abs(rows[:, 0] - rows[:, 1]), level, _weights(problem))
    if not trend:
        return ""
    remedy = "Take logarithms" if trend > 0 and suits_logs else "Seek a scale on which they do not"
    return (
        f"Replicates differ more at {'high' if trend > 0 else 'low'} levels, so too little noise "
        f"is removed there and too much elsewhere. {remedy}, or distrust the tails."
    )


def _skewness(noise: ReplicateNoise) -> str:
    """With symmetric errors, a subject's mean is as often above its median as below."""
    rows = noise.table[noise.counts > 2]
    if len(rows) == 0:
        return ""
    lean = _departure(np.nanmean(rows, axis=1) - np.nanmedian(rows, axis=1))
    if not lean:
        return ""
    return (
        f"The replicates' errors are skewed to the {'right' if lean > 0 else 'left'}, but are "
        "taken to be symmetric, so their skewness is passed on to Y. Use a scale on which they "
        "are symmetric, or deconvolve_likelihood, which learns their shape."
    )


def _weights(problem: Problem) -> Floats:
    return np.ones(problem.z.size) if problem.weights is None else problem.weights


def _trend(values: Floats, along: Floats, weights: Floats) -> float:
    values, along = (a - np.average(a, weights=weights) for a in (values, along))
    return _departure(weights * values * along)


def _departure(terms: Floats) -> float:
    """The sign of the terms' mean if it is clearly not 0, and otherwise 0."""
    largest = np.abs(terms).max()
    size = np.mean(terms / largest) / np.sqrt(np.mean((terms / largest) ** 2)) if largest else 0
    return float(np.sign(size)) if abs(size) > max(_SURE / np.sqrt(terms.size), _SLIGHT) else 0.0
