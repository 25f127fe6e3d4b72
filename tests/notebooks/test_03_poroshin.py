"""Notebook 3: the numbers that its text quotes, and its lines by hand against the package.

Printed values are Poroshin's (doi:10.17804/2410-9908.2026.1.023-045). Where a test names no other
source, its expected value is the one that the notebook's text quotes.
"""

from dataclasses import replace

import numpy as np
import pytest
from every_notebook import EveryPaper
from harness import run_cells
from pytest import approx

import fatiguekit as fk

NOTEBOOK = "poroshin"
CHANGED = [
    {
        "E": 150_000,
        "K": 900,
        "M": 0.16,
        "FAST_RATE": 0.5,
        "CREEP_EXPONENT": 7,
        "INELASTIC_RANGE": 0.008,
        "HOLD_STRESS": 250,
        "HOLD_CREEP": 0.004,
        "SLOW_RATE": 0.001,
        "SLOW_STRAIN": 0.006,
        "THETA_C": 0.8,
        "DAMAGE_EXPONENT": 0.6,
        "D_FAST": [30, 10],
        "D_CREEP": [60, -40],
    }
]
IMPOSSIBLE = [
    {"E": 176},
    {"K": -1255},
    {"K": "1255"},
    {"M": 1.2},
    {"FAST_RATE": 0},
    {"CREEP_EXPONENT": 0.5},
    {"INELASTIC_RANGE": 2.14},
    {"HOLD_STRESS": 800},
    {"HOLD_STRESS": 20},
    {"HOLD_CREEP": -0.001},
    {"HOLD_CREEP": 0.021},
    {"SLOW_RATE": 0.75},
    {"SLOW_STRAIN": 0.03},
    {"THETA_C": 1},
    {"DAMAGE_EXPONENT": -1},
    {"D_FAST": 22},
    {"D_FAST": [22, -5]},
    {"D_CREEP": [-1, -15]},
]


class TestNotebook(EveryPaper):
    pass


def life(nb, stress=360, creep=0.00915, threshold=0.92, healing=-15):
    loop = nb.model.stabilise(nb.cycle(0.0214, stress, creep, 0.0075, 0.0076))
    return nb.damage_rule(0.43, threshold, [22, 5], [88.8, healing]).accumulate(loop).life


def series(run, figure):
    return set(run.figures[figure][1]["series"])


def test_the_inputs_are_the_papers_and_its_points_are_drawn(nb, run):
    assert nb.stages == nb.typed_cycle == nb.paper_cycle
    assert "printed in the paper" in series(run, "fig08") & series(run, "fig09")
    assert "the paper's Table 3" in series(run, "fig10")
    assert list(nb.marked) == list("BDREAFC")


def test_with_no_hold_its_letters_and_the_papers_points_go(folder):
    other = run_cells(NOTEBOOK, HOLD_CREEP=0, D_FAST=[20, 5])
    assert list(other.names.marked) == list("BREA")
    assert len(other.names.walk) == 5
    assert "printed in the paper" not in series(other, "fig08") | series(other, "fig09")
    assert "the paper's Table 3" not in series(other, "fig10")
    assert other.warnings == []


def test_f_is_lettered_only_if_the_hold_is_forgotten_before_the_tip(nb):
    long_hold = nb.model.stabilise(nb.cycle(0.0214, 360, 0.019, 0.0075, 0.0076))
    assert list(nb.letters(long_hold, 0.2)) == list("BDREA")


def test_the_creep_law_passes_through_the_papers_two_pairs(nb):
    assert nb.creep_law.rate([0.54, 0.82]) == approx([0.008e-2, 0.75e-2], rel=0.002)
    assert 24 * 2 < 0.01 / nb.creep_law.rate(0.5) < 24 * 14  # "it takes days"


