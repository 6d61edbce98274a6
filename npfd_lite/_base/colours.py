"""One colour for each role.

The hues are those of Okabe and Ito's palette for colour-blind readers. Amber and light blue are
darker than theirs, to reach a contrast of 3 to 1 on white. Red and dark blue are darker with them,
since lightness is what tells each pair apart.
"""

from typing import Any

COLOURS = {
    "x": "#C28A00",  # the noise
    "y": "#000000",  # the true target
    "z": "#389BD9",  # what is observed
    "estimate": "#B83C00",  # NPFD
    "rival": "#00508C",
    "other": "#009E73",  # a second rival
    "guide": "#808080",  # thresholds and baselines
}


def new_axes() -> Any:
    import matplotlib.pyplot as plt  # here, so that importing the library stays quick

    return plt.subplots()[1]
