"""Intervals against Student's and Welch's own formulas, and on simulated series."""

import re
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fatiguekit as fk
from fatiguekit.checks import progress
from fatiguekit.studies.certainty import OUTSIDE_TESTS


def series(size, deviation, seed=0):
    lives = 1e4 * np.exp(np.random.default_rng(seed).normal(0, deviation, size))
    return pd.DataFrame({"cycles": lives}, [f"S{number}" for number in range(size)])


def mean_life(tests):
    return stats.gmean(tests["cycles"])


def example(reader, name):
    return reader(fk.data_path(f"examples/{name}.csv"))


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
def test_a_geometric_mean_gets_students_interval(confidence):
    logs = np.log((tests := series(9, 0.4))["cycles"])
    found = fk.confidence_interval(mean_life, tests, confidence=confidence)
    exact = np.exp(stats.ttest_1samp(logs, 0).confidence_interval(confidence))
    assert [found.low, found.high] == pytest.approx(exact) and not found.reason
    assert found.most_influential == (0, (logs - logs.mean()).abs().idxmax())


def test_a_ratio_of_two_series_gets_welchs_interval_and_its_shares():
    tables = series(5, 0.6), series(14, 0.2, seed=1)
    logs = [np.log(table["cycles"]) for table in tables]
    found = fk.confidence_interval(lambda a, b: mean_life(a) / mean_life(b), *tables)
    exact = np.exp(stats.ttest_ind(*logs, equal_var=False).confidence_interval(0.9))
    variances = np.array([stats.sem(each) ** 2 for each in logs])
    assert [found.low, found.high] == pytest.approx(exact)
    assert found.shares == pytest.approx(variances / variances.sum())


def test_an_array_gives_arrays_and_an_analysis_cannot_spoil_the_tables():
    def spoiling(tests, record):
        lives = mean_life(tests) * record
        tests["cycles"], record[:] = 1, 0
        return lives

    tests = series(6, 0.3).set_axis(6 * ["the same label"])
    found = fk.confidence_interval(spoiling, tests, np.array([1.0, 2]))
    alone = fk.confidence_interval(mean_life, tests)
    assert found.low == pytest.approx([alone.low, 2 * alone.low]) and found.shares == (1, 0)


@pytest.mark.parametrize(
    ("without", "is_open", "words"),
    [
        (np.inf, [False, True], "without test S2 the result is unlimited"),
        (0, [True, False], "without test S2 the result is zero"),
        (np.nan, [True, True], "without test S2 the analysis fails: .* is nan"),
    ],
)
def test_a_refit_that_fails_or_has_no_end_leaves_that_end_open(without, is_open, words):
    with pytest.warns(UserWarning, match=f"the interval is open: {words}"):
        found = fk.confidence_interval(
            lambda tests: mean_life(tests) if "S2" in tests.index else without, series(6, 0.3)
        )
    assert [found.low == 0, found.high == np.inf] == is_open and re.match(words, found.reason)
    assert found.low < found.value < found.high and found.most_influential == (0, "S2")


def test_an_unlimited_life_and_one_that_no_test_moves_are_warned_of():
    with pytest.warns(UserWarning, match="open: the result is unlimited"):
        found = fk.confidence_interval(lambda _: np.inf, series(4, 0.3))
    assert (found.value, found.low, found.high) == (np.inf, 0, np.inf)
    with pytest.warns(UserWarning, match="means nothing"):
        fk.confidence_interval(lambda _: 5, series(4, 0.3))


def test_a_programme_or_a_loop_is_one_test_and_a_record_is_none():
    tables = [example(fk.read_block_tests, "block_tests"), example(fk.read_loops, "hot_loops")]
    tables.append(example(fk.read_relaxation, "hot_relaxation"))
    seen = []

    def analysis(steps, loops, hold):
        seen.append((steps["test"].nunique(), loops["loop"].nunique(), len(hold)))
        return steps["life"].mean()

    fk.confidence_interval(analysis, *tables)
    programmes, loops, samples = seen[0]
    without_one = [(programmes - 1, loops, samples)] * (programmes - 1)  # One is only planned.
    assert seen[1:] == without_one + [(programmes, loops - 1, samples)] * loops


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((mean_life, [1, 2]), "DataFrame of two tests"),
        ((mean_life, series(1, 1)), "DataFrame of two tests"),
        ((series(3, 1), mean_life), "must be a function"),
        ((lambda _: -1, series(3, 1)), "result of analysis is -1"),
    ],
)
def test_bad_input_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        fk.confidence_interval(*arguments)


def test_only_long_work_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "monotonic", lambda: 0)
    fk.confidence_interval(mean_life, series(9, 0.3))
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "monotonic", count().__next__)
    fk.confidence_interval(mean_life, series(9, 0.3))
    assert "8 of 9" in capsys.readouterr().err


def test_the_ranges_of_outside_tests_are_those_of_the_validation_page():
    page = (Path(__file__).parents[2] / "docs" / "validation.md").read_text("utf-8")
    for method, (low, high, tests) in OUTSIDE_TESTS.items():
        assert f"| {method} | {low:,g} to {high:,g} | {tests} " in page
