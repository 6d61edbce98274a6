import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import special, stats

import npfd_lite as npfd

L, GAMMA, NORMAL = npfd.deconvolve_likelihood, stats.gamma(4), stats.norm(0, 0.8)
each_noise = pytest.mark.parametrize("kind", ["law", "sample", "unequal", "replicates", "fit"])


def measured(y, kind, rng):
    if kind == "replicates":
        return y[:, None] + rng.normal(size=(y.size, 2)), kind
    sd = rng.choice([0.5, 1], y.size) if kind == "unequal" else 0.8
    noise = rng.normal(0, sd, 4000) if kind in ("sample", "fit") else stats.norm(0, sd)
    return rng.normal(y, sd), L(noise, stats.norm(0, 0.01)) if kind == "fit" else noise


def survey(kind, size=8000):
    """High values are up to nine times as likely to be sampled."""
    rng = np.random.default_rng(0)
    population = GAMMA.rvs(size, random_state=rng)
    chance = 0.1 + 0.8 * special.expit(population - 5)
    chosen = rng.random(size) < chance
    return *measured(population[chosen], kind, rng), 1 / chance[chosen]


def bars(fit):
    ax = fit.plot(Figure().subplots())
    heights, edges, _ = ax.patches[0].get_data()
    return heights * np.diff(edges), edges, [text.get_text() for text in ax.get_legend().texts]


@each_noise
def test_weights_undo_an_informative_design_and_everything_honours_them(kind):
    z, noise, w = survey(kind)
    fit = L(z, noise, weights=w)
    assert (fit.mean(), fit.std()) == pytest.approx((4, 2), abs=0.13)  # three standard errors
    assert L(z, noise).mean() > 5
    assert fit.check().ok
    assert not fit.check().caveats
    assert f"worth {w.sum() ** 2 / (w @ w):,.0f} of equal weight" in repr(fit)
    masses, edges, labels = bars(fit)
    assert masses @ (edges[:-1] + edges[1:]) / 2 == pytest.approx(4, abs=0.15)
    assert "weighted" in labels[0]


def test_limits_for_a_weighted_mean_are_those_of_survey_sampling():
    z, noise, w = survey("law")
    error = np.sqrt(np.sum((w * (z - np.average(z, weights=w))) ** 2)) / w.sum()
    band = npfd.limits(lambda f: f.mean(), L(z, noise, weights=w), rng=0, resamples=1000)
    assert np.ptp(band) / 2 == pytest.approx(1.96 * error, rel=0.1)


def test_the_weighted_check_follows_its_formula():
    z, noise, w = survey("law", size=1000)
    fit, shares = L(z, noise, weights=w), w / w.sum()
    t, y = fit._gaps.t[:, None], np.linspace(-10, 30, 4001)
    waves = np.exp(1j * t * z)
    phi_z, phi_y = waves @ shares, np.trapezoid(np.exp(1j * t * y) * fit.pdf(y), y)
    error = np.sqrt(np.abs(waves - phi_z[:, None]) ** 2 @ shares**2)
    gaps = np.abs(phi_z - phi_y * np.exp(-((0.8 * t[:, 0]) ** 2) / 2)) / error
    assert fit.check().statistic == pytest.approx(gaps.max(), rel=0.01)


@pytest.mark.parametrize("kind", ["unequal", "replicates"])
def test_the_scale_of_weights_is_nothing_and_a_weight_of_0_leaves_a_row_out(kind):
    z, noise, _ = survey(kind, size=1000)
    kept, q = np.arange(len(z)) % 4 > 0, [0.1, 0.5, 0.9]
    z[0] += 30
    fit = L(z, noise, weights=1e7 * kept)
    without = L(z[kept], noise if kind == "replicates" else stats.norm(0, noise.std()[kept]))
    assert fit.ppf(q) == pytest.approx(without.ppf(q), abs=1e-6)
    assert fit.check().statistic == pytest.approx(without.check().statistic, abs=1e-3)
    means = fit.posterior().mean()
    assert means[kept] == pytest.approx(without.posterior().mean(), abs=0.02)
    assert np.isfinite(means).all()
    assert f"{np.sum(~kept)} more have the weight 0" in repr(fit)


@each_noise
@pytest.mark.parametrize("side", ["left", "right"])
def test_censored_readings_count_and_everything_honours_them(kind, side):
    rng = np.random.default_rng(0)
    y = GAMMA.rvs(3000, random_state=rng)
    z, noise = measured(y, kind, rng)
    limit, q = (2.75, [0.4, 0.7, 0.9]) if side == "left" else (4.85, [0.1, 0.4, 0.6])
    mask = z < limit if side == "left" else z > limit
    fit = L(np.where(mask, limit, z), noise, **{f"{side}_censored": mask})
    assert fit.ppf(q) == pytest.approx(GAMMA.ppf(q), rel=0.06)
    assert fit.check().ok
    assert not fit.check().caveats
    # Posteriors average to their prior. Those that took a limit for a reading would not.
    assert fit.posterior().mean().mean() == pytest.approx(fit.mean(), abs=0.02)
    word = "below" if side == "left" else "above"
    assert f"{mask.mean():.0%} {word} a limit" in repr(fit)
    masses, _, labels = bars(fit)
    assert masses.sum() == pytest.approx(1 - mask.mean(), abs=0.005)
    assert f"{mask.mean():.0%} censored {word}" in labels[1]


