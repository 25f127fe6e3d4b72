"""What both models share: a test's loop, a measured record, and the damage along either."""

import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import gaussian_filter1d

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error")
E, K, M = 160_000, 900, 0.12
CURVE, LAW = fk.RambergOsgood(E, K, M), fk.Norton(3.6, 10)
PRINCIPLE = fk.SimilarityModel(CURVE, LAW)
BARS = fk.SubelementModel.from_curve(CURVE, LAW, count=80, span=(1e-6, 0.1))
DAMAGE = fk.KineticDamage.from_constants(
    0.43, 0.92, plastic_tension=22, plastic_compression=5, creep_tension=88.8, creep_compression=-15
)
both = pytest.mark.parametrize("model", [PRINCIPLE, BARS], ids=["principle", "bars"])


def strain_at(stress):
    return stress / E + (stress / K) ** (1 / M)


@both
@pytest.mark.parametrize(("theta", "harm"), [(1, 22 + 5), (0.7, 88.8 - 15)])
def test_a_plain_loop_has_the_life_of_the_closed_form(model, theta, harm):
    """At one rate the loop is the fast one scaled by θ, and each branch sweeps p* from 0 to Δp."""
    loop = model.hold_test(2 * theta * strain_at(480), rate=3.6 * theta**10)
    width = 2 * theta * (480 / K) ** (1 / M)
    assert loop.stress.max() == approx(theta * 480, rel=2e-3)
    assert DAMAGE.accumulate(loop).life == approx(1.43 / (harm * width**1.43), rel=0.01)


def test_one_bar_with_a_hold_has_the_life_worked_by_hand():
    loop = fk.SubelementModel(E, [400], [1], LAW).hold_test(0.02, hold_tension=1.0)
    relaxed = 400 * (1 + 9 * E * 3.6 / 400) ** (-1 / 9)
    to_threshold, width = 0.02 - (400 + 0.92 * 400) / E, 0.02 - (400 + relaxed) / E
    harm = (22 - 88.8) * to_threshold**1.43 + (88.8 + 5) * width**1.43
    assert loop.stabilised and loop.stress[loop.end("hold in tension")] == approx(relaxed)
    assert DAMAGE.accumulate(loop).life == approx(1.43 / harm, rel=1e-4)


@pytest.mark.parametrize("holds", [(0.1, 0), (0, 0.1), (1, 1)])
def test_with_holds_the_two_models_give_one_life(holds):
    lives = [DAMAGE.accumulate(model.hold_test(0.012, *holds)).life for model in (PRINCIPLE, BARS)]
    assert lives[1] == approx(lives[0], rel=0.03)


def test_the_bars_give_the_papers_loop_its_printed_life():
    law = fk.Norton(0.0648, 10.87)
    bars = fk.SubelementModel.from_curve(fk.RambergOsgood(176_000, 1255, 0.105), law, count=100)
    stages = [
        fk.Load(stress=360),
        fk.CreepHold(creep_strain=0.00915),
        fk.Load(inelastic_strain=0.0107),
        fk.Load(inelastic_strain=0.0031, rate=-0.0075),
        fk.Load(inelastic_strain=-0.0107, reversal=False),
    ]
    assert DAMAGE.accumulate(bars.stabilise(stages)).life == approx(8.3, rel=0.03)


def test_the_bars_remember_and_forget_reversals_as_the_principle_does():
    stages = [fk.Load(strain=tip / 100) for tip in (1, -0.8, 0.6, -0.4, 0.9, -1.5, 0.3)]
    ours, theirs = BARS.run(stages), PRINCIPLE.run(stages)
    assert ours.branch_strain[ours.ends] == approx(theirs.branch_strain[theirs.ends], rel=0.01)
    harms = [DAMAGE.accumulate(path).total[-1] for path in (ours, theirs)]
    assert harms[0] == approx(harms[1], rel=0.02)


def test_bars_that_go_on_drifting_are_said_not_to_close():
    stages = [fk.Load(stress=450), fk.CreepHold(time=1e-4), fk.Load(stress=-100)]
    with pytest.raises(ValueError, match="does not close"):
        fk.SubelementModel(E, [500], [1], LAW).stabilise(stages)


