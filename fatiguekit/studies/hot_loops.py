"""From hot loops to an alloy's cyclic curve and creep law, and those against a measured record."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fatiguekit.checks import warn
from fatiguekit.mechanics.creep.cyclic_curve import RambergOsgood
from fatiguekit.mechanics.creep.loops import loop_tips
from fatiguekit.mechanics.creep.norton import Norton
from fatiguekit.mechanics.creep.records import SAME_RATE
from fatiguekit.mechanics.creep.similarity import SimilarityModel
from fatiguekit.mechanics.creep.stages import Load, RelaxationHold
from fatiguekit.mechanics.creep.subelements import SubelementModel
from fatiguekit.studies.study import Study, require_table

_LIMIT_STRAIN = 0.02  # at which a handbook's creep limit is read
NO_CREEP_LAW = (
    "there is no creep law: that takes a relaxation curve, loops at several rates, a creep limit "
    "or a known n"
)


@dataclass(frozen=True, eq=False, repr=False)
class AlloyStudy(Study):
    """`tips` marks the loops that gave the curve as `fast`. `creep` has the law beside its data.

    `creep_law` is None if nothing gives one.
    """

    curve: RambergOsgood
    creep_law: Norton | None
    tips: pd.DataFrame
    creep: pd.DataFrame

    @cached_property
    def models(self) -> dict[str, Any]:
        """Both models of a loop, by name."""
        if self.creep_law is None:
            raise ValueError(NO_CREEP_LAW)
        bars = SubelementModel.from_curve(self.curve, self.creep_law, count=60, span=(1e-6, 0.1))
        principle = SimilarityModel(self.curve, self.creep_law)
        return {"similarity principle": principle, "sub-elements": bars}


def hot_alloy(
    loops: pd.DataFrame,
    relaxation: pd.DataFrame | None = None,
    *,
    curve: RambergOsgood | None = None,
    from_tips: bool = False,
    modulus: float | None = None,
    rate: float | None = None,
    held_strain: float | None = None,
    at_tip: bool = False,
    creep_limit: tuple[float, float] | None = None,
    creep_exponent: float | None = None,
) -> AlloyStudy:
    """An alloy at one temperature, from the tables of `read_loops` and `read_relaxation`.

    The curve is the given one, or is fitted to the fastest loops, whole or `from_tips`. Its strain
    `rate` is per hour. The creep law is from the first of these that there is: `creep_exponent`;
    `creep_limit`, a stress and its rate; `relaxation`, at `held_strain` after a pull or `at_tip` of
    a loop; loops at several rates.
    """
    tips = loop_tips(loops)
    tips["fast"] = tips["rate"] >= tips["rate"].max() / SAME_RATE
    decisions = []
    if curve is None:
        curve = _fitted_curve(loops, tips[tips["fast"]], from_tips, modulus)
        used = f"{tips['fast'].sum()} of {len(tips)}"
        decisions.append(
            f"The curve is from the {'tips of the ' * from_tips}fastest loops, {used}."
        )
    fast = tips.loc[tips["fast"], "rate"].median() if rate is None else rate
    sources = creep_exponent, creep_limit, relaxation
    if all(source is None for source in sources) and tips["fast"].all():
        warn(NO_CREEP_LAW)
        return AlloyStudy(tuple(decisions), curve, None, tips, _rates(curve, [], [], []))
    if np.isinf(fast):
        raise ValueError("the loops have no times, so give the strain rate of the curve")
    if creep_exponent is not None:
        law, creep, source = Norton(fast, creep_exponent), _rates(curve, [], [], []), "the known n"
    elif creep_limit is not None:
        stress, speed = creep_limit
        law = Norton.from_creep_limits(curve, stress, speed, strain=_LIMIT_STRAIN, rate=fast)
        creep = _rates(curve, stress, _LIMIT_STRAIN, [speed])
        source = f"the creep limit, read at a strain of {_LIMIT_STRAIN:.0%}"
    elif relaxation is not None:
        law, creep = _relaxation_law(curve, fast, relaxation, held_strain, at_tip)
        source = "the relaxation " + ("at a loop's tip" if at_tip else "after a pull")
    else:
        law, source = Norton.from_loops(curve, loops, rate=fast), "the loops at several rates"
        creep = _rates(curve, tips["stress_amplitude"], tips["strain_amplitude"], tips["rate"])
    return AlloyStudy((*decisions, f"The creep law is from {source}."), curve, law, tips, creep)


def _fitted_curve(
    loops: pd.DataFrame, tips: pd.DataFrame, from_tips: bool, modulus: float | None
) -> RambergOsgood:
    if not from_tips:
        return RambergOsgood.from_loops(loops, modulus=modulus)
    if modulus is None:
        raise ValueError("the tips alone do not give Young's modulus; give it")
    return RambergOsgood.fit(tips["strain_amplitude"], tips["stress_amplitude"], modulus=modulus)


def _relaxation_law(
    curve: RambergOsgood, rate: float, record: pd.DataFrame, strain: float | None, at_tip: bool
) -> tuple[Norton, pd.DataFrame]:
    record = require_table("relaxation", record, ["time", "stress"], "read_relaxation")
    peak = record["stress"].abs().idxmax()
    hours = record["time"] - (record["time"][peak] if peak else 0)
    stress = record["stress"].abs()
    if strain is None:
        strain = record["strain"][peak] if "strain" in record else curve.strain(stress[peak])
    options: dict[str, Any] = {"strain": (held := abs(strain)), "rate": rate, "cyclic": at_tip}
    law = Norton.from_relaxation(curve, record["time"], record["stress"], **options)
    model, pull = SimilarityModel(curve, law), (Load(strain=held), RelaxationHold(time=hours.max()))
    path = model.hold_test(2 * held, hours.max()) if at_tip else model.run(pull)
    fitted = np.interp(hours, path.time[path.stage == 1], path.stress[path.stage == 1])
    table = pd.DataFrame({"time [h]": hours, "data [MPa]": stress, "model [MPa]": fitted})
    return law, table[hours > 0]


def _rates(curve: RambergOsgood, stresses: Any, strains: Any, rates: Any) -> pd.DataFrame:
    theta = np.atleast_1d(curve.similarity(stresses, strains))
    return pd.DataFrame({"strain rate [1/h]": np.asarray(rates), "θ": theta})


@dataclass(frozen=True, eq=False, repr=False)
class RecordStudy(Study):
    """`stresses` by the record and by each model; each model's `misses`, `rms` and `worst`."""

    stresses: pd.DataFrame
    misses: pd.DataFrame


def hot_history(
    alloy: AlloyStudy, record: pd.DataFrame, *, repeated: bool = False, gate: float | None = None
) -> RecordStudy:
    """Both models of `hot_alloy`'s result along a record of `read_loops`. Nothing is fitted."""
    record = require_table("record", record, ["strain", "stress"], "read_loops")
    if "time" not in record:
        warn("the record has no times, so all of it is taken as fast, and nothing creeps")
    stresses = pd.DataFrame({"record": record["stress"]})
    for name, model in alloy.models.items():
        path = model.follow(record["strain"], record.get("time"), repeated=repeated, gate=gate)
        stresses[name] = path.stress
    errors = stresses[list(alloy.models)].sub(record["stress"], axis="index")
    misses = pd.DataFrame({"rms": (errors**2).mean() ** 0.5, "worst": errors.abs().max()})
    start = "is a stabilised cycle" if repeated else "starts from the unloaded state"
    return RecordStudy((f"The record {start}.",), stresses, misses)
