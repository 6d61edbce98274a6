"""Fill in each censored reading from the fit, so that the check can treat all readings alike."""

import numpy as np

from npfd_lite._base.tabulated import Tabulated
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.readings import Kind, is_censored
from npfd_lite._result.posterior import plausible_values

_NEVER_CERTAIN = 1e-12  # a normal law has no quantile at 0 or 1


def filled_in(problem: Problem, density: Tabulated, support: tuple[float, float]) -> Problem:
    """Draw the subject's Y from its posterior, and then an error that takes it past the limit.

    If the model is right, the result is a sample from it. Only the measured readings can show that
    it is wrong.
    """
    if problem.censoring is None or not is_censored(problem.censoring).any():
        return problem
    rng = np.random.default_rng(0)  # the same data must get the same verdict
    affected = np.flatnonzero(is_censored(problem.censoring).any(axis=1))
    y = plausible_values(problem, affected, density, support, rng)[:, None]
    some = problem.readings.of_rows(affected)
    limits, kinds, drawn = some.values, some.kinds, np.empty(some.values.shape)
    for members, cdf, ppf in problem.noise.of_rows(affected).error_classes():
        under_the_limit = cdf(np.nan_to_num(limits[members] - y[members]))
        is_below = kinds[members] == Kind.BELOW
        low = np.where(is_below, 0, under_the_limit)
        high = np.where(is_below, under_the_limit, 1)
        levels = rng.uniform(low, high).clip(_NEVER_CERTAIN, 1 - _NEVER_CERTAIN)
        drawn[members] = y[members] + ppf(levels)
    table = problem.table.copy()
    table[affected] = np.where(is_censored(kinds), problem.rounding.applied(drawn), limits)
    return problem.completed(table)
