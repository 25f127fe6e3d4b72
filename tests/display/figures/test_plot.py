import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import fatiguekit as fk


@pytest.fixture
def ax():
    return Figure().subplots()


def lines(ax):
    return {line.get_label(): line.get_xydata().tolist() for line in ax.lines}


def test_a_curve_passes_through_its_knee_and_run_outs_stand_apart(ax):
    tests = pd.DataFrame({"amplitude": [200, 90], "cycles": [3e4, 2e7], "runout": [False, True]})
    fk.plot.sn_curve(ax, fk.Basquin(100, 1.3e6, 5), tests)
    drawn = lines(ax)
    assert [1.3e6, 100] in drawn["S-N curve"] and ax.get_xlim() == (1e4, 1e8)
    assert (drawn["failure"], drawn["run-out"]) == ([[3e4, 200]], [[2e7, 90]])


def test_strains_are_drawn_in_per_cent(ax):
    fk.plot.sn_curve(ax, fk.StrainLife(2e5, 1000, -0.1, 0.3, -0.5), ([0.01], [500]), lives=(0.1, 9))
    ax.set_xscale("linear")
    fk.plot.loop(ax, [0, 0.02], [0, 300])
    fk.plot.strain_path(ax, fk.StrainPath([0, 0.01], [0, 0.01 * 3**0.5]))
    drawn = lines(ax)
    assert drawn["strain-life curve"][0] == pytest.approx([0.5, 30.5])
    assert (drawn["failure"], drawn["_loop"][1]) == ([[500, 1]], [2, 300])
    assert drawn["_strain path"][1] == pytest.approx([1, 1])


def test_no_prediction_is_lost_and_a_groups_name_stays_text(ax):
    fk.plot.predicted_against_tested(ax, [20, 300, 400], [5e4, 200, np.inf], ["$a$", "b", "b"])
    drawn = lines(ax)
    assert ax.get_xlim() == ax.get_ylim() == (10, 1e5)
    assert (drawn[r"\$a\$"], drawn["never fails"]) == ([[20, 5e4]], [[400, 1e5]])


def test_a_long_history_keeps_its_peaks(ax):
    samples = np.zeros(100_001)
    samples[[777, -1]] = 5, -3
    fk.plot.history(ax, samples)
    drawn = ax.lines[0].get_ydata()
    assert len(drawn) < 5000 and (drawn.min(), drawn.max()) == (-3, 5)


def test_a_spectrum_counts_from_the_top(ax):
    fk.plot.spectrum(ax, [50, 200, 100], [90, 10, 0])
    assert lines(ax)["_spectrum"] == [[0.5, 200], [10, 200], [10, 50], [100, 50]]


def test_the_rainflow_matrix_holds_every_cycle(ax):
    fk.plot.rainflow_matrix(ax, fk.count_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2]))
    assert ax.collections[0].get_array().sum() == 4  # ASTM E1049's example.


def test_damage_is_drawn_against_the_inelastic_path(ax):
    rule = fk.KineticDamage(0, 0.9, [-1, 1], [10, 10])
    fk.plot.damage(ax, rule.accumulate_stages([1, 0.5], [0, 0.01], [0.01, 0.03]))
    assert lines(ax)[r"total $\omega$"][-1] == pytest.approx([3, 0.3])


def test_a_field_is_seen_along_its_thinnest_direction_with_the_worst_node_on_top(ax):
    points = np.array([[0, 0, 0], [9, 0.1, 0], [0, 0, 5]])
    fk.plot.field(ax, points, [1, 7, 2], label="usage")
    assert ax.collections[0].get_offsets()[-1].tolist() == [9, 0] and ax.get_ylabel() == "$z$"
    contours = fk.plot.field(ax, points[:, ::2], [1, np.inf, 2], [[0, 1, 2]], label=None)
    assert (contours.zmin, contours.zmax) == (1, 2) and len(ax.figure.axes) == 2


def test_limits_are_round_and_pass_over_infinite_values():
    assert fk.plot.decades([30, np.inf], 2e4) == (10, 1e5)
    assert fk.plot.span(0, [333, np.inf]) == (0, 350)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda ax: fk.plot.sn_curve(ax), "both None"),
        (lambda ax: fk.plot.sn_curve(ax, tests=pd.DataFrame({"S": [1]})), "must have 'amplitude'"),
        (lambda ax: fk.plot.loop(ax, [0, 1]), "stress is None"),
        (lambda ax: fk.plot.spectrum(ax, [1, 2], [1]), r"cycles has shape \(1,\)"),
        (lambda ax: fk.plot.field(ax, [[0, 0]], [1, 2]), "points has shape"),
    ],
)
def test_mistakes_are_named(ax, draw, message):
    with pytest.raises(ValueError, match=message):
        draw(ax)


@pytest.mark.parametrize(
    ("value", "text"),
    [(270.4, "270"), (0.04751, "0.0475"), (553_210, "553,000"), (3.1e-7, "3.1 × 10⁻⁷"), (0, "0")],
)
def test_a_number_is_printed_as_in_a_book(value, text):
    assert fk.plot.number(value) == text
