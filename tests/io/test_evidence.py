"""No reader guesses in silence, or passes over what could matter. The files are made up here."""

import io
import warnings
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fatiguekit as fk

LIVES = [40_000, 150_000, 700_000, 3_000_000]


def table(**columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"S": [0.02, 0.01, 0.03, 0.02], "Nf": LIVES}, "reaches only 0.03 MPa"),
        ({"S": [210, 90, 250, 140], "Level": [400, 350, 300, 250], "Nf": LIVES}, "'Level' fits"),
        ({"S": [100, 200, 300, 400], "Nf": LIVES}, "lives rise"),
        ({"N": [101, 102, 103, 104], "Sa": [400, 350, 300, 250], "Result 2": LIVES}, "counts the"),
        ({"S": [35, 20, 12, 9], "Level": [400, 350, 300, 250], "Nf": LIVES}, "as well"),
        ({"N": [101, 105, 112, 130], "Sa": [400, 350, 300, 250], "Spiele": LIVES}, "as well"),
        ({"N": [3, 9, 4, 12], "Sa": [400, 350, 300, 250]}, "only 12 cycles"),
    ],
)
def test_one_letter_must_be_borne_out(saved, columns, words):
    with pytest.warns(UserWarning, match=f"slight evidence, and .*{words}.*columns="):
        fk.read_sn_tests(saved(table(**columns)), columns={"outcome": None})


def test_one_letter_that_is_borne_out_or_stated_passes(saved):
    assert len(fk.read_sn_tests(saved(table(S=[400, 350, 300, 250], N=LIVES, w=[3, 1, 4, 1])))) == 4
    fk.read_sn_tests(saved(table(S=[1, 2, 3, 4], N=LIVES)), columns={"amplitude": 0, "cycles": 1})


def test_a_swinging_s_is_no_time(saved):
    swings = [0, 200, -100, 150, -180, 30]
    assert fk.read_history(saved(table(t=range(6), S=swings))).tolist() == swings
    with pytest.raises(ValueError, match="say which column"):
        fk.read_history(saved(table(S=swings, Oven=[20, 21, 20, 22, 21, 20])))


def test_two_strains_without_a_header_cannot_be_told_apart(saved):
    with pytest.warns(UserWarning, match='columns={"axial": 0, "shear": 1}'):
        fk.read_strain_path(saved("0,0.002\n0.001,0\n0,-0.002\n-0.001,0"))


@pytest.mark.parametrize("lines", ["0,120 1,80 1,150 2,60", "0,5 0,7 1,2 1,9", "7,5 2,3 9,1 4,4"])
def test_a_title_does_not_prove_a_decimal_comma(saved, lines):
    text = "\n".join(["Trial B", *lines.split()])
    with pytest.warns(UserWarning, match="may be one number or two"):
        fk.read_history(saved(text))
    assert len(fk.read_history(saved(text), decimal=",")) == 4


@pytest.mark.parametrize(
    ("header", "amplitude"),
    [
        ("Half stress range", 300),
        ("Semi stress range [MPa]", 300),
        ("1/2 stress range", 300),
        ("½ Δσ", 300),
        ("0.5*Stress range", 300),
        ("Stress range (half)", 300),
        ("Half peak-to-peak stress", 300),
        ("Половина размаха напряжений", 300),
        ("Half-life stress range", 150),
        ("Stress range at half life", 150),
    ],
)
def test_half_a_range_is_an_amplitude(saved, header, amplitude):
    tests = fk.read_sn_tests(saved(f"{header};Nf\n300;5000"), columns={"cycles": 1})
    assert tests["amplitude"][0] == amplitude


