"""Calculations timed against a peer. Each case checks that both sides give the same answer."""

import subprocess
import sys
import time
from functools import partial
from math import inf

import numpy as np
from report import compared, race, table

import fatiguekit as fk


def strain_life():
    from lcf.life import predict_reversals_from_total_strain as reversals

    strains = np.geomspace(0.001, 0.05, 10**4)
    curve = fk.StrainLife(200_000, 1000, -0.1, 0.5, -0.6)
    seconds, (ours, theirs) = race(
        lambda: curve.life(strains),
        lambda: [reversals(x, 1000, -0.1, 0.5, -0.6, 200_000) / 2 for x in strains],
        rounds=1,
    )
    np.testing.assert_allclose(ours, theirs, rtol=1e-6)
    return "life from 10⁴ strain amplitudes", "lcf-strain-life, in a loop", *seconds, 1 / 200


def principal_stresses():
    from pylife.stress.equistress import eigenval

    random = np.random.default_rng(1)
    tensors = random.normal(0, 100, (10**6, 6))
    # One tensor in a hundred has a repeated root: uniaxial along a random axis, plus pressure.
    x, y, z = random.normal(0, 10, (3, 10**4))
    tensors[::100] = np.column_stack([x * x + 50, y * y + 50, z * z + 50, x * y, y * z, x * z])
    columns = [np.ascontiguousarray(tensors[:, k]) for k in (0, 1, 2, 3, 5, 4)]
    seconds, (ours, theirs) = race(
        lambda: fk.principal_stresses(tensors), lambda: eigenval(*columns)
    )
    np.testing.assert_allclose(ours, theirs[:, ::-1], rtol=0, atol=1e-8)
    return "principal stresses of 10⁶ tensors", "pyLife, `eigenval`", *seconds, 1 / 3


def manson_halford():
    from py_fatigue import SNCurve
    from py_fatigue.damage.stress_life import calc_nonlinear_damage

    ranges = np.random.default_rng(1).uniform(60, 120, 10**6)
    cycles = np.append(np.ones(len(ranges) - 1), inf)
    peer_curve, curve = SNCurve(3, 13), fk.Basquin(5, 1e10, 3)

    def ours():
        programme = fk.Programme(cycles, curve.life(ranges / 2))
        return fk.predict_life(programme, fk.MansonHalford()).history.fractions[-2]

    def theirs():
        counts = np.ones(len(ranges))
        return calc_nonlinear_damage("manson", ranges, counts, peer_curve, base_exponent=0.4)[-2]

    seconds, answers = race(ours, theirs)  # Both give the fraction used before the last step.
    np.testing.assert_allclose(*answers, rtol=1e-6)
    return "Manson-Halford over 10⁶ steps", "py-fatigue, `calc_nonlinear_damage`", *seconds, 1


def rainflow(name, history):
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    seconds, (ours, theirs) = race(
        lambda: fk.count_cycles(history),
        lambda: FourPointDetector(recorder=LoopValueRecorder()).process(history).recorder,
    )
    closed = np.abs(np.subtract(theirs.values_to, theirs.values_from))
    np.testing.assert_allclose(np.sort(ours["range"][ours["count"] == 1]), np.sort(closed))
    return f"rainflow of 10⁶ samples of {name}", "pyLife's bare detector", *seconds, 1.5


def sn_fit():
    def fit(count):
        """Tests from a limit of 300 MPa (scatter 0.02) and a slope of 8 (scatter 0.15)."""
        random = np.random.default_rng(1)
        stress = np.linspace(260, 450, count)
        runouts = stress < 300 * 10 ** random.normal(0, 0.02, count)
        lives = 1e6 * (stress / 300) ** -8 * 10 ** random.normal(0, 0.15, count)
        return lambda: fk.fit_sn_curve(stress, np.where(runouts, 1e7, lives), runouts)

    seconds, fits = race(fit(3400), fit(340))
    np.testing.assert_allclose([each.endurance_limit for each in fits], 300, rtol=0.02)
    np.testing.assert_allclose([each.slope for each in fits], 8, rtol=0.1)
    return "`fit_sn_curve` on 3,400 distinct amplitudes", "the same on 340", *seconds, 10


def start_up():
    def python(program):
        return lambda: subprocess.check_output([sys.executable, "-c", program], text=True)

    life = "fk.predict_life(fk.Programme([1], [fk.Basquin(100, 1e6, 5).life(200)], repeat=True), "
    seconds, (ours, _) = race(
        python(f"import fatiguekit as fk; print({life}fk.Miner()).cycles)"),
        python("import pylife.strength.fatigue"),
        clock=time.perf_counter,
    )
    np.testing.assert_allclose(float(ours), 1e6 / 2**5)
    return "`import fatiguekit` and one life", "`import pylife.strength.fatigue`", *seconds, 1


def long_life(rule):
    def life(blocks):
        amplitudes = np.array([250.0, 200, 150, 120])
        lives = fk.Basquin(100, 1e7, 5).life(amplitudes)
        programme = fk.Programme(lives / (4 * blocks), lives, amplitudes, repeat=True)
        return lambda: fk.predict_life(programme, rule).cycles

    seconds, answers = race(life(1e8), life(1e4), rounds=51)
    np.testing.assert_allclose(*answers, rtol=1e-3)  # The same spectrum, cut more finely.
    return f"a life of 10⁸ blocks, {type(rule).__name__}", "one of 10⁴ blocks", *seconds, 3


def run():
    cases = [strain_life, principal_stresses, manson_halford, sn_fit, start_up]
    phase = 0.3 * np.arange(10**6)
    records = {"noise": np.random.default_rng(1).normal(0, 100, 10**6), "one sine": np.sin(phase)}
    records["beats"] = np.sin(phase) + np.sin(1.03 * phase)
    cases += [partial(rainflow, *record) for record in records.items()]
    rules = fk.Miner(), fk.MansonHalford(), fk.Kogaev(100), fk.BagmutovSavkin(100)
    cases += [partial(long_life, rule) for rule in rules]
    results = (case() for case in cases)
    table(
        ["Work", "Against", "Ours, ms", "Theirs, ms", "Ratio", "Target"],
        ((work, peer, *compared(*numbers)) for work, peer, *numbers in results),
    )
