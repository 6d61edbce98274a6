"""Build the application into the site's folder lite/."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from markdown_it import MarkdownIt

from book._tools.handouts import write_all
from book._tools.lite.offline import add_service_worker
from book._tools.lite.packages import copy_pyodide, write_wheels
from book._tools.pages import BOOK

HERE = Path(__file__).parent
KERNEL = {"display_name": "Python (Pyodide)", "language": "python", "name": "python"}
INSTALLED = ["@jupyterlite/pyodide-kernel-extension", "@jupyter-widgets/jupyterlab-manager"]
NOTEBOOK_EXTENSION = BOOK / "_jupyter" / "labextensions" / "npfd-lite-notebook"
APPS = ["notebooks", "tree", "edit"]  # a notebook, the list of files, any other file


def build_lite(book: Path, site: Path) -> None:
    """The library's wheel must be in the site already."""
    lite = site / "lite"
    with tempfile.TemporaryDirectory() as temporary:
        source = shutil.copytree(HERE / "source", Path(temporary, "lite"))
        write_all(book, source / "files", KERNEL)
        write_wheels(source / "pypi")
        copy_pyodide(source / "static" / "pyodide")
        _run_jupyterlite(source, lite, _extensions(Path(temporary)))
    for app in APPS:
        _add_to_head(lite / app / "index.html")
    # Released pages link here, and students have it among their bookmarks.
    (lite / "lab").mkdir(exist_ok=True)
    shutil.copy(HERE / "page" / "redirect.html", lite / "lab" / "index.html")
    _write_help(lite / "help.html")
    add_service_worker(site)


def _extensions(temporary: Path) -> list[Path]:
    installed = Path(sys.prefix, "share", "jupyter", "labextensions")
    classroom = shutil.copytree(HERE / "classroom", temporary / "npfd-lite-classroom")
    shutil.copy(NOTEBOOK_EXTENSION / "load.js", classroom)
    return [*(installed / name for name in INSTALLED), NOTEBOOK_EXTENSION, classroom]


def _run_jupyterlite(source: Path, output: Path, extensions: list[Path]) -> None:
    settings = {
        "output_dir": str(output),
        "apps": APPS,
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,  # the same application, whatever else is installed
        "federated_extensions": [str(folder) for folder in extensions],
    }
    config = json.dumps({"LiteBuildConfig": settings})
    (source / "jupyter_lite_config.json").write_text(config, "utf-8")
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    build = subprocess.run(command, cwd=source, capture_output=True, text=True, check=False)
    if build.returncode:
        raise OSError(f"JupyterLite could not be built:\n{build.stdout[-2000:]}\n{build.stderr}")


def _write_help(target: Path) -> None:
    frame, text = ((HERE / "page" / name).read_text("utf-8") for name in ("help.html", "help.md"))
    body = MarkdownIt().enable("table").render(text)
    target.write_text(frame.replace("<main></main>", f"<main>{body}</main>"), "utf-8")


def _add_to_head(page: Path) -> None:
    """Inside the page and before all else, to be there when nothing else arrives."""
    style = (HERE / "page" / "notices.css").read_text("utf-8")
    scripts = [(HERE / "page" / name).read_text("utf-8") for name in ("notices.js", "watchdog.js")]
    ours = f"<style>{style}</style>" + "".join(f"<script>{script}</script>" for script in scripts)
    charset = '<meta charset="utf-8">'
    before, found, after = page.read_text("utf-8").partition(charset)
    if not found:
        raise ValueError(f"JupyterLite has changed {page.name}: it no longer has {charset}.")
    page.write_text(before + charset + ours + after, "utf-8")