def test_each_equation_by_hand_equals_the_package(nb):
    assert nb.curve.stress(nb.strain) == approx(nb.stress)
    assert nb.strain[-1] == approx(nb.plain.strain.max())
    assert nb.g @ np.minimum(nb.E * nb.far / 2, nb.z) == approx(nb.pull.stress[nb.pull.ends[0]])
    assert nb.rate == approx(nb.creep_law.rate(0.5))
    assert nb.g @ nb.bar_stress == approx(nb.slow_pull.stress[-1], rel=1e-4)
    assert [nb.by_package, nb.by_bars] == approx([nb.rise, nb.rise], rel=1e-3)
    assert nb.theta_star - 1 == approx(nb.held.theta[nb.at_d])
    assert nb.per_cycle == approx(nb.history.per_cycle, rel=0.003)


def test_the_ruler_and_the_bars_give_the_printed_relative_loads(nb):
    assert nb.bar_stress / nb.z == approx(0.82, abs=0.005)
    assert round(nb.theta_star, 2) == round(nb.scale_d, 2) == 1.54
    assert nb.rays["F′"][1] == approx(1 - 0.54, abs=0.005)
    assert round(nb.loop.time[nb.marked["D"]]) == 33
    assert round(nb.loop.stress[0]) == -779


def test_the_explorers_answers(nb):
    lives = [
        life(nb),
        life(nb, threshold=0.83),
        life(nb, threshold=0.81),
        life(nb, stress=500),
        life(nb, stress=600),
        life(nb, creep=0),
        life(nb, creep=0, healing=0),
        nb.damage.accumulate(nb.plain).life,
    ]
    assert np.round(lives, 1).tolist() == [8.3, 8.6, 7.8, 7.9, 8, 13.5, 13.5, 12.9]
    assert life(nb, threshold=0.7) > life(nb, threshold=0.81)


def test_the_explorer_refuses_a_hold_that_would_pass_the_tip(nb):
    with pytest.raises(ValueError, match="pass the tip"):
        nb.loop_and_damage.figure(hold_stress=600, creep_strain=1.8)


def test_the_bars_forget_their_route(nb):
    z = nb.bars.yield_stresses
    spread = [np.abs(p.subelement_stress[-1] / z - 0.6)[z < 2400].max() for p in nb.routes.values()]
    assert max(spread[:2]) < 0.02
    assert round(spread[2], 2) == 0.08


def test_step_four_of_the_walk_remembers_two_reversals(nb):
    remembered = ["".join(turn.name for turn in nb.loop.memory[index]) for index, *_ in nb.walk]
    assert remembered[2:7] == ["A", "AD", "A", "A", "R"]
    assert round(nb.loop.memory[nb.walk[3][0]][-1].secant, 2) == 0.39


def test_the_hold_is_a_fifth_of_the_path_and_most_of_the_damage(nb):
    path = nb.loop.udquist
    assert (path[nb.marked["D"]] - path[nb.marked["C"]]) / path[-1] == approx(0.2, abs=0.01)
    assert round(nb.history.creep[nb.marked["D"]] / nb.history.per_cycle, 1) == 0.7
    assert (round(nb.history.per_cycle, 2), round(nb.history.life, 1)) == (0.12, 8.3)
    assert nb.rising.accumulate(nb.loop).life == approx(nb.history.life)


def test_life_against_hold_time(nb):
    at_100 = nb.hold_hours.index(100)
    four, _, full = ([round(n[at_100]) for n in by.values()] for by in nb.lives.values())
    assert (four, full) == ([38, 77, 31], [38, 77, 68])
    no_hold = nb.damage.accumulate(nb.laboratory_cycle(0, 0)).life
    assert round(no_hold) == 121
    assert max(np.max(list(by.values())) for by in nb.lives.values()) < no_hold


@pytest.mark.parametrize(("healing", "pays"), [(-40, False), (-44, True)])
def test_where_a_second_hold_starts_to_pay(nb, healing, pays):
    rule = nb.damage_rule(0.43, 0.92, [22, 5], [88.8, healing])
    both, one = (rule.accumulate(nb.laboratory_cycle(100, hours)).life for hours in (100, 0))
    assert (both > one) == pays


