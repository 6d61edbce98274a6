import shutil
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run
from book._tools.pages import ROOT


@pytest.fixture
def installer(tmp_path, monkeypatch):
    """run.py in an empty project. Commands are recorded, and fail if they hold a word in `fail`."""

    def succeeds(*command):
        succeeds.calls.append(words := [str(word) for word in command])
        run.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        run.PYTHON.touch()
        return not succeeds.fail & set(words)

    succeeds.calls, succeeds.fail = [], set()
    for name in "VENV", "PYTHON", "STAMP", "ROOT":
        monkeypatch.setattr(run, name, tmp_path / getattr(run, name).relative_to(ROOT))
    for name in "requirements.txt", "pyproject.toml":
        shutil.copy(ROOT / name, tmp_path)
    monkeypatch.setattr(run, "succeeds", succeeds)
    return succeeds


def test_set_up_happens_once_and_again_when_the_pins_change(installer, tmp_path):
    run.set_up()
    assert "requirements.txt" in installer.calls[-1]
    installer.calls.clear()
    run.set_up()
    assert installer.calls == []
    (tmp_path / "requirements.txt").write_text("numpy==2.0.0")
    run.set_up()
    assert "requirements.txt" in installer.calls[-1]


def test_pip_takes_over_from_uv_and_says_so(installer, capsys):
    installer.fail = {"uv"}
    run.set_up()
    assert installer.calls[-1][1:4] == ["-m", "pip", "install"]
    assert "Trying pip" in capsys.readouterr().out


@pytest.mark.parametrize(("word", "remedy"), [("install", "network"), ("venv", "python3-venv")])
def test_a_failed_set_up_names_the_remedy_and_is_not_taken_for_done(installer, word, remedy):
    installer.fail = {word}
    with pytest.raises(SystemExit, match=remedy):
        run.set_up()
    assert not run.STAMP.exists()


def test_help_needs_no_set_up(python, tmp_path):
    script = shutil.copy(ROOT / "run.py", tmp_path)
    assert all(command in python(script).stdout for command in run.COMMANDS)
    assert python(script, "bok").returncode == 2
    assert not (tmp_path / ".venv").exists()


def test_requirements_pin_all_that_pyproject_asks_for():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    groups = [project["project"]["dependencies"], *project["dependency-groups"].values()]
    pins = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines()]
    assert all(str(pin.specifier).startswith("==") and not pin.url for pin in pins)
    for wanted in (Requirement(line) for group in groups for line in group):
        versions = [
            str(pin.specifier)[2:] for pin in pins if pin.name == canonicalize_name(wanted.name)
        ]
        assert versions, f"{wanted.name} is not pinned: see docs/toolchain.md"
        assert all(version in wanted.specifier for version in versions)
