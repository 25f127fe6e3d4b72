"""Every rule on every kind of curve: the life is right, or a warning says why it may not be."""

import warnings
from dataclasses import dataclass
from decimal import Decimal, localcontext
from itertools import cycle
from math import inf

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error")
STEEL, ONE_SLOPE = fk.Basquin(200, 2e6, 6, 11), fk.Basquin(200, 2e6, 6)
CUT = "depends on how the load is cut"


def noise(seed, size=10_000):
    return 90 * np.random.default_rng(seed).normal(size=size)


@dataclass(frozen=True)
class OwnPower(fk.DamageRule):
    def exponents(self, before, after):
        return np.log(before.lives) / np.log(after.lives)


# Each has its limit at 200 units of load, and is made for any size of that unit.
CURVES = {
    "one slope": lambda u: fk.Basquin(200 * u, 2e6, 6),
    "two slopes": lambda u: fk.Basquin(200 * u, 2e6, 6, 11),
    "no knee": lambda u: fk.Basquin(200 * u, 2e6, 6, 6),
    "table": lambda u: fk.TabulatedCurve(np.array([200, 260, 500]) * u, [2e6, 3e5, 8e3]),
    "table with a base life": lambda u: fk.TabulatedCurve(
        np.array([200, 500]) * u, [2e6, 8e3], "semi-log", base_life=1e12
    ),
    "shifted power": lambda u: fk.ShiftedPowerCurve(200 * u, 2e6, 0.3),
    "strain-life": lambda u: fk.StrainLife(2e5, 900 * u, -0.09, 0.3 * u, -0.5),
}
RULES = {
    "Miner": lambda limit: fk.Miner(),
    "Manson-Halford": lambda limit: fk.MansonHalford(),
    "Shukaev, a = 0": lambda limit: fk.ShukaevPanasovskyi(0.4, 0),
    "Shukaev": lambda limit: fk.ShukaevPanasovskyi(0.4, -0.01),
    "Shukaev with hardening": lambda limit: fk.ShukaevPanasovskyi(0.4, 0, hardening=0.05),
    "Kogaev": fk.Kogaev,
    "Bagmutov-Savkin": lambda limit: fk.BagmutovSavkin(limit, 1.0),
    "falling limit": lambda limit: fk.FallingEnduranceLimit(fk.ShiftedPowerCurve(limit, 2e6, 0.3)),
    "own": lambda limit: OwnPower(),
}


@pytest.fixture(params=[(c, r) for c in CURVES for r in RULES], ids=lambda pair: "/".join(pair))
def pair(request):
    """A function of the unit, which gives the curve, the rule and the size of a unit of load."""
    curve, rule = request.param

    def make(unit=1.0):
        load = unit * (1e-5 if curve == "strain-life" else 1)
        with warnings.catch_warnings(action="ignore"):
            return CURVES[curve](unit), RULES[rule](200 * load), load

    return make


def with_warnings(calculate):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return calculate(), " ".join(str(warning.message) for warning in caught)


def block_life(pair, levels, cycles, unit=1.0):
    curve, rule, load = pair(unit)
    spectrum = fk.Spectrum(np.divide(levels, max(levels)), cycles)
    return with_warnings(
        lambda: fk.predict_life(spectrum.programme(curve, max(levels) * load), rule).cycles
    )


def seeded_block(seed):
    random = np.random.default_rng(seed)
    levels = [280, *random.uniform(205, 270, 2), *random.uniform(20, 190, 2)]
    return random.permutation(levels).tolist(), random.uniform(0.2, 1, 5)


def test_a_constant_amplitude_returns_the_curve(pair):
    curve, rule, load = pair()
    life, _ = with_warnings(lambda: fk.history_life([250 * load, -250 * load], curve, rule))
    assert life.passes == approx(curve.life(250 * load))


@pytest.mark.parametrize("ripple", [1e-9, 0.01])
def test_a_cycle_that_does_no_damage_changes_no_life(pair, ripple):
    curve, rule, load = pair()
    plain, rippled = (
        with_warnings(lambda h=history: fk.history_life(np.array(h) * load, curve, rule).passes)
        for history in ([280, -230, 230, -280], [280, 0, ripple, -230, 230, -280])
    )
    warned = CUT in rippled[1] or "all but harmless" in rippled[1]
    assert warned or rippled[0] == approx(plain[0], rel=2e-3)


@pytest.mark.parametrize("seed", [0, 1])
def test_finer_blocks_change_nothing_or_it_warns(pair, seed):
    levels, cycles = seeded_block(seed)
    (coarse, said), (fine, _) = (block_life(pair, levels, cycles * size) for size in (0.2, 0.002))
    assert CUT in said or fine == approx(coarse, rel=0.01)


