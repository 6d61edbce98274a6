"""The handouts in JupyterLite, against the local Pyodide that NPFD_PYODIDE names."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import npfd_lite as npfd
from book._tools.pages import ROOT, read, runnable
from tests.browser.classroom import DESKTOP, NEEDS_PYODIDE, Classroom, line_to, run_cleanly
from tests.browser.form import choose, download, estimate, upload
from tests.browser.jupyter import assert_every_explorer_moves

pytestmark = NEEDS_PYODIDE
FILES = ROOT / "tests" / "tables" / "files"

REPLACE_NOTEBOOK = """async (path) => {
  const { context, sessionContext } = jupyterapp.shell.currentWidget;
  await sessionContext.session.kernel.requestExecute({ code: "%reset -f" }).done;
  const file = await jupyterapp.serviceManager.contents.get(path, { content: true });
  context.model.fromJSON(file.content);
}"""


@pytest.fixture(scope="module")
def warm(browser, whole_site, serve):
    """One kernel for all pages, since starting one takes longer than most of them."""
    with browser.new_context(viewport=DESKTOP) as context:
        classroom, address = Classroom(context), serve(whole_site)
        yield classroom.open(address, f"student/{runnable()[0].stem}.ipynb")
        classroom.assert_nothing_left(address)


@pytest.mark.xdist_group("warm")  # under --dist=loadgroup, one worker starts that kernel
@pytest.mark.parametrize("page", runnable(), ids=lambda path: path.stem)
def test_a_page_runs_and_its_sliders_move(warm, page):
    warm.wait_for_kernel()
    warm.page.evaluate(REPLACE_NOTEBOOK, f"full/{page.stem}.ipynb")
    run_cleanly(warm)
    prose_cells = sum(cell["cell_type"] == "markdown" for cell in warm.cells())
    expect(warm.page.locator(".jp-MarkdownOutput:not(:empty)")).to_have_count(prose_cells)
    assert warm.page.locator("mjx-merror").all_text_contents() == []
    assert_every_explorer_moves(warm.page, read(page).cells)
    if page.stem == "playground":
        playground = warm.page.locator(".npfd-playground").first
        before = playground.locator("img").first.get_attribute("src")
        playground.get_by_role("slider").first.press("End")
        expect(playground.locator("img").first).not_to_have_attribute("src", before)


def test_from_the_button_to_an_upload_that_stays_on_the_machine(classroom, whole_site, tmp_path):
    chapter = next(page for page in runnable() if "upload_page()" in page.read_text("utf-8"))
    clean = pd.read_csv(FILES / "clean.csv")
    fit = npfd.deconvolve(clean.signal, clean.background.dropna())
    clean.assign(place="Köln").to_csv(tmp_path / "windows.csv", index=False, encoding="cp1252")
    clean.to_excel(tmp_path / "workbook.xlsx", index=False)
    with line_to(whole_site) as line:
        reading = classroom.new_page()
        reading.goto(f"{line.address}book/{chapter.stem}.html", wait_until="networkidle")
        assert not [path for path in line.sent if "/lite/" in path]
        tab = classroom.follow(reading.get_by_role("link", name="Run in your browser").last)
        run_cleanly(tab)

        form = tab.page.locator(".npfd-upload")
        for file in tmp_path / "windows.csv", tmp_path / "workbook.xlsx":  # neither is UTF-8
            upload(form, file)
            choose(form, "Observations", "signal")
            choose(form, "Noise sample", "background")
            result = estimate(form)
            density = pd.read_csv(download(form, "the density"))
            pd.testing.assert_frame_equal(density, fit.to_frame())
            pasted = result.locator("pre").last.text_content()
            printed = tab.run_in_new_cell(f"{pasted}\nprint('Median', my_fit.ppf(0.5))")
            assert float(printed.split("Median")[1]) == pytest.approx(fit.ppf(0.5))

    classroom.assert_nothing_left(line.address)
    megabytes = sum(line.sent.values()) / 1e6
    print(f"The first visit fetched {megabytes:.1f} MB.")
    said = reading.locator(".npfd-run summary").first.inner_text()
    assert f" {round(megabytes, -1):.0f} MB" in said
