"""The book's own lines for the paper's analysis, against the R packages' results.

The data may not be redistributed. Set NPFD_FRAMINGHAM to a CSV export of decon's `framingham`.
"""

import ast
import os
from pathlib import Path

import jupytext
import numpy as np
import pytest

PATH = os.environ.get("NPFD_FRAMINGHAM")
CHAPTER = Path(__file__).parents[1] / "book" / "11-blood-pressure-and-diet.md"

pytestmark = pytest.mark.skipif(not PATH, reason="NPFD_FRAMINGHAM names no file")


@pytest.fixture(scope="module")
def fits():
    cells = [cell.source for cell in jupytext.read(CHAPTER).cells if cell.cell_type == "code"]
    statements = ast.parse("\n".join(cells)).body
    definitions = [
        node
        for node in statements
        if isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef)
    ]
    names = {}
    exec(compile(ast.Module(definitions, []), CHAPTER.name, "exec"), names)
    return names["framingham_analysis"](PATH)


@pytest.mark.parametrize(
    ("method", "mode", "peak"),
    [("NPFD", 118.8, 0.0262), ("DKM", 121.9, 0.0269), ("RMD", 121.3, 0.0297)],
)
def test_mode_and_peak(fits, method, mode, peak):
    mmhg = np.arange(80, 200, 0.1)
    density = fits[method].pdf(mmhg)
    assert mmhg[density.argmax()] == pytest.approx(mode, abs=3)
    assert density.max() == pytest.approx(peak, rel=0.1)
