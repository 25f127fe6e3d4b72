"""The scoring of the creep sets, on synthetic files in their layouts."""

import importlib
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fatiguekit as fk

CURVE = fk.RambergOsgood(200_000, 700, 0.12)
MODEL = fk.SimilarityModel(CURVE, fk.Norton(3.6, 12))
DAMAGE = fk.KineticDamage.from_constants(
    0.43, 0.92, plastic_tension=1, plastic_compression=1, creep_tension=12, creep_compression=30
)


@pytest.fixture
def sets(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    return importlib.import_module("creep_sets")


def row(text, name):
    (line,) = re.findall(rf"^\| {re.escape(name)} \| (.*) \|$", text, re.MULTILINE)
    return line.split(" | ")


def zigzag(*tips):
    return np.interp(np.arange(0, len(tips) - 0.995, 0.01), range(len(tips)), tips)


def test_absent_sets_are_skipped(sets, tmp_path):
    assert sets.report(tmp_path) == ""


def test_a_spoilt_range_of_alloy_617_does_not_enter_its_own_prediction(sets, tmp_path):
    loops, tests = [], []
    for span in (0.6, 0.8, 1.0, 1.5, 2.0):
        strain, spoilt = zigzag(1, -1, 1) * span / 200, span == 1
        stress = MODEL.follow(strain, repeated=True).stress / (1.04 if spoilt else 1)
        life = DAMAGE.accumulate(MODEL.hold_test(span / 100)).life / (3 if spoilt else 1)
        loops.append(pd.DataFrame({"specimen": f"S{span}", "strain": strain, "stress_MPa": stress}))
        tests.append((f"S{span}", span, life, "Trend" if spoilt else "Qualified"))
    (folder := tmp_path / "alloy617").mkdir()
    pd.concat(loops).to_csv(folder / "midlife_loops.csv", index=False)
    columns = ["specimen", "strain_range_pct", "cycles_to_failure", "qualification"]
    pd.DataFrame(tests, columns=columns).to_csv(folder / "tests.csv", index=False)
    text = sets.report(tmp_path)
    assert row(text, "1 %") == [*["+4 to +4 %"] * 4, "3.00 to 3.00", "0 of 1"]
    assert row(text, "without faults") == [*["+0 to +0 %"] * 4, "1.00 to 1.00", "4 of 4"]
    assert text.index("as published") < text.index("without faults")


def test_an_offset_in_the_steels_history_is_its_score(sets, tmp_path):
    (folder := tmp_path / "s355").mkdir()
    records = {"constant_2pct": (zigzag(0, 2, -2, 2), 0), "irregular": (zigzag(0, 1, -1.5, 3), 20)}
    for name, (per_cent, offset) in records.items():
        stress = MODEL.follow(per_cent / 100).stress + offset
        table = pd.DataFrame({"true_strain": per_cent / 100, "true_stress_MPa": stress})
        table.to_csv(folder / f"S355J2_{name}.csv", index=False)
    assert row(sets.report(tmp_path), "irregular history")[:2] == ["20 MPa"] * 2


def test_p92_lives_drawn_from_the_stand_ins_are_met(sets, tmp_path, monkeypatch):
    monkeypatch.delitem(sets.MODELS, "sub-elements")  # They are slow, and scored alike.
    model = fk.SimilarityModel(sets.P92_CURVE, sets.P92_LAW)
    plans = [(0.008, 60, 0), (0.008, 900, 0), (0.012, 180, 0), (0.008, 0, 60), (0.008, 0, 600)]
    table = pd.DataFrame(plans, columns=["strain_range", "hold_tension_s", "hold_compression_s"])
    loops = [model.hold_test(span, up / 3600, down / 3600) for span, up, down in plans]
    lives = np.array([DAMAGE.accumulate(loop).life for loop in loops])
    table = table.assign(temperature_C=600, strain_rate_per_s=0.001, cycles=lives)
    table.to_csv(tmp_path / "p92_holds.csv", index=False)
    text = sets.report(tmp_path)
    assert row(text, "600 °C, similarity principle") == [
        "5 of 5",
        "1.00",
        "0.00",
        "1 to 1",
        "12 ± 0",
        "30 ± 0",
    ]
    ratios = [np.prod(np.delete(lives, test)) ** 0.25 / lives[test] for test in range(5)]
    assert row(text, "600 °C, plain mean")[1] == f"{max(*ratios, 1 / min(ratios)):.2f}"
