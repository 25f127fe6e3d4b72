import io
import math
import warnings

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

import fatiguekit as fk


@fk.drawing(size=(4, 3))
def parabola(ax, height=1.0, top=4.0, label="curve"):
    if height == 3:
        raise ValueError("height is 3; it must not be")
    if height == 2.5:
        warnings.warn("outside the tested range", stacklevel=1)
        warnings.warn("no concern of the reader's", DeprecationWarning, stacklevel=1)
    ax.plot([0, 1, 2], [0, height, 0], label=label)
    ax.set(xlim=(0, 2), ylim=(0, top), xlabel="x, mm")
    ax.legend(loc="upper right")
    return f"{label}: {height}"


@pytest.fixture
def explorer():
    return parabola.explore(
        height=fk.Slider("Height h", 0, 3, 0.5, unit="mm"),
        top=fk.Slider("Top", 3, 9),
        label=fk.Choice("Label", ["curve", "<b>other</b>"]),
    )


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def rebuilt(**values):
    buffer = io.BytesIO()
    parabola.figure(**values).savefig(buffer, format="png", dpi=100)
    return pixels(buffer.getvalue())


@pytest.mark.parametrize(
    ("values", "rebuilds"),
    [({"height": 2.0}, 1), ({"top": 8.0}, 2), ({"label": "<b>other</b>"}, 2)],
)
def test_a_move_shows_the_static_figure_and_rebuilds_only_if_it_must(explorer, values, rebuilds):
    before = pixels(explorer.picture)
    explorer.set(**values)
    wrong = np.abs(pixels(explorer.picture) - rebuilt(**values)).max(axis=2) > 60
    moved = np.abs(pixels(explorer.picture) - before).max(axis=2) > 60
    assert wrong.sum() < moved.sum() / 20
    assert explorer._redrawer.rebuilds == rebuilds


def test_controls_start_at_the_defaults_and_reset_to_them(explorer):
    start = explorer.picture
    assert explorer.values == {"height": 1, "top": 4, "label": "curve"}
    explorer._inputs["height"].value = 2
    assert explorer.readout == "curve: 2.0"
    explorer.reset()
    assert (explorer.readout, explorer.picture) == ("curve: 1.0", start)


def test_an_impossible_setting_shows_a_message_and_recovers(explorer):
    start = explorer.picture
    explorer.set(height=3)
    assert "Impossible setting: height is 3" in explorer._text.value
    assert explorer.picture == start
    explorer.set(height=2.5)
    assert explorer.message == "Warning: outside the tested range"
    explorer.set(height=1)
    assert (explorer.message, explorer.picture) == ("", start)


def test_text_in_the_read_out_stays_text(explorer):
    explorer.set(label="<b>other</b>")
    assert "&lt;b&gt;other" in explorer._text.value


def test_moving_writes_nothing_and_saving_overwrites_nothing(explorer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    explorer.set(height=2)
    assert not list(tmp_path.iterdir())
    first = explorer.save()
    explorer.set(height=0.5)
    second = explorer.save()
    assert [pd.read_csv(p.with_suffix(".csv"))["y"].max() for p in (first, second)] == [2, 0.5]
    assert "Height h, mm: height = 2.0" in first.with_suffix(".txt").read_text("utf-8")
    assert first.read_bytes() != second.read_bytes()


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: parabola.explore(width=fk.Slider("w", 0, 1)), "control is 'width'"),
        (lambda: parabola.explore(height=(0, 1)), "must be a Slider or a Choice"),
        (lambda: parabola.explore(height=fk.Slider("h", 2, 3)), "the default of height is 1"),
        (lambda: parabola.explore(top=fk.Slider("t", 3, 9)).set(top=20), "top is 20"),
        (lambda: fk.Slider("h", 0, 1, log=True), "low is 0"),
        (lambda: fk.drawing(print), "with its brackets"),
    ],
)
def test_mistakes_are_named(use, message):
    with pytest.raises(ValueError, match=message):
        use()


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize(
    "shape",
    [
        lambda ax, top: ax.fill([1, 5, 2, np.nan], [1, 2, top, 90]),
        lambda ax, top: ax.stairs([2, np.nan, top], [1, 2, 3, 7], baseline=1, fill=True),
        lambda ax, top: ax.bar([1, 9], [top, 0], [0.5, 0], bottom=1),
        lambda ax, top: ax.add_patch(Rectangle((3, 1), 2, top, angle=20)) and ax.autoscale(),
        lambda ax, top: ax.axvspan(2, top),
    ],
)
def test_shapes_set_the_limits_that_plain_matplotlib_finds(shape, scale):
    @fk.drawing(size=(2, 2))
    def drawn(ax, top=4.0):
        ax.set_yscale(scale)
        shape(ax, top)
        return f"{np.round([*ax.get_xlim(), *ax.get_ylim()], 9)}"

    explorer = drawn.explore(top=fk.Slider("Top", 3, 9))
    explorer.set(top=7)
    assert explorer.readout == drawn(Figure().subplots(), top=7)


@pytest.mark.parametrize(
    ("slider", "start"),
    [
        (fk.Slider("x", 0, 1.5, 0.01), 0.915),
        (fk.Slider("x", 230, 353, 1), 245.3),
        (fk.Slider("x", 0, 360, 5), 183),
        (fk.Slider("x", 0, 1, 0.1), 1 / 3),
        (fk.Slider("x", 0.1, 1, 0.1), 0.1),
        (fk.Slider("x", 0.0648, 6.48, 0.025, log=True), 0.75),
    ],
)
def test_a_slider_starts_on_one_of_its_steps_since_a_browser_would_round_it(slider, start):
    widget = slider._widget("x", start)
    steps = ((math.log10(start) if slider.log else start) - widget.min) / widget.step
    assert steps == pytest.approx(round(steps), abs=1e-6)
    assert slider.step / 10.1 < widget.step < 1.5 * slider.step


@pytest.fixture
def offering():
    figure = fk.drawing(size=(2, 2))(lambda ax, top=10, tilt=0.5, sign=1: f"{sign * top * tilt:g}")
    sliders = {"top": fk.Slider("Top", 0, 100, 10), "tilt": fk.Slider("Tilt", 0, 1, 0.1)}
    return figure.explore(**sliders, sign=fk.Choice("Sign", [1, -1]))


def test_an_experiment_is_a_button_that_starts_from_the_start(offering):
    offered = {"Down": {"sign": -1}, "Between steps": {"top": 1.1 * 30, "tilt": 0.25}}
    assert offering.offer(offered) is offering
    down, between = offering._buttons.children
    down.click()
    assert (offering.readout, down.button_style, between.button_style) == ("-5", "primary", "")
    between.click()
    assert offering.values == {"top": 33, "tilt": 0.25, "sign": 1}
    assert [offering._inputs[name].step for name in ("top", "tilt")] == [1, 0.05]
    offering.set(top=40)
    assert (offering.readout, between.button_style) == ("10", "")


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"top": 200}, "top is 200"),
        ({"top": 2.5}, "whole numbers only"),
        ({"height": 2}, "control is 'height'"),
        ({"sign": 0}, "sign is 0"),
        (3, "pair a name with a setting"),
    ],
)
def test_an_experiment_that_cannot_be_reached_is_refused(offering, setting, words):
    with pytest.raises(ValueError, match=words):
        offering.offer({"Mine": setting})
