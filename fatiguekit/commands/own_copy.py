"""A copy of a course notebook on other inputs, such as the constants that a study has fitted."""

import re
from dataclasses import astuple
from os import PathLike
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from fatiguekit.checks import require_choice
from fatiguekit.commands.audience import tags
from fatiguekit.commands.catalogue import find_notebook, short_name
from fatiguekit.io.export import free_path, write_file
from fatiguekit.mechanics.creep.similarity import SimilarityModel
from fatiguekit.mechanics.curves.french_line import ShiftedPowerCurve
from fatiguekit.mechanics.curves.stress_life import Basquin
from fatiguekit.studies.block_tests import BlockStudy
from fatiguekit.studies.hold_tests import HoldStudy
from fatiguekit.studies.sn_tests import SNStudy, has_limit
from fatiguekit.studies.strain_tests import MaterialStudy

_NOTE = (
    "**This copy runs on your own inputs:** {}. Any other input is still the paper's, and so are "
    "the results that the text quotes."
)
_OF_STUDY = (
    " The material's constants are those of your fit. The load is not yours: it is this lesson's "
    "own, scaled to suit them, so its life is not that of your form."
)
_REMARK = "**What to see.**"


def copy_notebook(
    name: str, study: object = None, *, folder: str | PathLike[str] = ".", **inputs: Any
) -> Path:
    """Write a copy of a notebook with other values in its cell of inputs. Nothing is overwritten.

    study: gives its constants, and a load that suits them. Notebook 1 takes the result of
        `multiaxial_material` or `block_lives`, 3 of `hold_lives`, and 4 and 5 of `sn_curve`.
    """
    source = find_notebook(name)
    inputs = ({} if study is None else _inputs_from(study, short_name(source))) | inputs
    notebook = nbformat.read(source, as_version=4)
    cells = notebook.cells
    place = next((i for i, cell in enumerate(cells) if "parameters" in tags(cell)), None)
    if place is None:
        raise ValueError(f"{source.name} has no cell of inputs")
    for key, value in inputs.items():
        cells[place].source = _with_value(cells[place].source, key, value)
    if cells[place + 1].source.startswith("# Checks"):
        try:  # Better no copy than one that stops.
            exec(f"{cells[place].source}\n{cells[place + 1].source}", {})
        except ValueError as error:
            raise ValueError(f"{source.name} cannot run on these inputs: {error}") from None
    for cell in cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        elif inputs:
            cell.source = cell.source.replace(_REMARK, f"{_REMARK} *With the paper's inputs:*")
    if inputs:
        note = _NOTE.format(", ".join(f"`{key}`" for key in inputs))
        cells.insert(place, nbformat.v4.new_markdown_cell(note + _OF_STUDY * (study is not None)))
    target = free_path(Path(folder) / f"my_{source.name}")
    return write_file(nbformat.writes(notebook).encode(), target, overwrite=False)


def _with_value(source: str, key: str, value: Any) -> str:
    require_choice("input", key, re.findall(r"^(\w+) = ", source, re.MULTILINE))
    line = f"{key} = {_literal(value)!r}"
    return re.sub(rf"^{key} = .*?(?=  #|$)", lambda _: line, source, flags=re.MULTILINE)


def _literal(value: Any) -> Any:
    if isinstance(value, str):
        return str(value)
    if np.ndim(value):
        return [_literal(each) for each in value]
    if not np.isfinite(number := float(f"{value:.5g}")):
        raise ValueError(f"an input is {value}; it must be a finite number")
    return int(number) if number.is_integer() else number


def _inputs_from(study: object, notebook: str) -> dict[str, Any]:
    match notebook, study:
        case "shukaev", MaterialStudy():
            return _of_material(study)
        case "shukaev", BlockStudy():
            return _of_material(study.material) | _of_rules(study)
        case "poroshin", HoldStudy():
            return _of_hot_alloy(study)
        case "tsybanov" | "bagmutov", SNStudy(median=curve):
            if curve is None or not has_limit(curve):
                raise ValueError("that notebook needs a curve with an endurance limit")
            return _of_french_line(curve) if notebook == "tsybanov" else _of_spectrum(curve)
    raise ValueError(f"the notebook {notebook!r} takes no constants from a {type(study).__name__}")


