"""Stress and strain at the root of a notch, by Neuber's rule and Masing's memory."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.mechanics.curves.power_sum import log_root

_POINTS_TO_DRAW, _MOST_TO_A_BRANCH = 20_000, 40


class RootPath(NamedTuple):
    strain: FloatArray
    stress: FloatArray


@dataclass(frozen=True)
class NotchRoot:
    """Metal with the cyclic curve σ = K p^n. With no `concentration`, a load is its strain."""

    modulus: float
    strength: float
    exponent: float
    concentration: float | None

    def on_first_loading(self, loads: FloatArray) -> RootPath:
        """Neuber: stress times strain is what it would be if the root stayed elastic."""
        sizes, power = np.maximum(np.abs(loads), 1e-100), 1 / self.exponent
        yield_strain = self.strength / self.modulus
        # The unknown is the stress over K.
        if self.concentration is None:
            root = log_root(sizes, (yield_strain, 1), (1, power))
        else:
            product = (self.concentration * sizes) ** 2 / (self.modulus * self.strength)
            root = log_root(product, (yield_strain, 2), (1, 1 + power))
        share, sign = np.exp(root), np.sign(loads)
        return RootPath(sign * (yield_strain * share + share**power), sign * self.strength * share)

    def follow(self, lap: FloatArray, is_turn: np.ndarray) -> tuple[RootPath, np.ndarray]:
        """The state at each load of a lap that starts at its largest, and each loop's two tips."""
        loads, origins, tips = lap.tolist(), [], []
        remembered: list[int] = []
        for place, (load, turns) in enumerate(zip(loads, is_turn.tolist(), strict=True)):
            while len(remembered) > 1:
                first, second = loads[remembered[-2]], loads[remembered[-1]]
                if abs(load - second) < abs(first - second):
                    break
                tips += remembered[-2:]  # The loop closes, and the metal forgets it.
                del remembered[-2:]
            origins.append(remembered[-1] if remembered else -1)
            if turns:
                remembered.append(place)
        # A branch is the cyclic curve, doubled. The origin -1 is the unloaded state, put last.
        origin = np.array([*origins, -1])
        scale = np.where(origin < 0, 1, 2)
        from_zero = np.append(lap, 0)
        states = scale * np.array(self.on_first_loading((from_zero - from_zero[origin]) / scale))
        while (origin >= 0).any():  # Each pass doubles the run of branches that is summed.
            states, origin = states + states[:, origin], origin[origin]
        return RootPath(*states[:, :-1]), np.reshape(tips, (-1, 2)).astype(np.intp)

    def path(self, turns: FloatArray) -> RootPath:
        """Along a lap's turning points, with enough points between them to draw."""
        steps = int(np.clip(_POINTS_TO_DRAW // len(turns), 1, _MOST_TO_A_BRANCH))
        places = np.arange(steps * (len(turns) - 1) + 1)
        lap = np.interp(places, places[::steps], turns)
        return self.follow(lap, places % steps == 0)[0]
