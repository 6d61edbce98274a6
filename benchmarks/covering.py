"""How often the likelihood's 95% limits cover the truth, on simulated data.

Run ``python benchmarks/covering.py``, or add the names of some parts: small, large, weights,
censored, difference. All of it takes about 35 minutes on two cores.
"""

import warnings
from functools import partial
from typing import Any

import numpy as np
from _cells import SEED
from _measure import in_parallel, report, run_parts
from _release import release
from scipy import special, stats

import npfd_lite as npfd
from npfd_lite.study import mixture

warnings.simplefilter("ignore")
NEW, OLD = npfd.deconvolve_likelihood, release("7fe0627").deconvolve_likelihood
LEVELS = np.array([0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99])
TARGETS = {
    "skewed": (stats.gamma(2), None),
    "bounded": (stats.expon(0, 1.4), (0, None)),
    "heavy tails": (stats.t(3), None),
    "2 peaks": (mixture(stats.norm(-2, 0.8), stats.norm(2, 0.8)), None),
}
NOISES = ["law", "sample", "unequal", "replicates"]
GAMMA = stats.gamma(4)
OLD_RUNS = 12  # are enough to compare widths


def percentiles(law: Any) -> Any:
    y = np.linspace(-12, 12, 24_001)
    return np.interp(LEVELS, law.cdf(y), y)


def measured(y: Any, noise: str, rng: np.random.Generator) -> tuple[Any, Any]:
    """The noise in z has an s.d. of about 0.8, whichever its kind."""
    if noise == "replicates":
        return y[:, None] + rng.normal(size=(y.size, 2)), "replicates"
    sd = rng.uniform(0.5, 1.1, y.size) if noise == "unequal" else 0.8
    known = rng.normal(0, sd, y.size) if noise == "sample" else stats.norm(0, sd)
    return rng.normal(y, sd), known


def covers(band: Any, truth: Any) -> Any:
    return (band.lower <= truth) & (truth <= band.upper)


def one_run(target: str, noise: str, n: int, seed: int) -> Any:
    """Rows: shares covered, quantiles covered, the shares' width, and the old width."""
    (law, support), rng = TARGETS[target], np.random.default_rng([SEED, n, seed])
    data, y = measured(law.rvs(n, random_state=rng), noise, rng), percentiles(law)
    band = npfd.limits(lambda f: [f.cdf(y), f.ppf(LEVELS)], NEW(*data, support=support), rng=rng)
    old_width = np.full(LEVELS.size, np.nan)
    if n <= 1000 and seed < OLD_RUNS:
        old_width = np.ptp(OLD(*data, support=support).band(y, of="cdf", rng=rng), axis=0)
    return np.vstack([covers(band, [LEVELS, y]), np.ptp(band, axis=0)[0], old_width])


def percentile_limits(n: int, runs: dict[str, int]) -> list[bool]:
    print(f"n = {n:,}. Coverage (%) of the shares at {LEVELS}; of quantiles; width / the old")
    results, widths = {}, []
    for noise in NOISES:
        for target in TARGETS:
            each = np.array(in_parallel(partial(one_run, target, noise, n), runs[noise]))
            results[target, noise] = each
            shares, quantiles = 100 * each[:, :2].mean(axis=0)
            widths.append(each[:OLD_RUNS, 2].sum() / each[:OLD_RUNS, 3].sum())
            points = " ".join(f"{share:3.0f}" for share in shares)
            name = f"{target}, {noise} ({runs[noise]} runs)"
            print(f"{name:<36}{points} |{quantiles.mean():4.0f} | {widths[-1]:.2f}", flush=True)
    # One cell has too few runs to judge a single point, so the kinds of noise are pooled for that.
    by_target = np.array(
        [np.vstack([results[target, noise] for noise in NOISES]).mean(0) for target in TARGETS]
    )
    met = []
    for row, name in enumerate(["shares", "quantiles"]):
        met += [
            report(f"{name}: missed on average", 1 - by_target[:, row].mean(), 0.07),
            report(f"{name}: missed at a target's worst point", 1 - by_target[:, row].min(), 0.15),
        ]
    return met + ([report("width / the old, at most", max(widths), 1.7)] if n <= 1000 else [])


def small() -> list[bool]:
    runs = dict.fromkeys(NOISES, 60)
    return percentile_limits(200, runs) + percentile_limits(1000, runs)


def large() -> list[bool]:
    runs = {"law": 40, "sample": 16, "unequal": 16, "replicates": 8}
    return percentile_limits(200_000, runs)


def summary(fit: npfd.Fit) -> Any:
    return [fit.mean(), fit.std(), *fit.ppf([0.1, 0.5, 0.9])]


def summary_limits(name: str, run: Any) -> list[bool]:
    print(f"{name}: coverage of the mean, the s.d., and the 10th, 50th and 90th percentiles")
    results = np.array([np.mean(in_parallel(partial(run, noise), 60), 0) for noise in NOISES])
    for noise, covered in zip(NOISES, results, strict=True):
        print(f"{noise:<12}", covered.round(2))
    return [report(f"{name}: missed, for the worst figure", 1 - results.mean(axis=0).min(), 0.1)]


def weighted_run(noise: str, seed: int) -> Any:
    """High values are up to nine times as likely to be sampled."""
    rng = np.random.default_rng([SEED, seed])
    population = GAMMA.rvs(2500, random_state=rng)
    chance = 0.1 + 0.8 * special.expit(population - 5)
    chosen = rng.random(population.size) < chance
    fit = NEW(*measured(population[chosen], noise, rng), weights=1 / chance[chosen])
    return covers(npfd.limits(summary, fit, rng=rng), summary(GAMMA))


def censored_run(noise: str, seed: int) -> Any:
    """The lowest 30% of readings, or in every second run the highest."""
    rng = np.random.default_rng([SEED, seed])
    z, known = measured(GAMMA.rvs(1000, random_state=rng), noise, rng)
    if seed % 2:
        fit = NEW(np.minimum(z, 4.85), known, right_censored=z > 4.85)
    else:
        fit = NEW(np.maximum(z, 2.75), known, left_censored=z < 2.75)
    return covers(npfd.limits(summary, fit, rng=rng), summary(GAMMA))


def weights() -> list[bool]:
    return summary_limits("informative weights", weighted_run)


def censored() -> list[bool]:
    return summary_limits("30% censored", censored_run)


def differences(a: Any, b: Any) -> Any:
    return np.array([b.mean() - a.mean(), b.median() - a.median()])


def difference_run(blanks: int, seed: int) -> Any:
    rng, laws = np.random.default_rng([SEED, seed]), (GAMMA, stats.gamma(5))
    background = rng.normal(2, 1, blanks)
    a, b = (NEW(law.rvs(800, rng) + rng.normal(2, 1, 800), background) for law in laws)
    band = npfd.limits(differences, a, b, rng=rng)
    return [covers(band, differences(*laws)), np.ptp(band, axis=0), differences(a, b)]


def difference() -> list[bool]:
    met = []
    for blanks in 60, 800:
        covered, width, estimate = np.stack(in_parallel(partial(difference_run, blanks), 150), 1)
        true_width = 2 * 1.96 * estimate.std(axis=0)
        for index, name in enumerate(["means", "medians"]):
            name = f"difference of {name}, {blanks} blanks"
            met += [
                report(f"{name}: missed", 1 - covered[:, index].mean(), 0.1),
                report(f"{name}: width / true", width[:, index].mean() / true_width[index], 1.3),
            ]
    return met


if __name__ == "__main__":
    run_parts(small, large, weights, censored, difference)
