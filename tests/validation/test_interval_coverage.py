"""A quick, seeded part of the table in docs/validation.md."""

import importlib
from pathlib import Path

import numpy as np
import pytest

import fatiguekit as fk


@pytest.fixture
def chains(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    return importlib.import_module("interval_coverage")


def test_nine_intervals_in_ten_hold_the_life_on_a_fitted_line(chains):
    held, _ = chains.coverage(chains.life_at(340), 12, runouts=False, series=200)
    assert 0.85 <= held <= 0.95


def test_a_history_on_tests_that_fix_no_limit_is_warned_of(chains):
    assert chains.coverage(chains.history, 12, runouts=True, series=5)[1] == 1


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["path", "blocks", "holds"])
def test_each_other_chain_finds_the_life_and_the_scatter_of_its_simulation(chains, name):
    result, truth = getattr(chains, name)(np.random.default_rng(0), 24, False)
    assert result.interval.low / 1.1 < truth < result.interval.high * 1.1
    assert np.log10(result.scatter[1] / result.interval.value) == pytest.approx(
        1.645 * 0.15, rel=0.4
    )
    assert result.interval.high < result.scatter[1] and isinstance(result.outside, tuple)


def test_more_tests_narrow_the_interval_and_nothing_else(chains):
    few, many = (
        fk.studies.service_life(2 * chains.record(), study.median).certainty(study).table()
        for study, _ in (chains.sn_study(np.random.default_rng(0), n, False) for n in (48, 192))
    )
    narrowing = np.log(few.eval("high / low")) / np.log(many.eval("high / low"))
    assert narrowing.tolist() == pytest.approx([2, 1, 1], rel=0.3)


def test_the_interval_of_a_life_with_holds_says_that_it_is_narrow(chains):
    assert chains.coverage(chains.holds, 12, runouts=False, series=1)[1] == 1
