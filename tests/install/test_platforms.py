"""`make test-install`: no student needs a compiler, and their own 3D plots keep working."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
PLATFORMS = [
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "x86_64-manylinux_2_31",
    "aarch64-manylinux_2_31",
]
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
USE_ALL_THREE = """
import pyvista, vtk
import fatiguekit as fk
plotter = pyvista.Plotter(off_screen=True)
plotter.add_mesh(pyvista.Sphere())
assert plotter.renderer.actors and vtk.vtkRenderer().GetActors().GetNumberOfItems() == 0
assert len(fk.read_stress_field(fk.data_path("examples/plate_with_hole.vtk")).tensors) > 100
"""


def run(*command, **options):
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("python", PYTHONS)
def test_everything_resolves_to_wheels_alone(platform, python):
    extras = PROJECT["optional-dependencies"].values()
    needs = "\n".join([*PROJECT["dependencies"], *(need for extra in extras for need in extra)])
    target = ["--python-platform", platform, "--python-version", python, "--only-binary", ":all:"]
    resolved = run(sys.executable, "-m", "uv", "pip", "compile", "-", *target, input=needs)
    assert "jupyterlab==" in resolved and ("\nvtk==" in resolved) != ("\ncvista-io==" in resolved)


@pytest.mark.xdist_group("pyvista")
@pytest.mark.parametrize("ours_first", [True, False])
def test_pyvista_and_vtk_still_work_beside_us(tmp_path, ours_first):
    uv = [sys.executable, "-m", "uv"]
    run(*uv, "venv", "--python", sys.executable, tmp_path)
    for packages in [[CHECKOUT], ["pyvista", "vtk"]][:: 1 if ours_first else -1]:
        run(*uv, "pip", "install", "--python", tmp_path, *packages)
    python = tmp_path / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(python, "-c", USE_ALL_THREE, cwd=tmp_path)
