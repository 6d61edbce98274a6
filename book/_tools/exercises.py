"""The starter and the check cell of each coding exercise, from book/_exercises."""

import hashlib
import inspect
import math
import tomllib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from book._tools.cells.answers import _Answers
from book._tools.cells.check import _check
from book._tools.labels import labels
from book._tools.pages import is_chapter

CODE = {"starter": "exec", "answer": "eval", "mistake": "exec", "given": "exec"}  # and its mode
KEYS = {"starter", "answer", "mistake", "right", "within", "nudge"}
CHECK_CELL = """\
# Run this cell to check your work
if "_answers" in globals():
    print(_check(
        _answers,
        {label!r},
        given={given!r},
        answer={answer!r},
        digests={digests!r},
        within={within!r},
        nudge={nudge!r},
    ))
else:
    print("Not run yet: run the cells above first, from the top of the notebook.")"""


@dataclass(frozen=True)
class Exercise:
    label: str
    starter: str
    answer: str
    mistake: str
    nudge: str
    right: list[float]
    within: list[float]
    given: str = ""

    def names(self) -> list[str]:
        """Those that the student's answer must set."""
        set_by_starter, _ = _Answers.names_in(self.starter)
        _, needed = _Answers.names_in(self.answer)
        return sorted(set_by_starter & needed)

    def digests(self) -> list[str]:
        """Of each right value, counted in hundredths of its tolerance, as the check counts it."""
        steps = (int(100 * r / w // 1) for r, w in zip(self.right, self.within, strict=True))
        return [hashlib.sha256(f"{self.answer} {k}".encode()).hexdigest()[:12] for k in steps]

    def check(self) -> str:
        return CHECK_CELL.format(digests=self.digests(), **asdict(self))

    def cells(self) -> list[NotebookNode]:
        folded = {"tags": ["check"], "jupyter": {"source_hidden": True}}
        return [answer_cell(self.label, self.starter), new_code_cell(self.check(), metadata=folded)]


def answer_cell(label: str, starter: str = "") -> NotebookNode:
    return new_code_cell(starter, id=f"answer-{label}", metadata={"tags": ["starter"]})


def checker(names_by_exercise: dict[str, list[str]]) -> str:
    """The code that every check of a handout relies on, for its first cell."""
    start = (
        'if "_answers" not in globals():\n'
        f"    _answers = _Answers(get_ipython(), {names_by_exercise!r})\n"
    )
    sources = [inspect.getsource(_Answers), inspect.getsource(_check)]
    return "\n\n".join(["from typing import Any\n", *sources, start])


def exercise_file(page: Path) -> Path:
    return page.parent / "_exercises" / f"{page.name[:2] if is_chapter(page) else page.stem}.toml"


def exercises(page: Path) -> dict[str, Exercise]:
    file, found = exercise_file(page), {}
    try:
        tables = tomllib.loads(file.read_text("utf-8")) if file.exists() else {}
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"_exercises/{file.name} is not valid TOML: {error}") from error
    for label, table in tables.items():
        try:
            if label not in labels(page):
                raise ValueError("the page has no exercise with this label")
            found[label] = from_table(label, table)
        except ValueError as error:
            raise ValueError(f"_exercises/{file.name}, [{label}]: {error}.") from error
    return found


def from_table(label: str, table: Any) -> Exercise:
    if not isinstance(table, dict) or set(table) - {"given"} != KEYS:
        raise ValueError(f"give these keys, and no other but given: {', '.join(sorted(KEYS))}")
    texts = {key: _text(key, table[key]) for key in (*CODE, "nudge") if key in table}
    if "..." not in texts["starter"]:
        raise ValueError("starter needs ... where the student writes")
    right, within = _numbers("right", table["right"]), _numbers("within", table["within"])
    if len(within) not in (1, len(right)) or min(within) <= 0:
        raise ValueError("within must be above 0: one number, or one for each of right")
    exercise = Exercise(label, **texts, right=right, within=within * (len(right) // len(within)))
    if not exercise.names():
        raise ValueError("answer must use a name that starter sets")
    return exercise


def _text(key: str, value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{key} must be text")
    if key not in CODE:
        return " ".join(value.split())
    try:
        compile(value.strip(), key, CODE[key])
    except SyntaxError as error:
        raise ValueError(f"{key} is not valid Python: {error}") from error
    return value.strip()


def _numbers(key: str, value: Any) -> list[float]:
    values = value if isinstance(value, list) else [value]
    if not values or not all(type(v) in (int, float) and math.isfinite(v) for v in values):
        raise ValueError(f"{key} must be a finite number, or a list of them")
    return [float(v) for v in values]
