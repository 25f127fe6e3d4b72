"""Imports run one way, as the map in docs/extending.md says."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import fatiguekit

PACKAGE = Path(fatiguekit.__file__).parent
MAY_IMPORT = {
    "mechanics/curves": [],
    "mechanics/loads": ["mechanics.curves"],
    "mechanics/damage": ["mechanics.fitting", "mechanics.curves", "mechanics.loads"],
    "mechanics/multiaxial": ["mechanics.curves", "mechanics.loads"],
    "mechanics/notches": ["mechanics.curves", "mechanics.loads"],
    "mechanics/creep": ["mechanics.fitting"],
    "io/tables": [],
    "io": ["mechanics"],
    "studies": ["mechanics"],
    "display": ["io", "studies", "mechanics"],
}


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_lies_below_it(folder):
    own = [folder.replace("/", "."), "checks", *MAY_IMPORT[folder]]
    allowed = tuple(f"fatiguekit.{name}" for name in own)
    source = "".join(path.read_text("utf-8") for path in (PACKAGE / folder).rglob("*.py"))
    source = source.replace("from fatiguekit import __version__", "")
    imported = set(re.findall(r"^\s*(?:from|import) ([\w.]+)", source, re.MULTILINE))
    ours = {name for name in imported if name.startswith(("fatiguekit", "."))}
    assert ours and [name for name in ours if not name.startswith(allowed)] == []
    if folder.startswith(("mechanics", "studies")):
        assert not {name.split(".")[0] for name in imported} & {"matplotlib", "IPython", "pathlib"}


def imports_of(path):
    """The package's own modules that a file imports, even inside a function."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("fatiguekit."):
            base = PACKAGE.parent / node.module.replace(".", "/")
            for name in (base / "__init__", base, *(base / each.name for each in node.names)):
                if name.with_suffix(".py").is_file():
                    yield name.with_suffix(".py")


def test_no_files_import_each_other_in_a_circle():
    graph = {path: set(imports_of(path)) for path in PACKAGE.rglob("*.py")}
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_text_files_are_opened_with_an_encoding():
    """Windows would otherwise use its code page."""
    bare = re.compile(r"read_text\(\)|\.open\((?:\"[rwax]\")?\)|text=True")
    assert [p.name for p in PACKAGE.rglob("*.py") if bare.search(p.read_text("utf-8"))] == []
