"""Names for the few types that every module shares."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]

#: A characteristic function: frequencies in, complex values out.
Transform = Callable[[Floats], Complexes]

Knots = Literal["mode", "median"]
NanPolicy = Literal["raise", "omit"]
