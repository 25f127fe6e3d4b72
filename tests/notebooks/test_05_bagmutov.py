"""Notebook 5. Unless a test names another source, its numbers are those that the prose quotes."""

import warnings

import numpy as np
import pytest
from every_notebook import EveryPaper
from pytest import approx
from scipy.integrate import quad
from scipy.stats import norm

import fatiguekit as fk

NOTEBOOK = "bagmutov"
CHANGED = [
    {
        "ENDURANCE_LIMIT": 90,
        "KNEE": 1e7,
        "SLOPE": 4.5,
        "PEAK": 290,
        "SHAPE": 1.2,
        "STEP_LEVELS": [0.2, 0.6, 1, 0.4],
        "STEP_CYCLES": [9000, 300, 10, 1500],
        "KAPPA": 0.56,
        "BETA": 1.5,
        "STRENGTH_VARIATION": 0.05,
        "LOAD_VARIATION": 0.2,
    }
]
IMPOSSIBLE = [
    {"ENDURANCE_LIMIT": 0},
    {"KNEE": "2e6"},
    {"SLOPE": -6},
    {"PEAK": 200},
    {"PEAK": 300e6},
    {"SHAPE": 0},
    {"STEP_LEVELS": [300, 200]},
    {"STEP_LEVELS": [1, 0.5]},
    {"STEP_LEVELS": [], "STEP_CYCLES": []},
    {"STEP_LEVELS": [0.9, 0.5], "STEP_CYCLES": [1, 10]},
    {"STEP_CYCLES": [-1] * 8},
    {"KAPPA": 1.2},
    {"BETA": 1000},
    {"STRENGTH_VARIATION": 8},
    {"LOAD_VARIATION": -0.1},
]


class TestNotebook(EveryPaper):
    pass


def test_the_starting_block_is_the_bundled_one(nb):
    assert nb.block.levels.tolist() == nb.eight.levels.tolist()
    assert nb.block.cycles.tolist() == nb.eight.cycles.tolist()


def test_the_opening_explorer(nb):
    block = fk.Spectrum.from_shape(2, 1000).resized(1)
    low, high = (block.programme(nb.curve, peak) for peak in (300, 330))
    assert nb.life_by(high, nb.miner) < nb.life_by(low, nb.miner) / 2
    assert round(nb.life_by(low, nb.miner) / nb.life_by(low, nb.kogaev)) == 8
    damage = low.cycles / low.lives
    assert damage[low.amplitudes < 250].sum() > 0.8 * damage.sum()


def test_the_signal_has_the_normal_spectrum(nb):
    """Rayleigh's law for the amplitudes of narrow-band Gaussian noise."""
    for deviations in (1, 2):
        reaching = nb.counted["amplitude"] >= deviations * nb.signal.std()
        expected = nb.swings * np.exp(-(deviations**2) / 2)
        assert nb.counted["cycles"][reaching].sum() == approx(expected, rel=0.1)


def test_eq_5(nb):
    assert nb.reached == approx(fk.spectrum_exceedances(nb.x, 2))
    above_half = [fk.spectrum_exceedances(0.5, shape) for shape in (2, 1)]
    assert above_half == approx([10**4.5, 10**3])


def test_miners_sum(nb):
    assert nb.lives == approx(nb.programme.lives)
    assert abs(1 / nb.used.sum() - nb.miner_blocks) < 1
    assert nb.miner_blocks == approx(341, rel=1e-3)
    assert round(nb.used[3] / nb.used.sum(), 2) == 0.77
    assert round(nb.cycles[~nb.harmful].sum() / 1e6, 3) == 0.997


def test_kogaevs_sum_by_eq_4_by_the_areas_and_by_the_package(nb):
    heights, edges = nb.kept_steps(nb.block, nb.floor)
    from_areas = (heights @ np.diff(edges) - nb.floor) / (1 - nb.floor)
    assert [from_areas, nb.kogaev.failure_sum(nb.programme)] == approx([nb.a_p] * 2)
    assert round(nb.a_p, 3) == 0.189


def test_small_steps_lower_kogaevs_sum(nb):
    four_steps = nb.kogaev.failure_sum(nb.programme[:4])
    assert round(four_steps, 2) == 0.61
    assert nb.a_p / four_steps == approx(1 / 3, rel=0.1)
    assert round(fk.Kogaev(200, kappa=1).failure_sum(nb.programme), 2) == 0.21


def test_the_carry_over_by_hand_is_the_packages(nb):
    history = fk.predict_life(nb.programme, nb.nonlinear).history
    assert history.steps[:10:2].tolist() == [0, 1, 2, 3, 0]
    assert nb.trail[:12] == approx(history.fractions[1:24:2])
    assert len(nb.trail) / len(nb.alphas) == np.ceil(nb.nonlinear_blocks)
    assert nb.choices["Step order"]["nonlinear"].tolist() == approx([0.71] * 3, abs=0.006)


