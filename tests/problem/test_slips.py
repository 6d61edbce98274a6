"""Slips of habit are named, with the call that was meant. Sound look-alikes stay quiet."""

import re
import statistics

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import npfd_lite as npfd
from npfd_lite._base.doubt import collected_warnings
from npfd_lite._problem.door import pose
from npfd_lite.characteristic import empirical_cf
from npfd_lite.spline import spline_density

RNG = np.random.default_rng(0)
SE = RNG.uniform(0.3, 3, 1000)
Y = RNG.gamma(4, 1, 1000)
Z = Y + RNG.normal(0, SE)
TABLE = Y[:, None] + RNG.normal(size=(1000, 3))
FRAME = pd.DataFrame(TABLE[:, :2], columns=["day 1", "day 2"])
MEANT_SIZES, MEANT_TABLE = "stats.norm(0, sizes)", '"replicates"'
GRID = np.linspace(0, 10, 21)


def said(z, noise, by_moments=True):
    with collected_warnings() as sentences:
        try:
            (pose if by_moments else npfd.deconvolve_likelihood)(z, noise)
        except ValueError as refusal:
            sentences.append(str(refusal))
    return " ".join(sentences)


@pytest.mark.parametrize("by_moments", [True, False])
@pytest.mark.parametrize(
    ("z", "noise", "message"),
    [
        (Z, SE, MEANT_SIZES),
        (Y[:40], pd.Series(SE[:40], name="Std. Error"), MEANT_SIZES),
        (Y[:40], pd.DataFrame({"fluxErr": SE[:40]}), MEANT_SIZES),
        (Z, stats.norm(SE), MEANT_SIZES),
        (Z, stats.norm(loc=SE, scale=0.5), MEANT_SIZES),
        (Z, stats.laplace(SE / 100), MEANT_SIZES),
        (Z, stats.Normal(mu=SE), MEANT_SIZES),
        (TABLE[:, 0], TABLE[:, 1], MEANT_TABLE),
        (TABLE[:, 1], TABLE[:, 0], MEANT_TABLE),
        (TABLE[:, 0] - 4, TABLE[:, 1] - 4, MEANT_TABLE),
        (FRAME.assign(SubjectID=RNG.permutation(1000)), "replicates", "'SubjectID'.*name"),
        (np.c_[np.arange(40), TABLE[:40]], "replicates", "Column 0.*counts the rows"),
        (FRAME.assign(arm=RNG.integers(1, 3, 1000)), "replicates", "'arm'.*another level"),
        (FRAME.assign(dose=RNG.uniform(1, 7, 1000)), "replicates", "'dose'.*does not agree"),
        (np.c_[Y, RNG.integers(1e5, 1e6, 1000)], "replicates", "Column 1.*another level"),
        (np.c_[TABLE[:25] + 100, RNG.permutation(25)], "replicates", "Column 3.*counts the rows"),
        (np.c_[TABLE[:40], RNG.integers(1e3, 1e5, 40)], "replicates", "Column 3.*another level"),
        (np.c_[20 * Y - 80, RNG.integers(0, 2, 1000)], "replicates", "Column 1.*another"),
        (FRAME.assign(visit=1), "replicates", "'visit'.*constant"),
        (TABLE.T, "replicates", "transposed.*table.T"),
        (Y[:200] + RNG.normal(size=(6, 200)), "replicates", "transposed.*table.T"),
    ],
)
def test_a_slip_is_named(z, noise, message, by_moments):
    heard = said(z, noise, by_moments=by_moments)
    assert message in heard or re.search(message, heard)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("n", [200, 3000])
def test_sound_calls_are_quiet(n, seed):
    rng = np.random.default_rng(seed)
    y, offsets = rng.gamma(4, 1, n), rng.uniform(0, 5, n)
    table = y[:, None] + rng.normal(0, 1.5, (n, 3))
    recipe = (table[:, 0] - table[:, 1]) / 2**0.5
    for z, noise in [
        (table[:, 0], recipe),
        (table[:, 1], recipe),
        (table[:, 0] - 4, recipe),
        (y + rng.exponential(1, n), pd.Series(rng.exponential(1, n), name="blank")),
        (y + offsets + rng.normal(size=n), stats.norm(offsets)),
        (table + np.array([0, 9, -3]), "replicates"),
        (pd.DataFrame(table.round(), columns=["sample 1", "sample 2", "sample 3"]), "replicates"),
        (y[:20, None] + rng.normal(size=(20, 50)), "replicates"),
    ]:
        assert said(z, noise) == ""


