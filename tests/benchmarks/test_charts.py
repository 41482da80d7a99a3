from itertools import product

import numpy as np
import pandas as pd
import pytest

from engine import Instance, solve
from engine.benchmarks import tables
from engine.benchmarks.layout import arrange
from pages.charts import comparison, gaps
from pages.charts.axes import time_axis
from pages.charts.legible import line_widths
from pages.charts.packing import bin_columns

ITEMS = {"u120": 120, "u250": 250, "t60": 60, "t249": 249, "mine": 120}
GAPS = {"nfd": 160, "ffd": 2, "bfd": 2, "mbs": 1, "vns": 0}


@pytest.fixture
def instances():
    """One method is very bad, two tie, and the last set's optima are not known."""
    runs = pd.DataFrame(product(ITEMS, "ab", GAPS), columns=["set", "instance", "method"])
    gap, from_bound = runs["method"].map(GAPS), runs["set"] == "mine"
    figures = {"gap": gap, "bins": 400 + gap, "reference": 400, "optimal": gap == 0, "items": runs["set"].map(ITEMS)}
    basis = {"from_bound": from_bound, "gap_from": np.where(from_bound, "best bound", "proved optimum")}
    figures |= {"cost": figures["bins"], "in_money": False}
    return tables.instance_table(runs.assign(**figures, **basis, seed=0, proven=False, seconds=0.01, cut_short=False))


@pytest.mark.long
def test_more_bins_are_drawn_wider_however_many_are_merged():
    instance = Instance.from_items([6, 4], 10, [100, 100])
    for method, bins in (("nfd", 149), ("ffd", 100)):
        result = solve(instance, method)
        patterns = arrange(result, "Least slack first", merge=True)
        figure = bin_columns(result, patterns, range(len(patterns)), 149)
        blocks = figure.data[0]
        assert round(max(x + width / 2 for x, width in zip(blocks.x, blocks.width, strict=True))) == result.bins
        assert result.bins == pytest.approx(bins, abs=1)
        assert figure.layout.annotations[0].text == f"{method}: {result.bins} bins"


def test_the_summary_labels_every_bar_and_marks_those_from_a_bound(instances):
    figure = gaps.gap_by_set(instances)
    assert [list(bars.text) for bars in figure.data[-2:]] == [
        ["320", "4", "4", "2", "0"],
        ["≤ 320", "≤ 4", "≤ 4", "≤ 2", "≤ 0"],
    ]
    assert figure.layout.uniformtext.mode is None


@pytest.mark.parametrize("chart", [gaps.gap_by_set, gaps.quality_against_time, comparison.bins_profile])
def test_an_axis_says_when_it_rests_on_a_bound(instances, chart):
    assert "at most" in str(chart(instances).layout)
    assert "at most" not in str(chart(instances[instances["set"] != "mine"]).layout)


def test_a_gap_has_one_colour_in_every_part_of_the_map_and_in_its_key(instances):
    def colours(rows):
        return dict(zip(rows["gap"], gaps.gap_map(rows).data[0].marker.color, strict=True))

    whole, key = colours(instances), {each.name: each.marker.color for each in gaps.gap_map(instances).data}
    assert whole == {0: key["0"], 1: key["1"], 2: key["2"], 160: key["over 30"]}
    assert colours(instances[instances["method"] != "nfd"]).items() < whole.items()
    assert gaps.gap_map(instances).data[-1].x.tolist() == [8.5, 9.5]


def test_time_is_joined_only_within_a_family(instances):
    figure = comparison.time_by_items(instances)
    assert [note.text for note in figure.layout.annotations] == ["u120 to u250", "t60 to t249", "mine"]
    assert [line.x.tolist() for line in figure.data if line.name == "ffd"] == [[120, 250], [60, 249], [120]]


def test_tied_lines_have_unlike_widths_and_marks_in_unlike_places(instances):
    (ffd, ffd_marks), (bfd, bfd_marks) = (
        [trace for trace in comparison.bins_profile(instances).data if trace.name == name] for name in ("ffd", "bfd")
    )
    assert ffd.line.width > bfd.line.width
    assert not set(ffd_marks.x) & set(bfd_marks.x)
    assert line_widths(np.array([[1, 2], [9, 9], [1, 2], [1, 2]], float)) == [10, 2, 6, 2]


@pytest.mark.parametrize("span", [1, 1.2, 3, 9, 40, 1e5])
def test_a_time_axis_has_two_ticks_or_more_in_view(span):
    for least in np.geomspace(1e-6, 100, 97):
        axis = time_axis("", [least, least * span])
        assert sum(axis["range"][0] <= np.log10(tick) <= axis["range"][1] for tick in axis["tickvals"]) >= 2
