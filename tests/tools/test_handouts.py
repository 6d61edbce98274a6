import asyncio
import re
import zipfile
from contextlib import closing

import nbformat
import pytest
import zmq.asyncio
from nbclient import NotebookClient

from book._tools import plain
from book._tools.handouts import handout, install_cell, write_all
from book._tools.pages import ROOT, pages, read, runnable, tags
from book._tools.wheels import WHEEL

SAMPLE = ROOT / "tests" / "sample" / "book" / "01-sums.md"
RAW_MYST = (
    r"(?m):::|```\{|^:[\w-]+:|\{[a-z:]+\}`|^\([\w-]+\)=|\.md[)#]|^\+\+\+|^---$|\$\$ *\([\w-]+\)$"
)


def sources(notebook, kind):
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def named(path):
    return path.stem


@pytest.mark.parametrize("page", [SAMPLE, *pages()], ids=named)
@pytest.mark.parametrize("solutions", [False, True])
def test_a_handout_is_a_valid_notebook_without_myst(page, solutions):
    notebook = handout(page, solutions)
    nbformat.validate(notebook)
    assert re.findall(RAW_MYST, "\n".join(sources(notebook, "markdown"))) == []


@pytest.mark.parametrize("chapter", [SAMPLE, *runnable()], ids=named)
def test_the_full_edition_holds_the_very_code_that_nbval_runs(chapter):
    assert sources(handout(chapter, True), "code") == [
        install_cell().source,
        *sources(read(chapter), "code"),
    ]


@pytest.mark.parametrize("chapter", [SAMPLE, *runnable()], ids=named)
def test_no_solution_reaches_the_student_edition(chapter):
    student, full = handout(chapter, False), handout(chapter, True)
    # Found in the raw text, so as not to trust the parser under test.
    pattern = r"(?ms)^(:{3,})\{solution\}[^\n]*\n(?::[^\n]*\n)*?(?!:)(.*?)^\1$"
    answers = [body for _, body in re.findall(pattern, chapter.read_text("utf-8"))]
    assert len(answers) == chapter.read_text("utf-8").count("{solution}")
    for answer in answers:
        line = max((line for line in answer.splitlines() if "](" not in line), key=len)
        assert line in "\n".join(sources(full, "markdown"))
        assert line not in "\n".join(sources(student, "markdown"))
    secret = {cell.source for cell in read(chapter).cells if "solution" in tags(cell)}
    assert not secret & set(sources(student, "code"))
    assert sum("starter" in tags(cell) for cell in student.cells) == len(answers)


def test_a_full_handout_runs_outside_the_project(tmp_path):
    notebook = NotebookClient(handout(SAMPLE, True), timeout=600).execute(cwd=str(tmp_path))
    assert "The answer is 2" in str([cell.get("outputs") for cell in notebook.cells])


@pytest.mark.parametrize("solutions", [False, True])
def test_answers_and_hints_stay_folded_and_equations_are_numbered(solutions):
    prose = "\n".join(sources(handout(SAMPLE, solutions), "markdown"))
    folds = re.findall(r"<details>\n<summary><b>(\w+)</b></summary>\n\n", prose)
    assert folds == ["Hint", "Answers", "Hint", "Hint"]
    assert re.findall(r"\\tag\{(.*)\}", prose) == ["1.1", "1.2"]
    assert "[the product rule\xa0(1)](primer.ipynb" in prose
    assert "the sum of variances\xa0(1.1)" in prose


def test_an_edited_handout_is_never_overwritten(sample):
    book, folder = sample / "book", sample / "handouts"
    assert write_all(book, folder) == []
    edited, damaged = folder / "student" / "01-sums.ipynb", folder / "student" / "index.ipynb"
    edited.write_bytes(edited.read_bytes().replace(b"That is all.", b"My notes."))
    damaged.write_bytes(b"\xff not a notebook")
    before = edited.read_bytes(), damaged.read_bytes()
    with (book / "01-sums.md").open("a", encoding="utf-8") as chapter:
        chapter.write("\nA new ending.\n")

    assert write_all(book, folder) == [edited, damaged]
    assert (edited.read_bytes(), damaged.read_bytes()) == before
    assert "A new ending." in (folder / "full" / "01-sums.ipynb").read_text("utf-8")


def test_the_command_writes_both_editions_with_links_that_work(python, tmp_path):
    run = python("-m", "book._tools.handouts", tmp_path)
    assert run.returncode == 0, run.stdout
    for edition in tmp_path / "student", tmp_path / "full":
        assert {path.stem for path in edition.iterdir()} >= {path.stem for path in runnable()}
        assert zipfile.is_zipfile(edition / WHEEL)
        for notebook in edition.glob("*.ipynb"):
            links = re.findall(r"\]\(([\w-]+\.ipynb)\)", notebook.read_text("utf-8"))
            assert all((edition / link).exists() for link in links)


def test_the_first_cell_carries_the_address_of_the_site(monkeypatch):
    monkeypatch.setenv("NPFD_SITE_URL", "http://127.0.0.1:8000/course/")
    assert handout(SAMPLE, False).cells[0].source.endswith("site='http://127.0.0.1:8000/course')")
    for wrong in "127.0.0.1/course", "http://127.0.0.1/course/index.html":
        monkeypatch.setenv("NPFD_SITE_URL", wrong)
        with pytest.raises(ValueError, match="NPFD_SITE_URL must be"):
            handout(SAMPLE, False)


def test_pyzmqs_warning_on_windows_fails_no_test(monkeypatch):
    """pyzmq's code for Windows, shown a loop that it takes for the one there."""
    with closing(asyncio.SelectorEventLoop()) as loop:
        monkeypatch.setattr(asyncio, "ProactorEventLoop", type(loop), raising=False)
        assert zmq.asyncio._get_selector_windows(loop) is not loop
        loop.run_until_complete(asyncio.sleep(0.01))  # its thread starts, and so can be closed


def test_a_solution_inside_a_box_is_left_out_too():
    blocks = plain.parse("::::{note}\nTry it.\n:::{solution} a\nSecret.\n:::\n::::")
    assert "Try it." in plain.render(blocks, solutions=False)
    assert "Secret." not in plain.render(blocks, solutions=False)


def test_a_listing_is_left_as_it_is():
    text = "```text\n% 5\n:::{solution}\n```"
    assert plain.render(plain.parse(text), solutions=False) == text


@pytest.mark.parametrize(
    ("text", "message"), [(":::{odd}\n:::", "cannot show"), (":::{note}\nopen", "never closed")]
)
def test_what_cannot_be_converted_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        plain.render(plain.parse(text), solutions=True)
