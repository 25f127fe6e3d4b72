"""A paper's notebook on a user's fitted constants runs to its end."""

import nbformat
import numpy as np
import pandas as pd
import pytest
from by_hand import disagreements
from harness import parameters_of, run_cells

import fatiguekit as fk


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def example(reader, name):
    return reader(fk.data_path(f"examples/{name}.csv"))


def ran(path):
    run = run_cells(str(path))
    assert disagreements(run.printed) == []
    return run.names


def hold_study(modulus, strength, m, rate, n):
    """Lives by known damage constants, as in the example."""
    model = fk.SimilarityModel(fk.RambergOsgood(modulus, strength, m), fk.Norton(rate, n))
    truth = fk.KineticDamage.from_constants(
        0.6, 0.92, plastic_tension=2, plastic_compression=2, creep_tension=25, creep_compression=-9
    )
    plans = example(fk.read_hold_tests, "hold_tests").drop(columns=["cycles", "runout"])
    plans = plans.assign(rate=rate)
    lives = [truth.accumulate(model.hold_test(**plan)).life for plan in plans.to_dict("records")]
    return fk.studies.hold_lives(model, plans.assign(cycles=lives))


@pytest.mark.parametrize("alloy", [(16e4, 900, 0.12, 3.6, 14), (7e4, 250, 0.25, 36, 4)])
def test_notebook_3_gets_a_loop_that_suits_the_alloy(alloy):
    names = ran(fk.copy_notebook("poroshin", hold_study(*alloy)))
    assert alloy == (names.E, names.K, names.M, names.FAST_RATE, names.CREEP_EXPONENT)
    assert pytest.approx([25, -9], rel=0.02) == names.D_CREEP
    assert {*"ABCDER"} <= set(names.letters(names.loop, 0.92))


def test_notebook_1_takes_the_curves_and_the_fitted_rules():
    tests, steps = (
        example(fk.read_strain_tests, "strain_tests"),
        example(fk.read_block_tests, "block_tests"),
    )
    metal = fk.studies.multiaxial_material(
        tests, modulus=2e5, shear_modulus=77e3, yield_strength=400
    )
    names = ran(fk.copy_notebook("1", fk.studies.block_lives(metal, steps)))
    # The example is drawn from this curve, η = 0.3 and m − a = 0.3.
    assert names.tension.life(0.005) == pytest.approx(3166, rel=0.1)
    assert pytest.approx([0.3, 0.3], abs=0.03) == [names.ETA, names.BETA_MEAN - names.BETA_SHIFT]


@pytest.mark.parametrize("number", ["4", "5"])
@pytest.mark.parametrize(("limit", "knee", "slope"), [(250, 2e6, 8), (60, 2e5, 3)])
def test_notebooks_4_and_5_take_an_sn_curve(number, limit, knee, slope):
    amplitudes = limit * np.array([1.1, 1.3, 1.6])
    tests = pd.DataFrame({"amplitude": amplitudes, "cycles": knee * (limit / amplitudes) ** slope})
    names = ran(fk.copy_notebook(number, fk.studies.sn_curve(tests, known_limit=limit)))
    assert (limit, knee) == (names.ENDURANCE_LIMIT, names.KNEE)


def test_a_copy_overwrites_nothing_and_keeps_no_old_result():
    first, second = (
        fk.copy_notebook("5", PEAK=peak, STEP_LEVELS=np.ones(8)) for peak in (280, 320)
    )
    assert [parameters_of(str(path))["PEAK"] for path in (first, second)] == [280, 320]
    cells = nbformat.read(second, as_version=4).cells
    assert not any(cell.get("outputs") for cell in cells)
    assert any("your own inputs:** `PEAK`" in cell.source for cell in cells)


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("5", {"PEAK": 100}, "cannot run on these inputs: PEAK is 100"),
        ("5", {"PEEK": 300}, "input is 'PEEK'"),
        ("5", {"PEAK": np.nan}, "finite"),
        ("1", {"FITTED_TO": "'\nprint(1)\\1"}, "FITTED_TO"),
        ("6", {}, "no cell of inputs"),
        ("2", {"study": fk.Miner()}, "takes no constants from a Miner"),
    ],
)
def test_a_copy_that_would_not_run_is_not_written(tmp_path, name, inputs, words):
    with pytest.raises(ValueError, match=words):
        fk.copy_notebook(name, **inputs)
    assert not list(tmp_path.iterdir())
