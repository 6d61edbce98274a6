"""Estimate the density of Y from a sample of Z = X + Y and some knowledge of the noise X."""

from npfd_lite import datasets

__all__ = ["datasets"]
