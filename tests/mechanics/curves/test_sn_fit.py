import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def series(per_level, levels=(280, 290, 300, 310, 320, 380, 440, 500), seed=1):
    """Tests from a known curve: limit 300 MPa (scatter 0.02), slope 8, knee 1e6 (scatter 0.15)."""
    random = np.random.default_rng(seed)
    stress = np.repeat(levels, per_level).astype(float)
    runouts = stress < 300 * 10 ** random.normal(0, 0.02, stress.size)
    lives = 1e6 * (stress / 300) ** -8 * 10 ** random.normal(0, 0.15, stress.size)
    return stress, np.where(runouts, 1e7, lives), runouts


def test_a_large_series_returns_the_curve_it_was_drawn_from():
    fit = fk.fit_sn_curve(*series(300))
    assert fit.endurance_limit == pytest.approx(300, rel=0.005)
    assert fit.slope == pytest.approx(8, rel=0.03)
    assert fit.curve().knee == pytest.approx(1e6, rel=0.08)
    assert fit.life_scatter == pytest.approx(0.15, rel=0.08)
    assert fit.limit_scatter == pytest.approx(0.02, rel=0.1)


def test_the_constants_are_those_of_pylife():
    woehler = pytest.importorskip("pylife.materialdata.woehler")
    # pyLife would drop a second level of run-outs alone, so there is only one.
    stress, cycles, runouts = series(6, levels=(290, 300, 305, 310, 320, 380, 440, 500))
    tests = pd.DataFrame({"load": stress, "cycles": cycles, "fracture": ~runouts})
    theirs = woehler.MaxLikeInf(tests).analyze()
    fit = fk.fit_sn_curve(stress, cycles, runouts)
    curve = fit.curve()
    assert [curve.endurance_limit, curve.knee, curve.slope] == pytest.approx(
        [theirs.SD, theirs.ND, theirs.k_1], rel=1e-5
    )
    assert fit.curve(0.9).life(500) / fit.curve(0.1).life(500) == pytest.approx(theirs.TN, rel=1e-4)
    assert fit.curve(0.9).endurance_limit / fit.curve(0.1).endurance_limit == pytest.approx(
        theirs.TS, rel=1e-4
    )


def test_a_tenth_of_the_failures_lie_left_of_the_ten_per_cent_curve():
    stress, cycles, runouts = series(400)
    curve = fk.fit_sn_curve(stress, cycles, runouts).curve(0.1)
    assert np.mean((cycles < curve.life(stress))[stress > 350]) == pytest.approx(0.1, abs=0.02)


def test_the_interval_agrees_with_the_large_sample_formula():
    stress, cycles, runouts = series(300)
    fit = fk.fit_sn_curve(stress, cycles, runouts)
    # Fisher information of a probit model in its median and its scatter.
    z = np.log10(stress[stress < 350] / fit.endurance_limit) / fit.limit_scatter
    weights = stats.norm.pdf(z) ** 2 / (stats.norm.cdf(z) * stats.norm.sf(z))
    design = np.column_stack([np.ones_like(z), z]) / fit.limit_scatter
    error = np.sqrt(np.linalg.inv(design.T @ (weights[:, None] * design))[0, 0])
    low, high = fit.limit_interval
    assert np.log10(high / low) == pytest.approx(2 * 1.96 * error, rel=0.15)


SLOPE = [(500, 2e4, 0), (450, 4e4, 0), (400, 1.1e5, 0), (350, 3e5, 0)]


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ([], "there is no run-out"),
        ([(300, 1e7, 1), (280, 1e7, 1)], "highest run-out is at 300 MPa and the lowest failure"),
        ([(300, 1e7, 1), (300, 9e5, 0)], "there is 1"),
        ([(300, 1e7, 1), (300, 9e5, 0), (310, 1e7, 1), (310, 8e5, 0)], "it takes 3 failures"),
        (
            [(200, 1e7, 1), (200, 9e5, 0), (200, 8e5, 0), (340, 1e7, 1), (340, 8e5, 0)],
            "does not rise clearly",
        ),
    ],
)
def test_a_limit_that_the_tests_cannot_fix_is_refused_with_the_reason(more, reason):
    fit = fk.fit_sn_curve(*zip(*SLOPE, *more, strict=True))
    assert fit.endurance_limit is fit.limit_interval is fit.limit_scatter is None
    assert "cannot fix an endurance limit" in fit.verdict
    assert reason in fit.verdict
    assert fit.curve().life(50) / fit.curve().life(100) == pytest.approx(2**fit.slope)


