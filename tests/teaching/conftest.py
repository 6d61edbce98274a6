import pytest


@pytest.fixture
def shown(monkeypatch):
    """What would have been displayed in a notebook: a list of dicts from MIME type to content."""
    bundles = []

    def display(bundle, raw):
        bundles.append(bundle)

    monkeypatch.delenv("NPFD_EXPLORER", raising=False)
    monkeypatch.setattr("IPython.display.display", display)
    return bundles
