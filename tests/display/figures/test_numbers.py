"""A figure's CSV holds all that it draws. The expected numbers are the ones that were plotted."""

import numpy as np
import pandas as pd
import pytest

import fatiguekit as fk


@pytest.fixture
def saved(tmp_path):
    def save(draw):
        figure = fk.drawing()(lambda ax, unused=0: draw(ax) and None)
        path = figure.explore(unused=fk.Slider("Unused", 0, 1)).save(tmp_path)
        return pd.read_csv(path.with_suffix(".csv"))

    return save


def points(table, series):
    return set(table.loc[table["series"] == series, ["x", "y"]].itertuples(index=False, name=None))


def test_error_bars_have_their_name_their_middles_and_their_ends(saved):
    table = saved(lambda ax: ax.errorbar([1, 2], [5, 6], [1, 2], capsize=3, label="tests"))
    assert points(table, "tests") == {(1, 5), (2, 6)}
    assert points(table, "tests, error bars") == {(1, 4), (1, 6), (2, 4), (2, 8)}
    assert len(table) == 6 and "value" not in table


def test_a_band_has_both_edges(saved):
    table = saved(lambda ax: ax.fill_between([1, 2], [3, 4], [7, 9], label="scatter"))
    assert points(table, "scatter, band") == {(1, 3), (2, 4), (1, 7), (2, 9)}


def test_a_filled_contour_has_the_outline_of_each_level(saved):
    table = saved(lambda ax: ax.contourf([0, 4], [0, 1], [[0, 4], [0, 4]], [0, 1, 4]))
    assert points(table, "contour from 1 to 4") == {(1, 0), (4, 0), (4, 1), (1, 1)}


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: ax.figure.colorbar(ax.pcolormesh([0, 1], [0, 1], [[5, 6], [7, 8]])),
        lambda ax: ax.pcolormesh([0, 1], [0, 1], [[5, 6], [7, 8]], shading="gouraud"),
        lambda ax: ax.pcolor([0, 1], [0, 1], [[5, 6], [7, 8]]),
        lambda ax: ax.imshow([[5, 6], [7, 8]]),
        lambda ax: ax.scatter([0, 1, 0, 1], [0, 0, 1, 1], c=[5, 6, 7, 8]),
    ],
)
def test_a_colour_is_written_as_its_value(saved, draw):
    rows = saved(draw)[["x", "y", "value"]].to_numpy()
    assert rows.tolist() == [[0, 0, 5], [1, 0, 6], [0, 1, 7], [1, 1, 8]]


def test_a_mesh_of_triangles_has_its_values(saved):
    table = saved(lambda ax: ax.tripcolor([0, 3, 0], [0, 0, 3], [3, 6, 9]))
    assert table[["x", "y", "value"]].mean().tolist() == pytest.approx([1, 1, 6])


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: ax.bar(["Miner", "Kogaev"], [3, 4]),
        lambda ax: ax.barh(["Miner", "Kogaev"], [3, 4]),
        lambda ax: ax.bar([0, 1], [3, 4], tick_label=["Miner", "Kogaev"]),
    ],
)
def test_bars_have_their_names(saved, draw):
    assert saved(draw)["series"].tolist() == ["Miner", "Kogaev"]


@pytest.mark.parametrize("name", ["$5 or $6", "_mine"])
def test_a_users_text_is_as_it_was_typed(saved, name):
    label = fk.plot.literal(name)
    table = saved(lambda ax: ax.plot([1], label=label) and ax.set_xlabel(label))
    assert table.loc[0, ["series", "x quantity"]].tolist() == [name, name]


@pytest.mark.parametrize("owner", ["panel", "figure"])
def test_every_kind_of_legend_entry_survives_a_journals_width(tmp_path, owner):
    @fk.drawing()
    def crowded(ax):
        x = np.linspace(0, 1, 30)
        ax.errorbar(x, x, 0.5, fmt="o", label="tests with their error bars, " * 2)
        ax.stem(x, 1 - x, label="stems")
        ax.bar(x, x, 0.01, label="bars")
        ax.fill_between(x, x, label="band")
        ax.legend() if owner == "panel" else ax.figure.legend(loc="outside right")

    svg = crowded.export(tmp_path / "crowded.svg", width=90).read_text("utf-8")
    assert all(word in svg for word in ("error bars", "stems", "band"))
