"""The service worker, and the list of files by which it keeps an edition in the browser."""

import hashlib
import json
import shutil
from pathlib import Path

from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

from book._tools.lite.packages import PYODIDE_CORE, pyodide_packages


def add_service_worker(site: Path) -> None:
    lite = site / "lite"
    (lite / "service-worker.js").replace(lite / "jupyterlite-worker.js")
    shutil.copy(Path(__file__).with_name("page") / "service-worker.js", lite)
    files = sorted(path for folder in (lite, site / "library") for path in folder.rglob("*"))
    is_local = (lite / "static" / "pyodide").is_dir()
    edition = {
        "files": {
            path.relative_to(site).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in files
            if path.is_file() and _is_ever_fetched(path)
        },
        "pyodide": {
            "folder": "lite/static/pyodide/" if is_local else f"{PYODIDE_CDN_URL}/",
            "core": PYODIDE_CORE,
            "packages": pyodide_packages(),
        },
    }
    (lite / "edition.json").write_text(json.dumps(edition), "utf-8")


def _is_ever_fetched(path: Path) -> bool:
    """Some hosts refuse to serve a name that begins with a dot."""
    return not path.name.startswith(".") and not path.name.endswith((".map", ".LICENSE.txt"))
