"""Every reading counts, and the error's law is learnt together with Y's."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import npfd_lite as npfd

GAMMA = stats.gamma(4)


def replicates(n, k, error, seed=0, target=GAMMA):
    rng = np.random.default_rng(seed)
    y = target.rvs(n, random_state=rng)
    return y, y[:, None] + error.rvs((n, k), random_state=rng)


def covered(fit, y):
    low, high = fit.posterior().interval(0.95)
    return np.mean((low <= y) & (y <= high))


def test_two_high_days_that_agree_give_a_high_estimate():
    kcal = npfd.datasets.diet()[["kcal_day1", "kcal_day2"]]
    fit = npfd.deconvolve_likelihood(np.log(kcal), "replicates")
    each = np.exp(fit.posterior().median())
    assert kcal.iloc[each.argmax()].tolist() == [7766, 8860]
    assert 5000 < each.max() < 7766
    assert "skewness -2." in repr(fit.noise)
    assert repr(fit.noise) in repr(fit)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_skewed_error_is_learnt_from_pairs_and_not_passed_on_to_y(sign):
    error = stats.pearson3(sign * 1.5, scale=1.2)
    y, table = replicates(3000, 2, error, target=stats.norm())
    fit, q = npfd.deconvolve_likelihood(table, "replicates"), [0.05, 0.25, 0.5, 0.75, 0.95]
    assert fit.noise.mean() == pytest.approx(0, abs=1e-9)
    assert fit.noise.ppf(q) == pytest.approx(error.ppf(q), abs=0.12)
    assert fit.ppf(q) == pytest.approx(stats.norm.ppf(q), abs=0.12)
    assert 0.93 < covered(fit, y) < 0.97
    assert fit.check().ok
    assert not fit.check().caveats  # though the scatter does change with the mean of a pair


def test_a_scatter_that_truly_grows_with_y_still_earns_its_caveat():
    rng = np.random.default_rng(0)
    table = rng.lognormal(0, 0.5, (2000, 1)) * rng.lognormal(0, 0.2, (2000, 2))
    [caveat] = npfd.deconvolve_likelihood(table, "replicates").check().caveats
    assert "high levels" in caveat


def test_one_reading_far_from_its_fellows_counts_for_little_under_heavy_tails():
    _, table = replicates(1500, 3, stats.t(3, scale=0.5))
    fit = npfd.deconvolve_likelihood(table, "replicates")
    discordant, agreeing = fit.posterior([[3, 3.2, 11.8], [5.9, 6, 6.1]]).mean()
    assert (discordant, agreeing) == pytest.approx((3.2, 6), abs=0.25)


@pytest.mark.parametrize("sd", [1e-9, 0.02, 3])
def test_noise_of_any_size_is_learnt(sd):
    y, table = replicates(1500, 2, stats.norm(0, sd))
    fit = npfd.deconvolve_likelihood(table, "replicates")
    assert fit.noise.std() == pytest.approx(sd, rel=0.06)  # three standard errors
    assert 0.92 < covered(fit, y) < 0.98


def test_rounding_is_not_taken_for_error():
    y, table = replicates(3000, 2, stats.norm(0, 0.2))
    fit = npfd.deconvolve_likelihood(table.round(), "replicates")
    assert fit.noise.std() == pytest.approx(0.2, rel=0.1)  # the differences alone would say 0.34
    assert 0.93 < covered(fit, y) < 0.97


@pytest.mark.parametrize("seed", range(3))
def test_thirty_subjects_get_a_nearly_normal_error_of_the_size_that_they_show(seed):
    _, table = replicates(30, 2, stats.norm(), seed)
    fit = npfd.deconvolve_likelihood(table, "replicates")
    assert fit.noise.std() == pytest.approx(np.sqrt(np.mean(np.diff(table) ** 2) / 2), rel=0.08)
    assert fit.noise.cdf(fit.noise.std()) == pytest.approx(stats.norm.cdf(1), abs=0.01)


def test_fifty_ragged_columns():
    y, table = replicates(200, 50, stats.norm(0, 2))
    counts = np.random.default_rng(1).integers(1, 51, 200)
    table[np.arange(50) >= counts[:, None]] = np.nan
    fit = npfd.deconvolve_likelihood(table, "replicates")
    assert fit.noise.std() == pytest.approx(2, rel=0.03)
    expected = (1 / 4 + counts / 4) ** -0.5
    assert np.median(fit.posterior().std() / expected) == pytest.approx(1, abs=0.05)
    assert covered(fit, y) > 0.9


def test_a_crowd_of_lone_readings_does_not_shrink_the_error_that_a_few_pairs_show():
    _, table = replicates(2000, 2, stats.norm(), target=stats.gamma(4, scale=0.6))
    table[25:, 1] = np.nan
    fit = npfd.deconvolve_likelihood(table, "replicates")
    shown = np.sqrt(np.mean(np.diff(table[:25]) ** 2) / 2)
    assert fit.noise.std() == pytest.approx(shown, rel=0.06)
    # Y's variance is that of z less the error's, so it inherits the error of 25 differences.
    width = np.ptp(npfd.limits(lambda f: f.var(), pickle.loads(pickle.dumps(fit)), rng=0))
    assert width == pytest.approx(2 * 1.96 * shown**2 * np.sqrt(2 / 25), rel=0.3)


@pytest.mark.parametrize("code", [999, -9999])
def test_a_code_among_the_replicates_is_named_and_moves_nothing(code):
    table = pd.DataFrame(replicates(600, 2, stats.norm())[1] + [0, 0.5], columns=["am", "pm"])
    clean = npfd.deconvolve_likelihood(table, "replicates")
    table.loc[17, "pm"] = code
    with pytest.warns(npfd.DeconvolutionWarning, match="row 17 of column 'pm'"):
        fit = npfd.deconvolve_likelihood(table, "replicates")
    assert (fit.mean(), fit.std()) == pytest.approx((clean.mean(), clean.std()), abs=0.02)


@settings(derandomize=True, deadline=None, max_examples=4)
@given(st.integers(-40, 40), st.floats(-1e3, 1e3), st.permutations(range(3)))
def test_units_origin_and_the_order_of_columns_do_not_matter(exponent, shift, order):
    (_, table), unit, q = replicates(60, 3, stats.norm()), 10.0**exponent, [0.1, 0.5, 0.9]
    moved = npfd.deconvolve_likelihood((table[::-1, order] + shift) * unit, "replicates")
    fit = npfd.deconvolve_likelihood(table, "replicates")
    assert moved.ppf(q) / unit - shift == pytest.approx(fit.ppf(q), abs=0.01)
    assert moved.noise.std() / unit == pytest.approx(fit.noise.std(), abs=0.01)


def test_only_a_learnt_error_is_shown_and_it_can_be_the_noise_of_another_fit():
    _, table = replicates(1000, 2, stats.norm())
    assert npfd.deconvolve(table, "replicates").noise is None
    learnt = npfd.deconvolve_likelihood(table, "replicates").noise
    second = npfd.deconvolve_likelihood(replicates(2000, 1, stats.norm(), seed=1)[1], learnt)
    assert second.noise is None
    assert second.std() == pytest.approx(2, abs=0.15)


@pytest.mark.filterwarnings("ignore:The estimate, with the noise added back")
def test_ties_after_a_logarithm_do_not_make_the_other_differences_wild():
    _, table = replicates(1000, 2, stats.norm(0, 0.2), target=stats.norm(30, 5))
    logs = np.log(table.round())
    fit = npfd.deconvolve_likelihood(logs, "replicates")
    assert fit.std() == pytest.approx(logs.mean(axis=1).std(), rel=0.03)
