"""The methods that the paper compares NPFD with, and a baseline (chapter 9).

Each takes ``z`` and ``noise`` as `npfd_lite.deconvolve` does, and returns the same kind of fit.
"""

from npfd_lite.rivals._dkm import dkm
from npfd_lite.rivals._fdd import fdd
from npfd_lite.rivals._mcd import mcd
from npfd_lite.rivals._normal import normal
from npfd_lite.rivals._rmd import rmd
from npfd_lite.rivals._wepf import wepf

__all__ = ["dkm", "fdd", "mcd", "normal", "rmd", "wepf"]