@pytest.mark.parametrize("bad", [0, -1, np.inf])
@pytest.mark.parametrize("law", [lambda sd: stats.norm(0, sd), lambda sd: stats.Normal(sigma=sd)])
def test_a_bad_error_size_is_placed(law, bad):
    sd = np.where(np.arange(1000) == 137, bad, 1.0)
    assert "position 137" in said(Z, law(sd))
    assert "row 139 of column 'se'" in said(Z, law(pd.Series(sd, range(2, 1002), name="se")))


@pytest.mark.parametrize("law", [statistics.NormalDist(0, 1), stats.Normal])
def test_things_that_only_look_like_laws_are_refused(law):
    with pytest.raises(ValueError, match="The noise law"):
        npfd.deconvolve(Z, law)


@pytest.mark.parametrize(
    ("newer", "older"),
    [
        (stats.Normal() * SE, stats.norm(0, SE)),
        (stats.Normal(sigma=SE), stats.norm(0, SE)),
        (stats.Uniform(a=-SE, b=SE), stats.uniform(-SE, 2 * SE)),
        (stats.make_distribution(stats.laplace)() * 0.5, stats.laplace(0, 0.5)),
    ],
)
def test_both_generations_of_laws_are_alike(newer, older):
    t, (new, old) = np.linspace(0, 3, 31), (pose(Z, law).noise for law in (newer, older))
    np.testing.assert_allclose(new.cf(t), old.cf(t), atol=1e-6)
    assert (new.shape.points is None) == (old.shape.points is None)


@pytest.mark.parametrize(
    "law",
    [
        lambda sd: stats.norm(0, sd),
        lambda sd: stats.norm(scale=sd),
        lambda sd: stats.Normal(sigma=sd),
    ],
)
def test_masked_error_sizes_are_missing(law):
    masked = np.ma.masked_equal(np.where(np.arange(1000) < 20, 9.99, SE), 9.99)
    assert "20 missing" in said(Z, law(masked))
    fit = npfd.deconvolve(Z, law(masked), nan_policy="omit")
    np.testing.assert_allclose(fit.pdf(GRID), npfd.deconvolve(Z[20:], law(SE[20:])).pdf(GRID))


def test_masks_hold_in_lists_and_in_the_steps():
    masked = np.ma.masked_equal([*Z, -999], -999)
    assert "1 missing" in said(list(masked), stats.norm())
    rows = list(np.ma.masked_greater(np.r_[TABLE, [[1, 2, 999]]], 900))
    assert pose(rows, "replicates").noise.counts[-1] == 2
    np.testing.assert_allclose(empirical_cf(masked, GRID), empirical_cf(Z, GRID))
    np.testing.assert_allclose(spline_density(masked)(GRID), spline_density(Z)(GRID))


def test_logarithms_are_advised_only_for_positive_replicates():
    wild = np.r_[TABLE + 10, [[900, 950, 990]]]
    assert "log scale" in said(wild, "replicates")
    for z, noise in (wild - 12, "replicates"), (wild[:, 0], 5 + RNG.normal(size=500)):
        assert "extreme values" in said(z, noise)
        assert "log" not in said(z, noise)


@pytest.mark.parametrize("design", ["sample", "law", "unequal", "replicates"])
def test_a_variance_that_the_data_cannot_tell_from_zero(design):
    heard = []
    for rng in np.random.default_rng(0).spawn(20):
        sd = 20 * np.linspace(0.8, 1.2, 1000) if design == "unequal" else 20
        table = (Y + rng.normal(0, sd, (2, 1000))).T
        noise = {"sample": rng.normal(0, 20, 900), "replicates": design}.get(design)
        z = table if design == "replicates" else table[:, 0]
        heard.append(said(z, stats.norm(0, sd) if noise is None else noise, by_moments=False))
    assert sum("cannot tell the variance of Y from zero" in text for text in heard) >= 17
