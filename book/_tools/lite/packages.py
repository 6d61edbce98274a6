"""The Python that the browser runs: Pyodide, and the wheels that it lacks."""

import json
import os
import re
import shutil
import zipfile
from collections.abc import Callable, Iterable
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PYODIDE_CORE = [
    "pyodide-lock.json",
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
]
FOR_THE_KERNEL = ["ipython", "jedi", "micropip"]  # from Pyodide
FROM_ELSEWHERE = {"ipython", "traitlets", "widgetsnbextension"}  # Pyodide's, or the kernel's own


def requirements(name: str) -> list[str]:
    wanted = map(Requirement, metadata.requires(name) or [])
    browser = {"sys_platform": "emscripten", "platform_system": "Emscripten", "extra": ""}
    return [canonicalize_name(r.name) for r in wanted if not r.marker or r.marker.evaluate(browser)]


def closure(names: Iterable[str], needs: Callable[[str], Iterable[str]]) -> set[str]:
    found, waiting = set(), list(names)
    while waiting:
        if (name := canonicalize_name(waiting.pop())) not in found:
            found.add(str(name))
            waiting += needs(name)
    return found


def is_pure(name: str) -> bool:
    return "py3-none-any" in (metadata.distribution(name).read_text("WHEEL") or "")


def pure_packages() -> set[str]:
    """Those that the library and the widgets need. The compiled ones come with Pyodide."""

    def needs(name: str) -> list[str]:
        return [n for n in requirements(name) if n not in FROM_ELSEWHERE and is_pure(n)]

    return closure(["ipywidgets", *needs("npfd-lite")], needs)


def write_wheels(folder: Path) -> None:
    """Pack the installed pure packages again: they are the pinned ones, and need no network."""
    folder.mkdir(parents=True)
    for name in pure_packages():
        package = metadata.distribution(name)
        file = folder / f"{name.replace('-', '_')}-{package.version}-py3-none-any.whl"
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for path in package.files or []:
                if not re.search(r"^\.\./|__pycache__|/tests/", path.as_posix()):
                    wheel.write(str(path.locate()), path.as_posix())


def compiled_packages() -> list[str]:
    return [name for name in requirements("npfd-lite") if not is_pure(name)]


def pyodide_packages() -> list[str]:
    """What to take from Pyodide, if it has them: micropip looks there even for a pure package."""
    return sorted({*compiled_packages(), *FOR_THE_KERNEL, *pure_packages()})


def local_pyodide() -> list[Path]:
    """The files that the book needs from the folder in NPFD_PYODIDE; none if that is not set."""
    if not (setting := os.environ.get("NPFD_PYODIDE")):
        return []
    folder = Path(setting)
    files = _existing(folder, PYODIDE_CORE)
    lock = json.loads(files[0].read_text("utf-8"))["packages"]
    if lacking := {*compiled_packages(), *FOR_THE_KERNEL} - lock.keys():
        raise ValueError(f"NPFD_PYODIDE: the Pyodide in {folder} lacks {', '.join(lacking)}.")
    names = closure(lock.keys() & pyodide_packages(), lambda name: lock[name]["depends"])
    return files + _existing(folder, sorted(lock[name]["file_name"] for name in names))


def _existing(folder: Path, names: list[str]) -> list[Path]:
    if missing := [name for name in names if not (folder / name).is_file()]:
        raise ValueError(
            f"NPFD_PYODIDE must name a full Pyodide's folder, but {folder} has no {missing[0]}."
        )
    return [folder / name for name in names]


def copy_pyodide(folder: Path) -> None:
    for file in local_pyodide():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, folder)
