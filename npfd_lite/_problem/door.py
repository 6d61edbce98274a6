"""Every estimator's two arguments are checked here, once, and become a `Problem`."""

from typing import Any

import numpy as np

from npfd_lite._base import inputs
from npfd_lite._base.doubt import warn
from npfd_lite._base.types import NanPolicy
from npfd_lite._problem import doubts, slips
from npfd_lite._problem.laws import is_law, parameters, read_law_for
from npfd_lite._problem.levelling import column_offsets, is_wild, ranges
from npfd_lite._problem.noise import FittedNoise, LawNoise, SampleNoise, UnequalNoise
from npfd_lite._problem.problem import Problem, centre
from npfd_lite._problem.replicates import ReplicateNoise


def pose(z: Any, noise: Any, nan_policy: NanPolicy = "raise") -> Problem:
    """For the Fourier methods, which lean on the samples' means and variances."""
    problem, slip = read(z, noise, nan_policy)
    doubts.warn_of_extremes(problem)
    judge(problem, slip, by_moments=True)
    return problem


def judge(problem: Problem, slip: str, by_moments: bool) -> None:
    """Refuse a problem that has no Y to be found, and warn of one that may have none."""
    if refusal := doubts.refusal(problem, by_moments):
        raise ValueError(f"{slip} {refusal}".lstrip())
    if doubt := slip or doubts.lost_in_the_noise(problem):
        warn(doubt)


def read(z: Any, noise: Any, nan_policy: NanPolicy = "raise") -> tuple[Problem, str]:
    """The problem, not yet judged, and a sentence if the call looks like a slip."""
    inputs.check_choice(nan_policy, "nan_policy", ["raise", "omit"])
    if is_law(z):
        raise ValueError("z must be the observations, but it is a law. Are z and noise swapped?")
    if isinstance(noise, str):
        inputs.check_choice(noise, "noise, when given as text,", ["replicates"])
        return _with_replicates(z, nan_policy)
    if is_law(noise):
        return _with_law(z, noise, nan_policy)
    return _with_sample(z, noise, nan_policy)


def _with_sample(z: Any, noise: Any, nan_policy: NanPolicy) -> tuple[Problem, str]:
    column, sample = inputs.as_column(z, "z"), inputs.as_column(noise, "noise")
    keep = inputs.rows_to_keep(column, "z", nan_policy)
    observed = centre(column[keep], "z")
    x, x_mean = centre(sample[inputs.rows_to_keep(sample, "noise", nan_policy)], "noise")
    problem = Problem(*observed, SampleNoise(x_mean, x), keep)
    return problem, slips.in_a_sample(column, sample, slips.label(noise))


def _with_law(z: Any, law: Any, nan_policy: NanPolicy) -> tuple[Problem, str]:
    column = inputs.as_column(z, "z")
    mean, sd, shape = read_law_for(law, column.size)
    keep = inputs.rows_to_keep(column, "z", nan_policy)
    if sd.size == 1:
        known = float(mean[0]), sd, shape
        noise = FittedNoise(*known, law) if hasattr(law, "_redrawn") else LawNoise(*known)
        return Problem(*centre(column[keep], "z"), noise, keep), ""
    keep = inputs.rows_to_keep(column + sd, "The noise law", nan_policy)
    column, mean, sd = column[keep], mean[keep], sd[keep]
    # The errors may differ in mean too. Those are known, so level them now.
    levelled = centre(column - (mean - mean.mean()), "z")
    if np.ptp(sd) > 0:
        return Problem(*levelled, UnequalNoise(float(mean.mean()), sd, shape), keep), ""
    slip = slips.in_a_location(column, mean, sd[0], " ".join(map(slips.label, parameters(law))))
    return Problem(*levelled, LawNoise(float(mean.mean()), sd[:1], shape), keep), slip


def _with_replicates(z: Any, nan_policy: NanPolicy) -> tuple[Problem, str]:
    table = inputs.as_numbers(z, "z")
    if table.ndim != 2 or table.shape[1] < 2:
        raise ValueError(
            "Replicates need a table with one row for each subject and two or more columns, "
            f"but its shape is {table.shape}."
        )
    if len(table) < inputs.MIN_SIZE <= table.shape[1]:
        raise ValueError(slips.transposed(table))
    inputs.refuse_infinities(table, "z")
    keep = inputs.rows_to_keep(np.fmax.reduce(table, 1), "z (one row for each subject)", nan_policy)
    table = table[keep]
    seen = ~np.isnan(table)
    if (repeated := np.count_nonzero(seen.sum(axis=1) > 1)) < inputs.MIN_SIZE:
        raise ValueError(
            f"Too few subjects have two or more replicates: {repeated}. "
            f"The noise can be learnt only from {inputs.MIN_SIZE} or more."
        )
    _, level = centre(table[seen], "z")
    offsets = column_offsets(table - level)
    levelled = table - level - offsets
    means, rest = centre(np.nanmean(levelled, axis=1), "The subjects' mean z")
    noise = ReplicateNoise(0.0, levelled - rest, offsets=offsets)
    if ranges(levelled).max() <= 1e-10 * means.std():
        raise ValueError(
            "The replicates are identical or differ by a constant, so they show no noise. "
            "Was one column given twice?"
        )
    problem = Problem(means, level + rest, noise, keep, suits_logs=bool(table[seen].min() > 0))
    return problem, slips.in_a_table(
        table[~is_wild(table)], getattr(z, "columns", range(table.shape[1]))
    )
