"""Titles, headers and rows of units are told from data, and no row of data is lost."""

import pytest

import fatiguekit as fk

BODY = "400,5000\n300,90000\n250,700000\n"


def read(file, **options):
    return fk.read_sn_tests(file, **options)[["amplitude", "cycles"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "top",
    [
        "",
        "Steel 45\n\n",
        "Steel 45,\n,\nstress,cycles\n",
        "Operator,AB\nFrequency,50\nDate,2024-05-12\n\nstress,cycles\n",
        "Stress against cycles\nstress,cycles\n",
        "# stress,cycles\n",
        "stress,cycles\n# first batch\n",
        "stress,cycles\n\n",
        "stress,cycles\nMPa,-\n",
        "stress,cycles\n[MPa],[-]\n",
        "stress,cycles\n-,-\n",
        "stress [MPa],cycles\nMPa,cycles\n",
        "Input,Output\nstress,cycles\n",
        "Stress,Cycles\namplitude,to failure\n",
        "".join(f"Remark {n}\n" for n in range(30)) + "stress,cycles\n",
    ],
)
def test_whatever_stands_above_the_data(saved, top):
    assert read(saved(top + BODY)) == [[400, 5000], [300, 90000], [250, 700000]]


@pytest.mark.parametrize(
    "top",
    [
        "stress,life\nkPa,kilocycles\n",
        "stress,life\nkPa,10^3\n",
        "stress,life\n(kPa),(10^3)\n",
        "S,N\n\nkPa,1e3 cycles\n",
    ],
)
def test_a_row_of_units_is_applied(saved, top):
    assert read(saved(top + BODY))[0] == pytest.approx([0.4, 5e6])


def test_range_in_the_second_row_of_a_header_is_applied(saved):
    assert read(saved("Stress,Cycles\nrange,to failure\n" + BODY))[0] == [200, 5000]


def test_a_unit_outside_the_header_is_warned_of(saved):
    with pytest.warns(UserWarning, match='units={"amplitude": "ksi"}'):
        read(saved("All stresses in ksi\nstress,cycles\n" + BODY))
    with pytest.warns(UserWarning, match='units={"cycles": "thousands"}'):
        read(saved("Lives in thousands\nstress,cycles\n" + BODY))
    with pytest.warns(UserWarning, match='units={"amplitude": "range"}'):
        read(saved("Stress ranges\nS,N\n" + BODY))
    with pytest.warns(UserWarning, match='units={"amplitude": "ksi"}'):
        read(saved("stress,cycles,unit\n" + BODY.replace("\n", ",ksi\n")))
    with pytest.warns(UserWarning, match='units={"history": "ksi"}'):
        fk.read_history(saved("Units: ksi\nstress\n1.5\n2.5"))
    assert read(saved("E = 200 GPa at 293 K\nstress,cycles\n" + BODY))[0] == [400, 5000]


@pytest.mark.parametrize("first", ["nan", "#N/A", '""', "12x", "~12", "roughly 1.5", "(12.5)"])
def test_a_damaged_first_sample_is_not_taken_for_a_header(saved, first):
    with pytest.raises(ValueError, match="row 1"):
        fk.read_history(saved(f"{first}\n1.5\n2.5\n0.5"))


@pytest.mark.parametrize("header", ["", "stress,cycles\n"])
@pytest.mark.parametrize("first", ["450,", ",2000", "450,lost", "n/a,2000", "n/a,n/a", "450"])
def test_a_damaged_first_test_is_not_taken_for_a_title(saved, header, first):
    with pytest.raises(ValueError, match=f"row {1 + bool(header)}"):
        read(saved(f"{header}{first}\n{BODY}"))


@pytest.mark.parametrize(
    ("tail", "message"),
    [
        ("stress,cycles\n200,1e6\n", "row 5, column 'stress'"),
        ("200,1,000,000\n", "row 5 .* has more cells"),
        ("200\n", "row 5, column 'cycles': an empty cell"),
        ("Tested by AB\n", "row 5"),
        ("#200,1e6\n", "row 5"),
    ],
)
def test_a_stray_row_is_refused(saved, tail, message):
    with pytest.raises(ValueError, match=message):
        read(saved("stress,cycles\n" + BODY + tail))


@pytest.mark.parametrize("word", ["Mean", "TOTAL:", "Среднее"])
def test_a_summary_row_is_not_taken_for_a_test(saved, word):
    file = saved(f"specimen,stress,cycles\nA,400,5000\nB,300,9000\n{word},350,7000")
    with pytest.raises(ValueError, match=r"summary.*skip_rows=\[4\]"):
        read(file)
    assert len(read(file, skip_rows=[4])) == 2


def test_a_specimen_with_a_hash_in_its_name_is_no_comment(saved):
    text = "id,stress,cycles\n#A1,400,5000\n#2,300,9000\n# new grips, same rig\n#B3,250,7e5"
    assert read(saved(text)) == [[400, 5000], [300, 9000], [250, 7e5]]


def test_ditto_marks_do_not_swallow_a_row(saved):
    with pytest.raises(ValueError, match="row 3 opens a quotation mark"):
        read(saved('stress,cycles,note\n400,5000,dry\n300,9000,"\n250,7e5,"\n'))


def test_a_remark_may_run_over_two_lines(saved):
    text = 'stress,cycles,note\n400,5000,"dry,\nand warm"\n300,9000,\n'
    assert read(saved(text)) == [[400, 5000], [300, 9000]]


def test_a_gap_between_blanks_does_not_shift_the_cells(saved):
    with pytest.raises(ValueError, match=r"row 3 .* has 2 cell"):
        read(saved("id stress cycles\n1 400 5000\n300 9000\n3 250 7e5\n4 240 8e5"))


@pytest.mark.parametrize(
    "text",
    [
        "id   stress   cycles   note\n7    400      5000\n     300      9000\n"
        "9    450      2000     dry\n",
        "heat  stress  cycles\n  50     400    5000\n         300    9000\n",
        "id    heat  stress  cycles  hours\n12345 71    400     5000    2\n"
        "12346 71    300     9000    3\n",
    ],
    ids=["first cell", "right-aligned", "full cells, one blank apart"],
)
def test_the_cells_of_a_short_row_stay_under_their_names(saved, text):
    assert read(saved(text))[:2] == [[400, 5000], [300, 9000]]


def test_a_gap_in_most_rows_does_not_shift_them(saved):
    text = "axial   shear   cycles  hours\n0.005           9000    2\n0.004           20000   5\n"
    tests = fk.read_strain_tests(saved(text + "0.003   0.002   7000    2\n"))
    assert tests["shear"].tolist() == [0, 0, 0.002]
    assert tests["cycles"].tolist() == [9000, 20000, 7000]


def test_a_short_row_whose_cells_stand_nowhere_is_refused(saved):
    text = "id    stress    cycles    hours\nA   4                     5\nB     400       5000\n"
    text += "C     350       7000\nD     450       2000      1\n"
    with pytest.raises(ValueError, match="row 2"):
        read(saved(text))


def test_a_short_row_that_does_not_line_up_is_warned_of(saved):
    text = "stress cycles hours\n" + "400 5000\n380 6000\n350 7000\n" + "450 900 2.5\n"
    with pytest.warns(UserWarning, match="row 2 .* has fewer cells"):
        assert read(saved(text))[0] == [400, 5000]
    flagged = saved("stress cycles runout\n400 5000\n300 9000\n280 9e4\n200 1e7 1\n")
    assert fk.read_sn_tests(flagged)["runout"].tolist() == [False] * 3 + [True]


def test_names_with_blanks_over_columns_parted_by_blanks_are_asked_about(saved):
    file = saved("applied stress cycles endured\n" + BODY.replace(",", " "))
    with pytest.raises(ValueError, match="4 names for 2 columns"):
        read(file)
    assert len(read(file, skip_rows=[1])) == 3


def test_one_wide_row_does_not_make_titles_of_those_above_it(saved):
    file = saved("A;400;5000\nB;300;9000\nC;250;7e5;12;13")
    assert len(read(file, columns={"amplitude": 1, "cycles": 2, "runout": None})) == 3


def test_split_thousands_do_not_pass_for_further_columns(saved):
    with pytest.raises(ValueError, match=r"row 1 has 2 name.*row 2 .* has more cells"):
        read(saved("stress,cycles\n400,120,500\n300,500,700"))


def test_the_user_may_name_the_header_or_deny_one(saved):
    columns = {"amplitude": "1", "cycles": "2"}
    assert len(read(saved("1,2\n" + BODY), header=1, columns=columns)) == 3
    with pytest.raises(ValueError, match="row 1, column 0"):
        read(saved("a,b\n" + BODY), header=False)


def test_data_above_a_header_is_not_passed_over(saved):
    with pytest.raises(ValueError, match="row 1"):
        read(saved("450,2000\nstress,cycles\n" + BODY))


def test_notes_beyond_an_empty_column_are_not_part_of_the_table(saved):
    with pytest.warns(UserWarning, match="no header"):
        path = fk.read_strain_path(saved("0,0.002,,,952.5\n0.001,0,,,\n0,-0.002,,,\n-0.001,0,,,"))
    assert path.shear.tolist() == [0.002, 0, -0.002, 0]


def test_the_report_counts_the_rows_that_it_does_not_list(saved):
    report = []
    assert fk.read_history(saved("1.5\n\n" * 1500), report=report.append).size == 1500
    assert "18, 20 and 1490 more: empty" in report[0]
