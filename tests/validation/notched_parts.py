"""The estimate from a strength, the notch factor and the local strain life, each by a baseline."""

import warnings

import numpy as np
import pandas as pd
from keyhole import MPA_PER_KN, ULTIMATE_STRENGTH, calibrate, stresses
from scoring import scores, table_text

import fatiguekit as fk

KSI, INCH = 6.894757, 25.4
# Man-Ten steel and the keyhole's concentration, as the SAE programme gives them.
MAN_TEN = fk.StrainLife(203_000, 915, -0.095, 0.26, -0.47)
CYCLIC, CONCENTRATION = fk.RambergOsgood(203_000, 1200.6, 0.2), 3


def local_strain(parent):
    folder = parent / "sae_keyhole"
    tests = pd.read_csv(folder / "variable_amplitude.csv").query("runout == 0")
    tests = tests.dropna(subset="blocks_first_record_over_2p54mm")
    known = {"ultimate_strength": ULTIMATE_STRENGTH, "modulus": MAN_TEN.modulus}
    fitted, rows = calibrate(folder, 2e6)[0], []
    for test in tests.itertuples():
        points = pd.read_csv(folder / f"history_{test.history}.csv")["load"]
        history, notch = stresses(points, test.extreme_load_kN), {"concentration": CONCENTRATION}
        with warnings.catch_warnings(action="ignore"):  # The score speaks for itself.
            lives = {
                name: fk.local_strain_life(history, MAN_TEN, CYCLIC, correction=name, **notch)
                for name in ("swt", "morrow", "none")
            }
            study = fk.studies.service_life(history, **known, **notch)
            lives["swt, from the strength"] = study.local
            lives["nominal stress, from the strength"] = study.nominal
            lives["Miner on the notched S-N tests"] = fk.history_life(history, fitted)
        tested = test.blocks_first_record_over_2p54mm
        rows += [(name, life.passes, tested) for name, life in lives.items()]
    table = scores(pd.DataFrame(rows, columns=["method", "predicted", "tested"]))
    return table_text(f"Keyhole, lives to a crack, at {MPA_PER_KN} MPa per kN", table)


def estimate(parent):
    """The baseline is the same law for a steel of the set's median strength."""
    steels, lives = pd.read_csv(parent / "steel_strain_life.csv"), np.array([1e3, 1e4, 1e5, 1e6])
    hits = {"from its strength": [], "one curve for all": []}
    with warnings.catch_warnings(action="ignore"):
        for _, (modulus, ultimate, *constants) in steels.iloc[:, 1:].iterrows():
            strains = fk.StrainLife(1000 * modulus, *constants).amplitude(lives)
            for name, strength in zip(
                hits, (ultimate, steels["ultimate_MPa"].median()), strict=True
            ):
                try:
                    ratios = (
                        fk.StrainLife.from_strength(strength, 1000 * modulus).life(strains) / lives
                    )
                except ValueError:
                    ratios = 0 * lives
                hits[name].append((ratios >= 0.5) & (ratios <= 2))
    shares = {name: 100 * np.mean(own, axis=0) for name, own in hits.items()}
    table = pd.DataFrame(shares, [f"{life:,.0f}" for life in lives]).T.map("{:.0f} %".format)
    return table_text(f"{len(steels)} steels: lives within ×2", table.rename_axis("curve"))


def notch_factor(parent):
    """Strength at 10⁷ cycles under axial load. Peterson's a is from Dowling's textbook."""
    rows = []
    for bar in pd.read_csv(parent / "notched_bars.csv").to_dict("records"):
        smooth, notched = (
            (10 ** ((bar[f"{kind}_a"] - 7) / bar[f"{kind}_b"]) + bar[f"{kind}_c"])
            / bar[f"{kind}_k"]
            for kind in ("smooth", "notched")
        )
        sizes = [INCH * bar[f"{name}_inch"] for name in ("outer", "net", "radius")]
        strength = KSI * bar["ultimate_ksi"]
        with warnings.catch_warnings(action="ignore"):
            factor = fk.EnduranceFactor(
                concentration=bar["kt"],
                gradient=fk.groove_gradient(*sizes, "tension"),
                perimeter=np.pi * sizes[1],
                sensitivity=fk.steel_sensitivity(strength),
            )
        length = 0.0254 * (2070 / strength) ** 1.8 if bar["family"] == "steel" else 0.51
        peterson = 1 + (bar["kt"] - 1) / (1 + length / sizes[2])
        kept = {"GOST": factor.nominal, "Peterson": 1 / peterson, "concentration": 1 / bar["kt"]}
        rows += [(f"{bar['family']}, {name}", k * smooth / notched) for name, k in kept.items()]
    ratios = pd.DataFrame(rows, columns=["method", "ratio"]).groupby("method")["ratio"]
    table = ratios.agg(
        bars="size", within=lambda x: (abs(x - 1) <= 0.2).sum(), unsafe=lambda x: (x > 1.2).sum()
    )
    return table_text(
        "Notched bars: strength at 10⁷ cycles within 20 %, or over 20 % too high", table
    )
