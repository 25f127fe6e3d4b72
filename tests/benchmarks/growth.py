"""How the cost of a job grows with its size."""

import subprocess
import sys
import warnings

import numpy as np
from reading import BETWEEN
from report import compared, race, table

import fatiguekit as fk

FOLLOW = """
import resource, sys, time, warnings
import numpy as np, fatiguekit as fk
warnings.simplefilter("ignore")
bars = fk.SubelementModel.from_curve(fk.RambergOsgood(160_000, 900, 0.12), fk.Norton(3.6, 10))
began = time.process_time()
bars.follow(0.005 * (-1) ** np.arange(2 * int(sys.argv[1])))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(round(time.process_time() - began), peak * (1 if sys.platform == "darwin" else 1024) // 10**6)
"""


def damage_fit(repeats):
    """The bundled tests with holds, repeated with a scatter of their own."""
    tests = fk.read_hold_tests(fk.data_path("examples/hold_tests.csv"))
    model = fk.SimilarityModel(fk.RambergOsgood(160_000, 900, 0.12), fk.Norton(3.6, 14))
    plans = tests.drop(columns=["cycles", "runout"]).to_dict("records")
    cycles = repeats * [model.hold_test(**plan) for plan in plans]
    scatter = 10 ** np.random.default_rng(0).normal(0, 0.03, len(cycles))
    return lambda: fk.fit_kinetic_damage(cycles, np.tile(tests["cycles"], repeats) * scatter)


def run():
    with warnings.catch_warnings(action="ignore"):
        seconds, fits = race(damage_fit(10), damage_fit(1), rounds=1)
    np.testing.assert_allclose([fit.values["exponent"] for fit in fits], 0.6, atol=0.1)
    rows = [("`fit_kinetic_damage` on 140 tests", "on 14", *compared(*seconds, 20))]
    table(["Work", "Against", "Ours, ms", "Theirs, ms", "Ratio", "Target"], rows)
    for cycles in (1000, 10_000):
        command = [sys.executable, "-c", BETWEEN, sys.executable, "-c", FOLLOW, str(cycles)]
        taken, megabytes = subprocess.check_output(command, text=True).split()
        print(f"\n300 bars follow {cycles:,} fast cycles in {taken} s and {megabytes} MB.")