def test_the_check_still_finds_a_wrong_noise_among_censored_readings():
    rng = np.random.default_rng(0)
    z = rng.choice([0, 3, 6], 3000) + rng.normal(0, 0.4, 3000)
    with pytest.warns(npfd.DeconvolutionWarning, match="does not explain z"):
        L(np.maximum(z, 1), stats.norm(0, 1.2), left_censored=z < 1)


def test_heavy_censoring_is_not_mistaken_for_swapped_arguments():
    z, noise = measured(np.random.default_rng(0).normal(size=4000), "law", np.random.default_rng(1))
    held = np.maximum(z, 0.5)
    assert held.std() < noise.std()
    assert L(held, noise, left_censored=z < 0.5).sf(1) == pytest.approx(0.159, abs=0.03)


def test_a_limit_does_not_hide_the_offset_between_columns():
    z, _ = measured(GAMMA.rvs(6000, random_state=0), "replicates", np.random.default_rng(1))
    z += [0.5, -0.5]
    fit = L(np.maximum(z, 3), "replicates", left_censored=z < 3)
    assert fit._given.noise.offsets == pytest.approx([0.5, -0.5], abs=0.04)
    assert fit.noise.std() == pytest.approx(1, abs=0.04)


Z = pd.Series(GAMMA.rvs(40, random_state=0), index=range(100, 140), name="z")
ONES, NONE = pd.Series(1.0, Z.index), pd.Series(False, Z.index)
AT_107 = Z.index == 107


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": ONES.mask(AT_107, -2)}, "first is -2, in row 107"),
        ({"weights": ONES.mask(AT_107)}, "first is nan, in row 107"),
        ({"weights": np.where(AT_107, np.inf, 1)}, "first is inf, in row 107"),
        ({"weights": ONES.astype(object).mask(AT_107, "n/a")}, "'n/a' in row 107"),
        ({"weights": ONES.mask(AT_107, 1e4)}, "worth 1 equal rows.*row 107"),
        ({"weights": 0 * ONES}, "Every weight is 0"),
        ({"weights": ONES[1:]}, "each of the 40 rows"),
        ({"weights": 2}, "each of the 40 rows"),
        ({"weights": ONES[::-1]}, "z has row 100 and weights has row 139"),
        ({"left_censored": np.where(AT_107, 0.5, 0)}, "is 0.5 in row 107"),
        ({"left_censored": np.where(AT_107, np.nan, 0)}, "is nan in row 107"),
        ({"left_censored": NONE.astype(object).mask(AT_107, "<")}, "'<' in row 107"),
        ({"left_censored": [3, 7]}, "one True or False for each reading"),
        ({"right_censored": 2.5}, "one True or False for each reading"),
        ({"right_censored": NONE[::-1]}, "not those of z"),
        ({"left_censored": AT_107, "right_censored": AT_107}, "both true in row 107"),
        ({"left_censored": ~AT_107}, "Only 1 row"),
    ],
)
def test_bad_weights_and_masks_are_refused_by_row(options, message):
    with pytest.raises(ValueError, match=message):
        L(Z, NORMAL, **options)


def test_a_censored_reading_must_hold_its_limit_even_where_missing_values_are_omitted():
    with pytest.raises(ValueError, match=r"true in row 107.*Put the limit in z"):
        L(Z.mask(AT_107), NORMAL, left_censored=AT_107, nan_policy="omit")
    table = pd.DataFrame({"a": Z, "b": (Z + np.sin(Z.index)).mask(AT_107)})
    with pytest.raises(ValueError, match="row 107 of column 'b'"):
        L(table, "replicates", left_censored=table.isna())
    with pytest.raises(ValueError, match=r"shape of z, which is \(40, 2\)"):
        L(table, "replicates", left_censored=NONE)


def test_an_omitted_row_takes_its_weight_and_its_mask_with_it():
    w, z = np.linspace(1, 2, 40), np.maximum(Z, 2.5)
    options = {"weights": np.where(AT_107, np.nan, w), "left_censored": (Z < 2.5) & ~AT_107}
    fit = L(z.mask(AT_107), NORMAL, nan_policy="omit", **options)
    without = L(z[~AT_107], NORMAL, **{name: each[~AT_107] for name, each in options.items()})
    assert fit.mean() == pytest.approx(without.mean())
    assert np.flatnonzero(np.isnan(fit.posterior().mean())).tolist() == [7]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_limit_that_swallows_a_rounded_value_reaches_to_the_edge_of_its_interval(sign):
    z = np.round(np.random.default_rng(0).normal(4, np.hypot(1.5, 0.3), 20_000))
    side = "left_censored" if sign > 0 else "right_censored"
    fit = L(sign * np.maximum(z, 3), stats.norm(0, 0.3), **{side: z <= 3})
    assert fit.check().ok
    assert fit.pdf(sign * np.array([3.5, 4, 5])) == pytest.approx(
        stats.norm.pdf([3.5, 4, 5], 4, 1.5), rel=0.06
    )
    new = fit.posterior(sign * 3, **{side: True}).mean()
    assert new == pytest.approx(fit.posterior().mean()[z.argmin()])


def test_one_odd_limit_does_not_hide_the_offset_between_columns():
    z, _ = measured(GAMMA.rvs(1000, random_state=0), "replicates", np.random.default_rng(1))
    z, mask = z + np.array([1, -1]), np.zeros(z.shape, bool)
    z[0, 0], mask[0, 0] = 25, True
    assert L(z, "replicates", left_censored=mask).noise.std() == pytest.approx(1, abs=0.07)
