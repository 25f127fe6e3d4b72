"""Load histories and strain paths. The expected values are those typed in."""

import tracemalloc
from contextlib import nullcontext

import numpy as np
import pytest

import fatiguekit as fk


@pytest.mark.parametrize(
    "text",
    [
        "5\n-2\n7\n",
        "Channel 1\n5\n-2\n7\n",
        "Time history\n5\n-2\n7\n",
        "Stress log [MPa]\n5\n-2\n7\n",
        "Load [kN]\n5\n-2\n7\n",
        "stress\n5 MPa\n-2 MPa\n7 MPa\n",
        "Load [%]\n5\n-2\n7\n",
        "   1.0e-01   5.0e+00\n   2.0e-01  -2.0e+00\n   3.0e-01   7.0e+00\n",
        ",ch1\n0,5\n1,-2\n2,7\n",
        "X_Value\tGauge\n0\t5\n1\t-2\n2\t7\n",
        "Time value,ch1\n0,5\n1,-2\n2,7\n",
        "ch1,time\n5,0.1\n-2,0.2\n7,0.3\n",
        "Час, с;Напруження, МПа\n0,1;5\n0,2;-2\n0,3;7\n",
        "time,temperature,stress\n0,20,5\n1,21,-2\n2,20,7\n",
        "time,ch1\n0.1 s,5\n0.2 s,-2\n0.3 s,7\n",
        "timestamp,ch1\n2024-05-12 10:00:00,5\n2024-05-12 10:00:01,-2\n2024-05-12 10:00:02,7\n",
        "date;time;ch1\n12.05.2024;10:00:00;5\n12.05.2024;10:00:01;-2\n12.05.2024;10:00:02;7\n",
    ],
)
def test_the_signal_is_found(saved, text):
    history = fk.read_history(saved(text))
    assert history.tolist() == [5, -2, 7]
    assert history.dtype == np.float64


@pytest.mark.parametrize("column", [2, -1, "Gauge B [GPa]", "gauge b", np.int64(2)])
def test_one_of_several_channels_is_chosen(saved, column):
    file = saved("time,Gauge A [GPa],Gauge B [GPa]\n0,1,5\n1,3,-2\n2,2,7\n")
    with pytest.raises(ValueError, match=r"column=\.\.\.; .*1: 'Gauge A \[GPa\]'"):
        fk.read_history(file)
    assert fk.read_history(file, column).tolist() == [5000, -2000, 7000]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time [s]\n0\n1\n2", "say which column"),
        ("stress,temperature\n5x,20\n2x,21\n7x,20", "say which column"),
        ("5;1\n-2;3\n7;2", "say which column"),
        ("5;-2;7;3", "each sample on its own line"),
        ("time,stress\n0,5\n1,\n2,7", "row 3, column 'stress': an empty cell"),
        ("time,stress\n0,5\n1,2\nPeak,5", "row 4, column 'time'"),
        ("time,stress\n10:00:00,5\n10:00:01,2\nPeak,5", "row 4, column 'time'"),
    ],
)
def test_nothing_else_is_taken_for_the_signal(saved, text, message):
    with pytest.raises(ValueError, match=message):
        fk.read_history(saved(text))


@pytest.mark.parametrize(
    ("header", "units", "first"),
    [
        ("Stress [Pa]", None, 5e-6),
        ("Strain [%]", None, 0.05),
        ("SG1 (µε)", None, 5e-6),
        ("ch1", {"history": "GPa"}, 5000),
        ("ch1", {"history": "%"}, 0.05),
        ("Load [kN]", {"history": 12}, 60),
    ],
)
def test_units(saved, header, units, first):
    assert fk.read_history(saved(f"{header}\n5\n-2"), units=units)[0] == pytest.approx(first)


def test_a_stress_too_large_for_mpa_is_warned_of(saved):
    with pytest.warns(UserWarning, match='units={"history": ...}.*"Pa"'):
        assert fk.read_history(saved("stress\n2e8\n-1e8"))[0] == 2e8


@pytest.mark.parametrize("row", [4, 1001])  # the second is the first row of a batch
def test_time_that_goes_back_is_warned_of_and_not_sorted(saved, row):
    times = [*range(row - 2), 0]
    text = "time,stress\n" + "".join(f"{time},{n}.5\n" for n, time in enumerate(times))
    with pytest.warns(UserWarning, match=f"goes back in row {row};"):
        assert fk.read_history(saved(text)).tolist() == [n + 0.5 for n in range(row - 1)]


def test_a_long_history_is_never_in_memory_as_text(saved):
    def peak(samples):
        file = saved(f"{0.123456789:.25f}\n" * samples)
        tracemalloc.start()
        try:
            assert fk.read_history(file).size == samples
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert (peak(150_000) - peak(50_000)) / 100_000 < 24  # bytes; a line has 28


@pytest.mark.parametrize(
    "text",
    [
        "0,0.002\n0.001,0\n0,-0.002\n-0.001,0",
        "0 0 0.002\n1 0.001 0\n2 0 -0.002\n3 -0.001 0",
        "t;γ, %;ε, %\n0;0,2;0\n1;0;0,1\n2;-0,2;0\n3;0;-0,1",
    ],
)
def test_a_strain_path(saved, text):
    with pytest.warns(UserWarning, match="no header") if "t" not in text else nullcontext():
        path = fk.read_strain_path(saved(text))
    assert path.axial.tolist() == [0, 0.001, 0, -0.001]
    assert path.shear.tolist() == [0.002, 0, -0.002, 0]


def test_a_path_in_torsion_alone(saved):
    path = fk.read_strain_path(saved("time,shear strain\n0,0.002\n1,-0.002"))
    assert (path.axial.tolist(), path.shear.tolist()) == ([0, 0], [0.002, -0.002])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.01,0.002\n0.02,-0.002\n0.03,0.002", "only rises, as a time does"),
        ("a,b\n0.001,0.002\n0,0.001", "no column for 'axial'"),
        ("axial,shear\n0.001,0.002", "the file: .*two or more"),
    ],
)
def test_what_is_no_path_is_refused(saved, text, message):
    with pytest.raises(ValueError, match=message):
        fk.read_strain_path(saved(text))


def test_a_strain_without_a_unit_that_is_no_fraction_is_warned_of(tmp_path):
    (tmp_path / "gauge.csv").write_text("Strain\n0\n1500\n-900\n")
    with pytest.warns(UserWarning, match="too large for a fraction.*microstrain"):
        assert fk.read_history(tmp_path / "gauge.csv").tolist() == [0, 1500, -900]
    given = fk.read_history(tmp_path / "gauge.csv", units={"history": "microstrain"})
    assert given == pytest.approx([0, 0.0015, -0.0009])
