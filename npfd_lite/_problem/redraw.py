"""One imagined repeat of a study, in which whatever several fits share is drawn only once."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from numpy.random import Generator

Drawn = TypeVar("Drawn")


class Redraw:
    """Two groups with one background must get the same new background, or it would not cancel."""

    def __init__(self, rng: Generator) -> None:
        self.rng = rng
        self._drawn: dict[Hashable, Any] = {}

    def once(self, source: Hashable, draw: Callable[[], Drawn]) -> Drawn:
        """The result of ``draw``, or what it gave earlier for the same source."""
        if source not in self._drawn:
            self._drawn[source] = draw()
        return self._drawn[source]
