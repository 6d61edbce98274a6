"""Measure the fit check, the band and the likelihood against their targets.

Run ``python benchmarks/beyond.py``, or add the names of some parts: speed, check, paper, unequal,
others, band.
"""

import warnings
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from _cells import NORMAL, SEED, SKEWED, THREE_PEAKS, TWO_PEAKS, designs, draws
from _measure import best_times, report, run_parts
from scipy import stats

import npfd_lite as npfd
from npfd_lite import study
from npfd_lite.study import Scenario, mixture


def ratios(cells: Iterable[Scenario], against: str, runs: int) -> Any:
    """Print both median errors for each cell, and return the likelihood's over the other's."""
    methods = {"likelihood": npfd.deconvolve_likelihood, "other": against}
    summary = study.summarise(study.run(list(cells), methods, runs=runs, rng=SEED, progress=False))
    ours, theirs = summary.xs("likelihood", level=1), summary.xs("other", level=1)
    table = ours[["median", "failed", "warned"]].assign(
        **{against: theirs["median"], "ratio": ours["median"] / theirs["median"]}
    )
    print(table.to_string(float_format="{:.3f}".format))
    return table["ratio"]


def speed() -> list[bool]:
    z, x = SKEWED.draw(SEED)
    y, fit = np.linspace(-2, 14, 512), npfd.deconvolve(z, x)
    large = [Scenario("large", SKEWED.target, SKEWED.noise, n).draw(SEED) for n in (10**5, 10**6)]
    tasks = [partial(npfd.deconvolve_likelihood, *data) for data in [(z, x), *large]]
    ours, tenth, million, kde = best_times([*tasks, lambda: stats.gaussian_kde(z)(y)], 10)
    print(f"likelihood, ms: {1e3 * ours:.0f} at 500, {1e3 * tenth:.0f} at 1e5, ", end="")
    print(f"{1e3 * million:.0f} at 1e6")
    quick = npfd.deconvolve(z, x, transform="empirical")
    times = best_times([fit.check, lambda: quick.band(y), lambda: fit.band(y)], 3)
    print("seconds: check {:.4f}, empirical band {:.2f}, spline band {:.2f}".format(*times))
    return [
        report("likelihood at n = 500 / gaussian_kde", ours / kde, 25),
        report("likelihood at n = 1e6 / at n = 1e5", million / tenth, 10),
    ]


def check() -> list[bool]:
    met = []
    for name, target in {"normal": NORMAL, "2 peaks": TWO_PEAKS, "3 peaks": THREE_PEAKS}.items():
        for cell in designs(name, target):
            passed = np.mean([cell.npfd(*data).check().ok for data in draws(cell, 200)])
            verdict, share = ("flagged", 1 - passed) if target is NORMAL else ("passed", passed)
            met.append(report(f"NPFD, {cell.name}: share {verdict}", float(share), 0.05))
    return met


def paper() -> list[bool]:
    ratio = ratios(study.paper_scenarios().values(), "NPFD", 100)
    return [
        report("geometric mean of the 34 ratios", stats.gmean(ratio), 0.68),
        report("largest of the 34 ratios", ratio.max(), 1.25),
    ]


def unequal() -> list[bool]:
    ratio = ratios(study.unequal_scenarios().values(), "rival", 50)
    return [report("largest ratio to WEPF", ratio.max(), 1)]


def others() -> list[bool]:
    """Targets and noise laws that are not in the paper, against NPFD's defaults."""
    spike = mixture(stats.norm(0, 0.2), stats.norm(3))
    cells = [
        Scenario("t(3), logistic noise", stats.t(3), stats.logistic(0, 0.5), 1000),
        Scenario("lognormal, uniform noise", stats.lognorm(0.7), stats.uniform(-1, 2), 500, "law"),
        Scenario("uniform, t(5) noise", stats.uniform(0, 4), stats.t(5, scale=0.4), 1000, "law"),
        Scenario(
            "exponential, replicates", stats.expon(), stats.laplace(0, 0.5), 500, "replicates"
        ),
        Scenario("spike, Gumbel noise", spike, stats.gumbel_r(0, 0.3), 1000),
        Scenario("beta, 10 noise values", stats.beta(2, 5), stats.norm(0, 0.1), 500, n_noise=10),
        Scenario("logistic, n = 20", stats.logistic(), NORMAL, 20),
        Scenario("normal, large noise", NORMAL, stats.norm(0, 2), 2000, "law"),
    ]
    ratios(cells, "NPFD", 50)
    ratio = ratios(designs("2 peaks", TWO_PEAKS) + designs("3 peaks", THREE_PEAKS), "NPFD", 30)
    return [report("largest ratio with peaks, NPFD's defaults", ratio.max(), 0.15)]


def band() -> list[bool]:
    """Coverage of a 95% band, averaged over nine points from the 5th to the 95th percentile."""
    settings = {"transform": "empirical"}
    for cell in (
        Scenario("gamma, sample", SKEWED.target, SKEWED.noise, 500, settings=settings),
        Scenario("normal, replicates", NORMAL, NORMAL, 500, "replicates"),
    ):
        y = cell.target.ppf(np.linspace(0.05, 0.95, 9))
        fits = [cell.npfd(*data) for data in draws(cell, 1000)]
        lower, upper = np.stack([fit.band(y, rng=i) for i, fit in enumerate(fits[:80])], axis=1)
        mean = np.mean([fit.pdf(y) for fit in fits], axis=0)
        for name, curve in {"the estimator's mean": mean, "the truth": cell.pdf(y)}.items():
            covered = np.mean((lower <= curve) & (curve <= upper), axis=0)
            print(f"{cell.name}: covers {name} {covered.mean():.2f}, at worst {covered.min():.2f}")
    return []


if __name__ == "__main__":
    warnings.simplefilter("ignore", npfd.DeconvolutionWarning)
    run_parts(speed, check, paper, unequal, others, band)
