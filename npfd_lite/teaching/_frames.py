"""The pictures of an explorer: one for each position of its sliders."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from typing import Any

from matplotlib.transforms import Bbox

from npfd_lite.teaching._canvas import Canvas, book_style
from npfd_lite.teaching._picture import Picture
from npfd_lite.teaching._slider import Slider

Position = tuple[int, ...]  # for each slider, the index of its value


class Frames:
    def __init__(
        self, draw: Callable[..., object], alt: str, canvas: Canvas, sliders: dict[str, Slider]
    ) -> None:
        self.sliders = list(sliders.values())
        self.start = tuple(slider.first for slider in self.sliders)
        self._draw, self._alt, self._canvas, self._names = draw, alt, canvas, list(sliders)
        self._namespace: dict[str, Any] = getattr(draw, "__globals__", {})
        self._variables = dict(self._namespace)
        self._layout: list[Bbox] = []
        self.first = self.picture(self.start)
        self._layout = [ax.get_position(original=True) for ax in canvas.axes]

    def positions(self) -> Iterator[Position]:
        """All of them, with the last slider changing fastest."""
        return product(*(range(len(slider.values)) for slider in self.sliders))

    def setting(self, position: Position) -> str:
        pairs = zip(self.sliders, position, strict=True)
        return "; ".join(f"{slider.label}: {slider.texts[index]}" for slider, index in pairs)

    def alt(self, position: Position) -> str:
        return f"{self._alt} ({self.setting(position)})"

    def picture(self, position: Position) -> Picture:
        values = {
            name: slider.values[index]
            for name, slider, index in zip(self._names, self.sliders, position, strict=True)
        }
        try:
            with book_style(), self._variables_as_defined():
                self._draw(*self._canvas.new_axes(), **values)
                self._canvas.finish()
                return self._render()
        except Exception as error:
            error.add_note(f"The explorer was at {self.setting(position)}.")
            raise

    def _render(self) -> Picture:
        """Keep the first frame's layout, so the axes hold still, unless a label outgrows it."""
        canvas = self._canvas
        if self._layout and len(canvas.figure.axes) == len(canvas.axes):
            for ax, box in zip(canvas.axes, self._layout, strict=True):
                ax.set_position(box)
                ax.set_in_layout(True)
            picture = canvas.picture()
            if not picture.clipped and (picture.cuts or not self.first.cuts):
                return picture
        canvas.lay_out()
        return canvas.picture()

    @contextmanager
    def _variables_as_defined(self) -> Iterator[None]:
        """A slider moves after later cells have run, and they may have reused a name like `z`."""
        rebound = {
            name: self._namespace[name]
            for name, value in self._variables.items()
            if self._namespace.get(name, value) is not value
        }
        self._namespace.update({name: self._variables[name] for name in rebound})
        try:
            yield
        finally:
            self._namespace.update(rebound)
