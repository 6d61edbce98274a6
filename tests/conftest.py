import os
import shutil
import subprocess
import sys

import pytest

from book._tools.pages import ROOT

SAMPLE = ROOT / "tests" / "sample"

collect_ignore = ["sample"]
for variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS":
    os.environ.setdefault(variable, "1")  # the workers and kernels already fill the cores


def pytest_addoption(parser):
    parser.addoption("--site", help="test the site in this folder, instead of building one")


@pytest.fixture(scope="session")
def python():
    """Run Python with these arguments; all that it prints is in the result's stdout."""

    def run(*arguments, cwd=ROOT):
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=cwd,
            env=os.environ | {"PYTHONUTF8": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )

    return run


@pytest.fixture
def sample(tmp_path):
    """A project with the real settings and a small book, which a test may change."""
    project = shutil.copytree(SAMPLE, tmp_path / "project")
    for folder in "book/_static", "book/_tools/templates":
        shutil.copytree(ROOT / folder, project / folder)
    shutil.copy(ROOT / "_config.yml", project)
    return project
