"""What a check says, whatever the student has run before it."""

import re
import sys
import warnings

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from book._tools.exercises import checker, from_table

TABLE = {
    "starter": "a = ...",
    "answer": "a",
    "right": 7.125,
    "within": 0.01,
    "mistake": "a = 0",
    "nudge": "Count again.",
}
CHAPTER = "import numpy as np, pandas as pd; z = np.array([3, 4.125]); t = pd.DataFrame({'z': z})"


class Student:
    """Works in a handout with two exercises, whose answers are called a and b."""

    def __init__(self, capsys, with_ids=True, **changes):
        self.capsys, self.with_ids = capsys, with_ids
        self.shell = InteractiveShell(config=Config(HistoryManager={"enabled": False}))
        self.exercises = {
            "a": from_table("a", TABLE | changes),
            "b": from_table("b", TABLE | {"starter": "b = ...", "answer": "b"}),
        }

    def start(self):
        self.run("cell-0", checker({label: e.names() for label, e in self.exercises.items()}))
        self.run("cell-1", CHAPTER)
        return self

    def run(self, cell, code):
        self.shell.run_cell(code, cell_id=cell if self.with_ids else None)
        output = self.capsys.readouterr()
        return output.out + output.err

    def answer(self, label, code):
        return self.run(f"answer-{label}", code)

    def check(self, label="a"):
        return self.run("cell-9", self.exercises[label].check())


@pytest.fixture(autouse=True)
def keep_the_main_module(monkeypatch):
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # IPython replaces it


@pytest.fixture(params=[True, False], ids=["JupyterLab", "a service without cell ids"])
def student(request, capsys):
    return Student(capsys, with_ids=request.param).start()


CALLED = {"starter": "def f(): ...", "answer": "2 * f()"}


@pytest.mark.parametrize(
    ("work", "changes", "verdict"),
    [
        ("a = ...", {"answer": "np.argmax(a)"}, "Not attempted"),
        ("a = [1, ...]", {}, "Not attempted"),
        ("def f(): ...", CALLED, "Not attempted"),
        ("def f(): ...", CALLED | {"answer": "f()"}, "Not attempted"),
        ("def f(): return ...", CALLED, "Not attempted"),
        ("a = 7.1151", {}, "Right: you have 7.1151"),
        ("a = np.array([[7.1349]])", {}, "Right"),
        ("a = -3", {"right": -3}, "Right"),
        ("%%time\na = 7.125", {}, "Right"),
        ("a = 7.1148", {}, r"Not yet: you have 7.1148\. Count again"),
        ("a = 7.1352", {}, "Not yet"),
        ("a = 7.125 + 1j", {}, "Not yet"),
        ("a = 1e308", {}, "Not yet"),
        ("a = np.zeros(1)", {"answer": "a / a"}, "Not yet: you have nan"),
        ("a = '7.125'", {}, "Not yet: you have the text '7.125'"),
        ("a = {1: 2}", {}, "Not yet: you have a dict"),
        ("a = z.var", {}, "Not yet.*add brackets"),
        ("a = t.z.var", {"answer": "2 * a"}, "Not yet.*add brackets"),
        ("a = z.var", {"answer": "2 * a"}, "Not yet.*add brackets"),
        ("a = 3", {"answer": "a > 2", "right": 1}, r"Right: a > 2 is True\."),
        ("a = z[0]", {"answer": "a > 4", "right": 1}, r"Not yet: a > 4 is False\."),
        ("a = [7.125, 7.125]", {}, "Not yet.*1 number.*not 2"),
        ("a = 1, 5", {"right": [1, 2]}, r"Not yet: you have 1 \(right\), 5\."),
        ("a = 1, 2.4", {"right": [1, 2], "within": [0.1, 0.5]}, "Right"),
        ("def f(): return typo", CALLED, "Not checked: name 'typo'"),
        ("def f(): raise SystemExit", CALLED, "Not yet"),
    ],
)
def test_what_the_check_says(work, changes, verdict, capsys):
    student = Student(capsys, **changes).start()
    student.answer("a", work)
    with warnings.catch_warnings(record=True, action="always") as caught:
        said = student.check()
    assert re.match(verdict, said), said
    assert (said.count("\n"), caught) == (1, [])


