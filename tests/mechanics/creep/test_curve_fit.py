"""Loops are written from Masing's closed form, so the constants to recover are known."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error")
E, K, M = 180_000, 1000, 0.15
CURVE = fk.RambergOsgood(E, K, M)


def strain_at(stress):
    return stress / E + (stress / K) ** (1 / M)


def masing(tip, rate=3.6, theta=1.0, name=1):
    """The loop whose fast twin reaches the stress `tip`, scaled about its centre by `theta`."""
    rise = np.linspace(0, 2 * tip, 101)
    up = theta * np.array([2 * strain_at(rise / 2) - strain_at(tip), rise - tip])
    strain, stress = np.hstack([-up, up[:, 1:]])
    time = np.cumsum(np.abs(np.diff(strain, prepend=strain[0]))) / rate
    return pd.DataFrame({"loop": name, "time": time, "strain": strain, "stress": stress})


def constants(curve):
    return [curve.modulus, curve.strength, curve.exponent]


def test_tips_give_their_curve():
    stress = np.array([350, 420, 500])
    curve = fk.RambergOsgood.fit(strain_at(stress), stress, modulus=E)
    assert constants(curve) == approx([E, K, M])


def test_one_loop_gives_its_curve_and_its_modulus():
    assert constants(fk.RambergOsgood.from_loops(masing(480))) == approx([E, K, M], rel=0.01)


def test_noise_a_mean_and_slower_loops_do_not_move_the_curve():
    loops = pd.concat([masing(400), masing(500, name=2), masing(500, 0.036, 0.7, name=3)])
    loops["stress"] += 30 + np.random.default_rng(0).normal(0, 1, len(loops))
    loops["strain"] += 0.002
    assert constants(fk.RambergOsgood.from_loops(loops)) == approx([E, K, M], rel=0.02)


@pytest.mark.parametrize("start", [0, 37, 100, 160])
def test_a_loop_has_morrows_area_wherever_its_record_starts(start):
    record = masing(480).drop(columns="time")[:-1]
    tips = fk.loop_tips(record.iloc[np.roll(np.arange(len(record)), -start)])
    area = 4 * (1 - M) / (1 + M) * 480 * (480 / K) ** (1 / M)
    assert tips.iloc[0].tolist() == approx([strain_at(480), 480, area, np.inf], rel=2e-3)


def test_of_several_cycles_the_last_counts_and_the_rate_leaves_out_holds():
    soft, hard = masing(480), masing(480)
    soft["stress"] *= 0.8
    hard["time"] += soft["time"].iloc[-1] + 5.0 * (hard.index >= 100)
    record = pd.concat([soft[:-1], hard[:100], hard[100:101].assign(time=hard["time"][100] - 5)])
    tips = fk.loop_tips(record := pd.concat([record, hard[100:]]))
    assert tips.iloc[0][["stress_amplitude", "rate"]].tolist() == approx([480, 3.6])
    with pytest.warns(UserWarning, match="has a hold"):
        fk.RambergOsgood.from_loops(record)


def test_a_loop_sampled_mostly_at_its_unloading_is_still_a_loop():
    path = fk.SimilarityModel(CURVE, fk.Norton(1, 8)).hold_test(0.04)
    tips = fk.loop_tips({"strain": path.strain, "stress": path.stress})
    assert strain_at(tips["stress_amplitude"].item()) == approx(0.02)


def test_stress_that_falls_with_the_strain_range_is_said_not_to_suit():
    with pytest.raises(ValueError, match=r"falls as the strain range grows, from 300 .* to 260"):
        fk.RambergOsgood.fit([0.003, 0.005, 0.01], [300, 280, 260], modulus=E)
    with pytest.warns(UserWarning, match="falls as the strain range grows"):
        fk.RambergOsgood.fit([0.002, 0.004, 0.01, 0.02], [200, 280, 320, 300], modulus=E)
    larger = masing(500, name=2)
    with pytest.warns(UserWarning) as caught:
        fk.RambergOsgood.from_loops(pd.concat([masing(450), larger.eval("stress = 0.8 * stress")]))
    said = " ".join(str(warning.message) for warning in caught)
    assert "falls as the strain range grows" in said and "Masing" in said


def test_an_elastic_tip_is_left_out_with_a_warning():
    stress = np.array([100, 420, 500])
    with pytest.warns(UserWarning, match="1 of the 3 tips are all but elastic"):
        assert fk.RambergOsgood.fit(strain_at(stress), stress, modulus=E).exponent == approx(M)


@pytest.mark.parametrize(
    ("loops", "words"),
    [
        (masing(480)[:90], "no whole cycle"),
        (masing(480).eval("stress = -stress"), "wrong sign"),
        (masing(480).drop(columns="time")[::-1], "reverse order"),
        (masing(480)[::-1], "time goes back"),
        (masing(480)[::20], "too few samples"),
        (masing(120), "all but elastic"),
        ([1, 2, 3], "must be a table"),
    ],
)
def test_loops_that_fix_no_curve_are_refused(loops, words):
    with pytest.raises(ValueError, match=words):
        fk.RambergOsgood.from_loops(loops)


def test_a_modulus_in_gigapascals_is_refused():
    with pytest.raises(ValueError, match="modulus is 180; it is in MPa"):
        fk.RambergOsgood.from_loops(masing(480), modulus=180)


@pytest.mark.parametrize("rate", [3.6, None])
def test_similar_loops_at_three_rates_give_the_creep_law(rate):
    thetas = {theta: 3.6 * theta**9 for theta in (1.0, 0.8, 0.6)}
    loops = pd.concat([masing(480, speed, theta, theta) for theta, speed in thetas.items()])
    law = fk.Norton.from_loops(CURVE, loops, rate=rate)
    assert [law.coefficient, law.exponent] == approx([3.6, 9])


def test_a_curve_that_misses_the_fast_loops_does_not_bias_the_exponent():
    loops = pd.concat([masing(480), masing(480, 3.6 * 0.8**9, 0.8, 2)])
    law = fk.Norton.from_loops(fk.RambergOsgood(E, 1.04 * K, M), loops, rate=3.6)
    assert law.exponent == approx(9)


@pytest.mark.parametrize(
    ("loops", "words"),
    [
        ([masing(480), masing(480, 0.036, 1.05, 2)], "does not rise with the strain rate"),
        ([masing(480), masing(400, name=2)], "one rate"),
        ([masing(480).drop(columns="time")], "rates are not known"),
    ],
)
def test_loops_that_fix_no_creep_law_are_refused(loops, words):
    with pytest.raises(ValueError, match=words):
        fk.Norton.from_loops(CURVE, pd.concat(loops), rate=3.6)


@pytest.mark.parametrize("samples", [200, 2000, 20_000])
@pytest.mark.parametrize(("strain_noise", "stress_noise"), [(1e-5, 1), (2e-5, 3), (5e-5, 2)])
def test_denser_sampling_of_a_noisy_loop_does_not_bias_the_curve(
    samples, strain_noise, stress_noise
):
    loop, random = masing(480), np.random.default_rng(0)
    time = np.linspace(0, loop["time"].max(), samples)
    strain, stress = (np.interp(time, loop["time"], loop[name]) for name in ("strain", "stress"))
    found = [
        fk.RambergOsgood.from_loops(
            {
                "time": time,
                "strain": random.normal(strain, strain_noise),
                "stress": random.normal(stress, stress_noise),
            }
        ).exponent
        for _ in range(8)
    ]
    assert np.mean(found) == approx(M, rel=0.04)
