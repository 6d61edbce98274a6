import json

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from npfd_lite.teaching import figure, histogram, notice, table


def html(shown):
    (bundle,) = shown
    return BeautifulSoup(bundle["text/html"], "html.parser")


def test_a_figure_is_shown_once_with_its_alt_text_and_legend(shown):
    alt, style = 'A "line" <b>& more</b>', dict(mpl.rcParams)
    with figure(alt, xlabel="time") as ax:
        ax.plot([0, 1], label="line")
    assert html(shown).img["alt"] == alt
    assert ax.get_xlabel() == "time"
    assert [text.get_text() for text in ax.get_legend().texts] == ["line"]
    assert dict(mpl.rcParams) == style


def test_a_legend_of_the_author_is_kept_and_none_is_empty(shown):
    with figure("Two panels", panels=2) as (left, right):
        left.plot([0, 1], label="line")
        own = left.legend(title="mine")
    assert left.get_legend() is own
    assert right.get_legend() is None


def test_panels_are_parted_between_their_labels(shown):
    with figure("Four panels", panels=(2, 2), xlabel="x", ylabel="y") as axes:
        pass
    (_, across, _), (_, down, _) = json.loads(html(shown).img["data-cuts"])
    first, second, third, _ = (
        ax.get_tightbbox().transformed(ax.figure.transFigure.inverted()) for ax in axes
    )
    assert first.x1 < across < second.x0
    assert third.y1 < 1 - down < first.y0


def test_a_title_that_runs_off_the_edge_is_marked(shown):
    with figure("A long title") as ax:
        ax.set_title("WWWWWWWWWWWWWWWWWWWW" * 9)
    assert html(shown).img["data-clipped"] == "true"


def test_a_failed_figure_shows_nothing(shown):
    with pytest.raises(ZeroDivisionError), figure("Never drawn"):
        _ = 1 / 0
    assert shown == []


@pytest.mark.parametrize(
    ("alt", "panels", "message"), [(" ", 1, "alt text"), (2, 1, "alt text"), ("A", 4, "panels=4")]
)
def test_bad_figures_are_refused(alt, panels, message):
    with pytest.raises(ValueError, match=message), figure(alt, panels):
        pass


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.lists(st.floats(-10, 10), min_size=1, max_size=50))
def test_a_histogram_has_the_mass_of_the_part_in_range(sample):
    ax = Figure().subplots()
    histogram(ax, sample, "z", range=(-2, 3))
    heights, edges, _ = ax.patches[0].get_data()
    inside = np.mean([-2 <= value <= 3 for value in sample])
    assert heights @ np.diff(edges) == pytest.approx(inside)


@pytest.mark.parametrize(
    ("sample", "role", "message"), [([1], "w", "role"), ([], "z", "empty"), ([np.nan], "z", "NaN")]
)
def test_bad_histograms_are_refused(sample, role, message):
    with pytest.raises(ValueError, match=message):
        histogram(Figure().subplots(), sample, role)


def test_a_notice_wraps_but_not_inside_a_formula():
    ax, formula = Figure().subplots(), "$a + b + c + d + e + f + g + h$"
    notice(ax, f"Impossible here, because {formula} is negative")
    assert ax.texts[0].get_text().splitlines() == [
        "Impossible here, because",
        formula,
        "is negative",
    ]


def test_a_table_keeps_text_as_text_and_rounds(shown):
    long = "word " * 30 + "end"
    table(pd.DataFrame({"<b>": [1 / 3, -1e-9], "$x$": ["<script>", long]}), digits=2)
    cells = [cell.text for cell in html(shown).select("th, td")]
    assert cells == ["<b>", "$x$", "0.33", "<script>", "0.00", long]


def test_a_table_shows_every_row_and_a_meaningful_index(shown):
    table(pd.Series(range(100), index=range(1, 101), name="n"))
    assert [cell.text for cell in html(shown).select("tbody th")] == [str(k) for k in range(1, 101)]
