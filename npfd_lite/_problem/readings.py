"""All that was seen of each subject: its readings, and the interval that each one stands for."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from npfd_lite._base.types import Floats
from npfd_lite._problem.noise import Noise, Selection
from npfd_lite._problem.rounding import Rounding

Kinds = NDArray[np.int8]


class Kind(IntEnum):
    """What a recorded value says about Y + X."""

    EXACT = 0  # it is the value
    ROUNDED = 1  # it is within half a step of the value
    BELOW = 2  # it is somewhere below the value: left-censored
    ABOVE = 3  # it is somewhere above the value: right-censored


def is_censored(kinds: Kinds) -> NDArray[np.bool_]:
    return kinds >= Kind.BELOW


@dataclass(frozen=True, eq=False)
class Readings:
    """A row for each subject, and a column for each of its readings."""

    values: Floats  # NaN where a subject has fewer readings
    kinds: Kinds
    step: float

    @classmethod
    def of(cls, values: Floats, censoring: Kinds | None, rounding: Rounding) -> Self:
        kinds = np.where(rounding.holds(values), np.int8(Kind.ROUNDED), np.int8(Kind.EXACT))
        if censoring is not None:
            kinds = np.where(is_censored(censoring), censoring, kinds)
            reach = rounding.swallowed(values)
            is_inward = np.where(
                kinds == Kind.BELOW, reach > 0, (kinds == Kind.ABOVE) & (reach < 0)
            )
            values = values + is_inward * reach
        return cls(values, kinds, rounding.step)

    def of_rows(self, rows: Selection) -> Self:
        return replace(self, values=self.values[rows], kinds=self.kinds[rows])


class Subjects(NamedTuple):
    """Those for whom a posterior is wanted."""

    readings: Readings
    noise: Noise
    kept: Selection  # the rows of the user's table that they are
