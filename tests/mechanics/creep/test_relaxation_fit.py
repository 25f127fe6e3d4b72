"""The creep law from relaxation and from creep limits. The fit runs the similarity principle, so
the data come from elsewhere: a closed form, or the bars."""

import numpy as np
import pytest
from pytest import approx

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error")
CURVE, LAW = fk.RambergOsgood(160_000, 900, 0.12), fk.Norton(3.6, 10)
BARS = fk.SubelementModel.from_curve(CURVE, LAW, count=60, span=(1e-6, 0.1))
HOURS = np.append(0, np.geomspace(1e-4, 10, 30))
RELAXED = BARS.follow(np.full(len(HOURS), 0.01), HOURS).stress
MODELS_DIFFER = 0.04  # The principle is a short cut, and relaxes a little further than the bars.


def test_an_all_but_ideally_plastic_metal_relaxes_as_one_norton_bar():
    curve = fk.RambergOsgood(160_000, 400, 0.005)
    start = curve.stress(0.02)
    stress = start * (1 + 7 * 160_000 * 2.0 * HOURS / start) ** (-1 / 7)
    law = fk.Norton.from_relaxation(curve, HOURS, stress, strain=0.02)
    assert [law.coefficient, law.exponent] == approx([2.0, 8], rel=0.02)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("strain", [0.01, None])
def test_the_bars_relaxation_gives_their_exponent(sign, strain):
    law = fk.Norton.from_relaxation(CURVE, 5 + HOURS, sign * RELAXED, strain=strain, rate=3.6)
    assert [law.coefficient, law.exponent] == approx([3.6, 10], rel=MODELS_DIFFER)


def test_a_hold_at_a_loops_tip_needs_cyclic():
    loop = BARS.hold_test(0.02, 1.0)
    hold = CURVE, loop.time[loop.stage == 1], loop.stress[loop.stage == 1]
    cyclic, pull = (
        fk.Norton.from_relaxation(*hold, strain=0.01, rate=3.6, cyclic=kind).exponent
        for kind in (True, False)
    )
    assert cyclic == approx(10, rel=MODELS_DIFFER) and abs(cyclic - 10) < abs(pull - 10)


def test_the_loading_before_a_hold_is_left_out_with_a_warning():
    time, stress = np.append([-2e-3, -1e-3], HOURS), np.append([0, 300], RELAXED)
    with pytest.warns(UserWarning, match="2 samples before the peak"):
        law = fk.Norton.from_relaxation(CURVE, time, stress, strain=0.01, rate=3.6)
    assert law.exponent == approx(10, rel=MODELS_DIFFER)


@pytest.mark.parametrize(
    ("stress", "words"),
    [(0.7 * RELAXED, "not in the curve's state"), (RELAXED[0] - 20 * HOURS, "does not suit")],
)
def test_a_curve_that_the_model_cannot_follow_warns(stress, words):
    with pytest.warns(UserWarning, match=words):
        fk.Norton.from_relaxation(CURVE, HOURS, stress, strain=0.01, rate=3.6)


@pytest.mark.parametrize(
    ("time", "stress", "words"),
    [
        (HOURS, 400 + 0 * HOURS, "must fall by 1 %"),
        (HOURS, RELAXED[::-1], "must fall by 1 %"),
        (HOURS[::-1], RELAXED, "time goes back"),
        (HOURS[:3], RELAXED[:3], "fewer than 4"),
        (HOURS[1:], RELAXED, "time has 30 numbers"),
    ],
)
def test_what_is_no_relaxation_curve_is_refused(time, stress, words):
    with pytest.raises(ValueError, match=words):
        fk.Norton.from_relaxation(CURVE, time, stress, strain=0.01)


@pytest.mark.parametrize(("stresses", "rate"), [([150, 250], None), ([200], 3.6)])
def test_the_bars_creep_rates_at_two_per_cent_give_their_law(stresses, rate):
    rates = []
    for stress in stresses:
        path = BARS.run([fk.Load(stress=stress), fk.CreepHold(creep_strain=0.025)])
        own = path.stage == 1
        rates.append(2e-3 / np.diff(np.interp([0.019, 0.021], path.strain[own], path.time[own]))[0])
    law = fk.Norton.from_creep_limits(CURVE, stresses, rates, rate=rate)
    assert law.exponent == approx(10, rel=0.02) and law.coefficient == approx(3.6, rel=0.3)


@pytest.mark.parametrize(
    ("stresses", "rates", "words"),
    [
        ([200], [1e-5], "one rate"),
        ([200, 700], [1e-5, 1e-3], "below the curve"),
        ([200, 150], [1e-5, 1e-3], "does not rise"),
        ([200, 150], [1e-5], "a rate for each"),
    ],
)
def test_creep_limits_that_fix_no_law_are_refused(stresses, rates, words):
    with pytest.raises(ValueError, match=words):
        fk.Norton.from_creep_limits(CURVE, stresses, rates)


@pytest.mark.parametrize("first_second", [0.1, 0.5, 2, 10])
@pytest.mark.parametrize("rate", [3.6, None])
def test_a_logger_that_starts_late_gives_the_same_law(first_second, rate):
    hours = np.append(0, np.geomspace(first_second / 3600, 1, 60))
    bars = fk.SubelementModel.from_curve(CURVE, fk.Norton(3.6, 14), count=60, span=(1e-6, 0.1))
    stress = bars.follow(np.full(61, 0.006), hours).stress
    stress += np.random.default_rng(0).normal(0, 0.3, 61)
    law = fk.Norton.from_relaxation(CURVE, hours[1:], stress[1:], strain=0.006, rate=rate)
    assert law.exponent == approx(14, rel=0.06)
