import pytest

from npfd_lite.teaching._upload import report


@pytest.fixture
def shown(monkeypatch):
    """What would have been displayed in a notebook: a list of dicts from MIME type to content."""
    bundles = []

    def display(bundle, raw):
        bundles.append(bundle)

    monkeypatch.delenv("NPFD_EXPLORER", raising=False)
    monkeypatch.setattr("IPython.display.display", display)
    return bundles


@pytest.fixture
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_pictures(monkeypatch):
    """The form's drawing takes most of its time, and other tests cover it."""
    monkeypatch.setattr(report, "_png", lambda draw: "")
