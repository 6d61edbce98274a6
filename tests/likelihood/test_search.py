"""The search and the evidence, on three bins, where everything can be worked out in full."""

import numpy as np
import pytest
from scipy import stats

from npfd_lite._likelihood import maximise
from npfd_lite._likelihood.model import Model
from npfd_lite._likelihood.spline import LogSpline, Ruler

SPLINE = LogSpline(
    Ruler(2, 1),
    np.array([0.0, 1, 3, 4]),
    np.eye(3),
    np.array([[1.0, -2, 1]]),
    0,
    np.log([2, 2.5, 3]),
)
A = np.array([[0.8, 0.1, 0], [0.2, 0.8, 0.2], [0, 0.1, 0.8]])
COUNTS = np.array([300.0, 500, 200])
MODEL = Model(SPLINE, A, COUNTS, COUNTS)


def test_the_likelihood_is_multinomial_with_one_imaginary_observation():
    theta, masses = np.log([3, 2, 1]) + 800, np.array([3, 4, 1]) / 8
    np.testing.assert_allclose(MODEL.masses(theta), masses)
    expected = np.log([0.35, 0.5, 0.15]) @ COUNTS + np.log(masses) @ [0.2, 0.5, 0.3]
    assert MODEL.log_likelihood(theta) == pytest.approx(expected)


def test_log_masses_too_far_apart_to_exponentiate():
    logs = SPLINE.log_masses(np.array([0, -2000, 0]))
    np.testing.assert_allclose(logs, [-np.log(2), -2000, -np.log(2)])


def test_the_evidence_is_the_integral_of_the_likelihood_over_the_prior():
    a, b = np.meshgrid(*[np.linspace(-1.5, 1.5, 201)] * 2)  # θ = (a, 0, b)
    masses = np.stack([np.exp(a), np.full_like(a, 2), np.exp(b)], axis=-1)
    masses /= masses.sum(axis=-1, keepdims=True)
    logs = np.log(masses @ A.T) @ COUNTS + np.log(masses) @ SPLINE.guess
    lambdas = [0.01, 1, 30, 300]
    exact = [
        np.log(np.sum(np.exp(logs - logs.max()) * stats.norm.pdf(a + b, 0, lam**-0.5)))
        for lam in lambdas
    ]
    found = [maximise.maximise(MODEL, [lam], np.zeros(3)).evidence for lam in lambdas]
    np.testing.assert_allclose(np.diff(found), np.diff(exact), atol=0.02)  # up to a constant


@pytest.mark.parametrize("start", [[0, 0, 0], [4, -4, 2]])
def test_no_nearby_point_is_much_higher_than_the_peak(start):
    def height(theta):
        return MODEL.log_likelihood(theta) - 5 * (theta[0] - 2 * theta[1] + theta[2]) ** 2 / 2

    peak = maximise.maximise(MODEL, [5], np.array(start, float))
    nearby = peak.theta + np.random.default_rng(0).normal(0, 0.05, (500, 3))
    assert peak.converged
    assert max(map(height, nearby)) < height(peak.theta) + 0.01


def test_directions_that_curve_upwards_count_as_flat():
    flattened = maximise._positive_part(np.array([[1.0, 3], [3, 1]]))  # eigenvalues 4 and −2
    np.testing.assert_allclose(flattened, [[2, 2], [2, 2]], atol=1e-8)


def test_the_peaks_are_weighted_by_their_evidence():
    peaks, weights = maximise.climb(MODEL, np.inf)
    evidence = np.array([peak.evidence for peak in peaks])
    assert [peak.lambdas[0] for peak in peaks[:3]] == pytest.approx([1e5, 1e4, 1e3])
    np.testing.assert_allclose(np.diff(np.log(weights)), np.diff(evidence))
    assert weights.sum() == pytest.approx(1)


def test_the_change_of_the_score_is_its_derivative_in_the_matrix():
    theta, other = np.array([0.3, -0.2, 0.5]), A + 1e-6 * np.random.default_rng(0).random((3, 3))
    moved = Model(SPLINE, other, COUNTS, COUNTS).derivatives(theta).score
    expected = moved - MODEL.derivatives(theta).score
    np.testing.assert_allclose(MODEL.score_change(theta, other), expected, rtol=1e-4)
