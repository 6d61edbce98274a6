"""Agreement with the R packages decon and deconvolve on fixed simulated inputs."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from npfd_lite import rivals

REFERENCE = json.loads((Path(__file__).parents[1] / "reference" / "r_rivals.json").read_text())
CASES = {case["name"]: case for case in REFERENCE["cases"]}


def fit(case, bandwidth):
    data, settings = REFERENCE["inputs"][case["input"]], case["settings"]
    if "z2" in data:
        table = levelled(np.column_stack([data["z"], data["z2"]]))
        return rivals.rmd(table, "replicates", bandwidth=bandwidth)
    sd = settings["sd"]
    law = stats.norm(0, sd) if settings["noise"] == "normal" else stats.laplace(0, sd / np.sqrt(2))
    return rivals.dkm(data["z"], law, bandwidth=bandwidth)


def levelled(table):
    """Swap values within rows until the columns have one mean.

    RMD's formula ignores the order within a row. We remove an offset between the columns and R
    does not, so this leaves nothing to remove.
    """
    offset = 0
    for row in sorted(table, key=np.ptp, reverse=True):
        if offset * (row[0] - row[1]) > 0:
            row[:] = row[::-1].copy()
        offset += row[0] - row[1]
    return table


@pytest.mark.parametrize("name", CASES)
def test_estimate_at_the_same_bandwidth(name):
    case = CASES[name]
    ours = fit(case, case.get("bandwidth", case["settings"]["bandwidth"])).raw(case["grid"])
    assert np.abs(np.maximum(ours, 0) - case["density"]).max() < 1e-3 * max(case["density"])


@pytest.mark.parametrize("name", ["dkm-plug-in", "rmd-plug-in"])
def test_plug_in_bandwidth(name):
    assert fit(CASES[name], None).bandwidth == pytest.approx(CASES[name]["bandwidth"], rel=0.1)
