"""The upload page in a real JupyterLab."""

from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import npfd_lite as npfd
from tests.browser.form import choose, download, estimate, upload

FILES = Path(__file__).parents[1] / "tables" / "files"
CELL = "from npfd_lite.teaching import upload_page\n\nupload_page()"


@pytest.fixture
def form(lab):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, lab.root / "upload.ipynb")
    lab.open("upload.ipynb")
    lab.run_all()
    return lab.page.locator(".npfd-upload")


def test_from_a_mistake_to_the_downloads(form, tmp_path):
    upload(form, FILES / "below_limit.csv")
    choose(form, "Observations", "signal")
    choose(form, "Noise sample", "background")
    expect(estimate(form)).to_contain_text("Row 8 of column “background”")

    upload(form, FILES / "german_excel.csv")
    result = estimate(form)
    expect(result).to_contain_text("The check")
    clean = pd.read_csv(FILES / "clean.csv")
    fit = npfd.deconvolve(clean.signal, clean.background.dropna())
    pd.testing.assert_frame_equal(pd.read_csv(download(form, "the density")), fit.to_frame())
    with Image.open(download(form, "the figure")) as figure:
        assert figure.format == "PNG"

    form.get_by_label("Method").select_option(index=2)
    expect(result.locator("img")).to_have_count(0)
    expect(estimate(form)).to_contain_text("npfd.deconvolve_likelihood(")

    # An ambiguous second file, with names that HTML, MathJax or a spreadsheet would act on.
    rows = "".join(f"1,{i};1,{i};1,{i}\n" for i in range(100, 900, 30))
    (tmp_path / "noise.csv").write_text("<b>;$x_1$;=SUM(A1)\n" + rows)
    upload(form, tmp_path / "noise.csv", "Upload a second file")
    second = form.locator(".npfd-file").nth(1)
    expect(second).to_contain_text("could be 1100 or 1.1")
    second.get_by_label("Decimal mark").select_option(index=2)
    expect(second.locator("tr").first.locator("th")).to_have_text(
        ["row", "<b>", "$x_1$", "=SUM(A1)"]
    )
    choose(form, "Noise sample", "$x_1$")
    expect(estimate(form)).to_contain_text("my_noise = my_noise_table['$x_1$']")
    expect(form.locator("mjx-container")).to_have_count(0)
    expect(form.page.locator(".jp-OutputArea-output")).to_have_count(1)  # no traceback


def test_a_file_beyond_the_limit_is_refused_and_the_page_lives_on(form, tmp_path):
    (tmp_path / "huge.csv").write_bytes((b"1" + b",1" * 20_000 + b"\n") * 5)
    upload(form, tmp_path / "huge.csv")
    expect(form).to_contain_text("too large")

    np.savetxt(tmp_path / "small.txt", np.random.default_rng(0).normal(0, 2, 300))
    upload(form, tmp_path / "small.txt")
    form.get_by_label("The noise", exact=True).select_option(index=1)
    form.get_by_label("Standard deviation", exact=True).fill("1")
    expect(estimate(form)).to_contain_text("stats.norm(0, 1.0)")
