"""The creep-fatigue models on three sets of other people's tests, as Markdown tables."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scoring import middle

import fatiguekit as fk

# Two of the sets have no holds and one rate, so every ramp is fast and this law plays no part.
NO_CREEP = fk.Norton(1e-3, 10)
NO_LAW = {"rate": NO_CREEP.coefficient, "creep_exponent": NO_CREEP.exponent}
RANGE_TOLERANCE = 0.05  # A loop that misses its test's strain range by more is faulty.
LIFE = "cycles_to_failure"
STEEL_MODULUS = 200_000
P92_CURVE, P92_LAW, P92_EXPONENT = fk.RambergOsgood(130_000, 480, 0.1), fk.Norton(3.6, 12), 0.43
PAPERS_DAMAGE = fk.KineticDamage.from_constants(
    0.43, 0.92, plastic_tension=22, plastic_compression=5, creep_tension=88.8, creep_compression=-15
)
MODELS = {
    "similarity principle": fk.SimilarityModel,
    "sub-elements": lambda curve, law: fk.SubelementModel.from_curve(curve, law, count=100),
}


def report(folder: Path) -> str:
    """A table for each set that `folder` holds; empty if it holds none."""
    sets = [
        ("alloy617", "Alloy 617 at 850 °C: each strain range from the others", alloy617),
        ("s355", "S355J2: stress by the curve of the constant test's last loop", s355),
        ("p92_holds.csv", "P92 with holds: each life from the others", p92_holds),
    ]
    # The fits warn that the data suit them ill, which is what the tables measure.
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return "\n".join(
            markdown(title, score(folder / name))
            for name, title, score in sets
            if (folder / name).exists()
        )


def markdown(title, table):
    rows = [[table.index.name, *table.columns], ["---"] * (1 + table.shape[1]), *table.itertuples()]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)


def alloy617(folder):
    tests = pd.read_csv(folder / "tests.csv", dtype={"specimen": str}).set_index("specimen")
    loops = fk.read_loops(folder / "midlife_loops.csv")
    tests = tests.assign(range=tests["strain_range_pct"] / 100).join(fk.loop_tips(loops))
    is_off = (2 * tests["strain_amplitude"] / tests["range"] - 1).abs() > RANGE_TOLERANCE
    sound = tests[(tests["qualification"] == "Qualified") & ~is_off]
    ratios = from_other_ranges(tests, loops)
    groups = {f"{span:g} %": own for span, own in ratios.groupby(tests["strain_range_pct"])}
    groups |= {"all, as published": ratios, "without faults": from_other_ranges(sound, loops)}
    rows = {name: summary_of(own) for name, own in groups.items()}
    return pd.DataFrame(rows).T.rename_axis("strain range")


def from_other_ranges(tests, loops):
    """Predicted over measured, for each test. Nothing at its own strain range enters a fit."""
    ratios = {name: {} for name in tests.index}
    for span, own in tests.groupby("range"):
        others = tests[tests["range"] != span]
        curve = fk.studies.hot_alloy(loops[loops["loop"].isin(others.index)], **NO_LAW).curve
        tips = others[["strain_amplitude", "stress_amplitude"]].dropna()
        by_tips = fk.RambergOsgood.fit(*tips.to_numpy().T, modulus=curve.modulus)
        for name, test in own.dropna(subset="area").iterrows():
            for source, each in [("whole loops", curve), ("tips", by_tips)]:
                path = fk.SimilarityModel(each, NO_CREEP).hold_test(2 * test["strain_amplitude"])
                found = fk.loop_tips({"strain": path.strain, "stress": path.stress}).iloc[0]
                for label, column in [("amplitude", "stress_amplitude"), ("area", "area")]:
                    ratios[name][f"{label}, from {source}"] = found[column] / test[column]
        model, failed = fk.SimilarityModel(curve, NO_CREEP), others.dropna(subset=LIFE)
        fit = fk.fit_kinetic_damage(map(model.hold_test, failed["range"]), failed[LIFE])
        life = fit.damage.accumulate(model.hold_test(span)).life
        for name, tested in own[LIFE].items():
            ratios[name]["life"] = life / tested
    return pd.DataFrame(ratios).T


def summary_of(ratios):
    lives, misses = ratios["life"].dropna(), 100 * (ratios.drop(columns="life") - 1)
    return {
        **{name: f"{own.min():+z.0f} to {own.max():+z.0f} %" for name, own in misses.items()},
        "life, predicted over tested": f"{lives.min():.2f} to {lives.max():.2f}",
        "within ×2": f"{lives.between(0.5, 2).sum()} of {len(lives)}",
    }


def s355(folder):
    constant = fk.read_loops(folder / "S355J2_constant_2pct.csv")
    irregular = fk.read_loops(folder / "S355J2_irregular.csv")
    curve = fk.RambergOsgood.from_loops(constant, modulus=STEEL_MODULUS)
    rows = {}
    for label, record in [("irregular history", irregular), ("constant test itself", constant)]:
        measured = record["stress"].to_numpy()
        stresses = {
            name: make(curve, NO_CREEP).follow(record["strain"]).stress
            for name, make in MODELS.items()
        }
        samples = np.arange(len(record))
        first, _, last = np.array_split(samples, 3)
        thirds = {"its first third": first, "its last third": last}
        parts = {label: samples} | (thirds if record is irregular else {})
        principle = stresses["similarity principle"]
        for part, own in parts.items():
            excess = np.ptp(principle[own]) / np.ptp(measured[own]) - 1
            rows[part] = {
                f"RMS, {name}": f"{np.sqrt(np.mean((stress - measured)[own] ** 2)):.0f} MPa"
                for name, stress in stresses.items()
            } | {
                "worst miss": f"{np.abs(principle - measured)[own].max():.0f} MPa",
                "stress range": f"{100 * excess:+.0f} %",
            }
    return pd.DataFrame(rows).T.rename_axis("record")


def p92_holds(path):
    principle = fk.SimilarityModel(P92_CURVE, P92_LAW)
    models = {name: make(P92_CURVE, P92_LAW) for name, make in MODELS.items()}
    others = {
        f"n = {n}": replace(principle, rheology=replace(P92_LAW, exponent=n)) for n in (8, 20)
    }
    others |= {
        f"K = {k} MPa": replace(principle, curve=replace(P92_CURVE, strength=k)) for k in (380, 580)
    }
    rows = {}
    for number, degrees in enumerate(sorted(set(pd.read_csv(path)["temperature_C"]))):
        tests = fk.read_hold_tests(path, where={"temperature_C": degrees})
        plans, lives = tests.drop(columns=["cycles", "runout"]).to_dict("records"), tests["cycles"]
        # The stand-ins are those for the lowest temperature, so they are varied only there.
        for name, model in (models | (others if number == 0 else {})).items():
            fit = fk.studies.hold_lives(model, tests, exponent=P92_EXPONENT).fit
            label = name if name in models else f"principle with {name}"
            rows[f"{degrees} °C, {label}"] = scores(fit.left_out, lives, fit)
        papers = [PAPERS_DAMAGE.accumulate(principle.hold_test(**plan)).life for plan in plans]
        scaled = papers * mean_of_the_others(lives / papers)
        rows[f"{degrees} °C, the paper's D, scaled"] = scores(scaled, lives)
        rows[f"{degrees} °C, plain mean"] = scores(mean_of_the_others(lives), lives)
    return pd.DataFrame(rows).T.rename_axis("method")


def mean_of_the_others(values):
    """Geometric, since the score is in the logarithm of life."""
    logs = np.log(values)
    return np.exp((logs.sum() - logs) / (len(logs) - 1))


def scores(predicted, tested, fit=None):
    errors = fk.prediction_errors(predicted, tested)
    row = {
        "within ×1.5": f"{errors.within(1.5)} of {len(tested)}",
        "worst factor": f"{10 ** np.abs(errors.log_ratios).max():.2f}",
        "RMS": f"{errors.rms:.2f}",
        "tested/predicted, middle 90 %": middle(tested / predicted),
    }
    for side in ("tension", "compression"):
        name, cell = f"creep_{side}", ""
        if fit:
            value, error = fit.values[name], fit.standard_errors[name]
            cell = f"{value:.0f} ± {error:.0f}" if error < np.inf else "not fixed"
        row[f"D, creep in {side}"] = cell
    return row
