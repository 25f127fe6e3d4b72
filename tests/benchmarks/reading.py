"""Reading files of plain numbers, against `pandas.read_csv`, which is told their layout."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from report import compared, race, table

import fatiguekit as fk

LIMIT = 2
MOST_MEGABYTES = 1500
READ_AND_COUNT = """
import resource, sys
import fatiguekit as fk
history = fk.read_history(sys.argv[1])
fk.count_cycles(history)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(history.size, peak * (1 if sys.platform == "darwin" else 1024) // 10**6)
"""
# Linux counts a parent's peak memory towards its child's, so a small process goes between.
BETWEEN = "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))"
FORMS = {  # header, line, decimal mark, encoding
    "one column": ("stress [MPa]", "{1:.3f}", ".", "utf-8"),
    "time and stress": ("time [s],stress [MPa]", "{0:.3f},{1:.3f}", ".", "utf-8"),
    "blanks, no header": ("", "{0:15.7e} {1:15.7e}", ".", "utf-8"),
    "decimal commas, UTF-16": ("Время, с;Напряжение, МПа", "{0:.3f};{1:.3f}", ",", "utf-16"),
}
PANDAS_OPTIONS = {
    "blanks, no header": {"sep": r"\s+", "header": None},
    "decimal commas, UTF-16": {"sep": ";", "decimal": ",", "encoding": "utf-16"},
}


def white_noise(samples, seed=0):
    """Two samples in three are turning points, far more than in a measured history."""
    return np.random.default_rng(seed).normal(scale=100, size=samples).round(3)


def write_history(path, form, samples):
    header, line, mark, encoding = FORMS[form]
    stream = np.random.default_rng(0)
    with path.open("w", encoding=encoding) as file:
        file.write(f"{header}\n")
        for start in range(0, samples, 10**5):
            part = white_noise(min(10**5, samples - start), stream).tolist()
            times = ((start + np.arange(len(part))) / 1000).tolist()
            file.write("\n".join(map(line.format, times, part)).replace(".", mark) + "\n")


def row(name, ours, theirs):
    seconds, answers = race(ours, theirs)
    np.testing.assert_array_equal(*answers)
    return name, *compared(*seconds, LIMIT)


def history_row(path, form, millions=1):
    write_history(path, form, millions * 10**6)
    return row(
        f"{millions} million samples: {form}",
        lambda: fk.read_history(path),
        lambda: pd.read_csv(path, **PANDAS_OPTIONS.get(form, {})).iloc[:, -1].to_numpy(),
    )


def field_row(path):
    names = ["x", "y", "z", "sxx", "syy", "szz", "sxy", "syz", "sxz"]
    field = pd.DataFrame(white_noise((2 * 10**5, len(names))), columns=names)
    field.to_csv(path, index_label="node")
    return row(
        "a field of 200,000 nodes",
        lambda: fk.read_stress_field(path).tensors,
        lambda: pd.read_csv(path)[names[3:]].to_numpy(),
    )


def loops_row(path):
    """Here the other side is `read_history`, on one column of the same file."""
    time = np.arange(10**6)
    wave = np.sin(time * np.pi / 500)
    columns = {"cycle": time // 1000, "time [s]": time / 100, "strain [%]": (wave / 2).round(5)}
    pd.DataFrame(columns | {"stress [MPa]": (400 * wave).round(2)}).to_csv(path, index=False)
    return row(
        "`read_loops` on 1 million samples, against `read_history`",
        lambda: fk.read_loops(path)["stress"].to_numpy(),
        lambda: fk.read_history(path, "stress"),
    )


def peak_megabytes(path):
    write_history(path, "time and stress", 10**7)
    command = [sys.executable, "-c", BETWEEN, sys.executable, "-c", READ_AND_COUNT, path]
    samples, megabytes = map(int, subprocess.check_output(command).split())
    assert samples == 10**7
    return megabytes


def run():
    with TemporaryDirectory() as folder:
        path = Path(folder, "table.txt")
        rows = [
            *(history_row(path, form) for form in FORMS),
            history_row(path, "time and stress", 3),
        ]
        rows += [field_row(path), loops_row(path)]
        table(["File", "Ours, ms", "pandas, ms", "Ratio", "Target"], rows)
        print(
            f"\nA process that reads and counts 10⁷ samples of time and stress peaks at "
            f"{peak_megabytes(path):,} MB.\nThe target is {MOST_MEGABYTES:,} MB."
        )
