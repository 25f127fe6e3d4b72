"""Paths, file objects, options, the size limit and the report."""

import io
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fatiguekit as fk

TABLE = "stress,cycles\n400,5000\n300,90000\n"
READERS = [
    "read_sn_tests",
    "read_strain_tests",
    "read_block_tests",
    "read_history",
    "read_strain_path",
    "read_stress_field",
]


def test_a_path_a_name_and_an_open_file_give_the_same(tmp_path):
    path = tmp_path / "серия 2 (copy).XLS"  # the content counts, not the suffix
    path.write_text(TABLE)
    with path.open("rb") as file:
        for source in (path, str(path), file, file):
            assert fk.read_sn_tests(source)["cycles"].tolist() == [5000, 90000]
        assert not file.closed


@pytest.mark.parametrize("source", [io.StringIO(TABLE), TABLE.encode(), None, [1, 2]])
def test_other_sources_are_refused(source):
    with pytest.raises(ValueError, match="a path or a binary file object"):
        fk.read_history(source)


@pytest.mark.parametrize("reader", READERS)
def test_an_oversized_file_is_refused_unread(reader):
    class Huge(io.BytesIO):
        def seek(self, *_):
            return 10**9 + 1

        def read(self, size=-1):
            assert 0 <= size <= 2**14, "more than the signature was read"
            return b""

    with pytest.raises(ValueError, match=r"the limit is (20|1000) MB"):
        getattr(fk, reader)(Huge())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": ";"}, "decimal is ';'"),
        ({"separator": "tab"}, "separator is 'tab'"),
        ({"header": 0}, "header is 0"),
        ({"header": True}, "header is True"),
        ({"header": 9}, "header is 9"),
        ({"skip_rows": [0]}, r"skip_rows\[0\] is 0"),
        ({"skip_rows": [2.5]}, "whole numbers"),
        ({"skip_rows": 9}, "the last row is 3"),
        ({"columns": "stress"}, "must be a dictionary"),
        ({"columns": {"stress": 0}}, "'amplitude', .*'cycles'"),
        ({"columns": {"cycles": 2}}, "0: 'stress', 1: 'cycles'"),
        ({"columns": {"cycles": 0, "amplitude": 0}}, "cannot be 'cycles' and 'amplitude'"),
        ({"units": {"amplitude": "furlongs"}}, "'furlongs' in units="),
        ({"units": {"amplitude": -1}}, "above 0"),
        ({"where": 600}, "must be a dictionary"),
        ({"where": {"heat": 1}}, "'heat' is not just one of its columns"),
        ({"report": True}, "report=print"),
        ({"runout_at": 0}, "runout_at is 0"),
        ({"outcomes": {"x": "maybe"}}, "'runout', 'failure'"),
    ],
)
def test_a_wrong_option_is_named(saved, options, message):
    with pytest.raises(ValueError, match=message):
        fk.read_sn_tests(saved(TABLE), **options)


def rpc_record(key, value):
    return key.ljust(32, b"\0") + value.ljust(96, b"\0")


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (rpc_record(b"FORMAT", b"BINARY") + rpc_record(b"NUM_HEADER_BLOCKS", b"9"), "RPC III.*CSV"),
        (b"    1C\r\n    1UUSER\r\n    2C   3\r\n -1  1 0.00000E+00\r\n", "frd.*ccx2paraview"),
        (b"HKSRD0" + bytes(range(256)), "odb.*Report > Field Output"),
    ],
    ids=["rpc", "frd", "odb"],
)
def test_a_closed_format_is_refused_with_the_way_to_export_it(reader, content, advice):
    with pytest.raises(ValueError, match=advice):
        getattr(fk, reader)(io.BytesIO(content))


def test_a_misspelt_option_lists_the_right_ones(saved):
    with pytest.raises(TypeError, match=r"no option 'sep'.*separator"):
        fk.read_sn_tests(saved(TABLE), sep=";")


def test_the_report_accounts_for_every_row_and_column(saved):
    file = saved(
        "Steel 45\nSpecimen;Stress range [ksi];Reversals;Result\n"
        "A1;120,5;8000;failed\n\nA2;?;?;?\n# new grips\nA3;80;2e7;run-out\n"
    )
    file.name = "folder/tests.csv"
    report = []
    fk.read_sn_tests(file, report=report.append, skip_rows=[5])
    assert report[0].split("\n  ") == [
        "tests.csv: 2 tests, 1 of them run-outs",
        "Text in utf-8, separated by semicolons.",
        "Header in row 2.",
        "Skipped row 1, above the data: 'Steel 45'.",
        "amplitude: column 'Stress range [ksi]', in ksi, multiplied by 6.89476 to give MPa, "
        "range halved, decimal comma.",
        "cycles: column 'Reversals', reversals halved.",
        "outcome: column 'Result'.",
        "Columns not used: 0: 'Specimen'.",
        "Skipped row 4: empty.",
        "Skipped row 5: as asked.",
        "Skipped row 6: a comment.",
    ]


def test_a_warning_points_at_the_callers_line_and_is_in_the_report(saved):
    report = []
    with pytest.warns(UserWarning, match="runout_at=10000000") as caught:
        fk.read_sn_tests(saved(TABLE + "200,1e7\n190,1e7\n"), report=report.append)
    assert caught[0].filename == __file__
    assert "Warning: 2 tests end" in report[0]


PIECES = [
    *("1", "2.5", "-3,5", "1 000", "1e5", "0", "-", "nan", "yes", '"', "#", "%", "(", ">", "?"),
    *("stress", "cycles", "strain", "time", "n1", "n2", "sxx", "[MPa]", "\n", "\n", "\n", "\n"),
    *(",", ",", ";", "\t", " ", "  ", "|"),
]


@pytest.mark.parametrize("reader", READERS)
@settings(max_examples=120)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=30))
def test_any_text_gives_a_report_or_a_message_with_the_files_name(reader, pieces):
    said = []
    try:
        with warnings.catch_warnings(action="ignore"):  # Random text may well deserve one.
            getattr(fk, reader)(io.BytesIO("".join(pieces).encode()), report=said.append)
    except ValueError as error:
        said.append(str(error))
    assert said[0].startswith("the file: ")
