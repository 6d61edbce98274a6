"""The starter and check cells of the student handouts."""

import re

import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from book._tools import plain
from book._tools.cells.answers import _Answers
from book._tools.execution import KERNEL
from book._tools.exercises import exercise_file, exercises
from book._tools.handouts import handout, solves
from book._tools.pages import BOOK, ROOT, pages, read, runnable, tags

SAMPLE = ROOT / "tests" / "sample" / "book" / "01-sums.md"


def solution_code(page):
    code, label = {}, None
    for cell in read(page).cells:
        if cell.cell_type == "markdown":
            last = plain.parse(cell.source)[-1:]
            label = last[0].title if last and plain.is_solution(last[0]) else None
        elif label and solves(cell, after_solution=True):
            code[label] = f"{code.get(label, '')}{cell.source}\n"
        else:
            label = None
    return code


def as_cell(identity, code):
    """A cell that runs the code as JupyterLab would, which tells the kernel the cell's id."""
    return new_code_cell(f"get_ipython().run_cell({code!r}, cell_id={identity!r});")


def with_attempts(page):
    """A student runs all of the handout, then tries each exercise, then checks them all again."""
    notebook, solutions, expected = handout(page, solutions=False), solution_code(page), []
    by_check = {exercise.check(): exercise for exercise in exercises(page).values()}
    cells, checks = notebook.cells[:1], {}
    for cell in (cell for cell in notebook.cells[1:] if cell.cell_type == "code"):
        cells.append(as_cell(cell.id, cell.source))
        if "check" in tags(cell):
            label = by_check.pop(cell.source).label
            assert label in solutions, f"{label} has no solution cell"
            checks[label] = cell
            expected.append((f"{label}: the starter", cells[-1], "Not attempted"))
    assert not by_check, "an exercise with a table has no solution at the top level of the page"

    def check(label, kind, verdict):
        cells.append(as_cell(checks[label].id, checks[label].source))
        expected.append((f"{label}: {kind}", cells[-1], verdict))

    for label in checks:
        exercise = exercises(page)[label]
        mistake = f"{exercise.starter}\n{exercise.mistake}"
        quietly = f"with __import__('warnings').catch_warnings(action='ignore'): exec({mistake!r})"
        cells.append(as_cell(f"answer-{label}", quietly))
        check(label, "the mistake", "Not yet: (you have|.* is False)")
        cells.append(as_cell(f"answer-{label}", f"{exercise.starter}\n{solutions[label]}"))
        check(label, "the solution", "Right")
    for label in checks:
        check(label, "the solution, after the later ones", "Right")
    notebook.cells = cells
    return notebook, expected


def printed(cell, stream):
    return "".join(output.text for output in cell.outputs if output.get("name") == stream)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(SAMPLE, id="sample"),
        *(pytest.param(page, marks=pytest.mark.exhaustive, id=page.stem) for page in runnable()),
    ],
)
def test_an_untouched_handout_runs_and_its_checks_tell_right_from_wrong(page, tmp_path):
    notebook, expected = with_attempts(page)
    NotebookClient(notebook, timeout=600, allow_errors=True, config=KERNEL).execute(cwd=tmp_path)
    names, faults = {id(cell): name for name, cell, _ in expected}, []
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        name = names.get(id(cell), f"the cell {cell.source[23:120]!r}")
        errors = [output for output in cell.outputs if output.output_type == "error"]
        faults += [f"{name} raised {error.ename}: {error.evalue}" for error in errors]
        if stderr := printed(cell, "stderr"):
            faults.append(f"{name} wrote to stderr: {stderr}")
    for name, cell, verdict in expected:
        if not re.match(verdict, said := printed(cell, "stdout").strip()):
            faults.append(f"{name} should get {verdict!r}, and got {said!r}")
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)


def test_every_file_of_exercises_belongs_to_a_page():
    assert set(BOOK.glob("_exercises/*")) <= {exercise_file(page) for page in pages()}


@pytest.mark.parametrize("page", runnable(), ids=lambda page: page.stem)
def test_only_its_own_starter_sets_the_names_of_an_answer(page):
    """Where a service does not say which cell runs, those names are all there is to go by."""
    cells = [cell for cell in handout(page, solutions=False).cells[1:] if cell.cell_type == "code"]
    for label, exercise in exercises(page).items():
        names = set(exercise.names())
        setters = [cell.id for cell in cells if names & _Answers.names_in(cell.source)[0]]
        assert setters == [f"answer-{label}"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[spread]", "[spred]", r"\[spred\]: the page has no exercise"),
        ("[spread]", "[spread", "not valid TOML"),
        ("nudge =", "hint =", "these keys, and no other"),
        ('answer = "spread(', 'answer = "sum(', "answer must use a name"),
        ("return ...", "return 0", "starter needs"),
        ("[1, 2, 6]))", "[1, 2, 6])", "answer is not valid Python"),
        ("right = 2.6458", 'right = "2"', "right must be a finite number"),
        ("within = 0.001", "within = 0", "within must be above 0"),
        ("within = 0.001", "within = [1, 2]", "one for each"),
    ],
)
def test_a_faulty_table_is_refused(sample, old, new, message):
    page = sample / "book" / SAMPLE.name
    file = exercise_file(page)
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(ValueError, match=f"01.toml.*{message}"):
        handout(page, solutions=False)
