"""The search for the kinetic damage constants, and which of them a set of tests can fix."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from fatiguekit.checks import FloatArray
from fatiguekit.mechanics.creep.curve_fit import SAME_AMPLITUDE
from fatiguekit.mechanics.creep.kinetic_damage import cut_into_steps, is_plastic, swept
from fatiguekit.mechanics.creep.trajectory import Trajectory
from fatiguekit.mechanics.fitting import fit_lives

NAMES = ("plastic_tension", "plastic_compression", "creep_tension", "creep_compression")
PAPERS_EXPONENT = 0.43
_LOWEST = np.array([0.0, 0.0, 0.0, -np.inf])  # Only creep in compression may heal.
_SERIES_UP_TO, _TERMS = 3.0, 28
_TRIED_EXPONENTS = np.linspace(0.1, 2.1, 9)
# As parts of a cycle's weighted path: too little to show a constant, and to tell two apart.
_ABSENT, _ALIKE = 1e-4, 0.02
# The plastic constants are parted only for a gain that chance gives this rarely, and never to
# mend an RMS miss, in log10 life, as small as the models' own error.
_CHANCE, _NEGLIGIBLE_MISS = 0.01, 1e-3


class Cycle(NamedTuple):
    """A cycle's inelastic steps: which of `NAMES` acts in each, its first p* and its length."""

    kind: np.ndarray
    start: FloatArray
    length: FloatArray
    strain_range: float
    series: FloatArray  # Chebyshev's, in the exponent, of each sum over `reach` to that power
    reach: FloatArray  # the largest p* of each kind

    @classmethod
    def of(cls, trajectory: Trajectory, threshold: float) -> "Cycle":
        _, theta, start, length = cut_into_steps(trajectory, [-threshold, 0.0, threshold])
        kind = 2 * ~is_plastic(theta, threshold) + (theta < 0)
        reach = np.array([(start + length).max(initial=1e-12, where=kind == k) for k in range(4)])
        exact = cls(kind, start, length, float(np.ptp(trajectory.strain)), np.empty(0), reach)
        nodes = chebyshev.chebpts1(_TERMS)
        scaled = [exact.sums(a) / reach**a for a in (nodes + 1) / 2 * _SERIES_UP_TO]
        return exact._replace(series=chebyshev.chebfit(nodes, scaled, _TERMS - 1))

    def sums(self, exponent: float) -> np.ndarray:
        """∫ p*^a dp* under each of the four constants."""
        return np.bincount(self.kind, swept(self.start, self.length, exponent), len(NAMES))

    def life(self, values: FloatArray) -> float:
        """The life for an exponent and the four constants."""
        return float(_lives(self.sums(values[0])[None], values[1:])[0])


def _lives(sums: FloatArray, constants: FloatArray) -> FloatArray:
    """As `KineticHistory.life`: healing undoes creep damage only."""
    harm = sums * constants
    with np.errstate(divide="ignore"):
        return 1 / (harm[:, :2].sum(axis=1) + np.maximum(harm[:, 2:].sum(axis=1), 0.0))


