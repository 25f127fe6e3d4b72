"""The local strain life, against a case worked out apart and against a bundle of yielding bars."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error")
CURVE, CYCLIC = (
    fk.StrainLife(203_000, 915, -0.095, 0.26, -0.47),
    fk.RambergOsgood(203e3, 1200.6, 0.2),
)
RECORD = [300, -100, 200, 0]


@pytest.mark.parametrize(
    ("correction", "passes"), [("swt", 4418), ("morrow", 6232), ("none", 6848)]
)
@pytest.mark.parametrize("start", range(4))
def test_a_case_that_was_calculated_apart(correction, passes, start):
    record = np.roll(RECORD, start)
    life = fk.local_strain_life(record, CURVE, CYCLIC, concentration=3, correction=correction)
    assert life.passes == approx(passes, abs=1)
    assert life.loops["strain_amplitude"].tolist() == approx([0.001722, 0.004749], abs=1e-6)
    assert life.loops["peak_stress"].tolist() == approx([346.9, 442.9], abs=0.06)
    assert np.abs(record[life.loops["start"]] - record[life.loops["end"]]).tolist() == [200, 400]


@pytest.mark.parametrize("correction", ["swt", "morrow", "none"])
@pytest.mark.parametrize("basis", ["reversals", "cycles"])
def test_a_constant_strain_returns_the_curve(correction, basis):
    curve = fk.StrainLife(203_000, 915, -0.095, 0.26, -0.47, basis)
    life = fk.local_strain_life([0.004, -0.004], curve, correction=correction)
    assert life.passes == approx(curve.life(0.004))


@pytest.mark.parametrize("seed", range(3))
def test_the_memory_is_that_of_a_bundle_of_bars(seed):
    strain = np.random.default_rng(seed).normal(0.001, 0.002, 60)
    life = fk.local_strain_life(strain, CURVE, CYCLIC)
    bars = fk.SubelementModel.from_curve(CYCLIC, fk.Norton(1, 8))
    second_pass = bars.follow(np.tile(strain, 2)).stress[60:]
    peaks = np.maximum(second_pass[life.loops["start"]], second_pass[life.loops["end"]])
    assert life.loops["peak_stress"].to_numpy() == approx(peaks, abs=0.3)
    assert life.path.stress == approx(bars.follow(life.path.strain).stress, abs=3)
    ranges = fk.count_cycles(strain, repeated=True)["range"]
    assert sorted(2 * life.loops["strain_amplitude"]) == approx(sorted(ranges))


def test_the_first_peak_obeys_neubers_rule_and_the_path_closes():
    path = fk.local_strain_life(RECORD, CURVE, CYCLIC, concentration=3).path
    stress = brentq(lambda s: s * CYCLIC.strain(s) - 900**2 / 203_000, 1, 900)
    assert path.stress[[0, -1]] == approx([stress, stress])
    assert max(abs(a - b) for a, b in pairwise(path.stress)) < 40


def test_loops_wholly_in_compression_do_no_damage_by_swt():
    assert fk.local_strain_life([-50, -20], CURVE, concentration=1).passes == np.inf


@pytest.mark.parametrize(
    ("history", "options", "words"),
    [
        ([400, -400], {"concentration": 2}, "net section yields"),
        ([0.002, -0.002], {"concentration": 2}, "it is stress"),
        ([0.2, 0.1], {}, "per cent"),
        ([0.001, 0.001], {}, "no cycle"),
        ([], {}, "no cycle"),
        ([0.002, 0], {"cyclic_curve": fk.RambergOsgood(7e4, 700, 0.1)}, "hardly of one metal"),
    ],
)
def test_doubtful_input_warns(history, options, words):
    with pytest.warns(UserWarning, match=words):
        fk.local_strain_life(history, CURVE, **options)


@pytest.mark.parametrize(
    ("curve", "options", "words"),
    [
        (CURVE, {}, "give the concentration"),
        (CURVE, {"concentration": 0.4}, "at least 1"),
        (CURVE, {"concentration": 2, "correction": "goodman"}, "must be one of"),
        (CURVE, {"concentration": 2, "cyclic_curve": CURVE}, "must be a RambergOsgood"),
        (fk.Basquin(200, 1e6, 5), {"concentration": 2}, "must be a StrainLife"),
    ],
)
def test_impossible_input_is_refused(curve, options, words):
    with pytest.raises(ValueError, match=words):
        fk.local_strain_life(RECORD, curve, **options)
