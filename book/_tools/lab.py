"""Start JupyterLab with the settings in book/_jupyter."""

import os
import sys

from jupyterlab.labapp import LabApp

from book._tools.pages import BOOK


def main() -> None:
    for variable in "JUPYTER_CONFIG_PATH", "JUPYTER_PATH":
        folders = [str(BOOK / "_jupyter"), os.environ.get(variable)]
        os.environ[variable] = os.pathsep.join(filter(None, folders))
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # as in most containers
    LabApp.launch_instance(["--allow-root"] * is_root + sys.argv[1:])


if __name__ == "__main__":
    main()
