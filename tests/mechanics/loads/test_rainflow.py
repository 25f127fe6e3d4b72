from collections import Counter
from itertools import groupby, pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fatiguekit as fk

histories = st.lists(st.integers(-6, 6), max_size=40)  # few levels, so that ties are common


def counted(history):
    cycles = fk.count_cycles(history)
    return cycles.groupby(["range", "mean"])["count"].sum().to_dict()


def three_point_count(history):
    """The rules of ASTM E1049, section 5.4.4, which are not those of the four-point detector."""
    values = [value for value, _ in groupby(history)]
    turns = [
        value
        for i, value in enumerate(values)
        if i in (0, len(values) - 1) or (value > values[i - 1]) == (value > values[i + 1])
    ]
    found, stack = Counter(), []
    for turn in turns:
        stack.append(turn)
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            cycle = abs(stack[-2] - stack[-3]), (stack[-2] + stack[-3]) / 2
            if len(stack) == 3:
                found[cycle] += 0.5
                del stack[0]
            else:
                found[cycle] += 1
                del stack[-3:-1]
    for start, end in pairwise(stack):
        found[abs(end - start), (start + end) / 2] += 0.5
    return dict(found)


def test_worked_example_of_astm_e1049():
    cycles = fk.count_cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    by_range = cycles.groupby("range")["count"].sum().to_dict()
    assert by_range == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert cycles.query("count == 1").to_numpy().tolist() == [[4, 1, 1]]  # from -1 to 3


@pytest.mark.parametrize("history", [[1, 2, 3, 4, 5], [5, 1], [1, 1, 3, 3, 5, 5], range(5, 0, -1)])
def test_a_ramp_is_one_half_cycle(history):
    assert fk.count_cycles(history).to_numpy().tolist() == [[4, 3, 0.5]]


@pytest.mark.parametrize("history", [[5, 5, 5], [5] * 10, [0.0, -0.0], [1], []])
def test_no_change_is_no_cycle(history):
    cycles = fk.count_cycles(history)
    assert cycles.empty
    assert cycles.dtypes.to_dict() == {"range": float, "mean": float, "count": float}


@pytest.mark.parametrize(
    "history",
    [
        [0, 1, np.nan, 2],
        [0, 1, -np.inf, 2],
        [0, 1, None, 2],
        np.ma.array([0, 1, 7, 2], mask=[0, 0, 1, 0]),
        pd.Series([0, 1, None, 2], index=[9, 8, 7, 6], dtype="Float64"),
    ],
)
def test_a_gap_is_named_by_position(history):
    with pytest.raises(ValueError, match=r"history\[2\] is (nan|-inf)"):
        fk.count_cycles(history)


@pytest.mark.parametrize("history", [5, [[0, 1], [1, 2]], ["a", "b"]])
def test_only_one_sequence_of_numbers_is_a_history(history):
    with pytest.raises(ValueError, match="history"):
        fk.count_cycles(history)


@settings(max_examples=300)
@given(histories)
def test_agrees_with_the_three_point_rules(history):
    assert counted(history) == three_point_count(history)


def test_agrees_with_the_three_point_rules_on_a_long_random_walk():
    history = np.random.default_rng(1).normal(size=5000).cumsum()
    assert counted(history) == three_point_count(history.tolist())


@given(histories)
def test_cycles_add_up_to_the_whole_travel(history):
    cycles = fk.count_cycles(history)
    assert 2 * (cycles["range"] * cycles["count"]).sum() == np.abs(np.diff(history)).sum()


@pytest.mark.parametrize("size", [1e-100, 1e-9, 1e150])
def test_the_unit_does_not_change_the_count(size):
    history = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    scaled = fk.count_cycles(history * size) / [size, size, 1]
    np.testing.assert_allclose(scaled, fk.count_cycles(history), atol=1e-12)


def test_signals_that_die_away_to_nothing_keep_their_large_cycles():
    time = np.arange(4000)
    pulse = np.exp(-(((time - 2000) / 50) ** 2))
    assert counted(np.tile(pulse, 3)) == {(1, 0.5): 3}
    assert counted([2, 1, -2e-200, 3e-200, -2e-200, 2]) == {(2, 1): 1}


