"""Hold the likelihood to its targets, against release 0.2.0 on the same simulated draws.

Run ``python benchmarks/likelihood.py``, or add the names of some parts: replicates, hidden_day,
cost. The limits are measured by ``covering.py``.
"""

import warnings
from functools import partial
from typing import Any

import numpy as np
from _cells import NORMAL, SEED
from _measure import best_times, in_parallel, peak_memory, report, run_parts
from _release import release
from scipy import stats

import npfd_lite as npfd
from npfd_lite.study import mixture

warnings.simplefilter("ignore")
NEW, OLD = npfd.deconvolve_likelihood, release("7fe0627").deconvolve_likelihood
DAYS = np.log(npfd.datasets.diet()[["kcal_day1", "kcal_day2"]]).to_numpy()

TARGETS = {
    "normal": NORMAL,
    "skewed": stats.gamma(4, scale=0.5),
    "2 peaks": mixture(stats.norm(-1.2, 0.6), stats.norm(1.2, 0.6)),
}
ERRORS = {
    "left-skewed": stats.pearson3(-(2**0.5), scale=0.9 * 2**0.5),  # a Gamma(2), turned round
    "exponential": stats.expon(-1),
    "t(3)": stats.t(3),
    "normal": NORMAL,
}
Y, STEP = np.linspace(-6, 9, 1501, retstep=True)


def errors_of_both(target: str, error: str, n: int, k: int, seed: int) -> list[list[float]]:
    """For the new fit and the old: the density's squared error, and the individuals'."""
    rng, law = np.random.default_rng([SEED, seed]), TARGETS[target]
    y = law.rvs(n, random_state=rng)
    table = y[:, None] + ERRORS[error].rvs((n, k), random_state=rng)
    return [
        [np.sum((fit.pdf(Y) - law.pdf(Y)) ** 2) * STEP, np.mean((fit.posterior().mean() - y) ** 2)]
        for fit in (NEW(table, "replicates"), OLD(table, "replicates"))
    ]


def replicates() -> list[bool]:
    """Ratios of median errors. A limit of None is a figure to know, with no target."""
    cells: list[tuple[str, str, int, int, int, float | None, float | None]] = [
        ("normal", "left-skewed", 2000, 2, 40, 0.5, 0.8),
        ("2 peaks", "exponential", 2000, 2, 40, 0.5, 0.8),
        ("skewed", "exponential", 2000, 2, 40, 0.5, 0.8),
        ("skewed", "exponential", 500, 3, 40, 0.5, 0.8),
        ("skewed", "t(3)", 2000, 4, 20, None, 0.8),
        ("skewed", "t(3)", 2000, 2, 40, None, 0.8),
        ("skewed", "normal", 2000, 2, 100, 1.15, 1.15),
        ("normal", "normal", 500, 2, 100, 1.15, 1.15),
        ("2 peaks", "normal", 500, 3, 60, 1.15, 1.15),
        ("2 peaks", "normal", 30, 2, 100, 1.15, 1.15),
    ]
    met = []
    for target, error, n, k, runs, *limits in cells:
        new, old = np.median(in_parallel(partial(errors_of_both, target, error, n, k), runs), 0)
        for name, ratio, limit in zip(["density", "individuals"], new / old, limits, strict=True):
            met.append(report(f"{target}, {error} errors, {n} × {k}: {name}", ratio, limit))
    return met


def hidden_day() -> list[bool]:
    """Predict day 2 from day 1 for half the people, as chapter 17 does, and then for the others."""
    days, met = DAYS - DAYS.mean(axis=0) + DAYS.mean(), []
    for half in 0, 1:
        shown = days.copy()
        shown[half::2, 1] = np.nan
        first, hidden = days[half::2].T
        line = np.polyval(np.polyfit(*days[1 - half :: 2].T, 1), first)
        new, old = (
            method(shown, "replicates").posterior().mean()[half::2] for method in (NEW, OLD)
        )
        losses = (np.array([new, old, line]) - hidden) ** 2 / np.mean((first - hidden) ** 2)
        means, error = losses.mean(axis=1), stats.sem(losses[0] - losses[2])
        print("new {:.4f}, old {:.4f}, line {:.4f};".format(*means), f"new − line ± {error:.4f}")
        met.append(report(f"half {half}: squared error / the line's", means[0] / means[2], 1))
    return met


def cost() -> list[bool]:
    rng, met = np.random.default_rng(SEED), []

    def against_the_old(name: str, z: Any, noise: Any, limit: float) -> None:
        new, old = best_times([partial(NEW, z, noise), partial(OLD, z, noise)], 7)
        met.append(report(f"{name} ({1000 * new:.0f} ms): time / the old", new / old, limit))

    for n in 500, 100_000, 1_000_000:
        y, sds = rng.gamma(4, size=n), rng.uniform(0.3, 1.2, n)
        z = y + rng.normal(size=n)
        against_the_old(f"a law, n = {n:,}", z, NORMAL, 1.5)
        against_the_old(f"a sample, n = {n:,}", z, rng.normal(size=n), 1.5)
        against_the_old(f"unequal errors, n = {n:,}", rng.normal(y, sds), stats.norm(0, sds), 1.5)
    against_the_old("the diet", DAYS, "replicates", 10)

    def table(n: int, k: int) -> Any:
        return rng.gamma(4, size=(n, 1)) + rng.normal(0, 4 if k > 4 else 1, (n, k))

    full = table(5000, 50)
    ragged = np.where(np.arange(50) < rng.integers(1, 51, (5000, 1)), full, np.nan)
    tables = {
        "5,000 × 50": full,
        "the same, ragged": ragged,
        "500 × 50": table(500, 50),
        "200,000 × 2": table(200_000, 2),
        "20,000 × 2": table(20_000, 2),
        "100,000 × 4": table(100_000, 4),
    }
    tasks = {name: partial(NEW, each, "replicates") for name, each in tables.items()}
    time = dict(zip(tasks, best_times(list(tasks.values()), 2), strict=True))
    print(*(f"{name}: {seconds:.1f} s" for name, seconds in time.items()), sep="; ")
    met += [
        report("ragged / full", time["the same, ragged"] / time["5,000 × 50"], 2),
        report("ten times the subjects, 50 columns", time["5,000 × 50"] / time["500 × 50"], 11),
        report("ten times the subjects, 2 columns", time["200,000 × 2"] / time["20,000 × 2"], 11),
    ]
    for name in "5,000 × 50", "the same, ragged", "200,000 × 2", "100,000 × 4":
        ratio = peak_memory(tasks[name]) / tables[name].nbytes
        met.append(report(f"{name}: peak memory / the table's", ratio, 15))
    return met


if __name__ == "__main__":
    run_parts(replicates, hidden_day, cost)