def test_a_limit_from_elsewhere_puts_a_knee_on_the_same_line():
    stress = np.array([400, 300, 200])
    fit = fk.fit_sn_curve(stress, 1e6 * (stress / 100) ** -5.0)
    curve = fit.curve(endurance_limit=100)
    assert (fit.slope, fit.life_scatter, curve.knee) == pytest.approx((5, 0, 1e6))
    assert curve.life(99) == np.inf


def test_a_runout_at_the_top_level_leaves_a_slope_and_says_how_it_was_found():
    fit = fk.fit_sn_curve(*zip(*SLOPE, (500, 1e7, 1), strict=True))
    assert fit.slope == pytest.approx(fk.fit_sn_curve(*zip(*SLOPE, strict=True)).slope)
    assert "uses every failure" in fit.verdict


def test_a_poorly_fixed_slope_is_named():
    fit = fk.fit_sn_curve([310, 310, 300, 300], [1e5, 9e5, 2e5, 1e6])
    assert "slope is poorly fixed" in fit.verdict


@pytest.mark.parametrize(
    ("tests", "message"),
    [
        (([], []), "0 failure"),
        (([300, 300, 300], [1e5, 2e5, 3e5]), "3 failure.* at 1 amplitude"),
        (([300, 200, 100], [1e7] * 3, [1, 1, 1]), "0 failure"),
        (([300, 200, 100], [3e5, 2e5, 1e5]), "do not fall"),
        (([300, 200, 100], [1e5] * 3), "do not fall"),
        (([300, 200, 100], [1e5, np.nan, 1e6]), r"cycles\[1\] is nan"),
        (([300, 200], [1e5, 2e5, 1e6]), "one value per test"),
        (([300, 200, 100], [1e4, 1e5, 1e6], [0, 0, 2]), r"runouts\[2\] is 2"),
    ],
)
def test_impossible_series_are_refused(tests, message):
    with pytest.raises(ValueError, match=message):
        fk.fit_sn_curve(*tests)


def with_test(tests, *extra):
    return [np.append(column, value) for column, value in zip(tests, extra, strict=True)]


@pytest.mark.parametrize("amplitude", [290, 320, 380])
def test_a_suspended_test_changes_nothing_and_is_named(amplitude):
    plain = fk.fit_sn_curve(*series(6))
    fit = fk.fit_sn_curve(*with_test(series(6), amplitude, 50_000, True))
    assert (fit.curve(0.1), fit.limit_interval) == (plain.curve(0.1), plain.limit_interval)
    assert "suspended at 50,000 cycles is left out" in fit.verdict
    assert "suspended" not in plain.verdict


def test_a_suspended_test_is_known_even_as_the_only_runout():
    fit = fk.fit_sn_curve(*zip(*SLOPE, (450, 1e4, 1), strict=True))
    assert "there is no run-out" in fit.verdict and "suspended at 10,000" in fit.verdict


@pytest.mark.parametrize("extra", [(290, 4e7, False), (290, 1e9, True), (290, 4e6, True)])
def test_one_odd_life_does_not_turn_runouts_into_suspended_tests(extra):
    assert "suspended" not in fk.fit_sn_curve(*with_test(series(6), *extra)).verdict


def probit_deviance(stress, runouts, limit, scatter):
    failing = stats.norm.cdf(np.log10(stress / limit) / scatter)
    return -2 * np.sum(np.log(np.where(runouts, 1 - failing, failing) + 1e-300))


