"""From a load history to a part's life, by nominal stress and by the strain at its notch."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.checks import require_number, warn
from fatiguekit.mechanics.curves.french_line import ShiftedPowerCurve
from fatiguekit.mechanics.curves.strain_life import StrainLife
from fatiguekit.mechanics.curves.stress_life import Basquin, StressLifeCurve
from fatiguekit.mechanics.damage.bagmutov_savkin import BagmutovSavkin
from fatiguekit.mechanics.damage.damage_curves import MansonHalford
from fatiguekit.mechanics.damage.falling_limit import FallingEnduranceLimit
from fatiguekit.mechanics.damage.history_life import HistoryLife, history_life
from fatiguekit.mechanics.damage.kogaev import Kogaev
from fatiguekit.mechanics.damage.rule import DamageRule, Miner
from fatiguekit.mechanics.loads.rainflow import require_history
from fatiguekit.mechanics.notches.local_strain import LocalStrainLife, local_strain_life
from fatiguekit.studies.certainty import Certainty
from fatiguekit.studies.part import Part, describe_part
from fatiguekit.studies.sn_tests import SNStudy, has_limit
from fatiguekit.studies.study import Study

_NEAR_ULTIMATE = 0.8
_YIELDED = 0.9  # of the elastic stress at the root
_MUCH_RESIDUE = 0.1  # of the damage
_UNFELT = 200  # Below the limit over this, history_life has warned.


@dataclass(frozen=True, eq=False, repr=False)
class ServiceStudy(Study):
    """`nominal` is Miner's life on the part's `curve`; `local` is None without a notch."""

    part: Part
    curve: StressLifeCurve
    nominal: HistoryLife
    local: LocalStrainLife | None
    root_yields: bool
    _life: Callable[..., HistoryLife]

    def certainty(self, fitted: SNStudy, confidence: float = 0.9) -> Certainty:
        """Of the life by nominal stress, where the smooth curve is the median of `fitted`."""
        amplitudes, counts = self.nominal.counted[["amplitude", "count"]].to_numpy().T

        def passes(smooth: Basquin) -> float:
            damage = np.sum(counts / self.part.curve(smooth).life(amplitudes))
            return float(1 / damage) if damage else inf

        method = "nominal stress at a root that yields" if self.root_yields else "a service history"
        return fitted.certainty(passes, confidence, method)

    def by_rule(
        self, rules: Mapping[str, DamageRule] | None = None, *, kappa: float = 0.5
    ) -> pd.DataFrame:
        """The life by nominal stress for each of the course's rules, and then for `rules`.

        A rule that does not suit the curve or the history has a note in place of a life.
        """
        trials = _course_rules(self.curve, kappa)
        trials |= {name: partial(_pair, self.curve, rule) for name, rule in (rules or {}).items()}
        rows, said = [], set()
        for name, make in trials.items():
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    curve, rule = make()
                    life = self._life(curve, rule)
                except ValueError as error:
                    rows.append((np.nan, np.nan, f"does not apply: {error}"))
                    continue
            notes = [str(each.message) for each in caught or []]
            if name == "Miner":  # Its warnings are of the history, and have been given.
                said = set(notes)
            notes += [life.reason] * (not life.fails)
            if isinstance(rule, BagmutovSavkin) and life.fails:
                notes.append("unreliable: it hangs on the cycles just above the limit")
            rows.append((life.passes, life.cycles, next((n for n in notes if n not in said), "")))
        columns = ["life [passes]", "life [cycles]", "note"]
        return pd.DataFrame(rows, pd.Index(list(trials), name="rule"), columns)


def service_life(
    history: ArrayLike,
    curve: StressLifeCurve | None = None,
    *,
    ultimate_strength: float | None = None,
    groove: tuple[float, float, float] | None = None,
    load: str = "bending",
    concentration: float | None = None,
    sensitivity: float | None = None,
    roughness: float | None = None,
    modulus: float = 205_000,
    strain_curve: StrainLife | None = None,
    correction: str = "swt",
    exponent: float | None = None,
    gate: float = 0.0,
    repeated: bool = True,
) -> ServiceStudy:
    """Both lives of a part under a history of nominal stress, in MPa.

    curve, strain_curve: of smooth specimens. One that is not given is estimated, as for a steel,
        from `ultimate_strength` and `modulus`.
    groove: the outer diameter, the root diameter and the radius, in mm, under this `load`.
    concentration: of any other notch, or in place of the groove's own.
    sensitivity: νσ of the metal; a steel's by default. roughness: Rz in µm; polished by default.
    """
    stress = require_history(history)
    if not stress.size or not np.ptp(stress):
        raise ValueError("the stress never changes, so it has no cycles")
    decisions = []
    if curve is None:
        if ultimate_strength is None:
            raise ValueError("give a curve, or the ultimate_strength of a steel to estimate one")
        curve = Basquin.from_strength(ultimate_strength)
        decisions.append(
            "The S-N curve is estimated from the strength, as for a steel: limit "
            f"{curve.endurance_limit:.0f} MPa at {curve.knee:,.0f} cycles, slope {curve.slope:.1f}."
        )
    part = describe_part(ultimate_strength, groove, load, concentration, sensitivity, roughness)
    own_curve = part.curve(curve)
    choices: dict[str, Any] = {"ultimate_strength": ultimate_strength, "exponent": exponent}
    life: Callable[..., HistoryLife] = partial(
        history_life, stress, correction=correction, gate=gate, repeated=repeated, **choices
    )
    nominal = life(own_curve)
    decisions += [*part.decisions, f"Correction for the mean stress: {nominal.correction}."]
    if gate:
        decisions.append(f"The gate leaves out {nominal.gated_share:.1%} of Miner's damage.")
    _check_history(stress, own_curve, nominal, ultimate_strength)
    if nominal.damage and not repeated:
        extra = life(own_curve, repeated=True).damage / nominal.damage - 1
        if extra > _MUCH_RESIDUE:
            warn(f"if this record repeats, closing its open cycles adds {extra:.0%} damage")

    local, yields = None, False
    if part.concentration and strain_curve is None and ultimate_strength is None:
        decisions.append("There is no life by local strain: that needs the ultimate strength.")
    elif part.concentration:
        if strain_curve is None:
            strength = require_number("ultimate_strength", ultimate_strength)
            strain_curve = StrainLife.from_strength(strength, modulus)
            decisions.append(
                "The strain-life curve is estimated from the strength, as for a steel."
            )
        at_root = "none" if correction == "none" else "swt"
        local = local_strain_life(
            stress, strain_curve, concentration=part.concentration, correction=at_root
        )
        decisions.append(
            f"The local strain takes every cycle of the repeated record, with correction "
            f"{at_root}. It knows no roughness and no endurance limit."
        )
        root = (local.loops["mean_stress"].abs() + local.loops["stress_amplitude"]).max()
        if yields := bool(root < _YIELDED * part.concentration * np.abs(stress).max()):
            decisions.append(
                "The root yields, so go by the local strain: on outside tests the life by nominal "
                "stress was then far too short."
            )
    return ServiceStudy(tuple(decisions), part, own_curve, nominal, local, yields, life)


def _check_history(stress: Any, curve: Any, life: HistoryLife, ultimate: float | None) -> None:
    limit = getattr(curve, "endurance_limit", None)
    if limit and not life.damage and (largest := np.ptp(stress) / 2) >= limit / _UNFELT:
        warn(f"the largest amplitude is only {largest:.3g} MPa; check the history's scale")
    if ultimate and _NEAR_ULTIMATE * ultimate < np.abs(stress).max() <= ultimate:
        warn(
            "the peak is near the ultimate strength, so the metal may yield; we take it as elastic"
        )


def _pair(curve: StressLifeCurve, rule: DamageRule) -> tuple[StressLifeCurve, DamageRule]:
    return curve, rule


def _course_rules(curve: Any, kappa: float) -> dict[str, Callable[[], Any]]:
    """Each pair of curve and rule is made in its turn, so that one refusal stops no other."""

    def limit() -> float:
        if not isinstance(curve, Basquin) or not has_limit(curve):
            raise ValueError("it needs a Basquin curve with an endurance limit")
        return curve.endurance_limit

    def below_the_limit(times: float, less: float = 0) -> Any:
        slope = times * curve.slope - less if limit() else inf
        return replace(curve, slope_below=slope), Miner()

    def falling() -> Any:
        return curve, FallingEnduranceLimit(ShiftedPowerCurve.matching(curve, limit()))

    return {
        "Miner": lambda: (curve, Miner()),
        "Miner, slope 2k − 1 below the limit": lambda: below_the_limit(2, 1),
        "Miner, slope k below the limit": lambda: below_the_limit(1),
        "Kogaev": lambda: (curve, Kogaev(limit(), kappa)),
        "Bagmutov-Savkin, β = 0": lambda: (curve, BagmutovSavkin(limit())),
        "Manson-Halford, β = 0.4": lambda: (curve, MansonHalford()),
        "Falling endurance limit": falling,
    }
