"""From an estimate of the target's transform to a `Fit`: the last step of every Fourier method."""

import math
from functools import partial
from typing import Any

import numpy as np

from npfd_lite._base.tabulated import Tabulated
from npfd_lite._base.types import Complexes, Floats, Transform
from npfd_lite._problem.problem import Problem
from npfd_lite._result.fit import Fit
from npfd_lite.inversion import _invert_one_period, invert, project

_MAX_FREQUENCIES = 100_000


def fit_by_inversion(problem: Problem, cf: Transform, cutoff: float, **fields: Any) -> Fit:
    """Invert the characteristic function of the centred Y over [-cutoff, cutoff]."""
    # A period of twice the data's reach keeps the copies of the density far from the data.
    reach = max(-problem.z.min(), problem.z.max()) + 4 * problem.spread
    steps = cutoff * 2 * reach / np.pi
    if steps > _MAX_FREQUENCIES:
        raise ValueError(
            f"A cut-off of {cutoff:.4g} is far too high for data with s.d. {problem.spread:.4g}. "
            "Lower the cut-off or the power, or widen the bandwidth."
        )
    t = np.linspace(0, cutoff, max(math.ceil(steps), 64) + 1)
    with np.errstate(all="ignore"):
        values = cf(t)
    if not np.all(np.abs(values) < 1e9):
        raise ValueError(
            f"The division by the noise's transform blows up before the cut-off {cutoff:.4g}. "
            "Lower the cut-off, or widen the bandwidth."
        )
    y, raw = _invert_one_period(t, values)
    density = project(raw, step=np.ptp(y) / (y.size - 1))
    return Fit(
        cutoff=float(cutoff),
        _problem=problem,
        _given=problem,
        _centred=Tabulated(y, density),
        _centred_raw=partial(_without_copies, t, values),
        **fields,
    )


def _without_copies(t: Floats, cf: Complexes, y: Floats) -> Floats:
    far = np.abs(y) > np.pi / t[1]
    return np.where(far, 0, invert(t, cf, np.where(far, 0, y)))
