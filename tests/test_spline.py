import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

from npfd_lite.spline import natural_basis, spline_density, wand_width

SAMPLE = np.random.default_rng(0).gamma(4, size=400)


def test_wand_width_equals_the_double_sum():
    scale = min(SAMPLE.std(ddof=1), stats.iqr(SAMPLE) / 1.349)
    g = scale * np.sqrt(2) * (2 / (3 * SAMPLE.size)) ** 0.2
    u = np.subtract.outer(SAMPLE, SAMPLE) / g
    roughness = np.mean((1 - u**2) * stats.norm.pdf(u)) / g**3
    assert wand_width(SAMPLE) == pytest.approx((6 / (SAMPLE.size * roughness)) ** (1 / 3), 1e-5)


def test_basis_interpolates_and_is_straight_beyond_the_knots():
    knots = np.array([0, 1, 2.5, 4.0])
    np.testing.assert_allclose(natural_basis(knots, knots), np.eye(4), atol=1e-12)
    for outside in ([-2, -1, 0], [4, 5, 6]):
        bend = np.diff(natural_basis(outside, knots), 2, axis=0)
        np.testing.assert_allclose(bend, 0, atol=1e-12)


@pytest.mark.parametrize("knots", ["mode", "median"])
@pytest.mark.parametrize("df", [3, 4, 5, 6])
def test_density_follows_the_truth(df, knots):
    density = spline_density(SAMPLE, df, knots)
    y = np.linspace(1, 10, 50)
    assert density.knots.size == df + 1
    assert np.abs(density(y) - stats.gamma(4).pdf(y)).max() < 0.05
    assert density([SAMPLE.min() - 0.01, np.inf]).tolist() == [0, 0]


def test_cf_equals_the_integral():
    density = spline_density(SAMPLE)
    ends = SAMPLE.min(), SAMPLE.max()
    integral = quad(lambda x: density(x) * np.exp(0.8j * x), *ends, complex_func=True)[0]
    assert density.cf(0.8) == pytest.approx(integral / quad(density, *ends)[0], abs=1e-3)


@pytest.mark.parametrize(
    ("sample", "options", "cause"),
    [
        ([0, 1] * 50, {}, "occupied histogram bins"),
        ([1, 1, 1], {}, "not all equal"),
        ([1, 2, np.nan], {}, "finite"),
        (SAMPLE, {"df": 0}, "df"),
        (SAMPLE, {"knots": "mean"}, "knots"),
    ],
)
def test_bad_input(sample, options, cause):
    with pytest.raises(ValueError, match=cause):
        spline_density(sample, **options)
