"""The script on synthetic records in the data set's layout, of a material that it has not seen."""

import importlib
import zipfile
from pathlib import Path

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
CALIBRATING = [(axial, 0, 0) for axial in (1.2, 0.8, 0.6, 0.4, 0.3, 0.2)]
CALIBRATING += [(0, shear, 0) for shear in (2.2, 1.5, 1.0, 0.7, 0.5, 0.35)] + [(0.5, 0.866, 90)]
PREDICTED = [(0.5, 0.7, 0), (0.4, 0.6, 45)]


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    return importlib.import_module


@pytest.fixture
def main(module):
    return module("validate").main


def write_records(folder, factor=1, calibrating=CALIBRATING):
    """Lives by TRUTH; those of the predicted records are multiplied by `factor`."""
    folder.mkdir()
    lives = {}
    with zipfile.ZipFile(folder / "All_data_Strain.zip", "w") as archive:
        for number, load in enumerate([*calibrating, *PREDICTED]):
            path = fk.StrainPath.sinusoidal(load[0] / 100, load[1] / 100, load[2])
            rows = (f"{e},{g},,\n" for e, g in zip(path.axial, path.shear, strict=True))
            archive.writestr(f"All_data_Strain/new-{number}.csv", "".join(rows))
            lives[f"new-{number}.csv"] = TRUTH.life(path) * (factor if load in PREDICTED else 1)
    lives["lost.csv"] = 1000
    summary = {"load": list(lives), "Elastic Modulus [GPA]": 200, "Yield Strength [MPA]": 400}
    summary |= {"Poissons Ratio": 0.25, "Nf(label)": np.log10(list(lives.values()))}
    pd.DataFrame(summary).to_csv(folder / "summary.csv", index=False)
    return str(folder)


def test_a_new_material_is_predicted_without_a_look_at_the_predicted_lives(main, tmp_path, capsys):
    tables, reports = [], []
    for factor in (1, 10):
        out = tmp_path / f"{factor}.csv"
        main([write_records(tmp_path / str(factor), factor), "--csv", str(out)])
        tables.append(pd.read_csv(out))
        reports.append(capsys.readouterr().out)
    own = tables[0][tables[0]["method"] == "Pisarenko-Lebedev, η"]
    assert own["predicted"].tolist() == pytest.approx(own["tested"].tolist(), rel=0.02)
    assert tables[0]["predicted"].tolist() == tables[1]["predicted"].tolist()
    assert "| Pisarenko-Lebedev, η | 2 of 2 (100 %) |" in reports[0]
    assert "| Pisarenko-Lebedev, η | 0 of 2 (0 %) | 0 % | 0 | 1.00 | -1.00 |" in reports[1]
    assert "lost.csv is left out: it has no path file" in reports[0]
    assert list(tables[0]) == ["material", "file", "kind", "method", "tested", "predicted"]
    assert tables[0].loc[tables[0]["method"] == "Itoh-Sakane", "file"].tolist() == [*own["file"]]
    assert "without the known faults" not in reports[0]


def test_known_faults_are_scored_first_and_then_left_out_of_fit_and_score(
    module, tmp_path, capsys, monkeypatch
):
    folder = write_records(tmp_path / "set", calibrating=[(0.45, 0.779, 90), *CALIBRATING])
    summary = pd.read_csv(f"{folder}/summary.csv")
    summary.loc[0, "Nf(label)"] -= 2  # Spoils η, and with it the path at 45°.
    summary.to_csv(f"{folder}/summary.csv", index=False)
    faults = {"made up": ("new-0.", "new-14.")}
    monkeypatch.setattr(module("chen_records"), "KNOWN_FAULTS", faults)
    module("validate").main([folder, "--csv", str(tmp_path / "out.csv")])
    published, sound = capsys.readouterr().out.split("All methods (without the known faults)")
    assert "| Pisarenko-Lebedev, η | 1 of 2 " in published
    assert "| Pisarenko-Lebedev, η | 1 of 1 (100 %) | 100 % | 0 | 0.00 |" in sound
    assert (pd.read_csv(tmp_path / "out.csv")["method"] == "Itoh-Sakane").sum() == 2


