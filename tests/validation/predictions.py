"""Each method calibrated, and the lives that it predicts."""

import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from chen_records import CALIBRATING

import fatiguekit as fk
from fatiguekit.mechanics.multiaxial.poisson import poisson_from_moduli
from fatiguekit.studies.strain_tests import calibrated

PAPER = "Pisarenko-Lebedev, η"
ITOH, ITOH_DEFAULT = "Itoh-Sakane", "Itoh-Sakane, default η"
TENSION_ONLY = ["Mises", ITOH]  # For these a torsion record is a prediction.
AVERAGED = ["Mises, η", PAPER, "Brown-Miller S(N), η"]
PAPERS_ALLOYS = {"BT9": "BT9", "pure Ti": "BT1-0"}


def calibrate(records):
    """Each criterion without η and with it. No predicted record's life is read here."""
    modulus, poisson = 1000 * records["modulus_gpa"].iloc[0], records["poisson"].iloc[0]
    tests = records[records["kind"].isin(CALIBRATING)].rename(columns={"tested": "cycles"})
    study = fk.studies.multiaxial_material(
        tests[["path", "cycles"]],
        modulus=modulus,
        shear_modulus=modulus / (2 + 2 * poisson),
        yield_strength=records["yield_strength"].iloc[0],
    )
    kinds = dict(list(study.tests.groupby("kind")))
    if "torsion" not in kinds:
        raise ValueError("in its torsion records there are too few amplitudes")
    own = dict(study.criteria)
    own["Brown-Miller S(N)"] = brown_miller = own.pop("Brown-Miller")
    constant = float(np.mean(brown_miller.normal_weight_at(kinds["torsion"]["cycles"])))
    own["Brown-Miller S"] = replace(brown_miller, normal_weight=constant, sensitivity=0)
    if "gives η" in kinds:
        own["Brown-Miller S"] = calibrated(
            "Brown-Miller S", own["Brown-Miller S"], kinds["gives η"]
        )
    criteria = {}
    for name in ("Mises", "Pisarenko-Lebedev", "Brown-Miller S(N)", "Brown-Miller S"):
        criteria |= {name: replace(own[name], sensitivity=0), f"{name}, η": own[name]}
    return criteria | {ITOH_DEFAULT: fk.ItohSakane(study.tension, poisson), ITOH: own[ITOH]}


def predict(records, criteria, notes, counted=False):
    """A row per record and method. A refusal is a life of NaN, which scores as a miss."""
    methods = {name: criterion.life for name, criterion in criteria.items()}
    if counted:
        methods |= {f"{name}, counted": partial(fk.counted_life, c) for name, c in criteria.items()}
    rows = []
    for record in records.itertuples():
        for method, life_of in methods.items():
            try:
                with warnings.catch_warnings(action="ignore"):  # The score speaks for itself.
                    life = life_of(record.path)
            except ValueError as error:
                notes.append(f"{method} refuses {record.file}: {error}.")
                life = np.nan
            rows.append((record.material, record.file, record.kind, method, record.tested, life))
    return pd.DataFrame(rows, columns=["material", "file", "kind", "method", "tested", "predicted"])


def with_average(rows):
    """One more method: the geometric mean of the lives by the three criteria of AVERAGED."""
    parts = [rows[rows["method"] == method] for method in AVERAGED]
    mean = np.exp(np.mean([np.log(part["predicted"].to_numpy()) for part in parts], axis=0))
    return pd.concat([rows, parts[0].assign(method="Mean of three, η", predicted=mean)])


def validate_multiaxial(records, notes):
    """The predictions for every material that can be calibrated, and its constants."""
    predictions, constants = [], {}
    for material, own in records.groupby("material"):
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                criteria = calibrate(own)
        except ValueError as error:
            notes.append(f"{material} is not calibrated: {error}.")
            continue
        notes += [f"{material}: {warning.message}." for warning in caught]
        kinds = own["kind"].value_counts()
        rest = own[~own["kind"].isin(CALIBRATING)]
        if len(rest):
            predictions.append(with_average(predict(rest, criteria, notes, counted=True)))
        tension_only = {name: criteria[name] for name in TENSION_ONLY}
        predictions.append(predict(own[own["kind"] == "torsion"], tension_only, notes))
        constants[material] = {
            **{kind: str(kinds.get(kind, 0)) for kind in CALIBRATING},
            "predicted": str(len(rest)),
            **{name: f"{c.sensitivity:.2f}" for name, c in criteria.items() if ", η" in name},
            ITOH: repr(criteria[ITOH].sensitivity),
            "S": f"{criteria['Brown-Miller S'].normal_weight:.2f}",
        }
    rows = pd.concat(predictions) if predictions else pd.DataFrame()
    return rows, pd.DataFrame(constants).T.rename_axis("material")


def validate_papers_alloys(records, notes):
    """The titanium records from the paper's own Tables 1 and 2, with each default η."""
    static = fk.load_table("shukaev/table1").set_index("material")
    fatigue = fk.load_table("shukaev/table2").set_index(["material", "loading"])
    predictions = []
    for material, alloy in PAPERS_ALLOYS.items():
        tension, torsion = (
            fk.StrainLife(1000 * static.loc[alloy, modulus], *fatigue.loc[alloy, load], "cycles")
            for load, modulus in (("tension", "E [GPa]"), ("torsion", "G [GPa]"))
        )
        yield_strength = static.loc[alloy, "yield strength [MPa]"]
        criteria = {
            "Mises": fk.MisesStrain(tension),
            "Pisarenko-Lebedev": fk.PisarenkoLebedev(tension, torsion, yield_strength),
            "Brown-Miller S(N)": fk.BrownMiller(tension, torsion, yield_strength),
            ITOH: fk.ItohSakane(tension, poisson_from_moduli(tension, torsion)),
        }
        predictions.append(predict(records[records["material"] == material], criteria, notes))
    return pd.concat(predictions)
