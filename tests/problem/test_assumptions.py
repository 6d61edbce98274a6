import numpy as np
import pytest
from scipy import stats

import npfd_lite as npfd
from npfd_lite._problem import assumptions
from npfd_lite._problem.door import pose
from npfd_lite.study import Scenario

SE = np.linspace(0.1, 1.2, 1000)


def caveats(problem):
    return assumptions.caveats(problem, plausible_y=None)  # only a learnt error needs that


def wider_with_the_error(rng):
    return rng.normal(0, 1.5 * SE) + rng.normal(0, SE), stats.norm(0, SE)


def higher_with_the_error(rng):
    return rng.normal(SE, 1) + rng.normal(0, SE), stats.norm(0, SE)


def high_readings_repeated(rng):
    table = rng.normal(0, 2, (1000, 1)) + rng.normal(size=(1000, 2))
    table[table[:, 0] < 1, 1] = np.nan
    return table, "replicates"


def multiplied(rng, sign=1):
    return sign * rng.lognormal(0, 0.5, (2000, 1)) * rng.lognormal(0, 0.3, (2000, 2)), "replicates"


def skewed(rng, sign=1):
    return rng.normal(size=(2000, 1)) + sign * rng.exponential(2, (2000, 3)), "replicates"


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (wider_with_the_error, ["error size is related"]),
        (higher_with_the_error, ["error size is related"]),
        (high_readings_repeated, ["number of replicates is related"]),
        (multiplied, ["high levels", "Take logarithms"]),
        (lambda rng: multiplied(rng, -1), ["low levels", "Seek a scale"]),
        (skewed, ["skewed to the right"]),
        (lambda rng: skewed(rng, -1), ["skewed to the left"]),
    ],
)
def test_a_broken_assumption_is_named_with_its_remedy(draw, words):
    heard = [" ".join(caveats(pose(*draw(rng)))) for rng in np.random.default_rng(0).spawn(10)]
    assert sum(all(word in text for word in words) for text in heard) >= 9


def test_skewed_errors_are_not_mistaken_for_a_changing_scatter():
    assert len(caveats(pose(*skewed(np.random.default_rng(0))))) == 1


@pytest.mark.parametrize("design", ["unequal", "replicates"])
def test_sound_data_seldom_get_one(design):
    noise = stats.laplace(0, SE if design == "unequal" else 0.5)
    cell = Scenario("sound", stats.gamma(2), noise, 1000, design, replicates=3)
    assert sum(bool(caveats(pose(*cell.draw(seed)))) for seed in range(60)) <= 3


def test_the_diet_data_pass_the_check_with_a_caveat_in_the_report():
    fit = npfd.deconvolve(np.log(npfd.datasets.diet()[["kcal_day1", "kcal_day2"]]), "replicates")
    [caveat] = fit.check().caveats
    assert fit.check().ok
    assert "low levels" in caveat
    assert f"Caveat: {caveat}" in repr(fit)
