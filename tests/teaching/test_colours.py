import numpy as np
import pytest
from matplotlib.colors import to_rgb

from npfd_lite.teaching import COLOURS


def luminance(colour):
    """As the Web Content Accessibility Guidelines define it."""
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def contrast(lighter, darker):
    return (luminance(lighter) + 0.05) / (luminance(darker) + 0.05)


@pytest.mark.parametrize("role", COLOURS)
def test_a_line_stands_out_from_white(role):
    assert contrast("white", COLOURS[role]) >= 3


@pytest.mark.parametrize(("lighter", "darker"), [("x", "estimate"), ("z", "rival")])
def test_lines_of_like_hue_differ_in_lightness(lighter, darker):
    assert contrast(COLOURS[lighter], COLOURS[darker]) >= 1.7  # Okabe and Ito's amber and red
