from math import inf

import numpy as np
import pytest

import fatiguekit as fk


class CriticalSum(fk.DamageRule):
    """Its log life is log(total) + log(N), so the fit is a mean, with a textbook solution."""

    def __init__(self, log_total):
        self.log_total = log_total

    def failure_sum(self, steps):
        return 10**self.log_total


def test_errors_by_hand():
    errors = fk.prediction_errors([1000, 10, 150], [100, 100, 100])
    assert errors.rms == pytest.approx(np.sqrt((2 + np.log10(1.5) ** 2) / 3))
    assert errors.bias == pytest.approx(np.log10(1.5) / 3)
    assert [errors.within(factor) for factor in (1.2, 2, 10)] == [0, 1, 3]


def test_fit_of_a_mean_has_the_textbook_error_and_left_out_values():
    logs = np.array([-0.3, -0.1, -0.25, -0.05])
    programmes = [fk.Programme([inf], [1000])] * 4
    fit = fk.fit_rule(CriticalSum, {"log_total": -0.5}, programmes, 1000 * 10**logs)
    assert fit.values["log_total"] == pytest.approx(logs.mean())
    assert fit.standard_errors["log_total"] == pytest.approx(logs.std(ddof=1) / 2, rel=1e-4)
    assert fit.left_out == pytest.approx(1000 * 10 ** ((logs.sum() - logs) / 3))


def two_step_tests(pairs):
    """Synthetic tests that follow eq. 7 exactly, with β = 0.9 rising and 0.3 falling."""
    programmes = [fk.Programme([first / 2, inf], [first, second]) for first, second in pairs]
    lives = [
        first / 2 + second * (1 - 0.5 ** ((first / second) ** (0.9 if first > second else 0.3)))
        for first, second in pairs
    ]
    return programmes, lives


def test_known_constants_are_recovered():
    tests = two_step_tests([(200, 900), (300, 500), (900, 400), (500, 300)])
    fit = fk.fit_rule(fk.ShukaevPanasovskyi, {"m": 0.4, "a": 0}, *tests)
    assert fit.values == pytest.approx({"m": 0.6, "a": 0.3}, abs=1e-4)


def test_falling_loads_alone_cannot_part_m_from_a():
    tests = two_step_tests([(200, 900), (300, 500), (100, 400)])
    with pytest.warns(UserWarning, match="do not fix m and a"):
        fit = fk.fit_rule(fk.ShukaevPanasovskyi, {"m": 0.4, "a": 0}, *tests)
    assert fit.standard_errors == {"m": inf, "a": inf}
    assert fit.values["m"] - fit.values["a"] == pytest.approx(0.3, abs=1e-4)


def test_too_few_tests():
    with pytest.raises(ValueError, match="more than there are constants"):
        fk.fit_rule(fk.MansonHalford, {"beta": 0.4}, *two_step_tests([(200, 900)]))


def two_steps(beta, factors=1):
    """Programmes, and their lives by eq. 7 with what remained multiplied by `factors`."""
    used = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
    remained = 4000 * (1 - used ** (0.25**beta)) * factors
    programmes = [fk.Programme([1000 * share, np.inf], [1000, 4000]) for share in used]
    return programmes, 1000 * used + remained, used


def test_a_fit_on_the_remaining_life_minimises_its_error():
    factors = np.array([1, 1.2, 0.8, 1.1, 0.3])
    programmes, tested, used = two_steps(0.3, factors)
    betas = np.linspace(0, 1, 2001)[:, None]
    misses = np.log((1 - used ** (0.25**betas)) / (1 - used ** (0.25**0.3)) / factors)
    fit = fk.fit_rule(fk.MansonHalford, {"beta": 0.4}, programmes, tested, remaining=True)
    assert fit.values["beta"] == pytest.approx(betas[(misses**2).sum(axis=1).argmin(), 0], abs=1e-3)
    whole = fk.fit_rule(fk.MansonHalford, {"beta": 0.4}, programmes, tested, leave_out=False)
    assert whole.values["beta"] < fit.values["beta"] - 0.1 and whole.left_out.size == 0


def test_errors_on_the_remaining_life():
    assert fk.prediction_errors([1100], [1010], given=1000).log_ratios == pytest.approx([1])
    with pytest.warns(UserWarning, match="end within their given cycles"):
        assert fk.prediction_errors([900], [1100], given=1000).log_ratios == pytest.approx([-2])
    with pytest.raises(ValueError, match="no life remained"):
        fk.prediction_errors([1100], [900], given=1000)
    assert fk.Programme([5, 7], [100, 100], repeat=True).given_cycles == 0
