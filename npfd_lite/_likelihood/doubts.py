"""What may have gone wrong with a likelihood's fit. Each function gives a sentence, or ""."""

import math
from typing import Any

import numpy as np

from npfd_lite._base.inputs import place
from npfd_lite._likelihood.matrix import worth
from npfd_lite._likelihood.maximise import strays
from npfd_lite._likelihood.solve import Solution, solve
from npfd_lite._problem.doubts import extremes
from npfd_lite._problem.levelling import is_wild, ranges
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.replicates import ReplicateNoise

ANYWHERE = (-math.inf, math.inf)
_NEGLIGIBLE = 0.01  # a share of the weight, or of Y
_CONTRADICTED = 6  # how far a support may lower the log likelihood by chance
_MISSED = 2  # over its size: the density, per robust s.d., that a noise sample can miss
_ALONE = 3  # times the widest range of readings that is not wild
_MOST_QUANTILES = 100_000  # at which to look for extremes of the estimate


def unsettled(solution: Solution) -> str:
    share = solution.weights @ [not peak.converged for peak in solution.peaks]
    if share <= _NEGLIGIBLE:
        return ""
    return (
        f"The likelihood did not converge for fits that carry {share:.0%} of the weight, "
        "so the estimate may be too smooth. Look at fit.check(), and compare with deconvolve."
    )


def against_the_support(problem: Problem, support: tuple[float, float], held: Solution) -> str:
    """Fit again without the support. The rows of A are the same, so the likelihoods compare."""
    if support == ANYWHERE:
        return ""
    free = solve(problem, ANYWHERE)
    # An estimated noise law errs too, and above all it lacks the values beyond its sample's range.
    n, m = problem.size, problem.noise.size

    def log_likelihood(solution: Solution) -> float:
        chances, log_scale = solution.model.chances(solution.best.theta)
        return float(solution.model.c @ (np.log(chances + _MISSED / m) + log_scale))

    loss = (log_likelihood(free) - log_likelihood(held)) / worth(problem) / (1 + n / m)
    low, high = free.density.cdf(np.subtract(support, problem.mean))
    outside = low + 1 - high
    if loss < _CONTRADICTED or (outside < _NEGLIGIBLE and not strays(held.model, held.best.theta)):
        return ""
    return (
        f"The data contradict the support {support}: without it, {outside:.1%} of Y "
        "lies outside, and z is explained far better. Check the bounds, and the noise's mean and "
        "size; or Y may have a spike on a bound."
    )


def discordant(given: Problem, z: Any) -> str:
    """Replicates with a reading that the error's law cannot reach. The fit passes it over."""
    if not isinstance(given.noise, ReplicateNoise):
        return ""
    counts = np.ones(given.z.size, bool) if given.weights is None else given.weights > 0
    spans, wild = ranges(given.table), is_wild(given.table + given.noise.offsets)
    # A long tail thins out by degrees. A code or a slip stands alone.
    alone = counts & wild & (spans > _ALONE * spans[~wild].max())
    if not alone.any():
        return ""
    row = int(np.arange(len(z))[given.kept][alone.argmax()])
    readings = given.table[alone.argmax()]
    column = int(np.nanargmax(np.abs(readings - np.median(given.z))))
    return (
        f"{alone.sum()} subject(s) have a reading so far from their others that the estimate "
        f"passes it over. The first is in {place(z, (row, column))}. Check for mistakes or "
        "missing-value codes, and put NaN in their place."
    )


def wild(problem: Problem, support: tuple[float, float], solution: Solution) -> str:
    """Long tails that the noise explains do no harm. These are the ones that it does not."""
    count = math.ceil(strays(solution.model, solution.best.theta) / worth(problem))
    if count and (support == ANYWHERE or extremes(problem.z, "z", False)):
        return (
            f"{count} extreme value(s) of z lie so far from the rest that the estimate leaves them "
            "out. Check them for mistakes or missing-value codes."
        )
    size = min(problem.z.size, _MOST_QUANTILES)
    typical = solution.density.ppf((np.arange(size) + 0.5) / size)
    return extremes(typical - typical.mean(), "the estimate", problem.suits_logs)
