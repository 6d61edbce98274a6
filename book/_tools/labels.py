"""What a link can point at, and the numbers of the equations, for the site and the handouts."""

import re
from functools import lru_cache
from pathlib import Path

from book._tools import plain
from book._tools.pages import is_chapter

EQUATION_LABEL = re.compile(r"\$\$ *\(([\w:-]+)\) *$", re.MULTILINE)
ENTRY_LABEL = re.compile(plain.anchor(r"([\w-]+)"))  # where no directive fits, as in a table


def labels(page: Path) -> dict[str, str]:
    """Each label on the page: an equation's with its number, any other with ""."""
    chapter = f"{int(page.name[:2])}." if is_chapter(page) else ""
    return _labels(page.read_text("utf-8"), chapter)


@lru_cache
def _labels(text: str, chapter: str) -> dict[str, str]:
    boxes, equations = [], []
    for block in plain.walk(plain.parse(text)):
        if isinstance(block, str):
            equations += EQUATION_LABEL.findall(block)
            boxes += ENTRY_LABEL.findall(block)
        elif "label" in block.options:
            boxes.append(block.options["label"])
    numbers = {label: f"{chapter}{count}" for count, label in enumerate(equations, start=1)}
    return dict.fromkeys(boxes, "") | numbers


def citation(page: Path, label: str) -> str:
    """What follows the text of a link: an equation's number, so that it can be found on paper."""
    number = labels(page).get(label)
    return f"\N{NO-BREAK SPACE}({number})" if number else ""
