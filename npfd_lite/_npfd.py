"""N-Power Fourier Deconvolution: the steps of chapters 4 to 7, joined."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from npfd_lite._fit import Fit, fit_by_inversion
from npfd_lite._inputs import check_choice, check_count, check_positive
from npfd_lite._noise import SampleNoise
from npfd_lite._problem import Problem, pose
from npfd_lite._types import Complexes, Floats, Knots, NanPolicy, Transform
from npfd_lite._warnings import warn
from npfd_lite.characteristic import empirical_cf
from npfd_lite.power import _ABOVE_ONE, choose_power, search_grid
from npfd_lite.spline import _NoSplineError, spline_density
from npfd_lite.transform import power_transform

_SPLINE_NEEDS_MORE_THAN = 200


def deconvolve(
    z: ArrayLike,
    noise: Any,
    *,
    power: int | None = None,
    max_power: int = 100,
    eps: float = 1e-3,
    cutoff: float | None = None,
    transform: Literal["auto", "empirical", "spline"] = "auto",
    df: int | tuple[int, int] = 5,
    knots: Knots = "mode",
    nan_policy: NanPolicy = "raise",
) -> Fit:
    """Estimate the density of Y from observations of Z = X + Y, by NPFD.

    X and Y must be independent. With a power N above 1 the estimate keeps the mean and variance
    of Y, but its shape is pulled towards the normal law: skewness shrinks and peaks merge.

    Parameters
    ----------
    z : array_like
        The observations. With replicates: one row for each subject and two or more columns,
        with NaN where a subject has fewer.
    noise : array_like, scipy.stats law or "replicates"
        A sample of X; or its law, whose scale may be an array with one entry for each
        observation; or ``"replicates"``. Replicate errors are taken to be symmetric, and a
        constant offset between columns is removed.
    power : int, optional
        The power N. By default, the smallest that takes the transform below ``eps``.
    max_power : int
        The largest power that may be chosen.
    eps : float
        The height below which the powered transform counts as zero.
    cutoff : float, optional
        The highest frequency γ to invert. By default, where the transform falls below ``eps``.
    transform : {"auto", "empirical", "spline"}
        How to estimate the characteristic functions. ``"auto"`` takes splines when the noise is
        a sample and both sizes exceed 200. If splines cannot describe the data, it warns and
        takes the empirical transform.
    df : int or (int, int)
        The splines' degrees of freedom: one number, or those for z and for the noise.
    knots : {"mode", "median"}
        The centre around which the splines' knots are placed.
    nan_policy : {"raise", "omit"}
        Whether to refuse missing values or to leave them out.

    Returns
    -------
    Fit

    Raises
    ------
    ValueError
        If the input is unusable, or z varies no more than the noise.

    Warns
    -----
    DeconvolutionWarning
        If the power is not enough, the cut-off is too high, the splines fit badly, or a few
        extreme values dominate a variance.
    """
    z_df, noise_df = df if isinstance(df, tuple | list) and len(df) == 2 else (df, df)
    method = _Npfd(power, max_power, eps, cutoff, transform, z_df, noise_df, knots)
    return method(pose(z, noise, nan_policy))


@dataclass(frozen=True)
class _Npfd:
    """NPFD with its options set. Call it on a problem."""

    power: int | None
    max_power: int
    eps: float
    cutoff: float | None
    transform: str
    z_df: Any
    noise_df: Any
    knots: Knots

    def __post_init__(self) -> None:
        if self.power is not None:
            check_count(self.power, "power")
        if self.cutoff is not None:
            check_positive(self.cutoff, "cutoff")
        check_count(self.max_power, "max_power")
        check_positive(self.eps, "eps", below=1)
        check_choice(self.transform, "transform", ["auto", "empirical", "spline"])
        check_choice(self.knots, "knots", ["mode", "median"])
        for df in (self.z_df, self.noise_df):
            check_count(df, "df (one number, or a pair)", least=2)

    def __call__(self, problem: Problem) -> Fit:
        transform, psi = self._quotient(problem)
        power, cutoff = self._power_and_cutoff(psi, problem.spread)
        return fit_by_inversion(
            problem,
            partial(power_transform, psi, power=power),
            cutoff,
            method="NPFD",
            power=power,
            transform=transform,
            _estimator=self,
        )

    def _quotient(self, problem: Problem) -> tuple[str, Transform]:
        """The transform that was used, and ψ = φ_Z/φ_X as it estimates it."""
        z, noise = problem.z, problem.noise
        empirical = "empirical", partial(_divide, partial(empirical_cf, z), noise.cf)
        large = isinstance(noise, SampleNoise) and min(z.size, noise.size) > _SPLINE_NEEDS_MORE_THAN
        if self.transform == "empirical" or (self.transform == "auto" and not large):
            return empirical
        try:
            phi_z = spline_density(z, self.z_df, self.knots).cf
            psi = partial(_divide, phi_z, noise.smoothed_cf(self.noise_df, self.knots))
        except _NoSplineError:
            if self.transform == "spline":
                raise
            doubt = "The data fill too few histogram bins for a spline"
        else:
            if _keeps_the_moments(psi, problem):
                return "spline", psi
            doubt = "The splines distort the mean or variance, as long tails or coarse rounding do"
            if self.transform == "spline":
                warn(f'{doubt}. Use transform="empirical", or another df.')
                return "spline", psi
        warn(f'{doubt}, so the empirical transform was used. Pass transform="empirical" to agree.')
        return empirical

    def _power_and_cutoff(self, psi: Transform, spread: float) -> tuple[int, float]:
        s = search_grid(spread)
        values = psi(s)
        power, cutoff, reached = choose_power(
            s, values, eps=self.eps, max_power=self.max_power, power=self.power
        )
        if self.cutoff is not None:
            cutoff = self.cutoff
            if np.any(np.abs(values[s * np.sqrt(power) <= cutoff]) > _ABOVE_ONE):
                warn(
                    f"The estimated transform exceeds 1 below the cut-off {cutoff:.4g}, so the "
                    "estimate holds amplified noise. Lower the cut-off, or leave it to be chosen."
                )
        elif not reached:
            option = "max_power" if self.power is None else "power"
            warn(
                f"The power {power} is not enough to take the transform below eps={self.eps:g}, "
                "so it was cut off at its lowest point. The estimate may ripple and be too wide. "
                f"Raise {option} or eps, or try the other transform."
            )
        return int(power), cutoff


def _divide(phi_z: Transform, phi_x: Transform, s: Floats) -> Complexes:
    with np.errstate(all="ignore"):  # where φ_X vanishes, the search stops anyway
        return phi_z(s) / phi_x(s)


def _keeps_the_moments(psi: Transform, problem: Problem) -> bool:
    """Near 0, log ψ(s) = i mean s - variance s²/2. Do these match the centred samples' own?"""
    s = 0.01 / problem.spread
    log_psi = np.log(psi(np.array([s]))[0])
    shift, variance = log_psi.imag / s, -2 * log_psi.real / s**2
    slack = 0.05 + 3.5 / np.sqrt(min(problem.z.size, problem.noise.size))
    return bool(
        abs(shift) < slack * problem.spread
        and abs(variance - problem.variance) < 2 * slack * problem.spread**2
        and 1 / 3 < variance / problem.variance < 3
    )
