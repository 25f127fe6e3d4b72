"""The studies that fit, on simulated tests whose answer is known."""

import numpy as np
import pandas as pd
import pytest

import fatiguekit as fk

TRUTH = fk.PisarenkoLebedev(
    fk.StrainLife(200e3, 950, -0.09, 0.35, -0.55),
    fk.StrainLife(80e3, 550, -0.09, 0.75, -0.55),
    yield_strength=400,
    sensitivity=0.4,
)
PLAIN = [(axial, 0, 0) for axial in (0.012, 0.008, 0.006, 0.004, 0.003, 0.002)]
PLAIN += [(0, shear, 0) for shear in (0.022, 0.015, 0.01, 0.007, 0.005, 0.0035)]
CIRCLE, ELLIPSE = (0.005, 0.00866, 90), (0.005, 0.00866, 60)


def material(*loads, factors=1):
    tests = pd.DataFrame([*PLAIN, *loads], columns=["axial", "shear", "phase"])
    lives = [TRUTH.life(fk.StrainPath.sinusoidal(*load)) for load in tests.to_numpy()]
    return fk.studies.multiaxial_material(
        tests.assign(cycles=np.multiply(lives, factors)).set_axis([7] * len(tests)),
        modulus=200e3,
        shear_modulus=80e3,
        yield_strength=400,
    )


def test_only_the_paths_that_the_validation_takes_give_eta():
    study = material(CIRCLE, ELLIPSE, factors=[*[1] * 13, 10])
    assert 0.5 < study.tests["f_NP"].iloc[-1] < 0.85
    assert study.tests["kind"].tolist()[-2:] == ["gives η", "check"]
    own = study.scores().loc["Pisarenko-Lebedev"]
    assert [own["η"], own["mean log error"]] == pytest.approx([0.4, -1], abs=0.01)


def test_flatter_paths_give_eta_only_with_a_warning():
    with pytest.warns(UserWarning, match="scores on outside tests do not cover that"):
        study = material(ELLIPSE)
    assert study.criteria["Pisarenko-Lebedev"].sensitivity == pytest.approx(0.4, abs=0.02)


def test_a_material_serves_a_path_and_blocks_with_any_number_of_rules():
    study, push = material(CIRCLE), fk.StrainPath.sinusoidal(0.005, 0)
    lives = fk.studies.path_life(study, push).lives
    assert lives.to_numpy() == pytest.approx(np.full((4, 2), TRUTH.life(push)), rel=0.02)
    high, low = (TRUTH.tension.life(strain) for strain in (0.01, 0.004))
    rows = [
        (used, strain, 0, 0, cycles, False, used * high + low * (1 - used ** ((high / low) ** 0.3)))
        for used in (0.1, 0.3, 0.5, 0.7)
        for strain, cycles in [(0.01, used * high), (0.004, np.inf)]
    ]
    steps = pd.DataFrame(
        rows, columns=["test", "axial", "shear", "phase", "cycles", "repeat", "life"]
    )
    rules = {f"β = {beta}": fk.MansonHalford(beta) for beta in (0.1, 0.3, 0.5, 0.7)}
    with pytest.warns(UserWarning, match="do not fix m and a"):
        blocks = fk.studies.block_lives(study, steps, rules)
    assert blocks.fits["Manson-Halford"].values["beta"] == pytest.approx(0.3, abs=0.01)
    assert blocks.scores().loc[list(rules), "RMS log error"].idxmin() == "β = 0.3"


def test_a_load_history_does_not_pass_as_tests(tmp_path):
    loads = 300 + 50 * np.random.default_rng(0).normal(size=400)
    record = pd.DataFrame({"cycles": np.arange(1, 401), "stress [MPa]": loads})
    record.to_csv(tmp_path / "record.csv", index=False)
    with pytest.warns(UserWarning, match="samples of a load history"):
        tests = fk.read_sn_tests(tmp_path / "record.csv")
    with pytest.raises(ValueError, match="samples of a load history"):
        fk.studies.sn_curve(tests)


def test_evenly_spaced_amplitudes_are_still_tests():
    amplitudes = np.linspace(300, 500, 30)
    tests = pd.DataFrame({"amplitude": amplitudes, "cycles": 1e6 * (300 / amplitudes) ** 8})
    assert fk.studies.sn_curve(tests).median.slope == pytest.approx(8)


@pytest.mark.parametrize("tests", [[1, 2], pd.DataFrame({"stress": [1], "cycles": [2]})])
def test_what_is_no_table_of_tests_is_told_its_reader(tests):
    with pytest.raises(ValueError, match="as read_sn_tests gives"):
        fk.studies.sn_curve(tests)


def test_loops_alone_give_the_curve_and_at_several_rates_the_creep_law():
    """The constants are those of data/examples/make_examples.py."""
    loops = fk.read_loops(fk.data_path("examples/hot_loops.csv"))
    assert fk.studies.hot_alloy(loops).creep_law.exponent == pytest.approx(14, rel=0.03)
    with pytest.warns(UserWarning, match=r"no creep law.*a known n"):
        alloy = fk.studies.hot_alloy(loops.head(303))
    assert alloy.curve.exponent == pytest.approx(0.12, rel=0.01)
    with pytest.raises(ValueError, match="no creep law"):
        fk.studies.hot_history(alloy, loops)
    with pytest.raises(ValueError, match=r"'L3'.*skip_rows="):
        fk.studies.hot_alloy(loops.head(230))