def test_a_change_of_unit_changes_nothing(pair):
    levels, cycles = seeded_block(2)
    usual, other = (block_life(pair, levels, 100 * cycles, unit)[0] for unit in (1.0, 0.145))
    assert other == approx(usual, rel=1e-3)


def marched_in_decimals(cycles, lives, exponents):
    """The rule's definition, with enough digits to tell 1 − 10⁻¹⁰⁰ from 1."""
    with localcontext(prec=120, Emin=-(10**17)):
        used = elapsed = Decimal(0)
        for step in cycle(zip(cycles, lives, exponents, strict=True)):
            n, life, power = map(Decimal, step)
            if used + n / life >= 1:
                return float(elapsed + (1 - used) * life)
            used, elapsed = (used + n / life) ** power, elapsed + n


@pytest.mark.parametrize("curve", ["two slopes", "no knee", "table with a base life"])
@pytest.mark.parametrize("rule", ["Manson-Halford", "Shukaev", "Shukaev with hardening", "own"])
def test_a_march_in_extended_precision_agrees(curve, rule):
    levels, rule = np.array([300, 0.5, 220, 90]), RULES[rule](200)
    cycles, lives = np.array([300.0, 5000, 900, 4000]), CURVES[curve](1).life(levels)
    block = fk.Programme(cycles, lives, levels, repeat=True)
    life, _ = with_warnings(lambda: fk.predict_life(block, rule))
    exponents = rule.exponents(block[:], block[[1, 2, 3, 0]])
    assert life.cycles == approx(marched_in_decimals(cycles, lives, exponents), rel=1e-6)


def passes_by_the_integral(history, curve, beta=0.4):
    """Manson and Halford's rule for well-mixed cycles: ∫ dw / Σ n N^(β−1) exp(w / N^β)."""
    cycles = fk.count_cycles(history, repeated=True)
    lives = curve.life(cycles["range"] / 2)
    counts, lives = cycles["count"].to_numpy()[lives < inf], lives[lives < inf]

    def integrand(log_w):
        with np.errstate(over="ignore"):
            rate = counts @ (lives ** (beta - 1) * np.exp(np.exp(log_w) / lives**beta))
        return np.exp(log_w) / rate

    middle = beta * np.log(lives.min())
    return quad(integrand, middle - 30, middle + 8, points=[middle], limit=200)[0]


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("seed", range(4))
def test_a_record_by_manson_and_halford_meets_the_exact_integral(name, seed):
    curve, history = CURVES[name](1), noise(seed) * (1e-5 if name == "strain-life" else 1)
    life = fk.history_life(history, curve, fk.MansonHalford())
    # Across a jump in the curve, the order within a block still counts for a little.
    tolerance = 0.01 if "base life" in name else 0.005
    assert life.passes == approx(passes_by_the_integral(history, curve), rel=tolerance)


def test_a_step_whose_life_is_all_but_infinite_only_takes_time():
    rule = fk.MansonHalford()
    assert fk.history_life([300, 0, 0.01, -300], STEEL, rule).passes == approx(2e6 / 1.5**6, 1e-4)
    block = fk.Programme([1000, 1], [1e5, 1e50], repeat=True)
    assert fk.predict_life(block, rule).cycles == approx(100 * 1001, abs=2)


class OwnUnclosed(fk.DamageRule):
    def exponents(self, before, after):
        return np.where(after.lives > before.lives, 0.99, 1.0)


class OwnCarry(fk.DamageRule):
    def carry_over(self, fraction, before, after):
        return np.minimum(1.001 * fraction, 1)


@pytest.mark.parametrize(
    "rule",
    [RULES["Shukaev"](0), RULES["Shukaev with hardening"](0), OwnUnclosed(), OwnCarry()],
)
def test_changes_of_step_that_do_not_close_warn(rule):
    with pytest.warns(UserWarning, match=CUT):
        fk.history_life(noise(0), ONE_SLOPE, rule)


@pytest.mark.parametrize("name", ["Kogaev", "Bagmutov-Savkin", "falling limit"])
@pytest.mark.parametrize("limit", [120, 279])
def test_a_rule_with_another_limit_than_its_curve_warns(name, limit):
    _, said = with_warnings(lambda: fk.history_life(noise(0), ONE_SLOPE, RULES[name](limit)))
    assert f"has {limit}, but the curve has 200" in said


@pytest.mark.parametrize("correction", ["goodman", "gerber", "swt"])
def test_a_correction_in_stress_on_a_strain_curve_warns(correction):
    curve = CURVES["strain-life"](1)
    with pytest.warns(UserWarning, match="is in stress"):
        fk.history_life([0.004, 0], curve, correction=correction, ultimate_strength=600)


def test_a_base_life_that_makes_ripples_harmful_warns():
    table = fk.TabulatedCurve([200, 500], [2e6, 8e3], base_life=1e7)
    with pytest.warns(UserWarning, match="base_life"):
        fk.history_life([250, *[0, 1] * 50, -250], table)
