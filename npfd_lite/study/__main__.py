"""Run the paper's study, and print our figures beside its own: ``python -m npfd_lite.study``."""

import argparse
import math
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from npfd_lite import study


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m npfd_lite.study",
        description="Run the paper's simulation study. Errors are 10 x ISE.",
    )
    parser.add_argument("--runs", type=int, default=500, help="data sets a cell (default: 500)")
    parser.add_argument("--seed", type=int, default=0, help="the random seed (default: 0)")
    parser.add_argument("--workers", type=int, help="processes (default: one for each core)")
    parser.add_argument("--only", default="", help='the cells whose names start so, as in "DKM"')
    parser.add_argument("--output", help="a new CSV file, which gets one row for each fit")
    options = parser.parse_args()

    cells = study.paper_scenarios() | study.unequal_scenarios()
    chosen = [cell for name, cell in cells.items() if name.lower().startswith(options.only.lower())]
    if not chosen:
        parser.error(f"no cell's name starts with {options.only!r}: try FDD, MCD, DKM, RMD or WEPF")
    if (
        options.runs < 1
        or options.seed < 0
        or (options.workers is not None and options.workers < 1)
    ):
        parser.error("--runs and --workers must be 1 or more, and --seed 0 or more")
    if options.output:
        try:  # find out now, and not after the study
            Path(options.output).touch(exist_ok=False)
        except OSError as problem:
            parser.error(f"cannot create {options.output}: {problem.strerror}")

    # The workers fill the cores already. Fresh processes read these settings; forked ones do not.
    for library in "OMP", "OPENBLAS", "MKL":
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    with ProcessPoolExecutor(options.workers, multiprocessing.get_context("spawn")) as executor:
        results = study.run(chosen, runs=options.runs, rng=options.seed, executor=executor)
    if options.output:
        results.to_csv(options.output, index=False)

    table, paper = study.summarise(results), study.published()
    medians = {(name, "NPFD"): row.npfd_median for name, row in paper.iterrows()}
    medians |= {(name, row.rival): row.rival_median for name, row in paper.iterrows()}
    table.insert(0, "published", [medians.get(key, math.nan) for key in table.index])
    print(table.to_string(float_format="{:.3f}".format, na_rep=""))


if __name__ == "__main__":
    main()
