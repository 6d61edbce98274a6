"""`deconvolve_likelihood`: fits of every smoothness, averaged by their evidence."""

from typing import Any

from numpy.typing import ArrayLike

from npfd_lite._base.doubt import warn
from npfd_lite._base.types import NanPolicy
from npfd_lite._likelihood import doubts
from npfd_lite._likelihood.censored import filled_in
from npfd_lite._likelihood.doubts import ANYWHERE
from npfd_lite._likelihood.draws import Draws
from npfd_lite._likelihood.first_look import with_a_normal_error
from npfd_lite._likelihood.solve import solve
from npfd_lite._problem import door
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.sampling import with_sampling
from npfd_lite._result.fit import Fit


def deconvolve_likelihood(
    z: ArrayLike,
    noise: Any,
    *,
    support: tuple[float | None, float | None] | None = None,
    weights: ArrayLike | None = None,
    left_censored: ArrayLike | None = None,
    right_censored: ArrayLike | None = None,
    nan_policy: NanPolicy = "raise",
) -> Fit:
    """Estimate the density of Y from observations of Z = X + Y, by penalised likelihood.

    Unlike NPFD, this keeps skewness and separate peaks wherever the data show them, and does not
    lean on the samples' variances. There is nothing to tune: fits of every smoothness are
    averaged, each weighted by its evidence.

    Parameters
    ----------
    z, noise, nan_policy
        As for `deconvolve`. With unequal errors, or unequal numbers of replicates, precise
        observations count for more.
    support : (low, high), optional
        Bounds that Y cannot pass, such as ``(0, np.inf)``. No mass is put outside them.

    Returns
    -------
    Fit

    Raises
    ------
    ValueError
        If the input is unusable, or z is clearly less spread out than the noise.

    Warns
    -----
    DeconvolutionWarning
        If the fit fails its check grossly, does not converge or contradicts the support, or if
        the input is doubtful, as for `deconvolve`.
    """
    # 1. Check the input.
    bounds = _as_support(support)
    given, slip = door.read(z, noise, nan_policy)
    given = with_a_normal_error(with_sampling(given, z, weights, left_censored, right_censored))
    problem = given.counted

    # 2. Make the matrix, and climb its likelihood under each penalty.
    solution = solve(problem, bounds)
    density, given = solution.density, solution.with_the_learnt_error(given)

    # 3. Review the result. A limit hides part of the spread of z, so fill that in first.
    complete = filled_in(given.counted, density, bounds)
    door.judge(complete, slip, by_moments=False)
    if doubt := doubts.unsettled(solution):
        warn(doubt)
    if doubt := doubts.against_the_support(problem, bounds, solution):
        warn(doubt)
    elif doubt := doubts.wild(problem, bounds, solution):
        warn(doubt)

    return Fit(
        method="Penalised likelihood",
        _problem=complete,
        _given=given,
        _centred=density,
        _centred_raw=density.pdf,
        _support=bounds,
        _note="" if bounds == ANYWHERE else "held between {:g} and {:g}".format(*bounds),
        _remedy=_remedy(problem, bounds),
        _draws=Draws(problem, bounds, solution.best),
    )._reviewed()


def _remedy(problem: Problem, support: tuple[float, float]) -> str:
    edge = "if it has a bound, give support=" if support == ANYWHERE else "is its support right?"
    logs = " If it is skewed, try a log scale." if problem.suits_logs else ""
    return f"Y may have a spike or an edge too sharp for a spline ({edge}).{logs}"


def _as_support(support: Any) -> tuple[float, float]:
    try:
        ends = zip(ANYWHERE if support is None else support, ANYWHERE, strict=True)
        low, high = (open_end if end is None else float(end + 0) for end, open_end in ends)
        if low < high:
            return low, high
    except (TypeError, ValueError):
        pass
    raise ValueError(f"support must be (low, high), such as (0, np.inf), not {support!r}.")
