"""What the upload page computes, apart from its widgets."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import stats

import npfd_lite
from npfd_lite._base.doubt import collected_warnings
from npfd_lite._result.fit import Fit
from npfd_lite._tables.cells import to_number
from npfd_lite.teaching._upload import script
from npfd_lite.teaching._upload.uploaded import Column, Upload
from npfd_lite.teaching._upload.wording import in_the_forms_terms

if TYPE_CHECKING:
    import pandas as pd

NOISE_KINDS = {
    "sample": "I have a sample of the noise alone",
    "known": "I know its standard deviation",
    "unequal": "A column gives each observation's standard deviation",
    "replicates": "I measured each subject two or more times",
}
LAWS = {"normal": "Normal", "laplace": "Laplace (heavier tails)"}
METHODS = {
    "deconvolve": "NPFD, by the paper's rule",
    "checked": "NPFD, with a power that the data accept",
    "deconvolve_likelihood": "Penalised likelihood",
}
_RUNS_LISTED = 8  # of rows that were dropped


@dataclass(frozen=True)
class Request:
    """The form's answers. `other` is the noise sample or the column of standard deviations."""

    kind: str
    observed: list[Column]
    other: Column | None = None
    sd: str = ""
    law: str = "normal"
    method: str = "deconvolve"
    threshold: str = ""
    bounds: tuple[str, str] = ("", "")

    @property
    def columns(self) -> list[Column]:
        uses_other = self.kind in ("sample", "unequal")
        return [*self.observed, self.other] if uses_other and self.other else self.observed

    def number(self, text: str, name: str) -> float | None:
        """What was typed into a field, or None if it was left empty."""
        if not (text := text.strip()):
            return None
        point, comma = to_number(text, "."), to_number(text, ",")
        is_ambiguous = point is not None and comma is not None and point != comma
        if is_ambiguous and ("," in text or not self.observed[0].upload.has_decimal_points()):
            small, large = sorted(filter(None, [point, comma]), key=abs)
            raise ValueError(
                f"“{text}” could be {small:.15g} or {large:.15g}. For {name}, type {small:.4f} "
                f"or {large:.15g}."
            )
        number = comma if point is None else point
        if number is None or not math.isfinite(number):
            raise ValueError(f"Type {name} as a number, such as 0.5, and not “{text}”.")
        return number


@dataclass(frozen=True)
class Result:
    fit: Fit
    label: str
    sources: list[str]  # what was analysed
    code: str
    about_the_code: str
    warnings: list[str]
    threshold: float | None
    rows: pd.Index


def analyse(request: Request) -> Result:
    _check_columns(request)
    uploads = list(dict.fromkeys(column.upload for column in request.columns))
    variables = dict(zip(uploads, ["my_table", "my_noise_table"], strict=False))
    z, z_code = _observations(request)
    noise, noise_code = _noise(request, variables)
    method, options = _estimator(request)
    threshold = request.number(request.threshold, "the threshold")
    with collected_warnings() as doubts:
        try:
            fit = getattr(npfd_lite, method)(z, noise, **options, nan_policy="omit")
        except ValueError as error:
            raise ValueError(in_the_forms_terms(str(error))) from error
    arguments = "".join(f"{name}={value!r}, " for name, value in options.items())
    call = f'{method}(my_z, my_noise, {arguments}nan_policy="omit")'
    reads, about_the_code = script.reading(variables)
    return Result(
        fit,
        label=", ".join(column.name for column in request.observed),
        sources=_sources(request),
        code=script.script(reads, z_code, noise_code, call, threshold),
        about_the_code=about_the_code,
        warnings=[
            *(doubt for upload in uploads for doubt in upload.warnings),
            *filter(None, map(_counts_the_rows, request.columns)),
            *map(in_the_forms_terms, doubts),
        ],
        threshold=threshold,
        rows=z.index,
    )


def _check_columns(request: Request) -> None:
    columns = request.columns
    if request.kind == "replicates" and len(columns) < 2:
        raise ValueError("Choose two or more columns of replicates: hold Ctrl (or ⌘) and click.")
    if not request.observed:
        raise ValueError("Choose the column of Observations.")
    numbers = [column.numbers().dropna() for column in columns]
    if request.kind in ("sample", "unequal"):
        if not request.other:
            menu = "Noise sample" if request.kind == "sample" else "Standard deviations"
            raise ValueError(
                f"Choose a column for the {menu}. If no column holds that, upload a file that "
                "does, or say something else about the noise."
            )
        if np.array_equal(*numbers):
            raise ValueError(
                f"This is the same column twice: the {columns[1].title} holds the very numbers "
                "that you chose as the Observations. The noise needs a column of its own."
            )
    if request.kind != "sample" and len({column.upload for column in columns}) > 1:
        raise ValueError("These columns are matched row by row, so choose them from one table.")


