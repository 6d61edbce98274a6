"""The chapters in a real JupyterLab, under a live kernel."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from book._tools.pages import ROOT, chapters, read, tags

SAMPLE = ROOT / "tests" / "sample" / "book" / "01-sums.md"
PROSE = """() => [...document.querySelectorAll(".jp-MarkdownCell .myst")].map((cell) => {
  const copy = cell.cloneNode(true);
  copy.querySelectorAll(".katex, pre, code").forEach((element) => element.remove());
  return copy.textContent;
})"""


def content(path):
    return [(cell.cell_type, cell.source, cell.metadata) for cell in read(path).cells]


def pictures_at_the_ends(explorer):
    """Move each slider to both ends, and wait each time for the picture of that setting."""
    picture, sources = explorer.locator("img"), set()
    for slider in explorer.locator(".widget-slider").all():
        label, values = slider.locator(".widget-label").inner_text(), set()
        for key in "Home", "End":
            slider.get_by_role("slider").press(key)
            values.add(value := slider.locator(".widget-readout").inner_text())
            setting = re.compile(re.escape(f"{label}: {value}") + "[;)]")
            expect(picture).to_have_attribute("alt", setting)
            sources.add(picture.get_attribute("src"))
        assert len(values) == 2, f"{label} does not move"
    return sources


@pytest.mark.parametrize(
    "chapter",
    [SAMPLE, *(pytest.param(path, marks=pytest.mark.exhaustive) for path in chapters())],
    ids=lambda path: path.stem,
)
def test_a_chapter_in_class(lab, chapter):
    page, copy = lab.page, lab.root / "book" / chapter.name
    shutil.copy(chapter, copy)
    cells = read(chapter).cells

    lab.visit("lab/tree/book")
    page.locator(".jp-DirListing-item", has_text=chapter.name).dblclick()
    lab.wait_for_kernel()
    prose_cells = sum(cell.cell_type == "markdown" for cell in cells)
    expect(page.locator(".jp-MarkdownCell .myst:not(:empty)")).to_have_count(prose_cells)
    expect(page.locator(".katex").first).to_be_attached()
    assert page.locator(".katex-error").all_text_contents() == []
    raw = r".{0,30}(?:\$|\\[A-Za-z]|:::|Unknown (?:Directive|Role)).{0,30}"
    assert re.findall(raw, "\n".join(page.evaluate(PROSE))) == []

    lab.run_all()
    stderr = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    assert stderr.all_text_contents() == []

    folded = [cell for cell in cells if tags(cell) & {"hide-input", "hide-cell"}]
    assert page.locator(".jp-CodeCell .jp-InputPlaceholder").count() == len(folded)
    assert page.locator(".myst details[open]").count() == 0
    for cell, shown in zip(cells, page.locator(".jp-Notebook .jp-Cell").all(), strict=True):
        if "solution" in tags(cell):
            assert shown.locator(".jp-OutputArea-output:visible").count() == 0

    calls = [cell for cell in cells if cell.cell_type == "code" and "solution" not in tags(cell)]
    explorers = page.locator(".npfd-explorer:visible")
    expect(explorers).to_have_count(sum(cell.source.count("explore(") for cell in calls))
    for explorer in explorers.all():
        assert len(pictures_at_the_ends(explorer)) > 1

    written = copy.stat().st_mtime_ns
    lab.command("docmanager:save")
    assert copy.stat().st_mtime_ns > written
    assert content(copy) == content(chapter)
    assert "_version" not in copy.read_text("utf-8").split("---")[1]


def test_a_folded_answer_opens_and_a_link_leads_to_another_page(lab):
    shutil.copy(SAMPLE, lab.root / "book")
    lab.open(f"book/{SAMPLE.name}")
    lab.run_all()
    lab.page.locator(".jp-InputPlaceholder .jp-Placeholder-content", has_text="# Solution").click()
    expect(lab.page.locator(".jp-OutputArea-output", has_text="The answer is 2")).to_be_visible()
    lab.page.get_by_role("link", name="front page").click()
    lab.page.wait_for_function("jupyterapp.shell.currentWidget.context.path === 'book/index.md'")
