import functools
import os
import shutil
import subprocess
import sys
import threading
import time
from contextlib import ExitStack

import pytest

from book._tools.pages import ROOT
from book._tools.serve import Handler, Server

SAMPLE = ROOT / "tests" / "sample"

collect_ignore = ["sample"]
for variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS":
    os.environ.setdefault(variable, "1")  # the workers and kernels already fill the cores


def pytest_addoption(parser):
    parser.addoption("--site", help="test the site in this folder, instead of the sample's")
    parser.addoption("--deadline", type=float, help="start no test after this Unix time")


def pytest_collection_modifyitems(items):
    # The longest go first, so that no worker is left alone with them, or caught by the deadline.
    items.sort(key=lambda item: item.path.name != "test_student.py")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    deadline = item.config.getoption("deadline")
    if deadline is not None and time.time() > deadline:
        pytest.skip(f"NOT RUN, for lack of time: {item.nodeid}")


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


@pytest.fixture(scope="session")
def new_sample(tmp_path_factory):
    """Make a project with the real settings and a small book."""

    def make():
        project = shutil.copytree(SAMPLE, tmp_path_factory.mktemp("sample") / "project")
        for folder in "book/_static", "book/_tools/templates":
            shutil.copytree(ROOT / folder, project / folder)
        shutil.copy(ROOT / "_config.yml", project)
        return project

    return make


@pytest.fixture
def sample(new_sample):
    """One such project, which the test may change."""
    return new_sample()


@pytest.fixture(scope="module")
def serve():
    """Give a folder an address: as a subfolder, as on GitHub Pages, and without compression."""
    with ExitStack() as servers:

        def start(folder):
            handler = functools.partial(Handler, directory=folder.parent)
            server = servers.enter_context(Server(("127.0.0.1", 0), handler))
            threading.Thread(target=server.serve_forever, daemon=True).start()
            servers.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}/{folder.name}/"

        yield start
