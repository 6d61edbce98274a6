"""The pooled matrix, against a slow transcription with one row for each subject."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import npfd_lite as npfd
from npfd_lite._base.groups import group
from npfd_lite._likelihood import matrix
from npfd_lite._problem.rounding import find_rounding

NOISE = stats.norm(0.5, 0.8)
Y, STEP = np.linspace(-8, 22, 3001, retstep=True)


def slow_rows(readings, cdf, rounded_to, below, above):
    """Π F(high − y) − F(low − y), on the grid Y. An exact reading is a short interval."""
    rows = np.ones((len(readings), Y.size))
    for (i, j), z in np.ndenumerate(readings):
        if not np.isnan(z):
            half = (rounded_to or STEP) / 2
            low, high = (-np.inf, z) if below[i, j] else (z - half, z + half)
            low, high = (z, np.inf) if above[i, j] else (low, high)
            rows[i] *= cdf(i, high - Y) - cdf(i, low - Y)
    return rows


def study(kind, rounded_to, n=150):
    """Readings with both kinds of censoring, the noise as given, and each subject's cdf."""
    rng = np.random.default_rng(0)
    sd = rng.choice([0.4, 0.8, 1.3], (n, 1)) if kind == "unequal" else np.full((n, 1), 0.8)
    z = rng.gamma(4, size=(n, 1)) + rng.normal(0.5, sd, (n, 3 if kind == "replicates" else 1))
    z = np.round(z / rounded_to) * rounded_to if rounded_to else z
    z[::3, 2:] = z[::7, 1:] = np.nan
    sample = NOISE.rvs(400, rng)
    noise = {"law": NOISE, "unequal": stats.norm(0.5, sd), "sample": sample}.get(kind, kind)

    def cdf(i, x):
        return (
            stats.ecdf(sample).cdf.evaluate(x)
            if kind == "sample"
            else stats.norm.cdf(x, 0.5, sd[i])
        )

    masks = {"left_censored": z < 2.75, "right_censored": z > 7.25}
    return z.clip(2.75, 7.25), noise, cdf, masks, rng.uniform(0.5, 2, n)


KINDS = pytest.mark.parametrize("kind", ["law", "sample", "unequal", "replicates"])
STEPS = pytest.mark.parametrize("rounded_to", [0, 0.5])


@KINDS
@STEPS
def test_each_posterior_is_the_subjects_row_times_the_estimate(kind, rounded_to):
    z, noise, cdf, masks, weights = study(kind, rounded_to)
    fit = npfd.deconvolve_likelihood(z, noise, weights=weights, **masks)
    if kind == "replicates":
        z, cdf = z - fit._given.noise.offsets, lambda i, x: fit.noise.cdf(x)
    joint = slow_rows(z, cdf, rounded_to, *masks.values()) * fit.pdf(Y)
    joint /= joint.sum(axis=1, keepdims=True)
    mean, each = joint @ Y, fit.posterior()
    sd = np.sqrt(joint @ Y**2 - mean**2)
    np.testing.assert_array_less(np.abs(each.mean() - mean), 0.03 * sd)
    np.testing.assert_allclose(each.std(), sd, rtol=0.02)
    np.testing.assert_allclose(each.cdf(4.005), joint @ (Y < 4.005), atol=0.02)


@KINDS
@STEPS
def test_the_likelihood_is_the_weighted_sum_over_subjects(kind, rounded_to, monkeypatch):
    """Only differences count, so compare the change of ℓ between the peak and other points."""
    monkeypatch.setattr(matrix, "_COARSEST", 0.06)  # as for a large sample
    z, noise, cdf, masks, weights = study(kind, rounded_to)
    fit = npfd.deconvolve_likelihood(z, noise, weights=weights, **masks)
    (model, _), peak = fit._draws._model, fit._draws.best
    weights = weights * weights.sum() / (weights @ weights)
    if kind == "replicates":
        z = z - fit._given.noise.offsets

    def slow(theta):
        law_of_error = cdf
        if kind == "replicates":
            error = model.error.spline.density(model.error_masses(theta))
            law_of_error = lambda i, x: error.cdf(x)  # noqa: E731
        rows = slow_rows(z, law_of_error, rounded_to, *masks.values())
        return weights @ np.log(
            rows @ model.spline.density(model.masses(theta)).pdf(Y - fit._origin)
        )

    def fast(theta):
        chances, log_scale = model.chances(theta)
        return model.c @ (np.log(chances) + log_scale)

    for other in 1.5 * peak.theta, 0.7 * peak.theta:
        expected = slow(other) - slow(peak.theta)
        assert expected < -1
        assert fast(other) - fast(peak.theta) == pytest.approx(expected, abs=0.15, rel=0.015)


@pytest.mark.parametrize("kind", ["unequal", "replicates"])
def test_the_score_and_the_information_are_the_derivatives(kind):
    z, noise, _, masks, weights = study(kind, 0.5, n=80)
    fit = npfd.deconvolve_likelihood(z, noise, weights=weights, support=(0, None), **masks)
    model, rng = fit._draws._model[0], np.random.default_rng(1)
    theta = fit._draws.best.theta + rng.normal(0, 0.3, fit._draws.best.theta.size)
    score, information = model.derivatives(theta)
    for change in 1e-5 * rng.normal(size=(4, theta.size)):
        rise = model.log_likelihood(theta + change) - model.log_likelihood(theta - change)
        turn = model.derivatives(theta + change).score - model.derivatives(theta - change).score
        assert rise / 2 == pytest.approx(score @ change, rel=1e-4)
        np.testing.assert_allclose(turn / 2, -information @ change, atol=1e-8)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.integers(0, 999), st.integers(1, 40), st.sampled_from([2, 300, 30_000]))
def test_items_are_grouped_exactly_when_all_their_keys_agree(seed, keys, span):
    rng = np.random.default_rng(seed)
    table = rng.integers(-span, span, (12, keys)).astype(np.int16)[rng.integers(12, size=50)]
    number, member = group(*table.T)
    np.testing.assert_array_equal(number, np.unique(table, axis=0, return_inverse=True)[1].ravel())
    np.testing.assert_array_equal(table[member][number], table)


WHOLE = np.random.default_rng(0).normal(50, 2, 500).round()
SMOOTH = np.random.default_rng(0).normal(size=500)


@pytest.mark.parametrize(
    ("values", "step"),
    [
        (WHOLE, 1),
        (WHOLE / 8 + 0.03, 1 / 8),
        (np.r_[WHOLE, 50.1234, 999.5], 1),
        (np.r_[[0] * 480, [1] * 12, [-1] * 8], 1),
        (SMOOTH, 0),
        (SMOOTH[:5], 0),
        (np.r_[SMOOTH, -999], 0),
        (np.r_[np.zeros(490), SMOOTH[:10]], 0),
    ],
)
def test_the_rounding_step_is_the_one_that_most_values_share(values, step):
    assert find_rounding(values[:, None].astype(float)).step == pytest.approx(step)
