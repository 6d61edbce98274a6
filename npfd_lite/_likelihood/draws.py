"""Curves that the data leave plausible, from which `limits` are made (chapter 17).

Read the penalty as a prior. Then θ has a posterior, which near its peak is normal, with covariance
H⁻¹. Under the best λ that posterior is too sure of itself: it trusts the smoothing, whose bias is
about as large as the estimate's scatter. So we draw under a much weaker λ, which has little bias.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from npfd_lite._base.types import Floats
from npfd_lite._likelihood.joint import JointModel
from npfd_lite._likelihood.matrix import Pooled
from npfd_lite._likelihood.maximise import Peak, Penalty, maximise
from npfd_lite._likelihood.model import Model
from npfd_lite._likelihood.solve import build, with_error_law
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.redraw import Redraw
from npfd_lite._result.fit import Fit

# λ is divided by this times √n: by 100 at n = 200, and by 3,000 at n = 200,000. The scatter falls
# as n grows, and so must the bias. At 7, limits are about half as wide again as under the best λ.
_WEAKER = 7
# So much of that change is climbed in full, and the rest is one step of Newton's method. A full
# climb would end in spikes. It is also all that an error's λ is weakened by.
_CLIMBED = 10
# A sample can miss a tail altogether. As in Jeffreys's limits for a share, we allow each open end
# a Gamma-distributed number of unseen subjects, with this mean.
_UNSEEN = 0.5


class Normal(NamedTuple):
    """The posterior of θ, as a change from a peak's."""

    peak: Peak
    H: Floats
    mean: Floats
    root: Floats  # of the covariance


@dataclass(frozen=True, eq=False)
class Draws:
    """Call it for a fit like the given one, but with a plausible curve in place of its own."""

    problem: Problem
    support: tuple[float, float]
    best: Peak

    def __call__(self, fit: Fit, redraw: Redraw) -> Fit:
        (model, _), (peak, H, mean, root) = self._model, self._posterior
        spline, given = model.spline, fit._given

        # 1. Draw a change of θ.
        change = mean + root @ redraw.rng.normal(size=mean.size)

        # 2. Allow for the error of the noise. With replicates, θ holds the error's law too.
        if isinstance(model, JointModel):
            f = model.error_masses(peak.theta)
            f = _as_masses(f * (1 + model.error.gradient(f) @ change[spline.size :]))
            given = with_error_law(given, model.error.spline.density(f))
        elif self.problem.noise.size < math.inf:
            change += np.linalg.solve(H, model.score_change(peak.theta, self._another_A(redraw)))

        # 3. Carry the change to p, to first order. Through the exponential, tails would blow up.
        p = model.masses(peak.theta)
        p = p * (1 + spline.centred_basis(p) @ change[: spline.size])
        p += redraw.rng.gamma(_UNSEEN, size=2) @ self._open_ends / self.problem.size
        density = spline.density(_as_masses(p))
        return replace(fit, _centred=density, _centred_raw=density.pdf, _given=given)

    @cached_property
    def _model(self) -> tuple[Model | JointModel, list[Pooled]]:
        """Made again, because a fit that never needs limits should not have to keep A."""
        return build(self.problem, self.support)

    @cached_property
    def _posterior(self) -> Normal:
        model, lambdas = self._model[0], np.array(self.best.lambdas)
        peak = maximise(model, lambdas / _CLIMBED, self.best)
        weakest = (lambdas[0] / (_WEAKER * math.sqrt(self.problem.size)), *peak.lambdas[1:])
        slope, H = Penalty.of(model, weakest).slope_and_curvature(peak.theta, peak.derivatives)

        # H counts a subject of weight w as w subjects, but its score varies as w² of them would.
        # So the covariance is the "sandwich" H⁻¹ (H + Σ (w² − w) s sᵀ) H⁻¹.
        inverse_root = np.linalg.inv(np.linalg.cholesky(H))
        excess = model.scatter(peak.theta, model.squares - model.c)
        values, vectors = np.linalg.eigh(inverse_root @ excess @ inverse_root.T)
        root = inverse_root.T @ vectors * np.sqrt(np.maximum(1 + values, 0))
        return Normal(peak, H, np.linalg.solve(H, slope), root)

    def _another_A(self, redraw: Redraw) -> Floats:
        """A as it would be with another sample of the noise."""
        [block], noise = self._model[1], self.problem.noise.redrawn(redraw)
        [errors], shift = noise.error_classes(), noise.mean - self.problem.noise.mean
        return block.matrix(lambda x: errors.cdf(x - shift))

    @cached_property
    def _open_ends(self) -> Floats:
        """For each end, masses spread over the margin beyond the data; or 0 at a bound."""
        spline = self._model[0].spline
        ends = spline.edges[[0, -1], None]
        distances = np.abs(spline.middles - ends)
        margin = spline.widths * (distances - spline.widths / 2 < spline.ruler.sd)
        is_open = ends != np.subtract(self.support, self.problem.mean)[:, None]
        return is_open * margin / margin.sum(axis=1, keepdims=True)


def _as_masses(p: Floats) -> Floats:
    """To first order some masses are negative, so the cdf dips. Sort it, so that it rises.

    Setting them to 0 instead would add mass wherever the curve is uncertain.
    """
    below = np.cumsum(p)[:-1] / p.sum()
    return np.diff(np.sort(below).clip(0, 1), prepend=0, append=1)
