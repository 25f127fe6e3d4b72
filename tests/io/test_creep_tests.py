"""Expected values are the files' own numbers, converted by hand."""

import numpy as np
import pytest
from pytest import approx

import fatiguekit as fk

TESTS = {
    "strain": "strain range [%]",
    "rate": "strain rate [1/s]",
    "up": "hold in tension [s]",
    "down": "hold in compression [s]",
}


@pytest.fixture
def one_test(saved):
    def read(cells="0.8,0.001,360,0", options=None, **headers):
        header = ";".join([*(TESTS | headers).values(), "cycles"])
        file = saved(f"{header}\n{cells.replace(',', ';')};500\n")
        return fk.read_hold_tests(file, decimal=".", **options or {}).iloc[0]

    return read


def test_a_table_of_tests_gives_the_arguments_of_hold_test(one_test):
    expected = {"strain_range": 0.008, "hold_tension": 0.1, "hold_compression": 0, "rate": 3.6}
    assert one_test().to_dict() == approx(expected | {"cycles": 500, "runout": False})


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("hold_tension_s", 0.1),
        ("Tensile dwell (min)", 6),
        ("tension hold time, h", 360),
        ("Hold time tension / sec", 0.1),
        ("HoldTension [hours]", 360),
        ("hold_tension_min", 6),
        ("Выдержка при растяжении, мин", 6),
        ("Час витримки при розтягу, с", 0.1),
        ("Витримка при розтягу, год", 360),
    ],
)
def test_a_hold_is_in_the_unit_of_its_header(one_test, header, hours):
    assert one_test(up=header)["hold_tension"] == approx(hours)


@pytest.mark.parametrize(
    ("header", "per_hour"),
    [
        ("strain_rate_per_s", 3.6),
        ("Strain rate (s⁻¹)", 3.6),
        ("strain rate, s-1", 3.6),
        ("strain rate [%/s]", 0.036),
        ("Strain rate (%/min)", 6e-4),
        ("rate [mm/mm/s]", 3.6),
        ("strain rate [1/h]", 1e-3),
        ("strain rate [10^-3/s]", 3.6e-3),
        ("strain rate [µε/s]", 3.6e-6),
        ("Скорость деформации, с⁻¹", 3.6),
    ],
)
def test_a_rate_is_in_the_unit_of_its_header(one_test, header, per_hour):
    assert one_test(rate=header)["rate"] == approx(per_hour)


@pytest.mark.parametrize(
    "headers",
    [
        {"up": "tension hold"},
        {"up": "tension hold [m]"},
        {"up": "tension hold [10^3 s]"},
        {"up": "tension hold, 1000 s"},
        {"up": "tension hold at min"},
        {"rate": "strain rate"},
        {"rate": "rate [mm/min]"},
        {"rate": "rate [MPa/s]"},
        {"rate": "rate [in/min]"},
        {"rate": "strain rate [0.001/s]"},
    ],
    ids=str,
)
def test_a_unit_of_time_is_never_guessed(one_test, headers):
    with pytest.raises(ValueError, match=r"no known unit of .* units=\{"):
        one_test(**headers)


def test_units_may_be_given_or_stand_in_the_cells(one_test):
    bare = {"up": "tension hold", "down": "compression hold", "rate": "rate"}
    units = {"hold_tension": "min", "rate": "%/s"}
    assert one_test("0.8,0.1,30,0", {"units": units}, **bare).tolist()[1:4] == approx([0.5, 0, 3.6])
    test = one_test("0.8,2,30 min,2 h", {"units": {"rate": 0.5}}, **bare)
    assert test.tolist()[1:4] == approx([0.5, 2, 1])
    with pytest.raises(ValueError, match="no known unit of time"):
        one_test("0.8,0.001,360,0", {"units": {"hold_tension": "fortnights"}})


@pytest.mark.parametrize(
    ("header", "span"),
    [
        ("Δε, %", 0.008),
        ("total strain range (%)", 0.008),
        ("2εa, %", 0.008),
        ("Размах деформации, %", 0.008),
        ("strain amplitude [%]", 0.016),
        ("Δε/2 [%]", 0.016),
        ("εa [%]", 0.016),
    ],
)
def test_an_amplitude_becomes_a_range(one_test, header, span):
    assert one_test(strain=header)["strain_range"] == approx(span)


def test_a_bare_strain_must_be_called_a_range_or_an_amplitude(one_test):
    with pytest.raises(ValueError, match="may hold ranges or amplitudes"):
        one_test(strain="strain [%]")
    for unit, span in [("% range", 0.008), ("% amplitude", 0.016)]:
        options = {"units": {"strain_range": unit}}
        assert one_test("0.8,1,0,0", options, strain="strain")["strain_range"] == approx(span)


@pytest.mark.parametrize(
    ("cells", "headers", "words"),
    [
        ("0.8,0.001,-5,0", {}, "row 2.*negative time"),
        ("0.8,0,5,0", {}, "row 2.*not above zero"),
        ("0.8,0.001,5,0", {"strain": "strain range"}, "too large for the assumed unit"),
        ("0.8,0.001,5,T", {"up": "hold [s]", "down": "hold type"}, "not of one tip"),
    ],
)
def test_a_faulty_table_of_tests_is_refused(one_test, cells, headers, words):
    with pytest.raises(ValueError, match=words):
        one_test(cells, **headers)