@pytest.mark.parametrize("header", ["tH [s]", "t_h", "td (h)", "Pause", "T2 [min]"])
def test_an_unused_time_may_be_a_hold(saved, header):
    text = f"{header},strain range [%],strain rate [1/s],cycles\n0,1,0.001,900\n10,1,0.001,500"
    with pytest.warns(UserWarning, match="looks like a hold time"):
        fk.read_hold_tests(saved(text))
    fk.read_hold_tests(saved(text), columns={"hold_tension": None, "hold_compression": None})


def test_the_length_of_a_test_is_no_hold_but_holds_among_plain_tests_are_told(saved):
    plan = "strain range [%],strain rate [1/s],cycles"
    fk.read_hold_tests(saved(f"{plan},test duration [h]\n1,0.001,900,5"))
    with pytest.warns(UserWarning, match="gives holds"):
        fk.read_strain_tests(saved("strain amplitude [%],cycles,Dwell [s]\n1,900,0\n1,400,60"))


@pytest.mark.parametrize("header", ["Step", "Frame", "Load case", "t", "INST", "Zeit", "Mode"])
def test_rows_that_are_steps_are_not_taken_for_nodes(saved, header):
    text = f"sxx,syy,sxy,{header}\n" + "100,0,0,1\n" * 1200 + "-100,0,0,2\n"
    with pytest.warns(UserWarning, match="several times or steps.*where="):
        fk.read_stress_field(saved(text))
    assert len(fk.read_stress_field(saved(text), where={header: 2}).tensors) == 1


@pytest.mark.parametrize(
    ("name", "row", "words"),
    [("SIEF_NOEU", "1,2,3,4,5,6", "xx yy zz xy xz yz"), ("stress", "1,2,0,0,0,6", "plane model")],
)
def test_an_order_that_the_name_or_the_values_speak_against(saved, name, row, words):
    text = ",".join(f"{name}:{n}" for n in range(6)) + f"\n{row}\n"
    with pytest.warns(UserWarning, match=words):
        fk.read_stress_field(saved(text))
    fk.read_stress_field(saved(text), order="xx yy zz xy xz yz")


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
@pytest.mark.parametrize("shown", ['0" ksi"', "0.0\\ \\k\\s\\i", "0 [$ksi]", '0" kN"'])
def test_a_unit_in_the_number_format(workbook, kind, shown):
    rows = [["Stress amplitude", "Cycles"], [55, 5000], [48, 9000]]
    file = workbook({"A2": shown, "A3": shown}, kind=kind, tests=rows)
    with pytest.warns(UserWarning, match="number format .* shows 'k(si|N)'"):
        fk.read_sn_tests(file)
    assert fk.read_sn_tests(file, units={"amplitude": "ksi"})["amplitude"][0] > 379
    fk.read_sn_tests(workbook({"A2": '0" MPa"', "B2": '0" cycles"'}, kind=kind, tests=rows))


def rewritten(file, part, old, new):
    with zipfile.ZipFile(file) as source, zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new) if name == part else content)
    return copy


def test_a_hidden_sheet(workbook):
    sheets = {"old": [["stress"], [1], [2]], "new": [["stress"], [3], [4]]}
    book = openpyxl.load_workbook(workbook(**sheets))
    book["old"].sheet_state = "hidden"
    book.save(xlsx := io.BytesIO())
    style = (
        b'<s:style xmlns:s="urn:oasis:names:tc:opendocument:xmlns:style:1.0" s:name="h">'
        b'<s:table-properties table:display="false"/></s:style><office:body>'
    )
    ods = rewritten(workbook(kind="ods", **sheets), "content.xml", b"<office:body>", style)
    ods = rewritten(ods, "content.xml", b'name="old"', b'name="old" table:style-name="h"')
    for file in (xlsx, ods):
        with pytest.warns(UserWarning, match="'old' is hidden"):
            assert fk.read_history(file, sheet=0).tolist() == [1, 2]
        with pytest.warns(UserWarning, match="hidden sheets"):
            assert fk.read_history(file).tolist() == [3, 4]
        assert fk.read_history(file, sheet="old").tolist() == [1, 2]


