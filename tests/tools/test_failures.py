"""A broken chapter must fail the tests and the build, without being listed anywhere."""

import re

import pytest

from book._tools.execution import fingerprint
from book._tools.pages import ROOT

HEADER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---
# New
"""
LATE_FAILURE = """
from npfd_lite.teaching import explore
explore(lambda ax, a, b: ax.plot([1 / (a + b)]), "A dot", a=[1, 0], b=[1, 0])
"""
WARNING = "import warnings; warnings.warn('doubtful')"


def add_chapter(project, *cells):
    text = HEADER + "".join(f"\n```{{code-cell}} ipython3\n{cell.strip()}\n```\n" for cell in cells)
    (project / "book" / "02-new.md").write_text(text, encoding="utf-8")


def test_nbval_fails_a_false_assert_a_late_explorer_error_and_stderr(sample, python):
    add_chapter(sample, "assert 1 + 1 == 2", "assert 1 + 1 == 3", LATE_FAILURE, WARNING)
    settings = ["-c", ROOT / "pyproject.toml", "--rootdir", sample, "--color=no"]
    run = python("-m", "pytest", *settings, sample / "book" / "02-new.md")
    assert run.returncode == 1, run.stdout
    assert re.findall(r"FAILED .*::Cell (\d)", run.stdout) == ["1", "2", "3"]
    assert "1 passed" in run.stdout
    assert "The explorer was at a: 0; b: 0" in run.stdout


@pytest.mark.parametrize(
    ("cell", "message"), [("assert 1 + 1 == 3", "AssertionError"), (WARNING, "stderr")]
)
def test_the_build_fails(sample, python, cell, message):
    add_chapter(sample, cell)
    build = python("-m", "book._tools.site", "--source", sample, "2")
    assert build.returncode == 1
    assert re.search(f"02-new.md.*{message}", build.stdout, re.DOTALL), build.stdout
    assert "Open this" not in build.stdout


def test_a_run_is_stale_once_the_library_or_a_data_file_changes(tmp_path):
    library, book = tmp_path / "library", tmp_path / "book"
    library.mkdir()
    book.mkdir()
    seen = [fingerprint(library, book)]
    for file, text in (library / "a.py", "1"), (library / "a.py", "2"), (book / "a.csv", "1"):
        file.write_text(text)
        seen.append(fingerprint(library, book))
    assert len(set(seen)) == 4
    (book / "01-a.md").write_text("The cache itself watches a chapter's code.")
    assert fingerprint(library, book) == seen[-1]