class Search:
    """One fit. `values` and `errors` hold the exponent and the four constants, after `solve`.

    A constant that the tests cannot show copies another; `doubts` says so in words.
    """

    def __init__(self, cycles: list[Cycle], exponent: float | None, parted: bool = False) -> None:
        self.cycles, self.exponent, self.parted = cycles, exponent, parted
        self._series = np.array([cycle.series for cycle in cycles])
        self._reaches = np.array([cycle.reach for cycle in cycles])
        self.doubts: list[str] = []
        self.unfixed: list[str] = []
        self.tied: list[str] = []
        self._source = np.arange(4)  # The constant whose value each one takes.
        sums = self._sums(PAPERS_EXPONENT if exponent is None else exponent)
        shares = sums / sums.sum(axis=1, keepdims=True)
        self._shown = shares > _ABSENT
        present = self._shown.any(axis=0)
        # A plain loop goes as far each way, so what tension gains, compression can give up.
        if not parted and present[:2].all() and np.abs(shares @ [1, -1, 1, -1]).max() < _ALIKE:
            self._tie("plastic")
        creep = shares[:, 2:]
        if present[2:].all() and np.abs(creep @ [1, -1]).max() < _ALIKE * creep.max():
            self._tie("creep")
            self.doubts.append(
                "every test creeps alike in tension and compression, so they do not part "
                "creep_tension and creep_compression; the two are taken as equal"
            )
        self._stand_in(present.tolist())
        ranges = [cycle.strain_range for cycle in cycles]
        if exponent is None and max(ranges) < SAME_AMPLITUDE * min(ranges):
            self.exponent = PAPERS_EXPONENT
            self.unfixed.append("exponent")
            self.doubts.append(
                "tests at one strain range do not fix the exponent; it is taken as "
                f"{PAPERS_EXPONENT}, as for Poroshin's alloy"
            )
        self._free = np.unique(self._source)
        self._spread = (self._source[:, None] == self._free).astype(float)
        # A constant that others copy must keep their bounds too.
        self._lowest = np.array([_LOWEST[self._source == free].max() for free in self._free])
        self._may_heal = self._lowest[-1] < 0

    @property
    def fitted(self) -> list[str]:
        """The names of the constants that the search moves."""
        return ["exponent"] * (self.exponent is None) + [NAMES[free] for free in self._free]

    def _sums(self, exponent: float) -> FloatArray:
        """By the series where it holds: a search asks thousands of times."""
        if exponent > _SERIES_UP_TO:
            return np.array([cycle.sums(exponent) for cycle in self.cycles])
        terms = np.cos(np.arange(_TERMS) * np.arccos(2 * exponent / _SERIES_UP_TO - 1))
        return terms @ self._series * self._reaches**exponent

    def _tie(self, kind: str) -> None:
        tension = NAMES.index(f"{kind}_tension")
        self._source[tension + 1] = tension
        self.tied.append(kind)
        self.unfixed += NAMES[tension : tension + 2]

    def _stand_in(self, present: list[bool]) -> None:
        for kind, pair in [("plastic", (0, 1)), ("creep", (2, 3))]:
            absent = [index for index in pair if not present[index]]
            if not absent:
                continue
            other = next(index for index in (*pair, *range(4)) if present[index])
            self._source[absent] = self._source[other]
            names = [NAMES[index] for index in absent]
            self.unfixed += names
            side = names[0].replace(f"{kind}_", " in ") if len(names) == 1 else ""
            self.doubts.append(
                f"no test has {kind} strain{side}, so they do not fix {' and '.join(names)}; "
                f"the value of {NAMES[other]} stands in"
            )

    def solve(self, tested: FloatArray) -> "Search":
        tried = _TRIED_EXPONENTS if self.exponent is None else [self.exponent]
        _, exponent, start = min(guess for each in tried for guess in self._guesses(each, tested))
        unit = np.abs(start).max()  # So that the search and its errors see numbers near 1.
        given = int(self.exponent is not None)

        def expand(numbers: FloatArray) -> FloatArray:
            constants = unit * self._spread @ numbers[1 - given :]
            return np.append(exponent if given else numbers[0], constants)

        def predict(numbers: FloatArray) -> FloatArray:
            values = expand(numbers)
            return _lives(self._sums(values[0]), values[1:])

        numbers = np.append(exponent, np.array(start) / unit)[given:]
        best, errors = fit_lives(predict, numbers, tested, np.append(0.0, self._lowest)[given:])
        own = unit * errors[1 - given :][np.searchsorted(self._free, self._source)]
        self.values, self.errors = expand(best), np.append(0.0 if given else errors[0], own)
        self.predicted = predict(best)
        self.misfit = float(np.sum(np.log10(self.predicted / tested) ** 2))
        self._limit_healing()
        return self

    def _guesses(self, exponent: float, tested: FloatArray) -> list[tuple[float, float, list]]:
        """Starts for the search, each after its misfit.

        1/N is linear in D once it is known which tests heal all their creep damage. Those are
        the ones whose creep lies most in compression, so each such set is tried.
        """
        sums = self._sums(exponent)
        compressive = np.round(sums[:, 3] / (sums[:, 2:].sum(axis=1) + 1e-300), 2)
        compressive *= self._shown[:, 3]
        limits = np.unique(compressive[(compressive > 0) & self._may_heal])
        # Just inside the bounds, the search can still feel each constant.
        margin = 0.01 / np.mean(tested * sums.sum(axis=1))
        guesses = []
        for least in [np.inf, *limits]:
            healed = compressive >= least
            terms = tested[:, None] * sums
            terms[healed, 2:] = 0.0
            found = np.linalg.lstsq(terms @ self._spread, np.ones(len(tested)), rcond=1e-6)[0]
            found = np.maximum(found, self._lowest + margin)
            if healed.any():
                bound = _full_healing(sums[healed], self._spread @ found)
                found[-1] = min(found[-1], bound - margin)
            misfit = np.sum(np.log(_lives(sums, self._spread @ found) / tested) ** 2)
            guesses.append((float(misfit), float(exponent), found.tolist()))
        return guesses

    def _limit_healing(self) -> None:
        """If every test heals fully, stronger healing fits as well: claim only what is needed."""
        if not self._may_heal:
            return
        bound = _full_healing(self._sums(self.values[0])[self._shown[:, 3]], self.values[1:])
        if self.values[-1] <= bound + 1e-6 * np.abs(self.values[1:]).max():
            self.values[-1] = bound + 0.0
            self.unfixed += NAMES if self.parted else ["creep_compression"]
            self.doubts.append(
                "no test keeps any damage from its creep in compression, so they do not fix "
                "creep_compression; it is given the highest value that fits"
            )


def _full_healing(sums: FloatArray, constants: FloatArray) -> float:
    """The highest creep_compression that heals all the creep damage of these cycles."""
    return float(np.min(-constants[2] * sums[:, 2] / sums[:, 3]))


def best_search(cycles: list[Cycle], tested: FloatArray, exponent: float | None) -> Search:
    """The fit with equal plastic constants, unless the lives clearly reject that (an F test).

    They can, although the loops are plain, if healing stops at zero in some of them.
    """
    from scipy.special import fdtri

    equal = Search(cycles, exponent).solve(tested)
    spare = len(tested) - len(equal.fitted) - 1
    can_part = equal.tied == ["plastic"] and "creep_compression" in equal.fitted and spare > 0
    if not can_part or equal.misfit < len(tested) * _NEGLIGIBLE_MISS**2:
        return equal
    parted = Search(cycles, exponent, parted=True).solve(tested)
    gain = equal.misfit - parted.misfit
    return parted if gain > fdtri(1, spare, 1 - _CHANCE) * parted.misfit / spare else equal