def test_the_cells_do_not_give_the_answer_away():
    sources = "".join(cell.source for cell in from_table("a", TABLE).cells())
    assert not re.search(r"7\.1|7125|a = 0", sources)


def test_not_run_is_told_from_not_attempted(capsys):
    student = Student(capsys)
    assert student.check().startswith("Not run yet: run the cells above first")
    assert student.start().check().startswith("Not run yet: run the cell with your answer")
    student.answer("a", "a = ...")
    assert student.check().startswith("Not attempted")


@pytest.mark.parametrize("broken", ["a = typo", "a = (7.125", "a = 7.125; 1 / 0", "a = a"])
def test_a_broken_cell_gets_no_verdict_until_it_is_mended(student, broken):
    student.answer("a", "a = z.sum()")
    assert student.check().startswith("Right")
    student.answer("a", broken)
    for _ in range(2):
        assert student.check().startswith("Not checked: your cell stopped with an error")
    student.answer("a", "a = 7.125")
    assert student.check().startswith("Right")


def test_a_name_that_the_answer_no_longer_sets_is_gone(capsys):
    student = Student(capsys).start()
    student.answer("a", "helper = 7.125; a = helper")
    student.answer("a", "A = 7.125")
    assert student.check() == "Not checked: your answer has to set a.\n"
    assert "NameError" in student.answer("a", "a = helper")


@pytest.mark.parametrize(
    "change", ["z[0] = 999", "z = z * 2", "z += 1", "t['z'] = 0", "t.loc[0, 'z'] = 9", "np = 1"]
)
def test_one_exercise_does_not_disturb_another(student, change):
    student.answer("b", f"{change}; b = 1")
    note = student.answer("a", "a = np.sum(z) + t.z.sum() - 7.125")
    assert note.startswith(f"Note: an exercise changed {re.match('[a-z]+', change)[0]} for itself")
    assert student.check("a").startswith("Right")


def test_an_exercise_keeps_its_own_changes(capsys):
    student = Student(capsys, **CALLED | {"answer": "f()"}).start()
    student.answer("a", "z = z + 1\ndef f(): return z.sum() - 2")
    assert student.run("mine", "print(z[0])") == "4.0\n"
    student.answer("b", "def f(): return 0\nb = z.sum()")
    assert [student.check(label)[:5] for label in "abab"] == ["Right"] * 4
    assert student.run("cell-2", "print(z[0])").endswith("3.0\n")


def test_running_an_answer_twice_changes_the_data_once(student):
    for _ in range(2):
        assert student.answer("a", "z[0] += 1; a = z.sum() - 1") == ""
        assert student.check().startswith("Right")


def test_an_answer_may_span_cells_and_build_on_another(student):
    student.answer("b", "b = 7")
    student.run("mine", "def rest(): return 0")
    student.answer("a", "a = ...")
    student.run("more", "def rest(): return 0.125")
    student.run("last", "a = b + rest()")
    assert student.check().startswith("Right")


def test_a_helper_mended_in_another_cell_counts(capsys):
    student = Student(capsys, **CALLED | {"answer": "f()"}).start()
    student.answer("a", "def helper(): return 0\ndef f(): return helper()")
    student.run("mine", "def helper(): return 7.125")
    assert student.check().startswith("Right")


def test_a_check_that_is_given_its_data_ignores_the_notebooks(capsys):
    changes = {"starter": "def f(z): ...", "given": "z = np.array([7, 0.125])", "answer": "f(z)"}
    student = Student(capsys, **changes).start()
    student.answer("a", "def f(z): return z.sum()")
    student.run("mine", "z[0] = 999")
    assert student.check().startswith("Right")
    assert student.run("mine", "print(z[0])") == "999.0\n"
