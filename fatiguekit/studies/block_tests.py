"""Lives under block programmes of strain, by damage rules as given and as fitted."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import compress

import numpy as np
import pandas as pd

from fatiguekit.mechanics.damage.damage_curves import MansonHalford, ShukaevPanasovskyi
from fatiguekit.mechanics.damage.life import predict_life
from fatiguekit.mechanics.damage.rule import DamageRule, Miner
from fatiguekit.mechanics.damage.rule_fit import RuleFit, fit_rule
from fatiguekit.mechanics.loads.programme import Programme
from fatiguekit.studies.strain_tests import MaterialStudy, paths_of
from fatiguekit.studies.study import Study, require_table, score

_FEWEST_TO_FIT = 4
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

    def scores(self) -> pd.DataFrame:
        """The errors of each column of `predicted`."""
        rows = [score(own, self.lives["tested"].dropna()) for _, own in self.predicted.items()]
        return pd.DataFrame(rows, self.predicted.columns.rename("rule"))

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
) -> BlockStudy:
    """Each programme of `read_block_tests` by Miner's rule, by `rules`, and by two fitted rules.

    hardening: α of the modified rule that is fitted.
    """
    by_test = require_table("steps", steps, _COLUMNS, "read_block_tests").groupby(
        "test", sort=False
    )
    criterion = material.criteria["Pisarenko-Lebedev"]
    programmes = {
        name: criterion.programme(paths_of(own), own["cycles"], own["repeat"].all())
        for name, own in by_test
    }
    material.check_reach(np.hstack([each.lives for each in programmes.values()]))
    decisions = ["Each step has its life by the Pisarenko-Lebedev criterion."]

    def by(rule: DamageRule) -> list[float]:
        return [predict_life(programme, rule).cycles for programme in programmes.values()]

    lives = by_test["life"].first().to_frame("tested")
    for name, rule in {"Miner": Miner(), **(rules or {})}.items():
        lives[name] = by(rule)
    known = lives["tested"].notna()
    predicted, fits = lives[known].drop(columns="tested"), {}
    if known.sum() >= _FEWEST_TO_FIT:
        tests = list(compress(programmes.values(), known)), lives.loc[known, "tested"]
        modified = partial(ShukaevPanasovskyi, hardening=hardening)
        fits["Manson-Halford"] = fit_rule(MansonHalford, {"beta": 0.4}, *tests)
        fits["Modified"] = fit_rule(modified, {"m": 0.4, "a": 0.0}, *tests)
    else:
        decisions.append(
            f"Nothing is fitted: that takes {_FEWEST_TO_FIT} tested lives, and there are "
            f"{known.sum()}."
        )
    for name, fit in fits.items():
        lives[f"{name}, fitted"], predicted[f"{name}, left out"] = by(fit.rule), fit.left_out
    return BlockStudy(tuple(decisions), material, programmes, fits, lives, predicted)
