"""The methods that the paper compares NPFD with, and a baseline (chapter 9)."""

from npfd_lite.rivals._normal import normal

__all__ = ["normal"]
