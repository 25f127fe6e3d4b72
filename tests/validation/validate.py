"""Score the methods on other people's tests, and print the tables of docs/validation.md.

FOLDER holds any of the sets that page lists, or is the folder chen2024/ itself.
"""

import argparse
from pathlib import Path

import chen
import creep_sets
import keyhole
import notched_parts
import pandas as pd
import two_level

import fatiguekit as fk

# Each report is given FOLDER, and runs if that holds one of its files or folders.
REPORTS = {
    two_level.report: ["ti64eli_two_level.csv"],
    keyhole.report: ["sae_keyhole"],
    notched_parts.local_strain: ["sae_keyhole"],
    notched_parts.estimate: ["steel_strain_life.csv"],
    notched_parts.notch_factor: ["notched_bars.csv"],
    creep_sets.report: ["alloy617", "s355", "p92_holds.csv"],
}


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--csv", type=Path, help="write each multiaxial prediction to a new file")
    options = parser.parse_args(arguments)
    folder = options.folder
    multiaxial = [path for path in (folder / "chen2024", folder) if (path / "summary.csv").exists()]
    reports = [
        report
        for report, names in REPORTS.items()
        if any((folder / name).exists() for name in names)
    ]
    if not multiaxial and not reports:
        others = " nor ".join(name for names in REPORTS.values() for name in names)
        parser.error(f"{folder} holds neither chen2024/summary.csv nor {others}")
    if options.csv and options.csv.exists():
        parser.error(f"{options.csv} exists; choose another name")
    if multiaxial:
        text, predictions = chen.report(multiaxial[0])
        print(text)
        if options.csv and predictions:
            fk.write_csv(pd.concat(predictions, ignore_index=True), options.csv)
    for report in reports:
        print(report(folder))


if __name__ == "__main__":
    main()
