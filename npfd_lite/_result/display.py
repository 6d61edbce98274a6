"""A fit as it is printed, and as it is drawn."""

import math
from typing import Any

import numpy as np

from npfd_lite._base.colours import COLOURS, new_axes
from npfd_lite._base.types import Floats
from npfd_lite._problem.problem import Problem
from npfd_lite._problem.readings import Kind

_DRAWN_QUANTILES = [0.0005, 0.9995]
_ROLES = ["estimate", "rival", "other", "x"]  # the colours of successive fits on one plot
_SIDES = {Kind.BELOW: "below", Kind.ABOVE: "above"}


def grid(fit: Any, points: int) -> Floats:
    """Evenly spaced values that hold nearly all the mass."""
    low, high = fit.ppf(_DRAWN_QUANTILES)
    return np.linspace(low - (high - low) / 10, high + (high - low) / 10, points)


def summary(fit: Any) -> str:
    problem, noise = fit._problem, fit._problem.noise
    settings = [f"{fit.transform} transform"] if fit.transform else []
    for name in ("power", "cutoff", "bandwidth"):
        if (value := getattr(fit, name)) is not None:
            settings.append(f"{name} {value:.4g}")
    low, median, high = fit.ppf([0.05, 0.5, 0.95])
    g = f".{4 + int(math.log10(abs(median) / (high - low or 1) + 1))}g"
    lines = [
        f"{fit.method} estimate from {problem.z.size:,} observations, with {noise.kind}",
        ", ".join(settings),
        fit._note,
        _about_the_weights(fit._given),
        _about_the_censoring(fit._given.counted),
        f"Y has mean {fit.mean():{g}} and s.d. {fit.std():.4g}; its median is {median:{g}}, "
        f"and 90% lies between {low:{g}} and {high:{g}}",
        f"The noise's variance is {noise.variance / problem.spread**2:.0%} of that of z"
        + (f"; its mean, {noise.mean:{g}}, was taken off" if problem.is_shifted else ""),
        repr(fit.noise) if fit.noise else "",
        repr(fit.check()),
    ]
    return "\n  ".join(filter(None, lines))


def plot(fit: Any, given: Problem, ax: Any, label: str | None, color: Any) -> Any:
    ax = ax or new_axes()
    _draw_the_data(ax, given)
    name = f"Y, by {fit.method}"
    earlier = [line for line in ax.lines if line.get_gid() == "fit"]
    if any(line.get_label() == name for line in earlier):
        name += f" ({len(earlier) + 1})"
    y, color = grid(fit, 512), COLOURS[_ROLES[len(earlier) % 4]] if color is None else color
    ax.plot(y, fit.pdf(y), color=color, label=name if label is None else label, gid="fit")
    ax.set(xlabel="value", ylabel="density")
    ax.legend()
    return ax


def _draw_the_data(ax: Any, given: Problem) -> None:
    """A histogram of z. With censoring, of the single readings that were measured."""
    values = given.z[:, None] if given.censoring is None else given.measured
    each = np.ones(given.z.size) if given.weights is None else given.weights
    if values.shape[1] > 1:  # a subject's weight is shared among its readings
        each = each / np.count_nonzero(~np.isnan(given.table), axis=1)
    shares = np.broadcast_to(each[:, None] / given.size, values.shape)
    seen = ~np.isnan(values)
    z = values[seen] + given.mean
    span = tuple(np.quantile(z, _DRAWN_QUANTILES))
    masses, edges = np.histogram(z, 40, range=span, weights=shares[seen])
    heights = masses / np.diff(edges)
    for drawn in (patch.get_data() for patch in ax.patches if patch.get_gid() == "z"):
        if np.array_equal(drawn.edges, edges) and np.array_equal(drawn.values, heights):
            return
    text = "observed z" if given.weights is None else "observed z, weighted"
    text += ", less the noise's mean" if given.is_shifted else ""
    ax.stairs(heights, edges, fill=True, alpha=0.3, color=COLOURS["z"], label=text, gid="z")
    for kind, share in _censored_shares(given).items():
        limits = given.table[given.censoring == kind] + given.mean
        text = f"{_percent(share)} censored {_SIDES[kind]}"
        text += " here" if np.ptp(limits) == 0 else " limits about here"
        ax.axvline(np.median(limits), color=COLOURS["guide"], linestyle=":", label=text)


def _censored_shares(given: Problem) -> dict[Kind, float]:
    return {kind: share for kind in _SIDES if (share := given.share_of(kind)) > 0}


def _about_the_weights(given: Problem) -> str:
    if given.weights is None:
        return ""
    zeros = np.count_nonzero(given.weights == 0)
    left_out = f"; {zeros:,} more have the weight 0" if zeros else ""
    return f"They are weighted, and worth {given.size:,.0f} of equal weight{left_out}"


def _about_the_censoring(given: Problem) -> str:
    parts = [
        f"{_percent(share)} {_SIDES[kind]} a limit"
        for kind, share in _censored_shares(given).items()
    ]
    if not parts:
        return ""
    return f"Censored readings: {' and '.join(parts)}. Far beyond it, the curve is extrapolated"


def _percent(share: float) -> str:
    return f"{100 * share:.2g}%"
