"""Timing and reporting, shared by the benchmarks."""

import sys
import time
import tracemalloc
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any


def best_times(tasks: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """Each task's shortest time. The tasks take turns, so a busy machine slows all alike."""
    best = [float("inf")] * len(tasks)
    for _ in range(repeats):
        for index, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def peak_memory(task: Callable[[], object]) -> int:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def in_parallel(run: Callable[[int], Any], runs: int) -> list[Any]:
    """The results for the seeds 0, 1, 2, ..., worked out on every core."""
    with ProcessPoolExecutor() as pool:
        return list(pool.map(run, range(runs)))


def report(name: str, value: float, limit: float | None) -> bool:
    """Print a figure beside its target, if it has one, and say whether the target is met."""
    met = limit is None or value <= limit
    target = "" if limit is None else f"   target {limit:g}"
    print(f"{name:<58}{value:8.4g}{target}{'' if met else '   MISSED'}", flush=True)
    return met


def run_parts(*functions: Callable[[], list[bool]]) -> None:
    """Run the parts named on the command line, or all; exit with 1 if a target is missed."""
    parts = {part.__name__: part for part in functions}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"No part is called {', '.join(unknown)}. Choose from {', '.join(parts)}.")
    results = [met for name in sys.argv[1:] or parts for met in parts[name]()]
    sys.exit(not all(results))
