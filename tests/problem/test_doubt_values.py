"""Each doubt about the input follows its formula, and is silent just short of its threshold."""

import numpy as np
import pytest
from scipy import stats

from npfd_lite._problem import assumptions, doubts
from npfd_lite._problem.door import read
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.replicates import ReplicateNoise


@pytest.mark.parametrize(("n", "few"), [(50, 1), (250, 3), (2000, 20)])
@pytest.mark.parametrize(("factor", "warned"), [(0.99, False), (1.01, True)])
def test_the_outermost_percent_may_multiply_the_variance_by_two_and_a_bit(n, few, factor, warned):
    rest = np.resize([-0.5, 0.5], n - few)
    total = factor * (2 + 200 / n) * rest.var() * n
    wild = np.full(few, np.sqrt((total - rest @ rest) / few))
    said = doubts.extremes(np.r_[wild, rest], "z", suits_logs=False)
    assert (f"outermost {few} of {n}" in said) if warned else (said == "")


@pytest.mark.parametrize("noise_sd", [0.5, 1, 2])
def test_the_moduli_are_compared_in_standard_errors(noise_sd):
    rng = np.random.default_rng(0)
    z, x = rng.exponential(size=300), rng.exponential(noise_sd, 60)
    problem, gaps = read(z, x)[0], [0]
    for t in problem.survey.t[1:100]:
        waves = [np.exp(1j * t * sample) for sample in (z, x)]
        of_z, of_x = (abs(wave.mean()) for wave in waves)
        if max(of_z, of_x) <= 2 / np.sqrt(60):
            break
        variance = sum(np.var((w * abs(w.mean()) / w.mean()).real) / w.size for w in waves)
        gaps.append((of_x - of_z) / np.sqrt(variance))
    assert doubts._moduli_differ(problem) == pytest.approx((max(gaps), -min(gaps)), abs=1e-3)


@pytest.mark.parametrize(
    ("leaves", "by_moments", "lower", "higher", "words"),
    [
        (True, True, 0, 9, ""),
        (False, True, 2.4, 0, "varies too little"),
        (False, True, 2.6, 0, "extreme errors"),
        (False, False, 0, 2.4, ""),
        (False, False, 0, 2.6, "less spread out"),
        (False, False, 4, 5, "less spread out"),
        (False, False, 6, 5, ""),
        (True, False, 2.4, 5, "less spread out"),
        (True, False, 2.6, 5, ""),
    ],
)
def test_refusals_turn_on_two_and_a_half_errors(
    monkeypatch, leaves, by_moments, lower, higher, words
):
    problem, _ = read([2, 6, 10, 14, 18], stats.norm(0, 1 if leaves else 7))
    monkeypatch.setattr(doubts, "_moduli_differ", lambda _: (lower, higher))
    said = doubts.refusal(problem, by_moments)
    assert (words in said and "40" in said) if words else (said == "")
    assert "least precise" not in said
    assert bool(doubts.lost_in_the_noise(problem)) == (lower < 2.5)


def test_unequal_errors_that_leave_no_variance_get_their_own_advice():
    problem, _ = read(np.arange(5) / 100, stats.norm(0, [0.1, 0.1, 0.1, 0.1, 0.2]))
    assert "leave out the least precise" in doubts.refusal(problem, by_moments=True)


@pytest.mark.parametrize(("n", "limit"), [(100, 0.3), (40_000, 0.03)])
@pytest.mark.parametrize(("factor", "sign"), [(-1.02, -1), (-0.98, 0), (0.98, 0), (1.02, 1)])
def test_a_departure_must_be_three_errors_and_not_slight(n, limit, factor, sign):
    size = factor * limit  # the mean, over the root mean square
    terms = size + np.sqrt(1 - size**2) * np.resize([-1, 1], n)
    assert assumptions._departure(7 * terms) == sign


def test_terms_that_are_all_zero_do_not_depart():
    assert assumptions._departure(np.zeros(100)) == 0


@pytest.fixture
def terms(monkeypatch):
    """The terms that each test of an assumption adds up."""
    seen = []
    monkeypatch.setattr(assumptions, "_departure", seen.append)
    return seen


def test_the_mean_and_the_variance_are_set_against_the_rank_of_the_error(terms):
    z, sd = np.array([3.0, -1, 8, 2, 5, 0]), np.array([0.5, 0.2, 0.5, 0.9, 0.3, 0.5])
    assumptions.caveats(read(z, stats.norm(0, sd))[0], plausible_y=None)
    weights, ranks = 1 / ((stats.iqr(z) / 1.349) ** 2 + sd**2), stats.rankdata(sd)
    squares = (z - weights @ z / weights.sum()) ** 2 - sd**2
    for found, values, w in zip(terms, (z, squares), (weights, weights**2), strict=True):
        expected = w * (values - w @ values / w.sum()) * (ranks - w @ ranks / w.sum())
        np.testing.assert_allclose(found, expected)


def test_scatter_is_set_against_a_third_reading_or_else_the_mean(terms):
    table = np.array([[1, 4, 9], [2, np.nan, 8], [5, np.nan, np.nan], [7, 7, 1]])
    noise = ReplicateNoise(0.0, table)
    problem = Problem(np.nanmean(table, axis=1), 0.0, noise)
    assumptions._scatter_and_level(problem.of_rows(noise.counts > 1))
    assumptions._skewness(noise)
    np.testing.assert_allclose(terms[0], (np.array([3, 6, 0]) - 3) * (np.array([9, 5, 1]) - 5))
    np.testing.assert_allclose(terms[1], [14 / 3 - 4, 5 - 7])


def test_equal_errors_and_pairs_leave_nothing_to_test_but_the_scatter(terms):
    noise = ReplicateNoise(0.0, np.array([[1.0, 3], [4, 8]]))
    assert not assumptions.caveats(Problem(np.array([2.0, 6]), 0.0, noise), plausible_y=None)
    np.testing.assert_allclose(terms, [[2, 2]])