@pytest.mark.parametrize(
    ("cells", "headers", "words"),
    [
        ("0.8,0.5,5,0", {"rate": "frequency [Hz]"}, "every ramp is taken as fast"),
        ("0.8,0.001,5,9", {"down": "tc [s]"}, "looks like a hold time"),
        ("0.8,0.001,5,0", {"down": "strain ratio"}, "taken as fully reversed"),
    ],
)
def test_what_may_have_been_missed_warns(one_test, cells, headers, words):
    with pytest.warns(UserWarning, match=words):
        one_test(cells, **headers)


def test_a_workbook_with_a_row_of_units_gaps_and_a_run_out(workbook):
    rows = [
        ["Specimen", "Strain range", "Strain rate", "Tensile hold", "Cycles", "Temperature"],
        [None, "%", "1/s", "min", None, "°C"],
        ["A", 0.5, 0.001, None, ">20000", 600],
        ["B", 1.0, 0.001, 30, 700, 600],
        ["C", 1.0, 0.001, 30, 400, 650],
    ]
    tests = fk.read_hold_tests(workbook(tests=rows), where={"Temperature": 600})
    expected = [[0.005, 0, 0, 3.6, 20000, 1], [0.01, 0.5, 0, 3.6, 700, 0]]
    assert tests.to_numpy(float) == approx(np.array(expected))
    with pytest.warns(UserWarning, match="several temperatures"):
        fk.read_hold_tests(workbook(tests=rows))


def test_loops_are_named_by_specimen_and_cycle_and_each_has_its_own_clock(saved):
    text = "Specimen,Cycle,Time (s),Axial force (kN),Axial strain (%),Axial stress (ksi)\n"
    text += "A,10,0,1,0.1,10\nA,10,36,2,0.2,20\nB,10,0,1,0.1,10\nB,10,72,3,0.3,30\n"
    loops = fk.read_loops(saved(text))
    assert loops["loop"].tolist() == ["A, 10", "A, 10", "B, 10", "B, 10"]
    assert loops.iloc[3, 1:].tolist() == approx([0.02, 0.003, 206.843], rel=1e-5)
    with pytest.raises(ValueError, match=r"row 4.*earlier than the time before it"):
        fk.read_loops(saved(text), columns={"specimen": None})


def test_a_record_without_times_or_names_is_one_loop(saved):
    loops = fk.read_loops(saved("sample;ε, %;σ, МПа\n1;0,1;150,5\n2;0,2;250\n"))
    assert loops.to_dict("list") == {
        "loop": ["1"] * 2,
        "strain": [1e-3, 2e-3],
        "stress": [150.5, 250],
    }


def test_an_mts_export_is_read(saved):
    lines = ["MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A", "", "Data Acquisition\t\tTime:\t1.5\tSec"]
    lines += ["Running Time\tAxial Strain\tAxial Stress", "Sec\tmm/mm\tMPa"]
    loops = fk.read_loops(saved("\n".join([*lines, "0\t0.001\t150", "1.8\t0.002\t250\n"])))
    assert loops.iloc[1, 1:].tolist() == approx([5e-4, 0.002, 250])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,strain,stress\n0,0.001,100\n1,0.002,200", "no known unit of time"),
        ("strain amplitude,stress amplitude\n0.001,100\n0.002,200", "no column for 'stress'"),
        ("plastic strain,stress\n0.001,100\n0.002,200", "no column for 'strain'"),
        ("strain,stress\n0.1,100\n0.5,200", "too large for the assumed unit"),
        ("loop,strain,stress\nA,0.001,1\n,0.002,2\nA,0.003,3", "row 3.*names no loop"),
        ("0.001,100\n0.002,200", "no column for 'stress'"),
    ],
)
def test_doubtful_loops_are_refused(saved, text, words):
    with pytest.raises(ValueError, match=words):
        fk.read_loops(saved(text))


def test_a_relaxation_curve_may_start_with_its_loading_but_must_keep_its_strain(saved):
    text = "t [min],σ [MPa],ε [%]\n0,0,0\n0.1,400,0.5\n6,300,0.501\n60,250,0.499\n"
    assert fk.read_relaxation(saved(text)).iloc[-1].tolist() == approx([1, 250, 0.00499])
    with pytest.raises(ValueError, match=r"row 6.*end the file where the hold ends"):
        fk.read_relaxation(saved(text + "61,0,0.3\n"))
    with pytest.raises(ValueError, match=r"row 6.*earlier"):
        fk.read_relaxation(saved(text + "5,240,0.5\n"))


def test_the_report_gives_each_conversion(saved):
    said = []
    text = "strain amplitude [%],rate [%/min],tension hold [min],cycles\n0.4,6,10,500"
    fk.read_hold_tests(saved(text), report=said.append)
    for words in [
        "amplitude doubled",
        "in %/min, multiplied by 0.6",
        "in min, multiplied by 0.0166",
    ]:
        assert words in said[0]
