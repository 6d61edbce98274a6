"""An earlier release of the library, imported beside today's so that both get the same draws."""

import atexit
import importlib
import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parents[1]


def release(commit: str) -> ModuleType:
    """The package as it was at this commit, under a name of its own. It needs the git history."""
    name, folder = f"npfd_lite_{commit}", Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    command = ["git", "archive", f"--prefix={name}/", f"{commit}:npfd_lite"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    for path in folder.rglob("*.py"):
        path.write_text(path.read_text("utf-8").replace("npfd_lite", name), "utf-8")
    sys.path.append(str(folder))
    return importlib.import_module(name)