def test_raw_counts_of_a_converter_do_not_overflow():
    history = np.array([-30000, 30000, -30000], dtype=np.int16)
    assert counted(history) == {(60000, 0): 1}


def test_the_history_is_left_alone():
    history = np.array([0.0, 9, 4, 9, 2, 9, 3, 9, 0, 9])[::2]
    history.flags.writeable = False
    assert counted(history) == {(1, 2.5): 1, (4, 2): 1}


def test_damage_comes_from_the_amplitude_and_not_the_range():
    cycles = fk.count_cycles([-200, 200, -200])
    spectrum = fk.spectrum_from_cycles(cycles)
    damage = (spectrum["cycles"] / fk.Basquin(100, 1e6, 5).life(spectrum["amplitude"])).sum()
    assert damage == pytest.approx(2**5 / 1e6)


def test_a_repeated_history_closes_its_residue():
    cycles = fk.count_cycles([0, 100, 20, 60], repeated=True, positions=True)
    assert cycles.to_numpy().tolist() == [[40, 40, 1, 2, 3], [100, 50, 1, 0, 1]]


@given(st.lists(st.integers(-5, 5), max_size=30))
def test_repeated_cycles_are_what_one_more_pass_adds(record):
    def moment(cycles):
        return cycles["count"] @ (cycles["range"] * (7 + cycles["mean"])) ** 3

    two, three = (moment(fk.count_cycles(record * passes)) for passes in (2, 3))
    cycles = fk.count_cycles(record, repeated=True)
    assert moment(cycles) == pytest.approx(three - two)
    assert (cycles["count"] == 1).all() and (cycles["range"] > 0).all()


@given(st.lists(st.integers(-5, 5), max_size=30), st.booleans())
def test_positions_point_at_each_cycles_two_turning_points(record, repeated):
    cycles = fk.count_cycles(record, repeated=repeated, positions=True)
    first, second = (np.array(record)[cycles[name]] for name in ("start", "end"))
    assert (cycles["start"] < cycles["end"]).all()
    assert cycles["range"].tolist() == np.abs(first - second).tolist()
    assert cycles["mean"].tolist() == ((first + second) / 2).tolist()
    assert cycles.iloc[:, :3].equals(fk.count_cycles(record, repeated=repeated))


def records(seed):
    """Each way through the sweeps: ties, runs of equal swings, beats, and ripples on a slope."""
    random, time = np.random.default_rng(seed), np.arange(6000)
    beat = np.sin(random.uniform(1, 3) * time) * (1.05 + np.sin(random.uniform(0.05, 0.3) * time))
    ripples = np.sin(time / 300) + 0.05 * np.sin(time)
    yield from (random.normal(size=3000), beat, np.round(20 * beat), ripples, (-1.0) ** time)
    yield from (random.integers(0, random.integers(2, 9), 80) for _ in range(100))


@pytest.mark.parametrize("seed", range(4))
def test_cycles_come_in_the_order_and_at_the_places_of_the_rule_read_turn_by_turn(seed):
    for record in records(seed):
        turns = np.array([next(same) for _, same in groupby(record)], dtype=float)
        turns = turns[np.r_[True, np.diff(np.sign(np.diff(turns))) != 0, True]]
        stack, pairs = [], []
        for place, d in enumerate(turns):
            while len(stack) > 2:
                a, b, c = turns[stack[-3:]]
                if not min(a, d) <= min(b, c) <= max(b, c) <= max(a, d):
                    break
                pairs.append(stack[-2:])
                del stack[-2:]
            stack.append(place)
        counted = fk.count_cycles(turns, positions=True)[["start", "end"]]
        assert counted.to_numpy().tolist() == [*pairs, *map(list, pairwise(stack))]


def test_the_closed_cycles_are_pylifes_in_its_order():
    rainflow = pytest.importorskip("pylife.stress.rainflow")
    for record in records(0):
        detector = rainflow.FourPointDetector(recorder=rainflow.LoopValueRecorder())
        theirs = detector.process(record.astype(float)).recorder
        ours = fk.count_cycles(record).query("count == 1")
        assert ours["mean"].tolist() == (np.add(theirs.values_from, theirs.values_to) / 2).tolist()
