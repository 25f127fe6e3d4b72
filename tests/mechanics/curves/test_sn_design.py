"""Lower curves, a given slope, and the lives that set the line."""

import warnings

import numpy as np
import pytest
from scipy import optimize, stats

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# One-sided tolerance factors by (sample size, share failed, confidence). Montgomery and Runger,
# Applied Statistics and Probability for Engineers, 7th ed., Table XII, as quoted in the tests of
# the toleranceinterval package.
FACTORS = {
    (2, 0.10, 0.90): 10.253,
    (3, 0.05, 0.95): 7.656,
    (5, 0.01, 0.90): 4.666,
    (7, 0.10, 0.95): 2.755,
    (10, 0.05, 0.95): 2.911,
    (10, 0.01, 0.99): 5.074,
    (25, 0.10, 0.95): 1.838,
    (100, 0.01, 0.95): 2.684,
}


def median_life(stress):
    return 1e6 * (np.asarray(stress) / 300) ** -8.0


def failures(count, seed=1):
    stress = np.linspace(330, 500, count)
    return stress, median_life(stress) * 10 ** np.random.default_rng(seed).normal(0, 0.15, count)


def with_staircase(per_level=6, seed=1):
    """Those failures, and tests about a limit of 300 MPa with a scatter of 0.02."""
    stress, lives = failures(10, seed)
    steps = np.repeat([280.0, 290, 300, 310, 320], per_level)
    runouts = steps < 300 * 10 ** np.random.default_rng(seed).normal(0, 0.02, steps.size)
    cycles = np.where(runouts, 1e7, median_life(steps))
    return np.append(stress, steps), np.append(lives, cycles), np.append([False] * 10, runouts)


def drop(fit, stress, probability, confidence):
    lower = fit.curve(probability, confidence=confidence)
    return np.log10(fit.curve().life(stress) / lower.life(stress))


@pytest.mark.parametrize(("count", "probability", "confidence"), FACTORS)
def test_with_a_given_slope_the_bound_is_the_published_factor(count, probability, confidence):
    stress, lives = failures(count)
    deviation = np.log10(lives / median_life(stress)).std(ddof=1)
    found = drop(fk.fit_sn_curve(stress, lives, slope=8), 400, probability, confidence)
    assert found / deviation == pytest.approx(FACTORS[count, probability, confidence], abs=1e-3)


@pytest.mark.parametrize(("size", "probability", "confidence"), list(FACTORS)[1:])
def test_with_a_fitted_slope_the_line_touches_the_bound_from_below(size, probability, confidence):
    stress, lives = failures(size + 1)  # The slope costs one degree of freedom.
    design = np.column_stack([np.ones(size + 1), np.log10(stress)])
    _, (squares,), *_ = np.linalg.lstsq(design, np.log10(lives))
    leverages = np.diag(design @ np.linalg.pinv(design))
    of_iso_12107 = FACTORS[size, probability, confidence] * np.sqrt(1 + leverages.max())
    # The exact factor, from the distribution of the fitted line's miss over the fitted deviation.
    random = np.random.default_rng(0)
    misses = stats.norm.isf(probability) + np.sqrt(leverages.max()) * random.normal(size=400_000)
    deviations = np.sqrt(random.chisquare(size - 1, misses.size) / (size - 1))
    exact = np.quantile(misses / deviations, confidence)
    found = drop(fk.fit_sn_curve(stress, lives), stress, probability, confidence)
    expected = max(of_iso_12107, exact) * np.sqrt(squares / (size - 1))
    assert found == pytest.approx(expected, rel=5e-4 if of_iso_12107 > exact else 3e-3)


@pytest.mark.parametrize("stress", [np.linspace(310, 520, 6).repeat(10), np.linspace(310, 520, 60)])
def test_chosen_lives_leave_the_slope_true_and_the_lower_line_safe(stress):
    ends, random = np.array([310, 520]), np.random.default_rng(0)
    true = median_life(ends) * 10 ** (0.25 * stats.norm.ppf(0.1))
    series = median_life(stress) * 10 ** random.normal(0, 0.25, (300, 60))
    with warnings.catch_warnings(action="ignore"):  # One series in a hundred seems to bend.
        fits = [fk.fit_sn_curve(stress, lives, slope_lives=(1e4, 1e6)) for lives in series]
    held = [fit.curve(0.1, confidence=0.95).life(ends) <= true for fit in fits]
    assert np.mean([fit.slope for fit in fits]) == pytest.approx(8, abs=0.15)
    assert np.all(np.mean(held, axis=0) >= 0.9)


def test_the_lower_line_is_below_the_true_one_as_often_as_promised():
    ends = np.array([330, 500])
    true = median_life(ends) * 10 ** (0.15 * stats.norm.ppf(0.1))
    curves = [fk.fit_sn_curve(*failures(8, seed)).curve(0.1, confidence=0.9) for seed in range(200)]
    assert np.all(np.mean([curve.life(ends) <= true for curve in curves], axis=0) >= 0.9)