def test_the_principle_against_the_bars(nb):
    own, nested, relaxed, rates = (short.difference(full) for short, full in nb.pairs.values())
    assert abs(own.loc["D", "theta"]) < 0.003
    assert abs(own.loc["D", "time"]) < 0.05 * 33
    assert abs(own.loc["R", "stress"]) < 2
    assert round(own.loc["E", "stress"]) == 126
    assert round(own["stress"].iloc[-1]) == 19
    assert round(nb.loop.stress[-1] - nb.bar_loop.stress[-1]) == 2
    assert nested["stress"].abs().max() < 0.1
    but_for_slow_unloading = own.drop("E"), relaxed, rates.drop("4")
    assert max(gaps["stress"].abs().max() for gaps in but_for_slow_unloading) < 20
    forwards = nb.bar_loop.inelastic_strain.max() - nb.loop.inelastic_strain.max()
    assert round(100 * forwards, 2) == 0.07


def test_the_principles_weak_spots(nb):
    slower = [nb.to_top, replace(nb.slowly, rate=-0.001)]
    assert nb.model.run(slower).difference(nb.bars.run(slower)).loc["E", "stress"] > 200
    part_way = [fk.Load(strain=0.01), fk.Load(stress=600), fk.CreepHold(time=10)]
    with pytest.warns(UserWarning, match="part of the way back"):
        paths = nb.bars.run(part_way), nb.model.run(part_way)
    assert [round(100 * np.ptp(path.strain[path.stage == 2]), 1) for path in paths] == [1.8, 0]


def test_the_numbers_in_the_worked_solutions(nb):
    assert round(nb.exercise_1.expected, 2) == 0.68
    assert round(nb.exercise_1.expected + 1, 2) == 1.68
    assert nb.exercise_3.expected == approx([7.7, 33], rel=0.015)
    assert round(nb.history.plastic[-1], 4) == 0.0475
    assert life(nb, healing=-125) < life(nb, healing=-129) == approx(nb.exercise_4.expected)
    assert round(nb.exercise_4.expected) == 21


def test_the_papers_tables(nb):
    assert (nb.table2["from Φ"] - nb.table2["printed"]).abs().max() < 0.04
    assert nb.rebuilt["from the paper's limits"] == approx(nb.rebuilt["printed"], abs=0.01)
    on_cd = nb.table3.loc["CD", "Δωc [0.01]"] / 100
    assert round(on_cd * 1.43 / (nb.p_end["CD"] ** 1.43 - nb.p_start["CD"] ** 1.43), 1) == 88.8


def test_the_notes_for_readers_of_the_paper(nb):
    assert nb.p_at["D"] - nb.p_at["B"] == approx(0.915, abs=0.001)
    assert round(2 * nb.curve.flow_stress(0.0012 / 2) - nb.tip_stress - 360) == 12
    by_the_rules = nb.model.stabilise([*nb.stages[:-1], replace(nb.quickly, reversal=True)])
    assert round(nb.damage.accumulate(by_the_rules).life, 2) == 8.33
    assert round(nb.history.life, 2) == 8.30


def test_exercise_3_can_be_done_by_hand(nb):
    by_hand = 1.43 / (np.array([88.8 + 5, 22]) * 0.0128**1.43)
    assert nb.exercise_3.mark(by_hand).correct


@pytest.mark.parametrize(("healing", "is_complete"), [(-125, False), (-127, True)])
def test_where_healing_is_complete(nb, healing, is_complete):
    rule = nb.damage_rule(0.43, 0.92, [22, 5], [88.8, healing])
    assert (rule.accumulate(nb.loop).creep[-1] < 1e-4) == is_complete


def test_a_hold_so_long_that_a_is_forgotten_counts_from_the_unloaded_state(folder):
    run = run_cells(NOTEBOOK, HOLD_CREEP=0.015)
    assert "Then θ = 0.46; fatiguekit gives 0.46." in run.printed
    labels = {text.get_text() for text in run.figures["ruler"][0].axes[0].texts}
    assert "O" in labels and "A" not in labels
