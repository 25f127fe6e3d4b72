"""From tests in tension and torsion to two strain-life curves and four calibrated criteria."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fatiguekit.checks import require_choice, warn
from fatiguekit.mechanics.curves.strain_life import StrainLife
from fatiguekit.mechanics.curves.strain_life_fit import fit_strain_life
from fatiguekit.mechanics.multiaxial.brown_miller import BrownMiller
from fatiguekit.mechanics.multiaxial.itoh_sakane import ItohSakane
from fatiguekit.mechanics.multiaxial.mises import MisesStrain
from fatiguekit.mechanics.multiaxial.paths import StrainPath, nonproportionality
from fatiguekit.mechanics.multiaxial.pisarenko_lebedev import PisarenkoLebedev
from fatiguekit.studies.certainty import scatter_round
from fatiguekit.studies.study import Study, require_table, score, with_runouts

GIVES_ETA_ABOVE = 0.85  # f_NP of the tests that give η
_AT_NEED_ABOVE = 0.5  # the same where none is so high
_STRAY = 0.01  # of one strain: so little of the other counts as none
_ROOT3 = 3**0.5
_sine = lru_cache(1024)(StrainPath.sinusoidal)  # A criterion remembers the paths that it has seen.


@dataclass(frozen=True, eq=False, repr=False)
class MaterialStudy(Study):
    """`criteria` are by name. Each of `tests` has a `kind`: its part in the fit, or "check"."""

    tests: pd.DataFrame
    tension: StrainLife
    torsion: StrainLife
    criteria: dict[str, Any]
    _calibrate: Callable[..., tuple[StrainLife, StrainLife, dict[str, Any]]]

    @property
    def fitted_tests(self) -> pd.DataFrame:
        """The tests that took part in a fit."""
        return self.tests[self.tests["kind"] != "check"]

    def refitted(self, criterion: str, tests: pd.DataFrame) -> Any:
        """One criterion from some of the `fitted_tests`, each of which keeps its kind."""
        require_choice("criterion", criterion, self.criteria)
        return self._calibrate(tests, criterion)[2][criterion]

    def scatter(self, life: float) -> ArrayLike:
        """Where nine in ten specimens fall round a life, by the misses of the fitted curves."""
        failed = self.tests[~self.tests["runout"]]
        pulled, twisted = (failed[failed["kind"] == kind] for kind in ("tension", "torsion"))
        fitted = [*self.tension.life(pulled["axial"]), *self.torsion.life(twisted["shear"])]
        # The fit draws the exponents towards usual values, so a curve costs under four constants.
        constants = 3 * (1 + bool(len(twisted)))
        return scatter_round(life, fitted, [*pulled["cycles"], *twisted["cycles"]], constants)

    @cached_property
    def predicted(self) -> pd.DataFrame:
        """Each test's life by each criterion. Itoh-Sakane is not for torsion alone."""
        paths, twisted = pd.Series(paths_of(self.tests)), self.tests["kind"] == "torsion"
        return pd.DataFrame(
            {
                name: paths[~twisted | (name != "Itoh-Sakane")].map(criterion.life)
                for name, criterion in self.criteria.items()
            }
        )

    def scores(self) -> pd.DataFrame:
        """Each criterion's η, and its errors on the failures that took no part in a fit."""
        check = (self.tests["kind"] == "check") & ~self.tests["runout"]
        rows = [{"η": round(criterion.sensitivity, 3)} for criterion in self.criteria.values()]
        if check.any():
            for row, name in zip(rows, self.criteria, strict=True):
                row |= score(self.predicted.loc[check, name], self.tests.loc[check, "cycles"])
        return pd.DataFrame(rows, pd.Index(list(self.criteria), name="criterion"))

    @property
    def tested_lives(self) -> tuple[float, float]:
        """The shortest and the longest life behind the curves."""
        fitted = self.tests["kind"].isin(["tension", "torsion"]) & ~self.tests["runout"]
        return self.tests["cycles"][fitted].min(), self.tests["cycles"][fitted].max()

    def check_reach(self, lives: ArrayLike) -> None:
        """Warn of a life more than a factor of 2 outside the tested ones."""
        (low, high), given = self.tested_lives, np.asarray(lives)
        if np.any((given < low / 2) | (given > 2 * high)):
            warn(f"the curves are extrapolated: their tests lasted {low:g} to {high:g} cycles")


def multiaxial_material(
    tests: pd.DataFrame,
    *,
    modulus: float,
    shear_modulus: float,
    yield_strength: float,
    sensitivity: float | None = None,
) -> MaterialStudy:
    """The curves and criteria of one metal, from the table of `read_strain_tests`.

    A column `path` of `StrainPath` may stand for the amplitudes and the phase.
    sensitivity: η for every criterion. By default each gets its own from the tests out of phase.
    """
    if not 0 < 2 * shear_modulus <= modulus <= 3 * shear_modulus or yield_strength > modulus / 10:
        raise ValueError(
            f"E is {modulus:g}, G is {shear_modulus:g} and the yield strength {yield_strength:g}; "
            "all three must be in MPa, with G between E/3 and E/2, and the yield strength "
            "below E/10"
        )
    tests, decisions = _sorted(tests)
    if sensitivity is not None:
        decisions.append(f"η is {sensitivity:g} for every criterion, as given.")
    calibrate = partial(_calibrate, modulus, shear_modulus, yield_strength, sensitivity, {})
    return MaterialStudy(tuple(decisions), tests, *calibrate(tests), calibrate)


