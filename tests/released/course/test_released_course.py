"""`make test-released`: a course folder laid out by any release runs on today's package.

Its notebooks check their own numbers, so this also shows that the results are the same.
"""

import io
import re
import subprocess
import zipfile
from pathlib import Path

import pytest

from fatiguekit.commands.running import run_notebook

CHECKOUT = Path(__file__).resolve().parents[3]
# What a notebook does on purpose, and is rightly warned of.
DOUBTFUL = {
    1: "the life depends on how the load is cut into blocks",
    5: "equation=1[01] depends wildly|the life hangs on cycles that are all but harmless",
}


@pytest.fixture(scope="module", params=["45d2dfa", "3b38d19"])
def course(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    for tree, target in (("notebooks", folder), ("data", folder / "data")):
        command = ["git", "archive", "--format=zip", f"{request.param}:{tree}"]
        archive = subprocess.check_output(command, cwd=CHECKOUT)
        zipfile.ZipFile(io.BytesIO(archive)).extractall(target)
    return folder


@pytest.mark.parametrize("number", range(7))
def test_a_released_notebook_runs_to_its_end_without_a_false_alarm(course, number):
    *_, path = sorted(course.glob(f"{number:02}_*.ipynb"))
    outputs = [output for cell in run_notebook(path).cells for output in cell.get("outputs", [])]
    printed = "".join(output.text for output in outputs if output.get("name") == "stderr")
    if number in DOUBTFUL:
        printed = re.sub(f".*: UserWarning: ({DOUBTFUL[number]}).*\n.*\n", "", printed)
    assert printed == ""
    assert any("image/png" in output.get("data", {}) for output in outputs)
