import numpy as np
import pytest

import fatiguekit as fk
from fatiguekit.display.figures.numbers import plotted_numbers

GRID = {"slope": [3, 5], "amplitude": [50, 200, 400]}


def life(slope, amplitude):
    return fk.Basquin(100, 1e6, slope).life(amplitude)


def test_each_pair_has_its_value_which_is_drawn_and_exported():
    table = fk.parameter_map(life, GRID)
    assert table["value"].tolist() == pytest.approx(
        [np.inf, 1e6 / 8, 1e6 / 64, np.inf, 1e6 / 32, 1e6 / 1024]
    )

    @fk.drawing()
    def sheet(ax):
        fk.plot.parameter_map(ax, table, {"$mine": (4, 300)}, outline={"enough": 5e4})

    ax = sheet.figure().axes[0]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("slope", "amplitude")
    numbers = plotted_numbers(ax.figure).set_index("series")
    assert (
        numbers.loc["$mine", ["x", "y"]].tolist() == [4, 300]
        and "contour at 50000" in numbers.index
    )


def test_a_function_of_arrays_is_called_once():
    table = fk.parameter_map(lambda x, y: x - y, {"x": [1, 2], "y": [5, 3]}, at_once=True)
    assert table.to_numpy().tolist() == [[1, 3, -2], [1, 5, -4], [2, 3, -1], [2, 5, -3]]


def test_refused_pairs_are_left_out_with_their_reason():
    with pytest.warns(UserWarning, match="3 of 6 pairs .* at slope = -1, amplitude = 50, slope is"):
        assert len(fk.parameter_map(life, GRID | {"slope": [-1, 3]})) == 3
    with pytest.raises(ValueError, match="refuses every pair"):
        fk.parameter_map(life, GRID | {"slope": [-1, -2]})


@pytest.mark.parametrize("values", [{"slope": [3, 5]}, GRID | {"slope": 3}, [[1, 2], [3, 4]]])
def test_a_map_needs_two_parameters_that_vary(values):
    with pytest.raises(ValueError, match="two"):
        fk.parameter_map(life, values)
