"""Estimate the density of Y from a sample of Z = X + Y and some knowledge of the noise X."""

from npfd_lite import datasets
from npfd_lite._fit import Fit
from npfd_lite._npfd import deconvolve
from npfd_lite._warnings import DeconvolutionWarning

__all__ = ["DeconvolutionWarning", "Fit", "datasets", "deconvolve"]
