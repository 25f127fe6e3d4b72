"""What must hold for every damage rule. A new rule gets these tests by a line in RULES."""

import importlib
import pkgutil
from math import inf

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fatiguekit import mechanics
from fatiguekit.mechanics.curves.french_line import ShiftedPowerCurve
from fatiguekit.mechanics.damage.bagmutov_savkin import BagmutovSavkin
from fatiguekit.mechanics.damage.damage_curves import MansonHalford, ShukaevPanasovskyi
from fatiguekit.mechanics.damage.falling_limit import FallingEnduranceLimit
from fatiguekit.mechanics.damage.kogaev import Kogaev
from fatiguekit.mechanics.damage.life import predict_life
from fatiguekit.mechanics.damage.rule import DamageRule, Miner
from fatiguekit.mechanics.loads.programme import Programme

LIMIT = 230
CURVE = ShiftedPowerCurve(LIMIT, 4e6, 0.24)
with pytest.warns(UserWarning, match="depends wildly"):
    EQUATION_10, EQUATION_11 = (BagmutovSavkin(LIMIT, equation=number) for number in (10, 11))
RULES = {
    "Miner": Miner(),
    "Manson-Halford": MansonHalford(),
    "Shukaev-Panasovskyi": ShukaevPanasovskyi(0.7, 0.5),
    "Shukaev-Panasovskyi with hardening": ShukaevPanasovskyi(0.4, 0, hardening=0.6),
    "falling endurance limit": FallingEnduranceLimit(CURVE),
    "Kogaev": Kogaev(LIMIT),
    "Bagmutov-Savkin": BagmutovSavkin(LIMIT),
    "Bagmutov-Savkin with beta": BagmutovSavkin(LIMIT, beta=1.5),
    "Bagmutov-Savkin, eq. 10": EQUATION_10,
    "Bagmutov-Savkin, eq. 11": EQUATION_11,
}
# Eq. 9 leaves out the last step, so its length matters; the rule's docstring says so.
DROP_THE_LAST_STEP = {"Bagmutov-Savkin, eq. 10", "Bagmutov-Savkin, eq. 11"}

every_rule = pytest.mark.parametrize("name", RULES)
pytestmark = pytest.mark.filterwarnings("ignore:never fails", "ignore:the life")

amplitudes = st.floats(LIMIT + 1, 350)
orientations = st.floats(0, np.pi / 2)
shares = st.floats(0.01, 0.99)
# A step is its amplitude, its cycles as a fraction of its life, and its orientation.
blocks = st.lists(
    st.tuples(amplitudes, st.floats(0.005, 0.6), orientations), min_size=2, max_size=5
)


def life(name, steps, repeat):
    stress, fractions, angles = np.array(steps, dtype=float).T
    lives = CURVE.life(stress)
    programme = Programme(fractions * lives, lives, stress, angles, repeat)
    return predict_life(programme, RULES[name]).cycles


def test_every_rule_of_the_package_is_listed():
    for module in pkgutil.iter_modules(mechanics.__path__):
        importlib.import_module(f"{mechanics.__name__}.{module.name}")
    ours = {
        rule for rule in DamageRule.__subclasses__() if rule.__module__.startswith("fatiguekit")
    }
    assert ours == {type(rule) for rule in RULES.values()}


@every_rule
@given(amplitudes, orientations)
def test_one_step_run_to_failure_returns_its_life(name, amplitude, angle):
    assert life(name, [(amplitude, inf, angle)], False) == pytest.approx(CURVE.life(amplitude))


@every_rule
@given(amplitudes, st.floats(-10, 1), orientations)
def test_one_repeated_step_of_any_length_returns_its_life(name, amplitude, log_fraction, angle):
    repeated = life(name, [(amplitude, 10**log_fraction, angle)], True)
    assert repeated == pytest.approx(CURVE.life(amplitude))


@every_rule
@given(st.floats(0, 350), st.floats(0, 350), st.booleans())
def test_a_higher_load_never_lengthens_that_life(name, one, other, repeat):
    def constant(amplitude):
        programme = Programme(1000 if repeat else inf, CURVE.life(amplitude), amplitude, 0, repeat)
        return predict_life(programme, RULES[name]).cycles

    assert constant(max(one, other)) <= constant(min(one, other)) * (1 + 1e-9)


@every_rule
@given(blocks, st.integers(0, 4), shares, st.booleans())
def test_splitting_a_step_changes_nothing(name, steps, position, share, repeat):
    # A programme that ends at the very instant of failure is decided by rounding.
    assume(abs(sum(fraction for _, fraction, _ in steps) - 1) > 1e-9)
    position %= len(steps) - (name in DROP_THE_LAST_STEP)
    amplitude, fraction, angle = steps[position]
    parts = [(amplitude, share * fraction, angle), (amplitude, (1 - share) * fraction, angle)]
    split = [*steps[:position], *parts, *steps[position + 1 :]]
    assert life(name, split, repeat) == pytest.approx(life(name, steps, repeat), rel=1e-3)


@pytest.mark.parametrize("name", [name for name in RULES if name not in DROP_THE_LAST_STEP])
@given(amplitudes, shares, orientations)
def test_splitting_a_constant_test_changes_nothing(name, amplitude, share, angle):
    split = [(amplitude, share, angle), (amplitude, inf, angle)]
    assert life(name, split, False) == pytest.approx(CURVE.life(amplitude))


@every_rule
@given(blocks, st.integers(0, 5), amplitudes)
def test_a_step_of_no_cycles_changes_nothing(name, steps, position, amplitude):
    padded = [*steps[:position], (amplitude, 0, 0), *steps[position:]]
    assert life(name, padded, True) == pytest.approx(life(name, steps, True))


@pytest.mark.parametrize("name", ["Miner", "Manson-Halford", "falling endurance limit"])
@given(blocks, st.floats(1, 1.1))
def test_scaling_up_a_whole_block_never_lengthens_its_life(name, steps, scale):
    # The docstrings of Kogaev and BagmutovSavkin say why this does not hold for them.
    stress, fractions, _ = np.array(steps).T
    stress = np.maximum(stress / 1.1, LIMIT)
    cycles = fractions * CURVE.life(stress) / 20
    lower, higher = (
        predict_life(Programme(cycles, CURVE.life(load), load, repeat=True), RULES[name]).cycles
        for load in (stress, scale * stress)
    )
    assert higher <= lower * (1 + 1e-9)
