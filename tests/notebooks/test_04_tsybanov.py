"""Notebook 04. Expected values are the paper's table, or were worked out apart from the package."""

import numpy as np
import pytest
from every_notebook import EveryPaper
from scipy.optimize import brentq

NOTEBOOK = "tsybanov"
CHANGED = [
    {
        "ENDURANCE_LIMIT": 410,
        "KNEE": 1.5e6,
        "EXPONENT": 0.18,
        "DAMAGING_RATIO": 0.6,
        "FACTOR": 2,
        "CROSSING": 0.25,
        "FINAL_RATIO": 0.5,
        "HIGH": 520,
        "LOW": 430,
        "USED": 0.45,
    }
]
IMPOSSIBLE = [{"LOW": 200}, {"HIGH": 900}, {"USED": 20}, {"FACTOR": 500}, {"KNEE": -1}]
AMPLITUDES = [353.01, 269.42, 245.3]


class TestNotebook(EveryPaper):
    pass


def test_each_column_of_the_table_gives_the_same_damaging_stress(nb):
    shifts = [brentq(nb.bend, 0, 240, args=(column,)) for column in nb.table.columns[1:4]]
    assert shifts == pytest.approx(3 * [162.03], abs=0.01)


def test_the_inputs_are_the_recovered_constants(nb):
    for curve in (nb.steel, nb.paper):
        found = curve.endurance_limit, curve.exponent, curve.constant, curve.knee
        assert found == pytest.approx((229.2, 0.2384, 2519, 4.01e6), rel=1e-3)
    assert nb.paper.initial_limit == pytest.approx(353.01, abs=0.005)
    assert pytest.approx(nb.CROSSING, abs=5e-4) == (269.42 - 229.18) / (353.01 - 229.18)
    assert nb.rows is not None


def test_both_french_lines(nb):
    by_eq_1 = nb.paper.french_line().life(AMPLITUDES)
    assert by_eq_1 == pytest.approx([623, 78_030, 659_200], rel=1e-3)
    assert [nb.french.exponent, nb.french.constant] == pytest.approx([0.1485, 572.1], rel=2e-3)


def test_each_equation_by_hand_equals_the_package(nb):
    assert nb.life == pytest.approx(nb.steel.life(340))
    assert nb.first_estimate(300) == pytest.approx(nb.steel.french_line().life(300))
    assert [nb.k_in, nb.c_inc] == pytest.approx([nb.french.exponent, nb.french.constant])
    assert nb.damage == pytest.approx(nb.falling.damage(245.3, 0.1))
    for used in (0.02, 0.6):
        assert nb.current_limit(300, used) == pytest.approx(nb.falling.current_limit(300, used))
        by_hand = nb.cycles_left(300, 250, used * nb.steel.life(300)) / nb.steel.life(250)
        assert by_hand == pytest.approx(nb.fraction_left(nb.falling, 300, 250, used))


def test_the_numbers_in_the_text(nb):
    assert round(nb.steel.life(245.3) / nb.steel.life(269.42)) == 3
    assert np.round(nb.falling.initiation_share(AMPLITUDES), 2).tolist() == [0.03, 0.14, 0.27]
    assert round(nb.falling.initiation_share(340), 2) == 0.04
    assert round(nb.fraction_left(nb.falling, 340, 245.3, 0.2), 2) == 0.61
    assert round(nb.fraction_left(nb.falling, 245.3, 340, 0.2), 2) == 0.97
    assert round(nb.left_by_line["eq. 1"] / nb.left_by_line["eq. 4"], 1) == 0.8


def test_the_corrected_line_misses_the_knee_and_the_choice_of_line_matters(nb):
    at_the_limit = (nb.c_inc / (nb.ENDURANCE_LIMIT - nb.damaging)) ** (1 / nb.k_in)  # Eq. 4.
    assert round(at_the_limit / 1e6, 1) == 1.8
    assert [round(float(nb.left_by_line[name]), 2) for name in ("eq. 4", "eq. 1")] == [0.61, 0.48]


def test_the_arithmetic_in_the_solutions(nb):
    assert (round(1 / nb.paper.exponent, 1), 10_000 - 1619) == (4.2, 8381)


def test_only_the_matched_exponent_follows_basquins_curve(nb):
    life = 1e6 * (200 / 230) ** 10
    assert nb.matched.life(230) == pytest.approx(life, rel=0.2) and nb.wrong.life(230) < life / 10
