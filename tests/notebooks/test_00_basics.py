"""The first lesson. Expected values are worked out from its inputs, unless a source is named."""

import re

import numpy as np
import pytest
from every_notebook import EveryLesson
from harness import cells_of, parameters_of, run_cells, sweep
from pytest import approx

import fatiguekit as fk
from fatiguekit.commands.catalogue import NOTEBOOKS

NOTEBOOK = "basics"
CHANGED = [
    {
        "ULTIMATE_STRENGTH": 1400.0,
        "AMPLITUDE": 333.5,
        "MEAN": -333.5,
        "ENDURANCE_LIMIT": 512,
        "KNEE": 2e6,
        "SLOPE": 6.5,
        "SCATTER": 0.1,
        "RECORD": [900, 100, 700, 300, 900, -450.5, 900],
        "MODULUS": 110_000,
        "CYCLIC_STRENGTH": 2100,
        "HARDENING": 0.1,
        "STRAIN_LIFE": [2000, -0.09, 0.8, -0.7],
        "CREEP_STRESS": 45,
        "CREEP_EXPONENT": 1,
    }
]
IMPOSSIBLE = [
    {"ULTIMATE_STRENGTH": -600},
    {"ULTIMATE_STRENGTH": 250},
    {"AMPLITUDE": 0},
    {"AMPLITUDE": 480},
    {"MEAN": -600},
    {"ENDURANCE_LIMIT": 700},
    {"KNEE": (1, 0, 0)},
    {"SLOPE": -0.1},
    {"SCATTER": 5},
    {"RECORD": 300},
    {"RECORD": []},
    {"RECORD": [0, -100, 200, -50, 0]},
    {"RECORD": [300, -100, 200]},
    {"RECORD": [300, 100, -100, 0, 300]},
    {"MODULUS": 200},
    {"CYCLIC_STRENGTH": "1000"},
    {"HARDENING": 1},
    {"STRAIN_LIFE": [853, -0.1]},
    {"STRAIN_LIFE": [853, 0.1, 0.37, -0.625]},
    {"CREEP_STRESS": None},
    {"CREEP_EXPONENT": 0},
]


class TestNotebook(EveryLesson):
    pass


def readout(explorer, **setting):
    explorer.set(**setting)
    said = explorer.readout
    explorer.reset()
    return said


def assert_by_hand_equals_package(run):
    nb = run.names
    assert nb.life == approx(nb.curve.life(nb.low))
    assert nb.equivalent == approx(fk.goodman(nb.AMPLITUDE, nb.MEAN, nb.ULTIMATE_STRENGTH))
    assert nb.total == approx(fk.predict_life(nb.programme, fk.Miner()).cycles)
    assert nb.ranges == approx(sorted(nb.counted["range"]))
    assert 1 / nb.damage == approx(nb.result.passes, rel=1e-3)
    assert nb.strain_at(nb.high) == approx(nb.steel.strain(nb.high))
    assert nb.elastic + nb.plastic == approx(nb.strain_life.amplitude(nb.lives))
    assert nb.rates == approx(nb.hot_steel.rate(nb.stresses))


def test_it_has_the_sections_that_other_notebooks_recall():
    text = "\n".join(cell.source for cell in cells_of(NOTEBOOK))
    assert re.findall(r"^## \d+\. (.*)", text, re.M) == [
        "Why parts break",
        "The stress cycle",
        "The S-N curve",
        "Mean stress",
        "Notches",
        "Miner's rule",
        "Rainflow counting",
        "The hysteresis loop",
        "Strain-life",
        "Creep",
    ]


def test_each_calculation_by_hand_equals_the_package(run):
    assert_by_hand_equals_package(run)


def test_it_follows_changed_inputs(run, changed):
    assert changed.keys() == parameters_of(NOTEBOOK).keys()
    other = run_cells(NOTEBOOK, **changed)
    assert other.warnings == []
    assert_by_hand_equals_package(other)
    for ours, theirs in zip(run.explorers, other.explorers, strict=True):
        assert ours.readout != theirs.readout
        assert sweep(theirs) == []
    same = [
        name
        for name, (_, table) in run.figures.items()
        if table is not None and table.equals(other.figures[name][1])
    ]
    assert same == ["grooved_bar"]  # Its stresses are over the nominal one, in any steel.


def test_an_impossible_input_gets_a_sentence(folder, impossible):
    with pytest.raises(ValueError, match="|".join(impossible)) as caught:
        run_cells(NOTEBOOK, **impossible)
    assert caught.value._render_traceback_()[0] == str(caught.value)


