"""The public interface of whichever fatiguekit is imported, as JSON.

Each JSON file here is its output on the release of that name. Never make one anew from later code.
"""

import argparse
import inspect
import json
import typing
from types import FunctionType

import fatiguekit as fk
from fatiguekit.cli import _parser


def arguments(function):
    """Each argument as [name, kind, default]; **options is spelled out."""
    listed = []
    for each in inspect.signature(function).parameters.values():
        if typing.get_origin(each.annotation) is typing.Unpack:
            (options,) = typing.get_args(each.annotation)
            listed += [[name, "KEYWORD_ONLY", "optional"] for name in options.__annotations__]
        else:
            default = "required" if each.default is each.empty else repr(each.default)
            listed.append([each.name, each.kind.name, default])
    return listed


def members(thing):
    """Each public member, with its arguments if it is a method."""
    names = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
    public = sorted(name for name in names if not name.startswith("_"))
    # Looked up statically, since a property may refuse to answer.
    kinds = FunctionType | classmethod | staticmethod
    methods = [name for name in public if isinstance(inspect.getattr_static(thing, name, 0), kinds)]
    return {name: arguments(getattr(thing, name)) if name in methods else None for name in public}


def results():
    """One of each object that the public names hand back."""
    curve, strain = fk.Basquin(100, 1e6, 5), fk.StrainLife(2e5, 950, -0.09, 0.35, -0.55)
    programme = fk.Programme([10, float("inf")], [100, 1000], [300, 200])
    life = fk.predict_life(programme, fk.Miner())
    criterion = fk.PisarenkoLebedev(strain, fk.StrainLife(77e3, 550, -0.09, 0.75, -0.55), 400)
    alloy = fk.RambergOsgood(2e5, 1000, 0.1), fk.Norton(1, 8)
    principle = fk.SimilarityModel(*alloy)
    trajectory = principle.run([fk.Load(strain=0.01)])
    holds = [principle.hold_test(size, *h) for h in ((), (1,), (0, 1)) for size in (0.01, 0.02)]
    drawing = fk.drawing()(lambda ax, top=1: None)
    return {
        "life": life,
        "damage history": life.history,
        "programme": programme,
        "S-N fit": fk.fit_sn_curve([400, 200, 125], [1e3, 3e4, 3e5]),
        "rule fit": fk.fit_rule(fk.MansonHalford, {"beta": 0.4}, 2 * [programme], [500, 600]),
        "errors": fk.prediction_errors([1], [2]),
        "path life": criterion.evaluate(fk.StrainPath.sinusoidal(0.005, 0)),
        "nodes": fk.assess_nodes([200, 0, 0, 0, 0, 0], curve),
        "groove": fk.solve_groove(8, 6, 1),
        "trajectory": trajectory,
        "bars": fk.SubelementModel.from_curve(*alloy).run([fk.Load(strain=0.01)]),
        "damage": fk.KineticDamage(0.4, 0.9, [-1, 1], [5, 20]).accumulate(trajectory),
        "field": fk.read_stress_field(fk.data_path("examples/plate_with_hole.vtk")),
        "drawing": drawing,
        "explorer": drawing.explore(top=fk.Slider("Top", 0, 2)),
        "form": fk.Form(lambda: {}),
        "history life": fk.history_life([200, -200], curve),
        "response": principle.follow([0, 0.01]),
        "damage fit": fk.fit_kinetic_damage(holds, [900, 300, 150, 400, 120, 200]),
    }


def flags(parser, command="fatiguekit"):
    found = {}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                found |= flags(subparser, name)
            continue
        for flag in action.option_strings or [action.dest]:
            found[f"{command} {flag}"] = [repr(action.nargs), str(action.default)]
            found |= {f"{command} {flag} {choice}": [] for choice in action.choices or ()}
    return found


def interface():
    """The arguments of everything that can be called, None for other members, and the flags."""
    names = {f"fk.{name}": getattr(fk, name) for name in fk.__all__ if name != "plot"}
    names |= {f"fk.plot.{name}": getattr(fk.plot, name) for name in fk.plot.__all__}
    calls = {name: arguments(thing) if callable(thing) else None for name, thing in names.items()}
    owners = {name: thing for name, thing in names.items() if inspect.isclass(thing)} | results()
    for owner, thing in owners.items():
        calls |= {f"{owner}.{name}": listed for name, listed in members(thing).items()}
    return {"names": calls, "flags": flags(_parser())}


if __name__ == "__main__":
    parts = [
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items())
        for part, rows in interface().items()
    ]
    print("{" + "\n},\n".join(parts) + "\n}}")
