"""An explorer's quick redraw gives the picture that a fresh one would."""

import io

import numpy as np
import pytest
from PIL import Image

import fatiguekit as fk

STYLINGS = {
    "title colour": lambda ax: ax.set_title("Life", color="red"),
    "centred title": lambda ax: ax.set_title("More", loc="center"),
    "title's gap": lambda ax: ax.set_title("Life", pad=30),
    "label font": lambda ax: ax.set_xlabel("x", fontsize=20),
    "background": lambda ax: ax.set_facecolor("yellow"),
    "figure's background": lambda ax: ax.figure.set_facecolor("yellow"),
    "figure's title": lambda ax: ax.figure.suptitle("All"),
    "no grid": lambda ax: ax.grid(False),
    "grid colour": lambda ax: ax.grid(color="red"),
    "grid on top": lambda ax: ax.set_axisbelow(False) or ax.grid(linewidth=3),
    "minor ticks": lambda ax: ax.minorticks_on(),
    "tick colour": lambda ax: ax.tick_params(colors="red"),
    "one tick": lambda ax: ax.get_xticklabels()[3].set_color("red"),
    "spine": lambda ax: ax.spines["top"].set_visible(True),
    "moved spine": lambda ax: ax.spines["left"].set_position("center"),
    "margins": lambda ax: ax.margins(0.3),
    "line in the legend": lambda ax: ax.lines[0].set_linewidth(6) or ax.legend(),
    "legend's option": lambda ax: ax.legend(frameon=True, facecolor="red"),
    "legend's text": lambda ax: ax.get_legend().get_texts()[0].set_color("red"),
    "legend's title": lambda ax: ax.get_legend().set_title("Key"),
    "legend's best place": lambda ax: ax.lines[0].set_data([0, 0.1, 0.2, 1], [0, 0, 1, 1]),
    "own handles": lambda ax: ax.legend(handles=ax.plot([], label="other", color=fk.plot.BLUE)),
}


def explorer(style, start):
    def draw(ax, styled=start):
        ax.plot([0, 1], [0, 1], label="line")
        ax.set(title="Life", xlabel="x")
        ax.legend()
        if styled:
            style(ax)

    return fk.drawing(size=(3, 2))(draw).explore(styled=fk.Choice("Styled", [False, True]))


def pixels(view):
    return np.asarray(Image.open(io.BytesIO(view.picture)))


@pytest.mark.parametrize("name", STYLINGS)
def test_styling_comes_and_goes_with_the_setting(name):
    moved = explorer(STYLINGS[name], False)
    plain, styled = pixels(moved), pixels(explorer(STYLINGS[name], True))
    assert (plain != styled).any()
    for setting, fresh in ((True, styled), (False, plain), (True, styled)):
        moved.set(styled=setting)
        assert (pixels(moved) == fresh).all()
