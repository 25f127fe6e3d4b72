"""The two-level tests of Ti-6Al-4V ELI, under each rule that applies to them."""

import warnings

import numpy as np
import pandas as pd
from scoring import hits_by, notes_text, scores, table_text

import fatiguekit as fk


def validate_two_level(folder):
    """The second step's tested cycles, beside those that each rule predicts."""
    constant = fk.read_strain_tests(folder / "ti64eli_constant_amplitude.csv")
    # Every level has its own tests, so no curve is needed. A run-out stands as its level's life.
    life_at = np.exp(np.log(constant["cycles"]).groupby(constant["axial"]).mean())
    tests = pd.read_csv(folder / "ti64eli_two_level.csv")
    strains = tests[["strain_amplitude_1", "strain_amplitude_2"]].to_numpy()
    programmes = [
        fk.Programme([first, np.inf], life_at[pair], pair)
        for first, pair in zip(tests["n1"], strains, strict=True)
    ]
    rules = {
        "Miner": fk.Miner(),
        "Manson-Halford, β = 0.4": fk.MansonHalford(),
        "Shukaev-Panasovskyi, m and a of BT9": fk.ShukaevPanasovskyi(0.7, 0.5),
        "Shukaev-Panasovskyi, m and a of BT1-0": fk.ShukaevPanasovskyi(0.8, 0.4),
    }
    if constant["runout"].any():
        limit = constant.loc[constant["runout"], "axial"].max()
        rules["Bagmutov-Savkin, β = 0"] = fk.BagmutovSavkin(limit)
    with warnings.catch_warnings(action="ignore"):  # The score speaks for itself.
        totals = {
            name: np.array([fk.predict_life(programme, rule).cycles for programme in programmes])
            for name, rule in rules.items()
        }
    tested, fits = tests["n1"] + tests["n2_to_failure"], []
    for name, rule, start in (
        ("Manson-Halford", fk.MansonHalford, {"beta": 0.4}),
        ("Shukaev-Panasovskyi", fk.ShukaevPanasovskyi, {"m": 0.4, "a": 0.0}),
    ):
        with warnings.catch_warnings(action="ignore"):  # The note says what is not fixed.
            fit = fk.fit_rule(rule, start, programmes, tested)
        totals[f"{name}, fitted to the other tests"] = fit.left_out
        values = (
            f"{key} = {fit.values[key]:.2f} ± {error:.2f}" if error < np.inf else f"{key} not fixed"
            for key, error in fit.standard_errors.items()
        )
        fits.append(f"{name}, fitted to all the tests: {', '.join(values)}.")
    second_steps = [
        tests.assign(method=name, tested=tests["n2_to_failure"], predicted=total - tests["n1"])
        for name, total in totals.items()
    ]
    return pd.concat(second_steps), fits


def report(folder):
    second_steps, fits = validate_two_level(folder)
    table = scores(second_steps).join(hits_by(second_steps, "order"))
    title = "Two-level tests: cycles of the second step"
    return "\n".join([table_text(title, table), notes_text(fits)])
