"""The bundle of bars against closed forms, and the similarity principle against the bundle."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fatiguekit as fk
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood
from fatiguekit.mechanics.creep.norton import Norton
from fatiguekit.mechanics.creep.similarity import SimilarityModel
from fatiguekit.mechanics.creep.stages import CreepHold, Load, RelaxationHold
from fatiguekit.mechanics.creep.subelements import SubelementModel

E = 200_000
CURVE, RHEOLOGY = RambergOsgood(E, 1000, 0.15), Norton(0.1, 8)
PRINCIPLE = SimilarityModel(CURVE, RHEOLOGY)
BARS = SubelementModel.from_curve(CURVE, RHEOLOGY, count=100)
ONE_BAR = SubelementModel(E, [500], [1], RHEOLOGY)


def test_two_bars_worked_by_hand():
    bundle = SubelementModel(E, [200, 600], [0.75, 0.25], RHEOLOGY)
    path = bundle.run([Load(strain=0.002), Load(strain=0.004), Load(stress=0)])
    assert path.stress[path.ends] == approx([250, 300, 0], abs=1e-9)
    assert path.subelement_stress[-1] == approx([-100, 300])


def test_one_bar_creeps_at_nortons_rate():
    path = ONE_BAR.run([Load(stress=300), CreepHold(time=2)])
    assert path.inelastic_strain[-1] == approx(2 * 0.1 * 0.6**8)


def test_one_bar_relaxes_as_the_closed_form_says():
    # dθ/dt = −(E A / z) θ^n, from θ = 1.
    path = ONE_BAR.run([Load(strain=0.01), RelaxationHold(time=5)])
    hold = path.stage == 1
    exact = 500 * (1 + 7 * E * 0.1 / 500 * path.time[hold]) ** (-1 / 7)
    assert path.stress[hold] == approx(exact, rel=1e-5)


def test_the_identified_bundle_draws_the_curve_it_came_from():
    path = BARS.run([Load(strain=0.1)])
    assert path.stress == approx(CURVE.stress(path.strain), rel=1e-3)


@given(st.lists(st.integers(-40, 40), min_size=1, max_size=10))
def test_without_creep_the_memory_rules_are_exact(turns):
    # Whole numbers make loops that close exactly on an earlier reversal.
    stages = [Load(strain=turn / 2000) for turn in turns]
    gaps = PRINCIPLE.run(stages).difference(BARS.run(stages))
    assert gaps["stress"].abs().max() < 1


@pytest.mark.parametrize(
    "stages",
    [
        [Load(stress=350), CreepHold(creep_strain=0.005), Load(strain=0.02), Load(strain=-0.02)],
        2 * [Load(strain=0.01), RelaxationHold(time=5), Load(strain=-0.01), RelaxationHold(time=1)],
        [Load(strain=0.005), Load(strain=0.01, theta=0.5), Load(strain=0.02, theta=0.8)],
        [
            Load(strain=-0.01),
            Load(strain=0.002),
            RelaxationHold(time=1),
            Load(strain=-0.004),
            Load(strain=0.008),
        ],
    ],
    ids=["creep", "relaxation", "rates", "hold inside an inner loop"],
)
def test_with_creep_the_principle_stays_within_a_few_per_cent_of_the_bars(stages):
    path = BARS.run(stages)
    gaps = PRINCIPLE.run(stages).difference(path)
    assert gaps["stress"].abs().max() < 0.04 * np.ptp(path.stress)


def test_the_principle_misses_the_creep_that_goes_on_during_slow_unloading():
    stages = [Load(strain=0.01), Load(strain=0.009, theta=-0.5)]
    principle, bars = PRINCIPLE.run(stages), BARS.run(stages)
    assert bars.inelastic_strain[-1] > bars.inelastic_strain[bars.ends[0]] + 3e-4
    assert principle.inelastic_strain[-1] <= principle.inelastic_strain[principle.ends[0]]


def test_the_gap_in_slow_unloading_closes_as_the_creep_law_steepens():
    # The principle is exact for a step-like law, so a gap that stayed would be a fault in the code.
    stages = [Load(strain=0.01), Load(strain=0, rate=-0.01)]
    gaps = []
    for law in Norton(0.1, 8), Norton(0.1, 24), Norton(0.1, 72):
        bars = SubelementModel.from_curve(CURVE, law, count=60).run(stages)
        gaps.append(SimilarityModel(CURVE, law).run(stages).difference(bars)["stress"].iloc[-1])
    assert gaps[0] > 2 * gaps[1] > 4 * gaps[2] > 0


def test_a_hold_part_of_the_way_down_creeps_only_in_the_bars_and_the_principle_warns():
    stages = [Load(strain=0.01), Load(stress=400), CreepHold(time=10, name="wait")]
    with pytest.warns(UserWarning, match=r"stage 3 \(CreepHold 'wait'\).*forward creep"):
        principle = PRINCIPLE.run(stages)
    bars = BARS.run(stages)
    assert np.ptp(principle.strain[principle.stage == 2]) < 1e-6
    assert np.ptp(bars.strain[bars.stage == 2]) > 0.01


def test_the_number_of_samples_does_not_follow_the_solvers_steps():
    stages = [Load(strain=0.005, theta=0.9), RelaxationHold(time=1e-3), CreepHold(time=0.1)]
    assert len({*np.bincount(BARS.run(stages).stage), *np.bincount(ONE_BAR.run(stages).stage)}) == 1


def test_the_mean_stress_of_a_small_loop_relaxes_further_in_the_bars():
    stages = 10 * [Load(strain=0.003), RelaxationHold(time=1), Load(strain=0)]
    principle, bars = PRINCIPLE.run(stages), BARS.run(stages)
    assert (
        bars.stress[bars.ends[[-3, -1]]].mean()
        < principle.stress[principle.ends[[-3, -1]]].mean() - 10
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: SubelementModel(E, [600, 200], [0.5, 0.5], RHEOLOGY), "rising"),
        (lambda: SubelementModel(E, [200, 600], [0.5, 0.6], RHEOLOGY), "add up to 1"),
        (lambda: SubelementModel.from_curve(CURVE, RHEOLOGY, count=1), "count is 1"),
        (lambda: SubelementModel.from_curve(CURVE, RHEOLOGY, span=(1, 0.1)), "smaller first"),
    ],
)
def test_impossible_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_long_record_keeps_no_table_of_bars_but_can_still_give_it():
    model = fk.SubelementModel.from_curve(fk.RambergOsgood(16e4, 900, 0.12), fk.Norton(3.6, 10))
    tracemalloc.start()
    path = model.follow(0.005 * (-1) ** np.arange(200)).trajectory
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < path.subelement_stress.nbytes / 5
    assert path.subelement_stress @ model.weights == pytest.approx(path.stress)
