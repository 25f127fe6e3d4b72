"""How often a 90 % interval holds the true life, on simulated series of each chain of the forms.

Run it as a script for the table of docs/validation.md. Each chain takes a random generator, the
number of tests, and whether there are run-outs. It gives the interval and the true life.
"""

import argparse
import warnings
from functools import cache

import numpy as np
import pandas as pd

import fatiguekit as fk

STEEL = fk.Basquin(250, 2e6, 8)
LINE = fk.Basquin(250, 2e6, 8, 8)
ALLOY = fk.PisarenkoLebedev(
    fk.StrainLife(200_000, 950, -0.09, 0.35, -0.55),
    fk.StrainLife(77_000, 550, -0.09, 0.75, -0.55),
    yield_strength=400,
    sensitivity=0.3,
)
HOT = fk.SimilarityModel(fk.RambergOsgood(160_000, 900, 0.12), fk.Norton(3.6, 14))
DAMAGE = fk.KineticDamage.from_constants(
    0.6, 0.92, plastic_tension=2, plastic_compression=2, creep_tension=25, creep_compression=-15
)
PATH = fk.StrainPath.sinusoidal(0.004, 0.007, 60)
sine = cache(fk.StrainPath.sinusoidal)


def scattered(lives, random, deviation=0.15):
    return np.multiply(lives, 10 ** random.normal(0, deviation, np.shape(lives)))


def stopped(tests, at):
    return tests.assign(cycles=np.minimum(tests["cycles"], at), runout=tests["cycles"] > at)


def sn_study(random, count, runouts):
    """With run-outs, half the tests lie round the limit, which scatters by 0.02 in log10."""
    levels = [420, 360, 300, 262, 250, 238] if runouts else [420, 390, 360, 330, 300, 280]
    stress = np.resize(levels, count)
    lives = scattered(LINE.life(stress), random)
    if runouts:
        lives[stress < scattered(np.full(count, 250), random, 0.02)] = np.inf
    tests = stopped(pd.DataFrame({"amplitude": stress, "cycles": lives}), 1e7)
    return fk.studies.sn_curve(tests, confidence=None), STEEL if runouts else LINE


def life_at(amplitude):
    def chain(*series):
        study, truth = sn_study(*series)
        return study.certainty(lambda curve: curve.life(amplitude)), truth.life(amplitude)

    return chain


@cache
def record():
    return 0.5 * fk.read_history(fk.data_path("examples/load_history.csv"))


def history(*series):
    study, truth = sn_study(*series)
    fitted, true = (
        fk.studies.service_life(record(), curve, concentration=2) for curve in (study.median, truth)
    )
    return fitted.certainty(study), true.nominal.passes


def material(random, count, runouts):
    pulls, twists = (np.geomspace(*ends, count * 5 // 12) for ends in [(1.2, 0.25), (2.2, 0.45)])
    circles = np.geomspace(0.7, 0.3, count - 2 * len(pulls))
    loads = [(x, 0, 0) for x in pulls] + [(0, x, 0) for x in twists]
    loads += [(x, 1.73 * x, 90) for x in circles]
    tests = pd.DataFrame(np.divide(loads, [100, 100, 1]), columns=["axial", "shear", "phase"])
    tests["cycles"] = scattered([ALLOY.life(sine(*load)) for load in tests.to_numpy()], random)
    tests = stopped(tests, 25_000 if runouts else np.inf)
    return fk.studies.multiaxial_material(
        tests, modulus=200_000, shear_modulus=77_000, yield_strength=400
    )


def path(*series):
    return fk.studies.path_life(material(*series), PATH).certainty(), ALLOY.life(PATH)


def blocks(random, count, runouts):
    """So many strain-life tests, and half as many in two steps. A specimen scatters as a whole."""
    rows, rule = [], fk.MansonHalford(0.3)
    plans = [(used, (0.01, 0.004)) for used in np.linspace(0.1, 0.5, count // 2)]
    for test, (used, strains) in enumerate([*plans, (0.3, (0.009, 0.005))]):
        cycles = [used * ALLOY.tension.life(strains[0]), np.inf]
        truth = fk.predict_life(ALLOY.programme([sine(x, 0) for x in strains], cycles), rule).cycles
        life = scattered(truth, random) if test < len(plans) else np.nan
        rows += [(test, x, 0, 0, n, False, life) for x, n in zip(strains, cycles, strict=True)]
    columns = ["test", "axial", "shear", "phase", "cycles", "repeat", "life"]
    steps = pd.DataFrame(rows, columns=columns)
    return fk.studies.block_lives(material(random, count, runouts), steps).certainty(test), truth


class KeptLoops:
    hold_test = staticmethod(cache(HOT.hold_test))


def holds(random, count, runouts):
    hours = np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) / 6
    plans = [(span, *hold, 3.6) for span in (0.016, 0.01, 0.006) for hold in hours]
    columns = ["strain_range", "hold_tension", "hold_compression", "rate"]
    tests = pd.DataFrame(np.resize(plans, (count, 4)), columns=columns)
    lives = [DAMAGE.accumulate(KeptLoops.hold_test(*plan)).life for plan in tests.to_numpy()]
    tests = stopped(tests.assign(cycles=scattered(lives, random)), 12_000 if runouts else np.inf)
    loop = KeptLoops.hold_test(0.008, 0.1, 0, 3.6)
    return fk.studies.hold_lives(KeptLoops, tests).certainty(loop), DAMAGE.accumulate(loop).life


CHAINS = {
    "S-N curve, or a node, at 340 MPa": life_at(340),
    "The same at 275 MPa, near the limit": life_at(275),
    "S-N curve, notch, history": history,
    "Strain-life curves and η, path": path,
    "Those, two-step tests, planned programme": blocks,
    "Tests with holds, planned cycle": holds,
}


def coverage(chain, count, runouts, series):
    """The shares of series in which the interval holds, and in which it is open or warned of."""
    held, warned = [], []
    for seed in range(series):
        with warnings.catch_warnings(record=True, action="always") as caught:
            result, truth = chain(np.random.default_rng([seed, count]), count, runouts)
        held.append(result.interval.low <= truth <= result.interval.high)
        warned.append(any("the interval" in str(each.message) for each in caught))
    return np.mean(held), np.mean(warned)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=200)
    parser.add_argument("--chains", type=int, nargs="*", default=range(len(CHAINS)))
    given = parser.parse_args()
    print("| Chain | 12 tests | 24 tests | 12, with run-outs | 24, with run-outs |")
    for name in np.take(list(CHAINS), given.chains):
        cells = [
            coverage(CHAINS[name], count, runouts, given.series)
            for runouts in (False, True)
            for count in (12, 24)
        ]
        shown = [f"{100 * held:.0f} %" + f" ({100 * w:.0f})" * bool(w) for held, w in cells]
        print(f"| {name} | {' | '.join(shown)} |", flush=True)
