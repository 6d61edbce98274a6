"""The index of ideas, book/ideas.md, which also puts each idea's section first in a search."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

ENTRY = re.compile(r"^- \*\*(.+)\*\*:((?:\n  .+)+)", re.MULTILINE)
PLACE = re.compile(r"\(([\w-]+)\.md#([\w-]+)\)")


class Place(NamedTuple):
    page: str
    heading: str  # as a link spells it


def ideas(book: Path) -> Iterator[tuple[str, list[Place]]]:
    index = book / "ideas.md"
    for idea, links in ENTRY.findall(index.read_text("utf-8") if index.exists() else ""):
        yield idea, [Place(*found) for found in PLACE.findall(links)]


def enter_ideas(app: Sphinx, doctree: nodes.document) -> None:
    here = Path(app.env.doc2path(app.env.docname))
    headings = app.env.metadata[app.env.docname].get("myst_slugs", {})
    entries = [
        ("single", idea, headings[first.heading][1], "main", None)
        for idea, (first, *_) in ideas(here.parent)
        if first.page == here.stem and first.heading in headings  # else its link fails the build
    ]
    doctree += addnodes.index(entries=entries)
