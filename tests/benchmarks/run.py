"""`make bench`: the measurements behind docs/performance.md. Arguments pick parts of it.

A part fails if its two sides give different answers. A missed target is marked in its table.
"""

import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

PARTS = ("install", "run_all", "sliders", "reading", "history_lives", "calculations", "growth")
PACKAGES = "numpy pandas matplotlib jupyterlab pylife fatpack lcf-strain-life py-fatigue"

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).resolve().parents[1] / "browser"))
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"there is no part {unknown.pop()!r}; the parts are {', '.join(PARTS)}")
    print(
        f"The machine was {platform.system()} on {platform.machine()} with {os.cpu_count()} cores, "
        f"Python {platform.python_version()},\n"
        + ", ".join(f"{name} {version(name)}" for name in PACKAGES.split())
        + "."
    )
    for name in sys.argv[1:] or PARTS:
        print(f"\n<!-- {name} -->")
        import_module(name).run()
