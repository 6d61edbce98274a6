"""The family of laws for one reading's error: a log-spline whose mean is 0.

Raising every error and lowering every Y would change nothing that we see. So we fix the mean: the
masses f are the spline's, times exp(τ x), with the *tilt* τ that makes the mean 0.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import optimize

from npfd_lite._base.types import Floats
from npfd_lite._likelihood.spline import LogSpline, log_shares


@dataclass(frozen=True, eq=False)
class ErrorSpline:
    spline: LogSpline

    def log_masses(self, phi: Floats) -> Floats:
        """log f."""
        x, logs = self.spline.middles, self.spline.log_masses(phi)

        def mean(tilt: float) -> float:
            return float(np.exp(log_shares(logs + tilt * self._line)) @ x)

        reach = 1.0
        while mean(-reach) > 0 or mean(reach) < 0:
            reach *= 4
        return log_shares(logs + optimize.brentq(mean, -reach, reach) * self._line)

    def gradient(self, f: Floats) -> Floats:
        """C̃, the gradient of log f: the centred basis, less the tilt that restores the mean."""
        x, C, line = self.spline.middles, self.spline.centred_basis(f), self._line - f @ self._line
        return C - np.outer(line, (f * x) @ C / ((f * x) @ line))

    def information_in_the_tilt(self, f: Floats, r: Floats) -> Floats:
        """τ is not linear in φ. Its curvature counts as far as the shares r pull at the tilt."""
        x, C, line = self.spline.middles, self.gradient(f), self._line - f @ self._line
        pull = (r + self.spline.guess) @ line / ((f * x) @ line)
        return pull * (C.T * f * x) @ C

    @cached_property
    def _line(self) -> Floats:
        """x on the spline's own scale. The penalty leaves a straight line in it alone."""
        return self.spline.ruler.tamed(self.spline.middles)
