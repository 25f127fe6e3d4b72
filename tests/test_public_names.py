"""The public names are a promise, and docs/reference.md is its record."""

import inspect
import re
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import fatiguekit as fk

ROOT = Path(__file__).resolve().parent.parent


def call(name):
    signature = inspect.signature(attrgetter(name)(fk))
    bare = [part.replace(annotation=part.empty) for part in signature.parameters.values()]
    return f"{name}{inspect.Signature(bare)}"


def test_the_reference_gives_each_name_with_its_arguments():
    text = (ROOT / "docs" / "reference.md").read_text("utf-8")
    listed = re.findall(r"^\| `fk\.(.*?)` \|", text, re.MULTILINE)
    names = [*fk.__all__, *(f"studies.{name}" for name in fk.studies.__all__)]
    assert sorted(listed) == sorted(call(name) for name in {*names} - {"plot", "studies"})


def test_one_life_imports_nothing_heavy():
    program = (
        "import sys, fatiguekit as fk\n"
        "fk.predict_life(fk.Programme([99], [fk.Basquin(1, 9, 5).life(1)]), fk.Miner())\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    heavy = {"cvista", "matplotlib", "pandas", "pylife", "scipy", "skfem", "vtkmodules"}
    assert not heavy & set(loaded)


def test_the_examples_in_the_docs_print_what_they_say():
    for page in ("README.md", "docs/extending.md"):
        scope = {"print": (printed := []).append}
        code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S))
        exec(code, scope)
        assert [*map(str, printed)] == re.findall(r"^print\(.*  # (.*)$", code, re.MULTILINE) != []
