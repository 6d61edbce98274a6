"""A fit is a law."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import npfd_lite as npfd
from npfd_lite._base.tabulated import Tabulated
from npfd_lite.study import Scenario

Z = np.random.default_rng(0).normal(10, 2, 1000)
FIT = npfd.rivals.normal(Z, stats.norm(3, 1))
LAW = stats.norm(Z.mean() - 3, np.sqrt(Z.var(ddof=1) - 1))


@pytest.mark.parametrize(
    ("method", "arguments"),
    [(name, ()) for name in ("mean", "var", "std", "median")]
    + [(name, ([4, 7, 9],)) for name in ("sf", "logpdf")]
    + [("interval", (0.9,)), ("interval", ([0.5, 0.99],))],
)
def test_the_methods_are_scipys(method, arguments):
    ours, theirs = (getattr(law, method)(*arguments) for law in (FIT, LAW))
    np.testing.assert_allclose(ours, theirs, rtol=1e-3)


def test_edges():
    assert FIT.logpdf(1e9) == -np.inf
    with pytest.raises(ValueError, match="confidence must lie between 0 and 1"):
        FIT.interval(95)


def test_random_values():
    assert stats.kstest(FIT.rvs(5000, rng=0), LAW.cdf).pvalue > 0.01
    assert isinstance(FIT.rvs(), float)
    np.testing.assert_array_equal(FIT.rvs((2, 3), 1), FIT.rvs(size=(2, 3), random_state=1))
    assert len(Scenario("from a fit", FIT, FIT, 50).draw(0)[0]) == 50


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.integers(0, 999))
def test_a_table_on_an_uneven_grid_agrees_with_quadrature(seed):
    rng = np.random.default_rng(seed)
    table = Tabulated(np.cumsum(rng.uniform(0.1, 1, 9)), rng.random(9))
    y, t = np.linspace(*table.y[[0, -1]], 20_001), np.linspace(0, 5, 26)
    f, q = table.pdf(y), np.linspace(0, 1, 9)
    for order in 0, 1, 2:
        assert table.moment(order, 1) == pytest.approx(np.trapezoid((y - 1) ** order * f, y), 1e-6)
    slow = np.trapezoid(np.exp(1j * np.outer(t[1:], y)) * f, y)
    np.testing.assert_allclose(table.cf(t), slow, atol=1e-5)
    np.testing.assert_allclose(table.cdf(table.ppf(q)), q, atol=1e-9)


@pytest.mark.parametrize("estimator", [npfd.deconvolve, npfd.deconvolve_likelihood])
def test_a_fit_can_be_the_next_noise(estimator):
    rng = np.random.default_rng(0)
    glow, dye = stats.norm(5, 1), stats.gamma(9, scale=0.5)
    first = estimator(glow.rvs(5000, rng) + dye.rvs(5000, rng), glow.rvs(5000, rng))
    second = estimator(rng.normal(20, 2, 5000) + dye.rvs(5000, rng), first)
    assert (second.mean(), second.std()) == pytest.approx((20, 2), abs=0.12)
    assert "an earlier fit" in repr(second)
    lower, upper = second.band(0.5, rng=0, resamples=20, of="ppf")
    assert lower < second.median() < upper


@pytest.mark.filterwarnings("ignore::npfd_lite.DeconvolutionWarning")
def test_the_report_gives_the_curves_own_figures():
    fit = npfd.deconvolve(Z, stats.norm(3, 0.995 * Z.std()), max_power=2)
    assert fit.std() > 2 * 0.1 * Z.std()  # twice what the moments leave
    assert f"mean {fit.mean():.4g} and s.d. {fit.std():.4g}" in repr(fit)
    assert "its mean, 3, was taken off" in repr(fit)
    assert "taken off" not in repr(npfd.deconvolve(Z, stats.norm()))


def test_two_fits_on_one_plot_can_be_told_apart():
    ax = Figure().subplots()
    FIT.plot(ax), FIT.plot(ax), FIT.plot(ax, label="mine", color="pink")
    assert [line.get_label() for line in ax.lines] == ["Y, by normal", "Y, by normal (2)", "mine"]
    assert len({line.get_color() for line in ax.lines}) == 3
    assert ax.lines[2].get_color() == "pink"
    assert len(ax.patches) == 1
