"""The book's figures, tables and explorers, for use in any notebook."""

from npfd_lite._colours import COLOURS
from npfd_lite.teaching._drawing import figure, histogram, notice
from npfd_lite.teaching._explorer import explore
from npfd_lite.teaching._slider import Slider
from npfd_lite.teaching._table import table

__all__ = ["COLOURS", "Slider", "explore", "figure", "histogram", "notice", "table"]