def _of_material(study: MaterialStudy) -> dict[str, Any]:
    """The strain is that of the middle tested life, and a tenth of the shorter life comes first."""
    tension, torsion = study.tension, study.torsion
    criterion, life = study.criteria["Pisarenko-Lebedev"], np.prod(study.tested_lives) ** 0.5
    strain = min(tension.amplitude(life), torsion.amplitude(life) / 3**0.5)
    return {
        "YOUNG": np.floor(tension.modulus),
        "SHEAR_MODULUS": torsion.modulus,
        "YIELD": criterion.yield_strength,
        "TENSION": astuple(tension)[1:5],
        "TORSION": astuple(torsion)[1:5],
        "FITTED_TO": tension.basis,
        "STRAIN": float(f"{strain:.2g}"),
        "FIRST_CYCLES": max(round(float(f"{life / 10:.2g}")), 1),
        "ETA": criterion.sensitivity,
    }


def _of_rules(study: BlockStudy) -> dict[str, Any]:
    names = {"β": "BETA", "m": "BETA_MEAN", "a": "BETA_SHIFT"}
    fixed = study.constants().dropna().set_index("constant")["value"]
    return {names[constant]: value for constant, value in fixed.items()}


def _of_french_line(curve: Basquin) -> dict[str, Any]:
    """The two loads lie between the limit and the model's top as for the paper's steel."""
    shifted = ShiftedPowerCurve.matching(curve, limit := curve.endurance_limit)
    high, low = limit + np.array([0.85, 0.12]) * (shifted.initial_limit - limit)
    inputs = {"ENDURANCE_LIMIT": limit, "KNEE": curve.knee, "EXPONENT": shifted.exponent}
    try:
        shifted.corrected_french_line()
    except ValueError:  # With so early a knee only eq. 1 gives a line.
        inputs["FACTOR"] = 1
    return inputs | {"HIGH": float(f"{high:.4g}"), "LOW": float(f"{low:.4g}")}


def _of_spectrum(curve: Basquin) -> dict[str, Any]:
    """The peak has a tenth of the knee's life, as in the notebook."""
    peak = float(f"{curve.amplitude(curve.knee / 10):.3g}")
    inputs = {"ENDURANCE_LIMIT": curve.endurance_limit, "KNEE": curve.knee, "SLOPE": curve.slope}
    return inputs | {"PEAK": peak}


def _of_hot_alloy(study: HoldStudy) -> dict[str, Any]:
    """The paper's cycle, scaled to the widest tested loop, with holds and rates of the same θ."""
    if not isinstance(study.model, SimilarityModel):
        raise ValueError("that notebook builds its loop by the similarity principle; fit with that")
    curve, law, damage = study.model.curve, study.model.rheology, study.fit.values
    widest = study.model.hold_test(study.tests["strain_range"].max())
    width, m = float(f"{np.ptp(widest.inelastic_strain):.3g}"), round(curve.exponent, 3)
    # Eq. 6 gives the stress at which a hold has slowed to this θ at 0.45 of the loop's width.
    theta = max(0.5, 1e-5 ** (1 / law.exponent))
    rise = curve.flow_stress(0.45 * width) * (1 + theta) ** (1 - m)
    creep = 0.45 * width * (1 - ((1 + theta) / 2) ** ((1 - m) / m))
    return {
        "E": curve.modulus,
        "K": curve.strength,
        "M": m,
        "FAST_RATE": law.coefficient,
        "CREEP_EXPONENT": law.exponent,
        "INELASTIC_RANGE": width,
        "HOLD_STRESS": rise - curve.flow_stress(width / 2),
        "HOLD_CREEP": creep,
        "SLOW_RATE": law.rate(0.89 * study.fit.damage.threshold),
        "SLOW_STRAIN": 0.35 * width,
        "THETA_C": study.fit.damage.threshold,
        "DAMAGE_EXPONENT": damage["exponent"],
        "D_FAST": [damage["plastic_tension"], damage["plastic_compression"]],
        "D_CREEP": [damage["creep_tension"], damage["creep_compression"]],
    }