@both
def test_a_record_without_times_follows_masings_rule_and_its_memory(model):
    top = strain_at(500)
    strain = [0, strain_at(300), top, top - 2 * strain_at(200), top - 2 * strain_at(400), top]
    stress = model.follow([*strain, strain_at(540)]).stress
    assert stress == approx([0, 300, 500, 100, -300, 500, 540], abs=0.6)


@both
@pytest.mark.parametrize("noise", [0, 2e-5])
def test_a_sampled_record_is_cut_into_its_ramps_and_holds(model, noise):
    time = np.linspace(0, 1, 2001)
    strain = np.interp(time, [0, 0.05, 0.4, 0.5, 1], [0, 0.005, 0.005, -0.005, -0.005])
    stages = [fk.Load(strain=0.005, rate=0.1), fk.RelaxationHold(time=0.35)]
    stages += [fk.Load(strain=-0.005, rate=-0.1), fk.RelaxationHold(time=0.5)]
    path = model.run(stages)
    response = model.follow(strain + np.random.default_rng(0).normal(0, noise, 2001), time)
    assert len(response.trajectory.stages) <= 7
    misses = response.stress - np.interp(time, path.time, path.stress)
    assert np.sqrt(np.mean(misses**2)) < 0.1 + E * noise


@pytest.mark.parametrize("filter_width", [3, 10, 40])
@pytest.mark.parametrize("tip", [0.002, 0.005])
def test_a_loggers_filtered_noise_is_no_cycle(filter_width, tip):
    time = np.linspace(0, 1, 4001)
    strain = np.interp(time, [0, 0.05, 0.4, 0.5, 1], [0, tip, tip, -tip, -tip])
    noise = gaussian_filter1d(np.random.default_rng(0).normal(size=time.size), filter_width / 2)
    model = fk.SimilarityModel(CURVE, LAW)
    response = model.follow(strain + 1e-5 * noise / noise.std(), time)
    assert len(response.trajectory.stages) <= 7
    assert np.std(response.stress - model.follow(strain, time).stress) < 0.1 + E * 1e-5


@both
def test_a_repeated_record_is_the_stabilised_cycle(model):
    time, strain = [0, 1e-3, 0.1, 0.101], [-0.005, 0.005, 0.005, -0.005]
    with pytest.warns(UserWarning, match="reaches 10 per hour.*taken as fast"):
        response = model.follow(strain, time, repeated=True)
    expected = DAMAGE.accumulate(model.hold_test(0.01, 0.099)).life
    assert DAMAGE.accumulate(response.trajectory).life == approx(expected, rel=0.005)


def test_the_weak_spot_of_the_principle_warns_once():
    strain, time = [0, *[0.006, 0.0055, 0.0055] * 3], np.cumsum([0, *[0.01, 0.01, 1] * 3])
    with pytest.warns(UserWarning, match="check it with SubelementModel") as caught:
        PRINCIPLE.follow(strain, time)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: PRINCIPLE.follow([0, 0.01], [1, 0]), "time goes back"),
        (lambda: PRINCIPLE.follow([0, np.nan]), r"strain\[1\] is nan"),
        (lambda: PRINCIPLE.follow([0, 2]), r"strain\[1\] is 2"),
        (lambda: PRINCIPLE.follow([0, 0.01], gate=-1), "gate is -1"),
        (lambda: PRINCIPLE.follow([0.01, 0.01], repeated=True), "no cycle"),
        (lambda: PRINCIPLE.hold_test(0), "strain_range is 0"),
        (lambda: PRINCIPLE.hold_test(0.01, 0, -1), "hold_compression is -1"),
    ],
)
def test_impossible_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("name", ["strain_range", "hold_tension", "hold_compression", "rate"])
def test_a_list_in_place_of_one_number_is_refused_by_name(name):
    with pytest.raises(ValueError, match=f"{name} has 2 values; it must be a single number"):
        PRINCIPLE.hold_test(**{"strain_range": 0.01, name: [0.01, 0.02]})
