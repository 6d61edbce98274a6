"""Where the book's pages are, and how to read one."""

from pathlib import Path

import jupytext
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[2]
BOOK = ROOT / "book"


def pages(book: Path = BOOK) -> list[Path]:
    return sorted(book.glob("*.md"))


def is_chapter(path: Path) -> bool:
    return path.match("book/[0-9][0-9]-*.md")


def chapters(book: Path = BOOK) -> list[Path]:
    return [path for path in pages(book) if is_chapter(path)]


def read(path: Path) -> NotebookNode:
    return jupytext.read(path, fmt="md:myst")


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", ()))
