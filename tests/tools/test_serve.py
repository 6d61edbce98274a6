"""`run.py serve`."""

import mimetypes
import re
import shutil
import subprocess
import sys
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

from book._tools.pages import ROOT

fetch = build_opener(ProxyHandler({})).open


def test_a_script_has_its_type_whatever_the_system_says(tmp_path, serve, monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    assert mimetypes.guess_type("app.js")[0] == "text/plain"
    (tmp_path / "app.js").touch()
    with fetch(f"{serve(tmp_path)}app.js") as response:
        assert response.headers["Content-Type"] == "text/javascript"


def test_it_serves_with_nothing_installed(tmp_path):
    shutil.copy(ROOT / "run.py", tmp_path)
    shutil.copytree(ROOT / "book" / "_tools", tmp_path / "book" / "_tools")
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").write_text("The book")
    command = [sys.executable, "-S", "run.py", "serve", "site", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            with fetch(re.search(r"http://\S+", server.stdout.readline())[0]) as response:
                assert response.read() == b"The book"
        finally:
            server.terminate()
    assert not (tmp_path / ".venv").exists()


def test_no_site_and_a_busy_port_are_explained(tmp_path, python, serve):
    assert "Build one with" in python("run.py", "serve", tmp_path).stdout
    (tmp_path / "index.html").touch()
    busy = urlsplit(serve(tmp_path)).port
    assert "Choose another" in python("run.py", "serve", tmp_path, "--port", busy).stdout