def test_the_life_curves_come_in_the_papers_order(nb):
    curves = np.array(list(nb.life_curves.values()))
    assert (np.diff(curves, axis=0) < 0).all()
    assert np.allclose(curves[1:] / curves[0], [[0.57], [1 / 7]], rtol=0.17)
    assert round(nb.spectrum_life(nb.miner, 1.5) / nb.curve.life(300), -3) == 3000


def test_the_fine_block_gives_the_integral_of_eq_5(nb):
    def damage_density(x):
        return 2 * x * np.log(1e6) * 1e6 ** (-(x**2)) * (1.5 * x) ** 6 / 2e6

    per_cycle = quad(damage_density, 1 / 1.5, 1)[0] + 1e-6 * 1.5**6 / 2e6
    assert nb.spectrum_life(nb.miner, 1.5) == approx(1 / per_cycle, rel=0.03)


def test_the_shape_matters_more_at_a_higher_load(nb):
    gains = [nb.spectrum_life(nb.miner, x, 1) / nb.spectrum_life(nb.miner, x) for x in (1.5, 1.1)]
    assert np.round(gains).tolist() == [17, 3]


def test_the_probability_of_failure(nb):
    assert norm.cdf(nb.u_p) == approx(fk.failure_probability(1.2, 0.08, 0.10))
    assert round(nb.needed, 2) == 1.34
    assert 1 - fk.failure_probability(nb.needed, 0.08, 0.10) == approx(0.99)
    median, early = (nb.spectrum_life(nb.miner, 1.5 * factor) for factor in (1, nb.needed))
    assert round(median / early) == 24
    needed = [fk.required_safety_factor(0.01, *x) for x in [(0.1, 0.1), (0.05, 0.1), (0.1, 0.05)]]
    assert np.round(needed, 2).tolist() == [1.40, 1.28, 1.33]


@pytest.mark.parametrize("choice", ["Step order", "Block length, cycles"])
def test_order_and_block_length_move_only_the_short_cut(nb, choice):
    steady, wild = nb.choices[choice], nb.short_cut_lives[choice]
    assert (steady.max() / steady.min() < 1.1).all()
    assert (wild.max() / wild.min() > 5000).all()


def test_only_the_nonlinear_life_keeps_falling_with_finer_steps(nb):
    assert (np.diff(list(nb.refined.values())) < -0.03).all()
    finest = nb.choices["Number of steps"].tail(3)
    assert (finest.max() / finest.min() < 1.1).tolist() == [True, False, True]


def test_a_higher_load_can_give_a_longer_life(nb):
    lives = [nb.life_by(nb.block.programme(nb.curve, peak), nb.nonlinear) for peak in (276, 290)]
    assert np.round(np.divide(lives, 1e6)).tolist() == [10, 241]
    assert 276 * nb.block.levels[3] == approx(200.1)


def test_the_numbers_of_the_exercises(nb):
    assert nb.steel.life([400, 250]) == approx([31_250, 524_288])
    assert nb.exercise_1.expected == approx(78.5, rel=0.01)
    assert nb.exercise_2.expected == approx([0.184, 0.510], abs=5e-4)
    assert nb.exercise_3.expected(0.25, 400, 300) == approx(0.5)
    assert nb.spectrum_life(nb.miner, 346 / 200) == approx(1e8, rel=0.03)
    assert round(346 / nb.exercise_4.expected, 2) == 1.42


def test_eq_9_depends_on_the_order(nb):
    assert [nb.a_n["descending"], nb.a_n["ascending"]] == approx([247, 0.005], rel=2e-3)
    ascending = nb.short_cut_lives["Step order"].loc["ascending", "eq. 11"]
    assert nb.a_n["ascending"] < ascending < 2 / nb.miner_blocks


def short_cut_life(programme, equation):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return fk.predict_life(programme, fk.BagmutovSavkin(200, equation=equation)).cycles


def test_the_strict_reading_of_eq_11(nb):
    extended = fk.Basquin(200, 2e6, slope=6, slope_below=6)
    kept = fk.Spectrum(nb.eight.levels[:6], nb.eight.cycles[:6])
    assert nb.strict == approx(short_cut_life(kept.programme(extended, 300), 11), rel=1e-3)


@pytest.mark.parametrize("load", [2.2, 2.5])
def test_eq_10_can_give_the_papers_ranking_in_a_short_life(nb, load):
    mixed = nb.eight.ordered("low-high-low").programme(nb.steel, load * 200)
    by_eq_10 = short_cut_life(mixed, 10)
    assert nb.life_by(mixed, nb.miner) > by_eq_10 > nb.life_by(mixed, nb.kogaev)
    assert by_eq_10 < 11e6


def test_the_quantile_of_exercise_4(nb):
    assert nb.ndtr(-2.326) == pytest.approx(0.01, rel=2e-3)
