"""Is there a Y to be found? And can the samples' variances be trusted to say so?"""

import math

import numpy as np

from npfd_lite._base.doubt import warn
from npfd_lite._base.types import Complexes, Floats
from npfd_lite._problem.noise import SampleNoise
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.replicates import ReplicateNoise

_CLEAR = 2.5  # standard errors, for the largest of a few related differences


def refusal(problem: Problem, by_moments: bool) -> str:
    """Why the problem cannot be solved, or ""."""
    if by_moments and problem.leaves_variance:
        return ""
    lower, higher = _moduli_differ(problem)
    of_z, of_noise = f"{problem.spread**2:.4g}", f"{problem.noise.variance:.4g}"
    swapped = "Are z and the noise swapped, or in different units?"
    if not by_moments:
        narrower = f"z is less spread out than the noise (variances {of_z} and {of_noise})."
        doubtful = lower > (_CLEAR if problem.leaves_variance else higher)
        return f"{narrower} {swapped}" if higher > _CLEAR and not doubtful else ""
    if lower > _CLEAR:
        remedy = "use deconvolve_likelihood: a few extreme errors seem to rule these variances."
    else:
        remedy = "Y varies too little for these data to show it."
    if np.ptp(problem.noise.sds) > 0 and not isinstance(problem.noise, ReplicateNoise):
        remedy = f"leave out the least precise observations, or else {remedy}"
    return (
        f"The variance of z ({of_z}) must exceed that of the noise ({of_noise}), or none is left "
        f"for Y. {swapped} If not, {remedy}"
    )


def lost_in_the_noise(problem: Problem) -> str:
    if _moduli_differ(problem)[0] > _CLEAR:
        return ""
    return (
        "These data cannot tell the variance of Y from zero: z is not clearly more spread out than "
        "the noise alone. The estimate's width and shape are mostly chance. Unless z and the noise "
        "are swapped, only more data or less noise will help."
    )


def warn_of_extremes(problem: Problem) -> None:
    samples, noise = {"z": problem.z}, problem.noise
    if isinstance(noise, SampleNoise):
        samples["the noise sample"] = noise.values
    elif isinstance(noise, ReplicateNoise):
        samples["the differences between replicates"] = noise.differences
    for name, centred in samples.items():
        if doubt := extremes(centred, name, problem.suits_logs):
            warn(f"{doubt} If they are sound, use deconvolve_likelihood.")


def extremes(centred: Floats, name: str, suits_logs: bool) -> str:
    """A sentence if the outermost 1% more than double the variance (more, in a small sample)."""
    few, squares = math.ceil(centred.size / 100), centred**2
    total = squares.sum()
    high = total / (5 * few)
    if few * high + squares[squares > high].sum() < total / 2:  # the usual case, without sorting
        return ""
    rest = centred[squares <= np.partition(squares, -few - 1)[-few - 1]]
    if total / centred.size <= (2 + 200 / centred.size) * rest.var():
        return ""
    return (
        f"A few extreme values dominate the variance of {name}: without the outermost "
        f"{centred.size - rest.size} of {centred.size} it would be {rest.var():.4g}, not "
        f"{total / centred.size:.4g}. They also move the mean. Check them for mistakes or "
        f"missing-value codes{', or work on a log scale' if suits_logs else ''}."
    )


def _moduli_differ(problem: Problem) -> tuple[float, float]:
    """By how many standard errors |φ_Z| is at most below |φ_X|, and at most above it.

    Adding Y can only lower the modulus. Unlike a variance, a modulus is steady under wild values.
    """
    t, phi_z, phi_x = problem.survey
    half = np.arange(1, (t.size + 1) // 2)
    n, m = problem.size, problem.noise.size
    variance = _variance_of_modulus(phi_z, half) / n + _variance_of_modulus(phi_x, half) / m
    z, x = np.abs(phi_z[half]), np.abs(phi_x[half])
    visible = np.logical_and.accumulate(np.maximum(z, x) > 2 / np.sqrt(min(n, m)))
    differences = ((x - z) / np.sqrt(variance))[visible]
    return differences.max(initial=0), (-differences).max(initial=0)


def _variance_of_modulus(phi: Complexes, at: np.ndarray) -> Floats:
    """The variance of cos(t x − arg φ), from cos² a = (1 + cos 2a)/2."""
    doubled = (phi[2 * at] * np.exp(-2j * np.angle(phi[at]))).real
    return np.maximum((1 + doubled) / 2 - np.abs(phi[at]) ** 2, 1e-12)
