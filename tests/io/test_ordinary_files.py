"""What loggers and solvers ordinarily write. The files are made up here."""

import pytest

import fatiguekit as fk

CATMAN = """HBM_CATMAN_DATAFILE_40

01.01.2020
10:00
CHANNELS: 3
SEPARATOR: 9
MAXLINES: 4

Time CH=1|Gauge CH=2|Slow force CH=3|
s|µm/m|kN|
01.01.2020-10:00|01.01.2020-10:00|01.01.2020-10:00|
|||
0  Zero|0  Zero|0  Zero|

0|100,5|1|
0,5|-200|2|
1|300||
"""


@pytest.mark.parametrize("code", [9, 59])
def test_catman(saved, code):
    text = CATMAN.replace("|", chr(code)).replace("SEPARATOR: 9", f"SEPARATOR: {code}")
    file = saved(text.replace("\n", "\r\n"), "cp1252")
    assert fk.read_history(file, "Gauge CH=2") == pytest.approx([100.5e-6, -2e-4, 3e-4])
    assert fk.read_history(file, 2).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("# bench 4, 200 samples\n# t | a:b(c) |\n0 5 1 1\n1 -7 1 1\n2 9 1 1\n", 1),
        ("Logger export\nall channels\n0 5 1 1\n1 -7 1 1\n2 9 1 1\n", 1),
        ("Time [s],7,8\n0,5,1\n1,-7,1\n2,9,1\n", "7"),
        ("Time [s],7,8\n0,5,1\n1,-7,1\n2,9,1\n", 1),
        ("Rig 3\n\nScan;201;202\n1;5;1\n2;-7;1\n3;9;1\n", "201"),
        ("100,101,102\n0,5,1\n1,-7,1\n2,9,1\n", "101"),
    ],
)
def test_a_named_column_is_read_whatever_stands_above_it(saved, text, column):
    assert fk.read_history(saved(text), column).tolist() == [5, -7, 9]


@pytest.mark.parametrize("mark", [",", "\t", " "])
def test_a_loggers_remarks_among_the_samples_are_left_out_and_told(saved, mark):
    text = "t|A|B\n0|5|1\n1|-7|1\n*** paused ***\n2|9|1\nEnd of the data\n".replace("|", mark)
    with pytest.warns(UserWarning, match=r"row 4 .* left out as a remark.*skip_rows=\[4\]"):
        assert fk.read_history(saved(text), "A").tolist() == [5, -7, 9]
    assert len(fk.read_history(saved(text), "A", skip_rows=[4, 6])) == 3
    with pytest.raises(ValueError, match="row 3"):
        fk.read_history(saved(text.replace("-7", "OVERLOAD")), "A")


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("time", ["0:00:00", "0:00:30", "1:00:00"]),
        ("Time [hh:mm:ss]", ["14:20:10.5", "14:20:40.5", "15:20:10.5"]),
        ("time [mm:ss]", ["0:00", "0:30", "60:00"]),
        ("time", ["2020-02-28 23:30:00", "2020-02-28 23:30:30", "2020-02-29 00:30:00"]),
        ("time", ["31.12.2020 23:30:00", "31.12.2020 23:30:30", "01.01.2021 00:30:00"]),
        ("time", ["11:59:45 AM", "12:00:15 PM", "12:59:45 PM"]),
        ("time", ["2020-02-28T23:30:00Z", "2020-02-28T23:30:30Z", "2020-02-29T00:30:00Z"]),
        ("t/s", [0, 30, 3600]),
        ("t / min", [0, 0.5, 60]),
    ],
)
def test_clock_times_and_units_after_a_slash(saved, header, times):
    rows = "".join(f"{time},{400 - n},2000\n" for n, time in enumerate(times))
    curve = fk.read_relaxation(saved(f"{header},σ/ksi,ε/µε\n{rows}"))
    assert (3600 * curve["time"]).tolist() == pytest.approx([0, 30, 3600], abs=1e-6)
    assert curve.iloc[0, 1:].tolist() == pytest.approx([400 * 6.894757, 0.002])


def test_hours_and_minutes_on_a_twelve_hour_clock_are_not_misread(saved):
    file = saved("time,stress\n9:00 AM,400\n9:30 AM,380\n10:00 PM,370\n")
    with pytest.raises(ValueError, match="write it as h:mm:ss"):
        fk.read_relaxation(file, units={"time": "hh:mm"})


def test_a_time_of_two_parts_is_asked_about(saved):
    file = saved("time,stress\n0:00,400\n0:30,380\n1:00,370\n")
    with pytest.raises(ValueError, match=r'units={"time": "mm:ss"}'):
        fk.read_relaxation(file)
    assert fk.read_relaxation(file, units={"time": "hh:mm"})["time"].tolist() == [0, 0.5, 1]


def test_a_measure_at_failure_is_no_outcome(saved):
    text = "strain amplitude [%],Nf,Stress at failure,Time to failure\n1,400,520,2.5\n"
    tests = fk.read_strain_tests(saved(text), columns={"cycles": "Nf"})
    assert tests[["cycles", "runout"]].to_numpy().tolist() == [[400, False]]


@pytest.mark.parametrize("name", ["solid.s{} (kPa)", "comp1.solid2.sGp{} [kPa]", "S_{}:0 [kPa]"])
def test_comsols_and_paraviews_names_in_a_plain_table(saved, name):
    headers = ",".join(map(name.format, ["xz", "yz", "xy", "zz", "yy", "xx"]))
    field = fk.read_stress_field(saved(f"{headers}\n6000,5000,4000,3000,2000,1000\n"))
    assert field.tensors.tolist() == [[1, 2, 3, 4, 5, 6]]


def test_nastran_is_refused_by_name_but_a_table_that_mentions_it_is_read(saved):
    page = "banner\n" * 300 + f"1{'':40}MAY 1, 2020  NX NASTRAN  1/1/20   PAGE     3\n1 2 3\n"
    with pytest.raises(ValueError, match=r"Nastran result.*export"):
        fk.read_stress_field(saved(page))
    assert len(fk.read_stress_field(saved("From NASTRAN\nsxx,syy,sxy\n1,2,3\n")).tensors) == 1
