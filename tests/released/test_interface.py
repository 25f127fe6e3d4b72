"""A program written against any release keeps working."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest

import fatiguekit as fk

HERE = Path(__file__).parent


@pytest.fixture(params=["45d2dfa", "3b38d19"])
def released(request):
    return json.loads((HERE / f"{request.param}.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def today():
    return runpy.run_path(str(HERE / "describe.py"))["interface"]()


def accepts_old_calls(old, new):
    """Old arguments keep their name, kind, default and place; new ones are optional."""
    by_place = [argument for argument in old if argument[1].startswith("POSITIONAL")]
    added = [argument for argument in new if argument not in old]
    return (
        new[: len(by_place)] == by_place
        and all(argument in new for argument in old)
        and all(default != "required" or kind.startswith("VAR") for _, kind, default in added)
    )


def test_every_released_name_and_member_exists(released, today):
    assert released["names"].keys() - today["names"].keys() == set()


def test_every_released_argument_and_default_stands(released, today):
    broken = {
        name: today["names"].get(name)
        for name, old in released["names"].items()
        if not accepts_old_calls(old or [], today["names"].get(name) or [])
    }
    assert broken == {}


def test_every_released_command_and_flag_stands(released, today):
    assert {flag: today["flags"].get(flag) for flag in released["flags"]} == released["flags"]


A, B = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ([A, B, ["c", "KEYWORD_ONLY", "None"]], True),
        ([A, B, ["c", "KEYWORD_ONLY", "required"]], False),
        ([A, [*B[:2], "2"]], False),
        ([A, ["c", *B[1:]], B], False),
        ([A], False),
    ],
)
def test_the_comparison_catches_a_break(new, accepted):
    assert accepts_old_calls([A, B], new) == accepted


def test_every_result_shows_briefly_in_a_notebook():
    many = np.linspace(1, 2, 900)
    results = runpy.run_path(str(HERE / "describe.py"))["results"]()
    results["nodes"] = fk.assess_nodes(np.outer(100 * many, np.eye(6)[0]), fk.Basquin(100, 1e6, 5))
    results["response"] = fk.SimilarityModel(
        fk.RambergOsgood(2e5, 900, 0.1), fk.Norton(1, 8)
    ).follow(many / 200)
    results["errors"] = fk.prediction_errors(many, many[::-1])
    results["programme"] = fk.Programme(many, 1e3 * many)
    results["path"] = fk.StrainPath.sinusoidal(0.005, 0.005, 90)
    assert [name for name, result in results.items() if len(repr(result)) > 1200] == []