def test_a_material_left_out_has_no_say_in_its_band(module):
    rows = pd.DataFrame({"material": [*"aaabbb"], "tested": [1, 2, 3, 2, 30, 40], "predicted": 1})
    unseen = module("bands").sides_unseen(rows)  # a gives 1.1 to 2.9, and b gives 4.8 to 39.
    assert unseen["a"]["before"].all()
    assert unseen["b"].sum().to_dict() == {"before": 0, "inside": 1, "after": 2}


def test_keyhole_tests_that_follow_miner_by_hand_are_hit(module, tmp_path, capsys):
    # N = 10⁶ (10 kN/P)⁵. The test with a mean lasts as SWT says: √(40 · 10) = 20 kN.
    (folder := tmp_path / "sae_keyhole").mkdir()
    (folder / "constant_amplitude.csv").write_text(
        "load_max_kN,load_min_kN,reversals_last_record\n10,-10,2e6\n20,-20,62500\n40,20,62500\n"
    )
    (folder / "history_own.csv").write_text("load\n-999\n999\n-499.5\n499.5\n")
    (folder / "variable_amplitude.csv").write_text(
        "specimen,history,extreme_load_kN,blocks_last_record,runout,"
        "blocks_first_record_over_2p54mm\n"
        f"A,own,-20,{1 / (1 / 31_250 + 1e-6)},0,2e4\nB,own,-20,5,1,\n"
    )
    module("validate").main([str(tmp_path)])
    report = capsys.readouterr().out
    assert f"| Miner |{' 1 (×1) |' * 5}" in report
    assert "| Miner | 1 of 1 (100 %) | 100 % | 0 | 0.00 |" in report
    assert "Slope 5.00, endurance limit 98 MPa, Walker's γ 0.50" in report


def test_only_a_valley_above_its_neighbours_gets_a_minus_sign(module):
    points = np.array([-9, 5, 2, 6, 8, -1, -7, 9])
    assert module("keyhole").with_lost_signs(points).tolist() == [-9, 5, 2, 6, -8, -1, -7, 9]


def test_a_material_without_torsion_records_is_named_and_not_scored(main, tmp_path, capsys):
    main([write_records(tmp_path / "set", calibrating=CALIBRATING[:6])])
    report = capsys.readouterr().out
    assert "is not calibrated: in its torsion records" in report
    assert "within ×2" not in report


def test_two_level_tests_that_follow_miner_by_hand_score_no_error(main, tmp_path, capsys):
    (tmp_path / "ti64eli_constant_amplitude.csv").write_text(
        "strain_amplitude,cycles,runout\n0.01,500,0\n0.01,2000,0\n0.006,10000,0\n"
    )
    (tmp_path / "ti64eli_two_level.csv").write_text(
        "order,strain_amplitude_1,strain_amplitude_2,n1,n2_to_failure\n"
        "H-L,0.01,0.006,200,8000\nH-L,0.01,0.006,600,4000\n"
        "L-H,0.006,0.01,3000,700\nL-H,0.006,0.01,5000,500\n"
    )
    main([str(tmp_path)])
    assert "| Miner | 4 of 4 (100 %) | 100 % | 0 | 0.00 |" in capsys.readouterr().out


def test_an_empty_folder_and_an_existing_output_are_refused(main, tmp_path, capsys):
    with pytest.raises(SystemExit):
        main([str(tmp_path)])
    assert "holds neither" in capsys.readouterr().err
    folder = write_records(tmp_path / "set")
    with pytest.raises(SystemExit):
        main([folder, "--csv", f"{folder}/summary.csv"])
    assert "exists; choose another name" in capsys.readouterr().err
