"""Lives under block programmes of strain, by damage rules as given and as fitted."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fatiguekit.checks import require_choice
from fatiguekit.mechanics.damage.damage_curves import MansonHalford, ShukaevPanasovskyi
from fatiguekit.mechanics.damage.life import predict_life
from fatiguekit.mechanics.damage.rule import DamageRule, Miner
from fatiguekit.mechanics.damage.rule_fit import RuleFit, fit_rule
from fatiguekit.mechanics.loads.programme import Programme
from fatiguekit.studies.certainty import Certainty, certainty, quietly, scatter_round
from fatiguekit.studies.interval import confidence_interval
from fatiguekit.studies.strain_tests import MaterialStudy, paths_of
from fatiguekit.studies.study import Study, require_table, score

_FEWEST_TO_FIT = 4
_CRITERION = "Pisarenko-Lebedev"
_STARTS = {"Manson-Halford": {"beta": 0.4}, "Modified": {"m": 0.4, "a": 0.0}}
_COLUMNS = ["test", "axial", "shear", "phase", "cycles", "repeat", "life"]


@dataclass(frozen=True, eq=False, repr=False)
class BlockStudy(Study):
    """`lives` has a row for each programme: `tested`, and then a column for each rule.

    predicted: the tested programmes' lives by each rule that has not seen them.
    """

    material: MaterialStudy
    programmes: dict[str, Programme]
    fits: dict[str, RuleFit]
    lives: pd.DataFrame
    predicted: pd.DataFrame
    _steps: pd.DataFrame
    _fit: Callable[..., RuleFit]

    def scores(self, *, remaining: bool = False) -> pd.DataFrame:
        """The errors of each column of `predicted`, on whole lives or on those that remained."""
        tested = self.lives["tested"].dropna()
        given = _given(self.programmes, tested) * remaining
        rows = [score(own, tested, given) for _, own in self.predicted.items()]
        return pd.DataFrame(rows, self.predicted.columns.rename("rule"))

    def certainty(
        self, programme: str, rule: str = "Manson-Halford", confidence: float = 0.9
    ) -> Certainty:
        """Of one programme's life by a fitted rule or "Miner", from both sets of tests."""
        require_choice("programme", programme, self.programmes)
        require_choice("rule", rule, ["Miner", *self.fits])
        material, fit = self.material, self.fits.get(rule)

        def analysis(strain_tests: pd.DataFrame, steps: pd.DataFrame | None = None) -> float:
            programmes = self.programmes
            own_rule: DamageRule = Miner()
            if len(strain_tests) < len(material.fitted_tests):
                programmes = _programmes(material.refitted(_CRITERION, strain_tests), self._steps)
            if fit and steps is not None:
                tested = self.lives["tested"][steps["test"].unique()].dropna()
                own_rule = self._fit(rule, programmes, tested, fit.values, leave_out=False).rule
            return predict_life(programmes[programme], own_rule).cycles

        tables = [material.fitted_tests, *[self._steps] * bool(fit)]
        interval = confidence_interval(quietly(analysis), *tables, confidence=confidence)
        life, given = interval.value, self.programmes[programme].given_cycles
        if fit is None:
            return certainty(interval, material.scatter(life), "two steps by Miner", given)
        scatter = scatter_round(life, fit.predicted, self.lives["tested"].dropna(), len(fit.values))
        return certainty(interval, scatter, f"two steps by {rule}", given)

    def constants(self) -> pd.DataFrame:
        """The fitted constants. One that the tests do not fix has no value."""
        rows = [
            (name, key.replace("beta", "β"), fit.values[key] if error < np.inf else np.nan, error)
            for name, fit in self.fits.items()
            for key, error in fit.standard_errors.items()
        ]
        return pd.DataFrame(rows, columns=["rule", "constant", "value", "standard error"])


def block_lives(
    material: MaterialStudy,
    steps: pd.DataFrame,
    rules: Mapping[str, DamageRule] | None = None,
    *,
    hardening: float = 0.0,
    remaining: bool = False,
) -> BlockStudy:
    """Each programme of `read_block_tests` by Miner's rule, by `rules`, and by two fitted rules.

    hardening: α of the modified rule that is fitted. remaining: as in `fit_rule`.
    """
    steps = require_table("steps", steps, _COLUMNS, "read_block_tests")
    programmes = _programmes(material.criteria[_CRITERION], steps)
    material.check_reach(np.hstack([each.lives for each in programmes.values()]))
    decisions = ["Each step has its life by the Pisarenko-Lebedev criterion."]

    def by(rule: DamageRule) -> list[float]:
        return [predict_life(programme, rule).cycles for programme in programmes.values()]

    lives = steps.groupby("test", sort=False)["life"].first().to_frame("tested")
    for name, rule in {"Miner": Miner(), **(rules or {})}.items():
        lives[name] = by(rule)
    known = lives["tested"].notna()
    predicted, fits = lives[known].drop(columns="tested"), {}
    fit_one = partial(_fitted, hardening, remaining)
    if known.sum() >= _FEWEST_TO_FIT:
        tested = lives.loc[known, "tested"]
        fits = {name: fit_one(name, programmes, tested, start) for name, start in _STARTS.items()}
        measured = "the lives that remained in the last step" if remaining else "whole lives"
        decisions.append(
            f"The rules are fitted to {measured}. Standard errors take the curves as exact."
        )
    else:
        decisions.append(
            f"Nothing is fitted: that takes {_FEWEST_TO_FIT} tested lives, and there are "
            f"{known.sum()}."
        )
    for name, fit in fits.items():
        lives[f"{name}, fitted"], predicted[f"{name}, left out"] = by(fit.rule), fit.left_out
    return BlockStudy(
        tuple(decisions), material, programmes, fits, lives, predicted, steps, fit_one
    )


def _programmes(criterion: Any, steps: pd.DataFrame) -> dict[str, Programme]:
    return {
        name: criterion.programme(paths_of(own), own["cycles"], own["repeat"].all())
        for name, own in steps.groupby("test", sort=False)
    }


def _given(programmes: Mapping[str, Programme], tested: pd.Series) -> Any:
    """A specimen that broke before its last step is scored on its whole life."""
    given = np.array([programmes[name].given_cycles for name in tested.index])
    return given * (given < tested.to_numpy())


def _fitted(
    hardening: float,
    remaining: bool,
    rule: str,
    programmes: Mapping[str, Programme],
    tested: pd.Series,
    start: Mapping[str, float],
    leave_out: bool = True,
) -> RuleFit:
    make = partial(ShukaevPanasovskyi, hardening=hardening) if rule == "Modified" else MansonHalford
    own = [programmes[name] for name in tested.index]
    return fit_rule(make, start, own, tested, remaining=remaining, leave_out=leave_out)
