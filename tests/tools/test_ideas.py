"""The index and the glossary lead to sections that treat their words."""

import re

import pytest
from myst_parser.mdit_to_docutils.base import default_slugify

from book._tools.ideas import ideas
from book._tools.pages import BOOK, pages

IDEAS = dict(ideas(BOOK))


def section(place):
    text = (BOOK / f"{place.page}.md").read_text("utf-8")
    for part in re.split(r"^#{2,3} ", text, flags=re.MULTILINE):
        if default_slugify(part.partition("\n")[0]) == place.heading:
            return part
    pytest.fail(f"{place.page} has no heading {place.heading}.")


def test_every_entry_is_read_and_in_order():
    assert len(IDEAS) == (BOOK / "ideas.md").read_text("utf-8").count("\n- ")
    assert list(IDEAS) == sorted(IDEAS, key=str.lower)


@pytest.mark.parametrize("idea", IDEAS)
def test_an_idea_is_named_where_the_index_sends_the_reader(idea):
    stem = idea[:5].lower()
    assert [place for place in IDEAS[idea] if stem not in section(place).lower()] == []


def test_no_link_of_the_glossary_and_no_citation_stops_at_the_top_of_a_page():
    table = (BOOK / "glossary.md").read_text("utf-8").partition("| Term")[2]
    assert re.findall(r"\(\S+\.md\)", table) == []
    assert [page.name for page in pages() if "(references.md)" in page.read_text("utf-8")] == []