def _calibrate(
    modulus: float,
    shear_modulus: float,
    yield_strength: float,
    sensitivity: float | None,
    known: dict[Any, StrainLife],
    tests: pd.DataFrame,
    only: str | None = None,
) -> tuple[StrainLife, StrainLife, dict[str, Any]]:
    def curve(kind: str, strain: str, stiffness: float) -> StrainLife:
        """A refit without one test leaves the other curve as it was."""
        own = tests.loc[tests["kind"] == kind, [strain, "cycles", "runout"]]
        if (key := (kind, own.to_numpy(float).tobytes())) not in known:
            try:
                known[key] = fit_strain_life(*own.to_numpy(float).T, modulus=stiffness)
            except ValueError as error:
                raise ValueError(f"in {kind}, {error}") from None
        return known[key]

    tension = curve("tension", "axial", modulus)
    if (tests["kind"] == "torsion").any():
        torsion = curve("torsion", "shear", shear_modulus)
    else:
        warn("torsion failures at 3 amplitudes are lacking, so Mises' torsion curve is assumed")
        strength, ductility = tension.strength / _ROOT3, tension.ductility * _ROOT3
        torsion = replace(tension, modulus=shear_modulus, strength=strength, ductility=ductility)
    criteria: dict[str, Any] = {
        "Pisarenko-Lebedev": PisarenkoLebedev(tension, torsion, yield_strength),
        "Itoh-Sakane": ItohSakane(tension, poisson=modulus / (2 * shear_modulus) - 1),
        "Mises": MisesStrain(tension),
        "Brown-Miller": BrownMiller(tension, torsion, yield_strength),
    }
    criteria = {only: criteria[only]} if only else criteria
    turning = tests[tests["kind"] == "gives η"]
    if sensitivity is not None:
        criteria = {name: replace(c, sensitivity=sensitivity) for name, c in criteria.items()}
    elif turning.empty:
        warn(
            f"no test has f_NP above {_AT_NEED_ABOVE}, so η = 0 is assumed, and 0.68 for "
            "Itoh-Sakane; out of phase that may be unsafe"
        )
    else:
        criteria = {name: calibrated(name, each, turning) for name, each in criteria.items()}
    return tension, torsion, criteria


def paths_of(rows: pd.DataFrame) -> list[StrainPath]:
    """Each row's path: its own, or else sine waves."""
    if "path" in rows:
        return list(rows["path"])
    return [_sine(*row) for row in rows[["axial", "shear", "phase"]].to_numpy()]


def kind_of(path: StrainPath, turns_above: float = GIVES_ETA_ABOVE) -> str:
    """The part that a test on this path plays in the fit."""
    axial, shear = np.ptp(path.axial), np.ptp(path.shear)
    if shear < _STRAY * axial:
        return "tension"
    if axial < _STRAY * shear:
        return "torsion"
    return "gives η" if nonproportionality(path.axial, path.shear) > turns_above else "check"


def calibrated(name: str, criterion: Any, turning: pd.DataFrame) -> Any:
    """The criterion with the η that these tests give, if they give one."""
    try:
        eta = criterion.sensitivity_from(paths_of(turning), turning["cycles"])
        return replace(criterion, sensitivity=eta)
    except ValueError as error:
        warn(f"{name} keeps η = {criterion.sensitivity:g}, because {error}")
        return criterion


def _sorted(tests: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    shape = ["path"] if "path" in getattr(tests, "columns", []) else ["axial", "shear", "phase"]
    tests = with_runouts(require_table("tests", tests, [*shape, "cycles"], "read_strain_tests"))
    paths, failed = paths_of(tests), ~tests["runout"].to_numpy()
    if "path" in tests:
        tests["axial"] = [np.ptp(path.axial) / 2 for path in paths]
        tests["shear"] = [np.ptp(path.shear) / 2 for path in paths]
    for border in (GIVES_ETA_ABOVE, _AT_NEED_ABOVE):
        kinds = np.array([kind_of(path, border) for path in paths], dtype=object)
        kinds[(kinds == "gives η") & ~failed] = "check"
        if turning := int(np.sum(kinds == "gives η")):
            break
    if turning and border != GIVES_ETA_ABOVE:
        warn(
            f"no test has f_NP above {GIVES_ETA_ABOVE}, so η is from those above {border}; the "
            "scores on outside tests do not cover that"
        )
    twisted = kinds == "torsion"
    if tests.loc[twisted & failed, "shear"].nunique() < 3:
        kinds[twisted] = "check"  # Too few for a curve, but they can test an assumed one.
    f_np = [round(nonproportionality(path.axial, path.shear), 3) for path in paths]
    decisions = [
        f"The curves are from {np.sum(kinds == 'tension')} tests in tension and "
        f"{np.sum(kinds == 'torsion')} in torsion. Failures with f_NP above {border}, which can "
        f"give η: {turning}.",
        "Failures that took no part in a fit, and so can score the criteria: "
        f"{np.sum((kinds == 'check') & failed)}.",
    ]
    return tests.assign(f_NP=f_np, kind=kinds), decisions
