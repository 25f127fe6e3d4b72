"""The axial-torsional records of Chen et al., sorted by the shape of their paths."""

import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

import fatiguekit as fk
from fatiguekit.studies import strain_tests

CALIBRATING = ["tension", "torsion", "gives η"]
MISTYPED = {
    "AZ31B-1-0.0045.csv": "its path has ten times the strain of its name",
    "PA38-T6-ASN2a-0.0019-0.0933.csv": "its shear strain of 9 % is far outside its series",
}
# By the start of the file's name. Inferred from the data after scoring, and not confirmed.
KNOWN_FAULTS = {
    "the path is π/2 times its named amplitudes": ("CuZn37-NPR3-", "CuZn37-NPR4-"),
    "the path contradicts its name or its series": (
        "CuZn37-NPR-0.003-0.0001.",
        "CuZn37-NPR-0.0057-0.0098.",
        "CuZn37-NPR-0.0067-0.0111.",
    ),
    "the path is ten times too small": ("E355-0-0.0104.",),
    "the two amplitudes are swapped": ("E235-2-1-0-0.0016-0.0028.",),
    "the life counts one channel's cycles, not passes": (
        "PA38-T6-ASN2a-",
        "PA38-T6-ASN4c-",
        "PA38-T6-ASN5-",
        "E355-20-14-",
        "X5CrNi-20-14-",
    ),
}
CONSTANTS = {
    "Elastic Modulus [GPA]": "modulus_gpa",
    "Yield Strength [MPA]": "yield_strength",
    "Poissons Ratio": "poisson",
}


def read_records(folder, notes):
    """A row per record of the Chen et al. set, with its path and its part in the validation."""
    table = pd.read_csv(folder / "summary.csv").rename(columns={"load": "file", **CONSTANTS})
    table["tested"] = 10 ** table["Nf(label)"]
    # Without a list of names, records that share their elastic and yield constants are a material.
    table["material"] = [
        f"E {row.modulus_gpa:g} GPa, yield {row.yield_strength:g} MPa" for row in table.itertuples()
    ]
    if (folder / "materials.csv").exists():
        names = pd.read_csv(folder / "materials.csv").drop_duplicates("file").set_index("file")
        table["material"] = table["file"].map(names["material"]).fillna(table["material"])

    paths = {}
    with zipfile.ZipFile(folder / "All_data_Strain.zip") as archive:
        members = {Path(name).name: name for name in archive.namelist()}
        for file in table["file"]:
            if file in MISTYPED or file not in members:
                notes.append(f"{file} is left out: {MISTYPED.get(file, 'it has no path file')}.")
                continue
            try:
                samples = pd.read_csv(archive.open(members[file]), header=None, usecols=[0, 1])
                paths[file] = fk.StrainPath(*samples.dropna(how="all").to_numpy().T)
            except ValueError as error:
                notes.append(f"{file} is left out: {error}.")
    table = table[table["file"].isin(paths)].assign(path=lambda rows: rows["file"].map(paths))
    return table.assign(kind=table["path"].map(kind_of))


def kind_of(path):
    if (kind := strain_tests.kind_of(path)) in CALIBRATING:
        return kind
    f_np = fk.nonproportionality(path.axial, path.shear)
    if max(cycles_in(path)) > 1:
        return "several cycles"
    return "in phase" if f_np < 0.05 else "out of phase"


def cycles_in(path):
    """Full swings of ε and of γ in one pass."""
    return tuple(round(np.abs(np.diff(x)).sum() / np.ptp(x) / 2) for x in (path.axial, path.shear))


def known_fault(file):
    """What looks wrong with this record, or None."""
    return next((fault for fault, starts in KNOWN_FAULTS.items() if file.startswith(starts)), None)
