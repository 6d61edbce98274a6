"""What `run.py lab` opens."""

import jupytext
import pytest

from book._tools.lab import prepare
from book._tools.pages import BOOK, read
from book._tools.working_copies import ORIGINALS, refresh

CHAPTER = "01-sums.md"


def replace(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def book(sample):
    return sample / "book"


@pytest.fixture
def work(sample, book):
    assert refresh(book, sample / "my-work") == []
    return sample / "my-work"


def test_a_copy_that_was_only_saved_follows_the_book(book, work):
    jupytext.write(read(work / CHAPTER), work / CHAPTER, fmt="md:myst")
    assert (work / CHAPTER).read_bytes() != (book / CHAPTER).read_bytes()
    replace(book / CHAPTER, "That is all.", "Revised.")
    assert refresh(book, work) == []
    assert "Revised." in (work / CHAPTER).read_text("utf-8")


@pytest.mark.parametrize("record", ["kept", "deleted", "damaged"])
def test_an_edited_copy_is_kept_and_reported_once_the_book_moves_on(book, work, record):
    replace(work / CHAPTER, "That is all.", "My note.")
    assert refresh(book, work) == []
    replace(book / CHAPTER, "That is all.", "Revised.")
    if record == "deleted":
        (work / ORIGINALS).unlink()
    elif record == "damaged":
        (work / ORIGINALS).write_text("{")
    assert refresh(book, work) == [work / CHAPTER]
    assert "My note." in (work / CHAPTER).read_text("utf-8")

    (work / CHAPTER).rename(work / "mine.md")
    assert refresh(book, work) == []
    assert "Revised." in (work / CHAPTER).read_text("utf-8")
    assert "My note." in (work / "mine.md").read_text("utf-8")


def test_an_unreadable_copy_is_kept(book, work):
    (work / CHAPTER).write_bytes(b"\xff my work")
    refresh(book, work)
    assert (work / CHAPTER).read_bytes() == b"\xff my work"


def test_the_reference_is_written_out_and_pictures_come_along(tmp_path):
    refresh(BOOK, tmp_path)
    reference = (tmp_path / "api.md").read_text("utf-8")
    assert "eval-rst" not in reference
    for name in "deconvolve(z, noise", "Fit.cdf(", "datasets.diet(", "teaching.explore(":
        assert f"**`npfd_lite.{name}" in reference
    assert (tmp_path / "_static" / "usual-intake.png").exists()


def test_only_an_author_opens_the_sources(book, work, sample):
    assert f"--notebook-dir={work}" in prepare([], book, work)
    assert prepare([str(book / CHAPTER)], book, work)[-1] == str(work / CHAPTER)
    assert prepare(["--edit", "--port=9"], book, work) == ["--port=9"]
    for elsewhere in f"--notebook-dir={sample}", str(sample / "_config.yml"):
        assert prepare([elsewhere], book, work) == [elsewhere]