def _counts_the_rows(column: Column) -> str:
    steps = np.diff(column.cells.dropna())
    if steps.size < 5 or np.any(steps != 1):
        return ""
    return f"The {column.title} only counts the rows, as an id does. Is it the right column?"


def _sources(request: Request) -> list[str]:
    """A line for each of the form's answers, with the rows that were used and dropped."""
    first, last = request.observed[0], request.columns[-1]
    law = f"{request.law.capitalize()} noise"
    if request.kind == "replicates":
        names = [column.name for column in request.observed]
        readings = first.upload.table[names].count(axis=1)
        quoted = ", ".join(f"“{name}”" for name in names)
        lines = [
            f"Replicates: columns {quoted} in {first.upload.title}. "
            f"{_rows_used({'no reading': readings == 0})} "
            f"{(readings > 1).sum():,} rows have two or more readings."
        ]
    else:
        gaps = {"no value": first.cells.isna()}
        if request.kind == "unequal":
            gaps["no standard deviation"] = last.cells.isna() & first.cells.notna()
        lines = [f"Observations: {first.title}. {_rows_used(gaps)}"]
    if request.kind == "sample":
        lines.append(f"Noise sample: {last.title}. {_rows_used({'no value': last.cells.isna()})}")
    elif request.kind == "unequal":
        lines.append(f"{law}, with the standard deviations of {last.title}.")
    elif request.kind == "known":
        lines.append(f"{law}, with the standard deviation {request.number(request.sd, ''):.15g}.")
    return [*lines, f"Method: {METHODS[request.method]}."]


def _rows_used(gaps: dict[str, pd.Series]) -> str:
    """`gaps` marks, for each reason, the rows that were dropped for it."""
    total = len(next(iter(gaps.values())))
    dropped = {reason: marks.index[marks] for reason, marks in gaps.items() if marks.any()}
    if not dropped:
        return f"All {total:,} rows were used."
    used = total - sum(map(len, dropped.values()))
    reasons = (f"{len(rows):,} with {reason} ({_listed(rows)})" for reason, rows in dropped.items())
    return f"{used:,} of {total:,} rows were used. Dropped: {' and '.join(reasons)}."


def _listed(rows: pd.Index) -> str:
    runs = np.split(rows.to_numpy(), np.flatnonzero(np.diff(rows) > 1) + 1)
    shown = [f"{run[0]}–{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs[:_RUNS_LISTED]]
    more = ", …" if len(runs) > _RUNS_LISTED else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(shown)}{more}"


def _observations(request: Request) -> tuple[Any, str]:
    """z, and the code for it."""
    if request.kind != "replicates":
        return request.observed[0].cells, f"my_table[{request.observed[0].name!r}]"
    names = [column.name for column in request.observed]
    return request.observed[0].upload.table[names], f"my_table[{names!r}]"


def _noise(request: Request, variables: dict[Upload, str]) -> tuple[Any, str]:
    """The estimator's second argument, and the code for it."""
    if request.kind == "replicates":
        return "replicates", '"replicates"'
    sd: Any
    if request.kind == "known":
        sd = request.number(request.sd, "the noise's standard deviation")
        if sd is None or sd <= 0:
            raise ValueError(
                "Type the noise's standard deviation as a number above 0, such as 0.5."
            )
        code = repr(sd)
    else:
        column = request.columns[-1]
        sd, code = column.cells, f"{variables[column.upload]}[{column.name!r}]"
        if request.kind == "sample":
            return sd, code
        if len(wrong := sd[sd <= 0]):
            raise ValueError(
                f"{column.place(wrong.index[0])} is {wrong.iloc[0]:g}, but a standard deviation "
                "must be above 0. Is it the right column?"
            )
    if request.law == "normal":
        return stats.norm(0, sd), f"stats.norm(0, {code})"
    return stats.laplace(0, sd / 2**0.5), f"stats.laplace(0, {code} / 2**0.5)  # s.d. to scale"


def _estimator(request: Request) -> tuple[str, dict[str, Any]]:
    """The function's name, and its options."""
    if request.method == "checked":
        return "deconvolve", {"power": "checked"}
    if request.method == "deconvolve" or not "".join(request.bounds).strip():
        return request.method, {}
    low, high = (request.number(end, "the bound") for end in request.bounds)
    if low is not None and high is not None and low >= high:
        raise ValueError(
            f"No value is at once above {low:.15g} and below {high:.15g}. Put the smaller number "
            "in “Y cannot be below”, and the larger in “Y cannot be above”."
        )
    return request.method, {"support": (low, high)}