def test_the_limit_and_its_interval_come_from_one_likelihood_of_all_the_tests():
    # Several levels of run-outs alone, which pyLife's limit leaves out.
    stress = np.array([60, 80, 95, 105, 115, 125, *[135] * 4, *[150] * 6, 170, 170, 220])
    runouts = np.array([1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0], dtype=bool)
    fit = fk.fit_sn_curve(stress, np.where(runouts, 1e7, 3e6 * (stress / 130) ** -4), runouts)
    best = optimize.minimize(
        lambda x: probit_deviance(stress, runouts, *x), [130, 0.1], method="Nelder-Mead", tol=1e-9
    )
    assert [fit.endurance_limit, fit.limit_scatter] == pytest.approx(best.x, rel=1e-5)
    for end in fit.limit_interval:
        least = min(probit_deviance(stress, runouts, end, s) for s in np.geomspace(0.02, 1, 300))
        assert least - best.fun == pytest.approx(1.96**2, abs=0.01)


def staircase(*levels):
    """Failures and run-outs at each amplitude. The lives rise a little, as scatter may have it."""
    tests = [
        (amplitude, 1e7 if runout else 3000.0 * amplitude, runout)
        for amplitude, failures, runouts in levels
        for runout in [False] * failures + [True] * runouts
    ]
    return list(zip(*tests, strict=True))


def test_a_staircase_alone_gives_its_limit_and_no_curve():
    fit = fk.fit_sn_curve(*staircase((290, 0, 2), (300, 2, 5), (310, 5, 2), (320, 2, 0)))
    assert fit.endurance_limit == pytest.approx(305, abs=0.2)  # By symmetry, and by Dixon and Mood.
    assert fit.slope is fit.life_scatter is None
    assert "cannot fix a slope" in fit.verdict
    with pytest.raises(ValueError, match="no slope"):
        fit.curve()


def test_a_staircase_with_one_mixed_step_has_its_limit_there_and_no_scatter():
    fit = fk.fit_sn_curve(*staircase((290, 0, 4), (300, 4, 4), (310, 4, 0)))
    assert (fit.endurance_limit, fit.limit_scatter) == (300, None)
    assert 290 < fit.limit_interval[0] < 300 < fit.limit_interval[1] < 310
    assert "too coarse" in fit.verdict


def test_tests_at_distinct_amplitudes_fix_a_limit():
    fit = fk.fit_sn_curve(*series(1, levels=np.linspace(260, 400, 600)))
    assert fit.endurance_limit == pytest.approx(300, rel=0.02)
    assert fit.limit_scatter == pytest.approx(0.02, rel=0.3)


def test_low_cycle_lives_off_the_line_warn_with_both_slopes():
    stress = np.repeat([360.0, 320, 280], 2)
    lives = 1e6 * (stress / 300) ** -5 * np.tile([0.85, 1.15], 3)
    with pytest.warns(UserWarning, match=r"one line does not fit.* 5\.0 without") as caught:
        fit = fk.fit_sn_curve([*stress, 720, 720], [*lives, 90, 110])
    assert len(caught) == 1 and "One line does not fit" in fit.verdict


def test_a_bend_among_long_lives_warns():
    stress = np.repeat(np.geomspace(100, 400, 7), 2)
    lives = 1e6 * (stress / 200) ** np.where(stress > 200, -3, -12) * np.tile([0.8, 1.2], 7)
    with pytest.warns(UserWarning, match="one line does not fit.*slope goes from"):
        fk.fit_sn_curve(stress, lives)


@pytest.mark.parametrize("seed", range(20))
def test_short_lives_on_the_line_raise_no_alarm(seed):
    stress = np.repeat([600.0, 500, 420, 350, 300], 3)  # A composite: from 100 cycles up.
    scatter = 10 ** np.random.default_rng(seed).normal(0, 0.25, stress.size)
    fit = fk.fit_sn_curve(stress, 100 * (stress / 600) ** -14 * scatter)
    assert "does not fit" not in fit.verdict
