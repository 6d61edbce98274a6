"""Every call that was right in the release is right today. Later releases may only add."""

import json
from pathlib import Path

import pytest

from tests.release.interface import interface, signature


def accepts_all_calls(today, released):
    def is_positional(parameter):
        return "POSITIONAL" in parameter.split()[1]

    positional = list(filter(is_positional, released))
    added = set(today) - set(released)
    return (
        today[: len(positional)] == positional
        and set(released) <= set(today)
        and all(" = " in parameter or " VAR_" in parameter for parameter in added)
    )


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
def test_the_released_names_and_signatures_remain(version):
    promised = json.loads((Path(__file__).parent / version / "interface.json").read_text("utf-8"))
    today = interface()
    assert promised.keys() - today.keys() == set()
    changed = {
        name: (released, today[name])
        for name, released in promised.items()
        if released is not None
        and (today[name] is None or not accepts_all_calls(today[name], released))
    }
    assert changed == {}


@pytest.mark.parametrize(
    ("today", "accepted"),
    [
        (lambda z, n=1, *, rng=None: 0, True),
        (lambda z, n=1, more=0, *, of="pdf", rng=None, **style: 0, True),
        (lambda z, more=0, n=1, *, rng=None: 0, False),
        (lambda z, n=2, *, rng=None: 0, False),
        (lambda z, *, n=1, rng=None: 0, False),
        (lambda z, n=1, *, seed=None: 0, False),
        (lambda z, n=1, *, of, rng=None: 0, False),
    ],
)
def test_only_optional_additions_are_accepted(today, accepted):
    released = signature(lambda z, n=1, *, rng=None: 0)
    assert accepts_all_calls(signature(today), released) == accepted