def test_zeros_that_stand_in_for_the_results_of_formulas(workbook):
    file = workbook(log=[["force", "stress"], [1, "=A2*10"], [0, "=A3*10"], [2, "=A4*10"]])
    sheet = "xl/worksheets/sheet1.xml"
    empty = next(
        v for v in (b"<v></v>", b"<v />", b"<v/>") if v in zipfile.ZipFile(file).read(sheet)
    )
    zeros = rewritten(file, sheet, empty, b"<v>0</v>")
    for column in ("stress", None):
        with pytest.raises(ValueError, match="never calculated"):
            fk.read_history(zeros, column)
    calculated = rewritten(zeros, sheet, b"A2*10</f><v>0", b"A2*10</f><v>10")
    assert fk.read_history(calculated, "stress").tolist() == [10, 0, 0]


@pytest.mark.parametrize("array", ["TENSORS stress float", "FIELD f 1\nstress 9 2 float"])
def test_a_vtk_file_that_ends_early(saved, array):
    text = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n0 0 0 1 0 0\n"
    text += f"POINT_DATA 2\n{array}\n1 0 0 0 0 0 0 0 0\n2 0 0 0 0 0 0 0"
    with pytest.raises(ValueError, match="cut short: its last array has 17 of 18"):
        fk.read_stress_field(saved(text + "\n"))
    assert fk.read_stress_field(saved(text + " 0\n")).tensors[:, 0].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("encoding", "headers"),
    [
        ("cp932", "応力振幅（ksi）,破断繰返し数"),
        ("gbk", "应力幅（ksi）,循环次数"),
        ("cp950", "應力振幅（ksi）,壽命"),
    ],
)
def test_east_asian_code_pages(saved, encoding, headers):
    tests = fk.read_sn_tests(saved(f"{headers}\n10,5000\n", encoding))
    assert tests.iloc[0, :2].tolist() == pytest.approx([68.9476, 5000])
    with pytest.raises(ValueError, match=r"is a maximum|found no column"):
        fk.read_sn_tests(saved(f"最大{headers[:2]},Nf\n10,5000\n", encoding))


def test_a_header_that_cannot_be_decoded(saved):
    file = saved("t,변형률（％）\n0,0.1\n1,-0.1\n2,0.2\n", "johab")
    with pytest.warns(UserWarning, match="could not be decoded.*encoding="):
        fk.read_history(file, 1)
    assert fk.read_history(file, 1, encoding="johab")[0] == 0.001


NAMES = ["S", "N", "R", "E", "t", "No", "Level", "Load", "Value", "Heat", "Sa", "Nf", "x", "Count"]
OTHERS = {
    "serial": [1, 2, 3, 4],
    "sulphur": [0.021, 0.018, 0.025, 0.02],
    "hardness": [212, 190, 240, 205],
    "diameter": [6.1, 6, 6.2, 6],
}


@settings(max_examples=150)
@given(st.permutations(NAMES), st.permutations(range(6)), st.integers(0, 4), st.integers(0, 3))
def test_added_renamed_and_reordered_columns_change_no_value_in_silence(names, order, added, lost):
    """Another column may take any name that does not itself claim the lost one's place."""
    stress = [400, 350, 300, 250]
    spare = [name for name in names if name not in ("Load", "Sa", "Nf")]
    columns = [
        (spare.pop() if lost & 1 else "Stress amplitude [MPa]", stress),
        (spare.pop() if lost & 2 else "Cycles", LIVES),
    ]
    others = spare if lost else names
    columns += zip(others, list(OTHERS.values())[:added], strict=False)
    text = table(**dict(columns[place] for place in order if place < len(columns)))
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            tests = fk.read_sn_tests(io.BytesIO(text.encode()))
        except ValueError:
            return
    found = tests[["amplitude", "cycles"]].to_numpy().T
    assert caught or np.array_equal(found, [stress, LIVES]), text
