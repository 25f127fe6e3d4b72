"""The constants of the kinetic damage model, fitted to tested lives."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatiguekit.checks import require, require_number, warn
from fatiguekit.mechanics.creep.damage_search import NAMES, Cycle, Search, best_search
from fatiguekit.mechanics.creep.kinetic_damage import KineticDamage
from fatiguekit.mechanics.creep.trajectory import Trajectory
from fatiguekit.mechanics.fitting import LifeFit, leave_each_out

_LEAST_FLOW = 1e-9  # inelastic strain in a cycle


@dataclass(frozen=True, eq=False)
class KineticFit(LifeFit):
    """The fitted `damage`, with the members of `LifeFit`; `verdict` says what is not fixed.

    Where the tests fix only the mean of a pair of constants, it is among the `values` as
    "plastic_mean" or "creep_mean", with its own standard error.
    """

    damage: KineticDamage
    verdict: str


def fit_kinetic_damage(
    trajectories: Iterable[Trajectory],
    lives: ArrayLike,
    *,
    exponent: float | None = None,
    threshold: float = 0.92,
    leave_out: bool = True,
) -> KineticFit:
    """Fit the four constants of D(θ), and the exponent unless it is given, on the log of life.

    Each trajectory is a test's stabilised cycle, from either model. D in compressive creep may
    come out harmful or healing. Closed loops alone cannot separate the two plastic constants: they
    are taken as equal unless the lives reject that, and `.verdict` says which. Any other constant
    that the tests do not fix also warns. Without `leave_out`, `left_out` is empty.
    """
    require("threshold", threshold, above=0, below=1)
    if exponent is not None:
        exponent = require_number("exponent", exponent, at_least=0)
    cycles = _cycles(trajectories, threshold)
    tested = np.atleast_1d(require("lives", lives, above=0))
    if not cycles or tested.shape != (len(cycles),):
        raise ValueError(
            f"lives has {tested.size} numbers for {len(cycles)} trajectories; it must have one "
            "for each, and there must be some"
        )
    if len(tested) <= len(fitted := Search(cycles, exponent).fitted):
        raise ValueError(
            f"lives has {len(tested)} tests for {len(fitted)} constants; it must have more tests "
            "than constants" + ", or give the exponent" * ("exponent" in fitted)
        )

    def from_others(test: int, others: np.ndarray) -> float:
        # From the very start, so that nothing of the test that is left out reaches its prediction.
        search = best_search([cycles[other] for other in others], tested[others], exponent)
        return cycles[test].life(search.values)

    search = best_search(cycles, tested, exponent)
    values = dict(zip(("exponent", *NAMES), search.values.tolist(), strict=True))
    errors = dict(zip(values, search.errors.tolist(), strict=True))
    doubts = [*search.doubts, *_doubts_of_result(values, errors, search)]
    for doubt in doubts:
        warn(doubt)
    for kind in search.tied:
        values[f"{kind}_mean"] = values[f"{kind}_tension"]
        errors[f"{kind}_mean"] = errors[f"{kind}_tension"]
    errors |= dict.fromkeys(search.unfixed, np.inf)
    constants = {name: values[name] for name in NAMES}
    return KineticFit(
        damage=KineticDamage.from_constants(values["exponent"], threshold, **constants),
        values=values,
        standard_errors=errors,
        predicted=search.predicted,
        left_out=leave_each_out(len(cycles) * leave_out, from_others),
        verdict=_verdict(values, errors, search, doubts),
    )


def _cycles(trajectories: Iterable[Trajectory], threshold: float) -> list[Cycle]:
    listed = list(trajectories) if isinstance(trajectories, Iterable) else [trajectories]
    for index, trajectory in enumerate(listed):
        if not isinstance(trajectory, Trajectory) or not trajectory.stabilised:
            raise ValueError(
                f"trajectories[{index}] is {trajectory!r}; it must be a stabilised cycle, from a "
                "model's stabilise or hold_test"
            )
        if trajectory.udquist[-1] < _LEAST_FLOW:
            raise ValueError(
                f"trajectories[{index}] is elastic, so the model gives it no damage; leave it out"
            )
    return [Cycle.of(trajectory, threshold) for trajectory in listed]


def _doubts_of_result(
    values: dict[str, float], errors: dict[str, float], search: Search
) -> list[str]:
    doubts = []
    said = search.unfixed
    if loose := [name for name in search.fitted if np.isinf(errors[name]) and name not in said]:
        doubts.append(f"these tests do not fix {' and '.join(loose)}")
    if search.exponent is None and values["exponent"] < 1e-3:
        doubts.append(
            "the tested lives fall more slowly with the inelastic strain range than the model "
            "allows, even with its least exponent, 0"
        )
    largest = max(abs(values[name]) for name in NAMES)
    if values["plastic_tension"] + values["plastic_compression"] < 1e-4 * largest:
        doubts.append(
            "the fit finds no plastic damage, so a cycle without creep would never fail; add "
            "tests without a hold"
        )
    return doubts


def _verdict(
    values: dict[str, float], errors: dict[str, float], search: Search, doubts: list[str]
) -> str:
    remarks = list(doubts)
    if "plastic" in search.tied:
        remarks.insert(
            0,
            "closed loops alone cannot separate plastic_tension and plastic_compression; the two "
            "are taken as equal, and the creep constants hold only with that choice",
        )
    if search.parted:
        remarks.insert(
            0,
            "closed loops alone cannot separate plastic_tension and plastic_compression, but "
            "equal ones do not fit these lives; their difference rests on the rule that healing "
            "stops at zero",
        )
    if vague := [name for name in values if abs(values[name]) < errors[name] < np.inf]:
        remarks.append(f"the standard error exceeds the value of {' and '.join(vague)}")
    # Another split of the plastic pair would move the creep constants by up to the pair's mean.
    leeway = 2 * errors["creep_compression"] + values.get("plastic_mean", 0.0)
    if abs(values["creep_compression"]) > leeway:
        heals = values["creep_compression"] < 0
        remarks.append(f"creep in compression {'heals' if heals else 'does harm'}")
    elif leeway < np.inf:
        remarks.append("the tests do not tell whether creep in compression harms or heals")
    return " ".join(f"{remark[0].upper()}{remark[1:]}." for remark in remarks)
