async def _install(version: str, site: str) -> None:
    import importlib.metadata
    import importlib.util
    import re
    import site as folders
    import subprocess
    import sys
    from pathlib import Path
    from urllib.request import urlopen

    class Stop(Exception):
        def _render_traceback_(self) -> list[str]:  # IPython then shows the sentence alone
            return [str(self)]

    def numbers(text: object) -> list[int]:
        return [int(digits) for digits in re.findall(r"\d+", str(text))]

    again = "Check the network, choose Kernel, then Restart Kernel, and run this cell again."

    def check_the_downloads() -> None:
        """In a browser, a library that fails to arrive raises no error."""
        libraries = "numpy scipy pandas matplotlib.pyplot patsy statsmodels python_calamine"
        for name in [*libraries.split(), "ipywidgets", "tqdm", "npfd_lite"]:
            try:
                importlib.import_module(name)
            except ImportError as error:
                raise Stop(f"The library {error.name or name} did not arrive. {again}") from None
        importlib.import_module("tqdm").tqdm.monitor_interval = 0  # there are no threads

    in_browser = sys.platform == "emscripten"
    wheel = f"npfd_lite-{version}-py3-none-any.whl"
    if importlib.util.find_spec("npfd_lite"):
        for present in importlib.metadata.distributions(name="npfd-lite"):
            if numbers(present.version) < numbers(version):
                print(f"This notebook needs a newer library: run %pip install {wheel} and restart.")
            break
        if in_browser:
            check_the_downloads()
        return
    remedy = f"Put {wheel}, from the book's download menu, beside this notebook and run it again."
    # Never by its bare name, which on PyPI is not ours.
    # pip refuses a name that a second download has changed, such as "...any (1).whl".
    found = sorted(map(str, Path().glob("npfd_lite-*-py3-none-any.whl")), key=numbers)
    try:
        if in_browser:
            import js
            import piplite
            from pyodide.http import pyfetch

            if "/lite/extensions/" in js.location.href:  # on the book's own site
                site, found = js.location.href.rpartition("/lite/extensions/")[0], []
                remedy = again
            found = [f"emfs:{path}" for path in found]
            if site and not found:
                note = await pyfetch(f"{site}/library/wheel.txt", cache="no-cache")
                found = [f"{site}/library/{await note.string()}"]
            if found:
                print("Loading the libraries. The first time, this can take a few minutes.")
                await piplite.install([found[-1], "ipywidgets"])
                check_the_downloads()
        else:
            if site and not found:
                with urlopen(f"{site}/library/wheel.txt", timeout=30) as note:
                    found = [f"{site}/library/{note.read().decode()}"]
            if found:
                print(f"Installing {found[-1]}. This can take a few minutes.")
                pip = [sys.executable, "-m", "pip", "install", "--quiet", found[-1]]
                run = subprocess.run(pip, capture_output=True, text=True, errors="replace")
                if run.returncode:
                    raise Stop(f"pip could not install the library:\n{run.stderr}")
                if folders.ENABLE_USER_SITE:  # pip may just have made that folder
                    folders.addsitedir(folders.getusersitepackages())
    except Stop:
        raise
    except Exception as error:  # Pyodide has several kinds of its own for a broken download
        raise Stop(f"The library could not be fetched ({error}). {remedy}") from None
    if not found:
        raise Stop(remedy)
    importlib.invalidate_caches()
    print("Ready.")
