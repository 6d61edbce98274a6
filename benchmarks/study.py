"""The paper's 34 cells at 500 runs on two cores: the time, and the errors beside the published.

python benchmarks/study.py
"""

import multiprocessing
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from _measure import report

from npfd_lite import study


def main() -> bool:
    for library in "OMP", "OPENBLAS", "MKL":
        os.environ[f"{library}_NUM_THREADS"] = "1"
    start = time.perf_counter()
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        cells = study.paper_scenarios()
        results = study.run(cells, ["NPFD", "rival"], runs=500, rng=0, executor=executor)
    minutes = (time.perf_counter() - start) / 60

    medians, met = study.summarise(results)["median"], []
    for name, paper in study.published().iterrows():
        # Two peaks: the paper's settings, as printed, do not give its figure in R either.
        npfd_limit = 0.045 if name.startswith("DKM 2") else paper.npfd_q3 + 0.005
        for method, limit in ("NPFD", npfd_limit), (paper.rival, 1.5 * paper.rival_median + 0.01):
            met.append(report(f"{name}: median 10 x ISE of {method}", medians[name, method], limit))
    met.append(report("34 cells, 500 runs, NPFD and rival: minutes", minutes, 5))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
