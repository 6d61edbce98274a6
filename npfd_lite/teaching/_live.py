"""An explorer under a running kernel."""

import traceback
from contextlib import suppress
from html import escape
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from npfd_lite.teaching._frames import Frames, Position


class LiveExplorer:
    def __init__(self, frames: Frames) -> None:
        self._frames = frames
        self._position = frames.start
        self._drawn = {frames.start: frames.first.html(frames.alt(frames.start))}
        self.view = widgets.HTML(self._drawn[frames.start])
        self.sliders = [
            widgets.SelectionSlider(
                options=slider.texts,
                index=slider.first,
                description=slider.label,
                style={"description_width": "initial"},
                layout={"width": "36em", "max_width": "95%"},
            )
            for slider in frames.sliders
        ]
        for slider in self.sliders:
            slider.observe(self._move, "index")

    def show(self) -> None:
        box = widgets.VBox([*self.sliders, self.view])
        box.add_class("npfd-explorer")
        # A front end without widgets falls back on the HTML.
        fallback = {"text/html": self.view.value, "text/plain": self._frames.alt(self._position)}
        display(box._repr_mimebundle_() | fallback, raw=True)

    def _html(self, position: Position) -> str:
        if position not in self._drawn:
            picture = self._frames.picture(position)
            self._drawn[position] = picture.html(self._frames.alt(position))
        return self._drawn[position]

    def _move(self, _change: Any) -> None:
        before, self._position = self._position, tuple(slider.index for slider in self.sliders)
        try:
            self.view.value = self._html(self._position)
        except Exception:  # ipywidgets would send it to a log that nobody has open
            self.view.value = f'<pre role="alert">{escape(traceback.format_exc())}</pre>'
        else:
            self._draw_next(before)

    def _draw_next(self, before: Position) -> None:
        """While the reader looks, draw the frame that the same move again would ask for."""
        ahead = tuple(2 * now - then for now, then in zip(self._position, before, strict=True))
        if ahead in self._frames.positions():
            with suppress(Exception):  # it is shown if the reader does go there
                self._html(ahead)