def test_the_opening_question(run, nb):
    bar = run.explorers[0]
    assert "never breaks" in readout(bar, amplitude=0, mean=350)
    assert "after 107,374 cycles" in readout(bar, amplitude=250, mean=0)  # 1e6 × 0.8^10
    assert "first load" in readout(bar, amplitude=250, mean=350)
    assert round(nb.life_of(250, 0) / 1500) == 72


def test_simulated_lives_scatter_about_the_curve_and_repeat(nb):
    amplitudes, cycles, runouts = nb.simulated_tests(4000, 1)
    logs = np.log(cycles[amplitudes == 300])
    assert np.exp(np.median(logs)) == approx(1e6 / 1.5**10, rel=0.03)
    assert np.exp(logs.std()) == approx(1.6, abs=0.08)  # 1.05^10
    assert 0.2 < runouts[amplitudes == 204].mean() < 0.5
    assert set(cycles[runouts]) == {1e7}
    assert np.array_equal(nb.simulated_tests(4000, 1)[1], cycles)


def test_more_bars_widen_the_gap_in_nearly_every_batch(nb):
    def gap(bars, batch):
        return np.ptp(np.log(nb.simulated_tests(bars, batch)[1][-bars:]))

    assert sum(gap(30, batch) > gap(3, batch) for batch in range(1, 21)) >= 18


def test_the_mean_makes_a_harmless_amplitude_harmful(nb):
    assert nb.life_of(180, 0) == np.inf
    assert nb.equivalent == approx(225)


def test_the_groove_more_than_halves_the_nominal_limit(nb):
    assert nb.nominal_limit < 100
    # A semicircular notch in a half-plane, the limit of a small groove, has 3.065.
    assert nb.groove.concentration < 3.065


def test_the_first_step_does_more_than_its_share(run, nb):
    assert (round(nb.used, 2), round(nb.first_cycles / nb.total, 2)) == (0.3, 0.04)
    assert "uses 0.10" in readout(run.explorers[2], amplitude=270)  # 0.3 × 0.9^10
    assert "uses 0.00" in readout(run.explorers[2], amplitude=195)


def test_the_walk_through_the_record(run, nb):
    steps = run.explorers[3]
    assert readout(steps, last=2).endswith("400, 200.")
    assert readout(steps, last=3) == "Point 3 closes -100 to 100. Swings still open, in MPa: 550."
    assert "closes 100 to 0; then 200 to -50; then 300 to -250." in readout(steps, last=8)
    assert np.abs(np.diff(nb.RECORD)).max() < max(nb.ranges) == 550


@pytest.mark.parametrize("seed", range(5))
def test_the_short_rainflow_counts_any_record_as_the_package_does(nb, seed):
    sizes = np.random.default_rng(seed).integers(1, 10, 41)  # Whole numbers, so that swings tie.
    points = [10, *(sizes * (-1) ** np.arange(1, 42)), 10]
    ranges = [abs(points[a] - points[b]) for a, b in nb.rainflow(points)[0]]
    assert sorted(ranges) == sorted(fk.count_cycles(points, repeated=True)["range"])


def test_the_simulated_record_is_as_the_text_says(nb):
    harmful = nb.result.counted["damage"] > 0
    assert (harmful.sum(), len(harmful)) == (4, 338)


def test_the_loop_closes_and_widens(nb):
    small, first, doubled = nb.steel.stress([0.001, 0.005, 0.01])
    assert nb.strain_change(2 * first) == approx(0.01)
    assert round(doubled / first, 2) == 1.16
    assert nb.steel.plastic_strain(doubled) > 2 * nb.steel.plastic_strain(first)
    assert nb.steel.plastic_strain(small) < 0.05 * 0.001


def test_the_strain_life_curve_is_the_s_n_curve_in_strain(nb):
    from_stress = nb.steel.strain(nb.curve.amplitude(nb.lives))
    assert nb.elastic + nb.plastic == approx(from_stress, rel=0.002)
    crossing = np.exp(np.interp(0, np.log(nb.elastic / nb.plastic), np.log(nb.lives)))
    assert round(crossing, -2) == 2500


def test_relaxation_agrees_with_the_integral_of_nortons_law(nb):
    assert nb.rates[0] / nb.rates[-1] == approx(32)
    assert nb.hours[-1] == approx((50**-4 - 100**-4) / (4 * 200_000 * 1e-15), rel=1e-4)


def test_miners_score_is_that_of_the_validation():
    page = (NOTEBOOKS.parent / "docs" / "validation.md").read_text("utf-8")
    assert "| Miner | 6 | " in page
    assert "| Miner | 13 (×1.4) | 11 (×1.4) | " in page  # The second is by Goodman.


def test_the_tie_bar_has_a_whole_exponent():
    assert np.log2(1.28 * 1e-5 / 2e-7) == approx(6)