def test_the_lower_limit_is_where_the_likelihood_has_fallen_by_the_one_sided_amount():
    stress, cycles, runouts = with_staircase()
    fit = fk.fit_sn_curve(stress, cycles, runouts)
    lower = fit.curve(0.1, confidence=0.95).endurance_limit

    def deviance(median, scatter):
        scores = np.log10(stress / median) / scatter
        return -2 * stats.norm.logcdf(np.where(runouts, -scores, scores)).sum()

    held = optimize.minimize_scalar(
        lambda s: deviance(lower * 10 ** (1.28155 * s), s), bounds=(0.001, 0.5)
    )
    rise = held.fun - deviance(fit.endurance_limit, fit.limit_scatter)
    assert rise == pytest.approx(1.645**2, abs=0.01)
    assert lower < fit.curve(0.1).endurance_limit


def test_at_even_odds_the_lower_curve_is_the_median():
    fit = fk.fit_sn_curve(*with_staircase())
    lives = [1e4, 1e9]
    assert fit.curve(confidence=0.5).amplitude(lives) == pytest.approx(fit.curve().amplitude(lives))


def test_a_limit_that_the_tests_do_not_bound_is_dropped_with_a_warning():
    stress = np.array([60, 80, 100, 120, *[135] * 4, *[150] * 5, 170, 170, 220])
    runouts = np.array([1, 1, 1, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0], dtype=bool)
    fit = fk.fit_sn_curve(stress, np.where(runouts, 1e7, 3e6 * (stress / 130) ** -4), runouts)
    with pytest.warns(UserWarning, match="do not bound the endurance limit"):
        curve = fit.curve(0.01, confidence=0.95)
    assert curve.slope_below == curve.slope


def test_a_known_limit_moves_down_with_the_line():
    fit = fk.fit_sn_curve(*failures(10))
    lower = fit.curve(0.1, endurance_limit=300, confidence=0.95)
    assert lower.knee == pytest.approx(fit.curve(endurance_limit=300).knee)
    assert lower.life(400) == pytest.approx(fit.curve(0.1, confidence=0.95).life(400))


def test_a_given_slope_needs_only_one_amplitude():
    fit = fk.fit_sn_curve([100, 100], [1e5, 4e5], slope=3)
    assert fit.curve().life([100, 200]) == pytest.approx([2e5, 2e5 / 8])
    assert "slope is 3, as given" in fit.verdict


def test_a_slope_that_the_tests_contradict_is_kept_with_a_warning():
    with pytest.warns(UserWarning, match="their own slope is .* not the given 3"):
        assert fk.fit_sn_curve(*failures(12), slope=3).slope == 3


def test_chosen_lives_leave_low_cycle_tests_out_of_the_line_alone():
    stress, cycles, runouts = with_staircase()
    tests = [*stress, 800, 800], [*cycles, 3, 4], [*runouts, False, False]
    fit = fk.fit_sn_curve(*tests, slope_lives=(1e3, np.inf))
    broken = np.log10([stress[~runouts], cycles[~runouts]])
    assert fit.slope == pytest.approx(-np.polyfit(*broken, 1)[0])
    assert fit.endurance_limit == pytest.approx(
        fk.fit_sn_curve(stress, cycles, runouts).endurance_limit
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"slope": -3}, "slope is -3"),
        ({"slope": [3, 5]}, "single number"),
        ({"slope_lives": 1e4}, "two lives"),
        ({"slope_lives": (1e6, 1e4)}, "shorter first"),
        ({"slope_lives": (1, 10)}, r"slope_lives is \(1, 10\); within it the tests hold 0"),
    ],
)
def test_impossible_choices_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        fk.fit_sn_curve(*with_staircase(), **options)


@pytest.mark.parametrize(
    ("count", "probability", "confidence", "message"),
    [
        (10, 0.1, 95, "confidence is 95"),
        (10, 0.1, 0.05, "confidence is 0.05"),
        (10, 0.9, 0.95, "did you mean 0.1"),
        (3, 0.001, 0.9999, "Test more"),
    ],
)
def test_impossible_lower_curves_are_refused(count, probability, confidence, message):
    with pytest.raises(ValueError, match=message):
        fk.fit_sn_curve(*failures(count)).curve(probability, confidence=confidence)


def test_too_few_whole_levels_fall_back_on_single_tests_with_a_warning():
    stress, lives = [400, 400, 300, 300, 300], [1e4, 2e4, 9e4, 2e5, 3e5]
    with pytest.warns(UserWarning, match="picked by their own lives"):
        fit = fk.fit_sn_curve(stress, lives, slope_lives=(0, 1e5))
    assert fit.slope == pytest.approx(-np.polyfit(np.log(stress[:3]), np.log(lives[:3]), 1)[0])
