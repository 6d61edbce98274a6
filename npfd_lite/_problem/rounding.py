"""The step to which readings were rounded, if they were."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from npfd_lite._base.types import Floats

_ENOUGH = 5000  # values show the step, and are quick to sort
_NEARLY_WHOLE = 0.01  # of a step: what is left by saving a value with a few digits
_MOST = 0.9  # of the values must be on the grid. The rest may have been imputed or mistyped.
_NEIGHBOURS = 2  # on each side of the commonest value: one of them is a step away


class Rounding(NamedTuple):
    """Recorded values are an anchor plus a whole number of steps. A step of 0 means no rounding."""

    step: float
    anchors: Floats  # one for each column, since a column may have been shifted
    span: tuple[Floats, Floats] | None = None  # each column's lowest and highest measured value

    def holds(self, values: Floats) -> NDArray[np.bool_]:
        """Whether each value is on the grid."""
        if self.step == 0:
            return np.zeros(values.shape, bool)
        steps = (values - self.anchors) / self.step
        return np.abs(steps - np.rint(steps)) < _NEARLY_WHOLE

    def applied(self, values: Floats) -> Floats:
        """The values as they would have been recorded."""
        if self.step == 0:
            return values
        return self.anchors + self.step * np.rint((values - self.anchors) / self.step)

    def swallowed(self, limits: Floats) -> Floats:
        """How far each limit truly reaches beyond its recorded value.

        If ages are rounded and then capped at 80, no 80 is left, and "80 or more" starts at 79.5.
        """
        if self.span is None:
            return np.zeros(limits.shape)
        lowest, highest = self.span
        half = self.step / 2
        sides = np.select([limits < lowest - half, limits > highest + half], [half, -half], 0)
        return np.where(self.holds(limits), sides, 0)

    def of_the_first_column(self, shift: float) -> "Rounding":
        """For readings from no column in particular."""
        span = None if self.span is None else (self.span[0][:1] + shift, self.span[1][:1] + shift)
        return Rounding(self.step, self.anchors[:1] + shift, span)


def find_rounding(table: Floats) -> Rounding:
    """The longest step that most values of the fullest column share. NaN is passed over."""
    columns = [_tally(column) for column in table.T]
    anchors = np.array(
        [values[counts.argmax()] if counts.size else 0 for values, counts in columns]
    )
    values, counts = max(columns, key=lambda tally: tally[1].sum())
    if values.size > 1:
        commonest = counts.argmax()
        near = values[max(commonest - _NEIGHBOURS, 0) : commonest + _NEIGHBOURS + 1]
        candidates = np.r_[np.abs(near - values[commonest]), np.diff(values).min()]
        others = np.arange(values.size) != commonest
        for step in np.unique(candidates[candidates > 0])[::-1]:
            on_grid = Rounding(step, values[commonest]).holds(values[others])
            # Seen from a wild value, all the rest are nearly one long step away.
            crowded = np.diff(values[others][on_grid]) < step / 2
            are_apart = crowded.sum() <= (1 - _MOST) * on_grid.sum()
            if are_apart and np.average(on_grid, weights=counts[others]) >= _MOST:
                span = np.fmin.reduce(table), np.fmax.reduce(table)
                return Rounding(float(step), anchors, span)
    return Rounding(0.0, anchors)


def _tally(column: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """The distinct values, and how often each occurs. Float error does not make two distinct."""
    if (missing := np.isnan(column)).any():
        column = column[~missing]
    ordered = np.sort(column[:: 1 + column.size // _ENOUGH])
    if ordered.size == 0:
        return ordered, np.empty(0, np.intp)
    quarter = ordered.size // 4
    width = ordered[-1 - quarter] - ordered[quarter] or np.ptp(ordered)
    firsts = np.flatnonzero(np.diff(ordered, prepend=-np.inf) > 1e-9 * width)
    return ordered[firsts], np.diff(firsts, append=ordered.size)


def smallest_gap(table: Floats) -> float:
    """The least distance between two values of one column, apart from ties; 0 if there is none."""
    gaps = np.concatenate([np.diff(_tally(column)[0]) for column in table.T])
    return float(gaps.min()) if gaps.size else 0.0
