"""Estimate the density of Y from a sample of Z = X + Y and some knowledge of the noise X."""

from npfd_lite import datasets, rivals
from npfd_lite._fit import Fit
from npfd_lite._likelihood import deconvolve_likelihood
from npfd_lite._npfd import deconvolve
from npfd_lite._warnings import DeconvolutionWarning
from npfd_lite.data._table import read_table

__all__ = [
    "DeconvolutionWarning",
    "Fit",
    "datasets",
    "deconvolve",
    "deconvolve_likelihood",
    "read_table",
    "rivals",
]
