"""Solutions θ(q) of the equation of state between two changes of memory.

Poroshin's eq. 10 is dp/dt = Φ(θ) w(q), where w = 1 − φ(C*) is the share of sub-elements that flow.
The coordinates θ and q are those of `memory`.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fatiguekit.checks import FloatArray
from fatiguekit.mechanics.creep.memory import TOLERANCE, State
from fatiguekit.mechanics.creep.power_law import PowerLaw

LARGEST_REACH = 1e4
# With θ this near zero, creep has stopped for every purpose.
SMALLEST_THETA = 1e-4
_FRACTIONS = np.linspace(0.0, 1.0, 81)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


class Arc(NamedTuple):
    """θ as a function of q, from `start` to `end`, where memory or the kind of arc changes."""

    theta: Callable[[Any], Any]
    start: float
    end: float
    dies_out: bool = False

    @property
    def runs_out(self) -> bool:
        """Whether the arc ends only because the curve does."""
        return self.end >= LARGEST_REACH

    def samples(self, last: float) -> FloatArray:
        """Values of q up to `last`, closest where the curve bends most."""
        if self.start == 0:
            return last * _FRACTIONS**4
        reach = self.start * (last / self.start) ** _FRACTIONS
        reach[-1] = last
        return reach


def load_arc(state: State, theta: float, rheology: PowerLaw) -> Arc:
    """Straining at the constant rate Φ(theta)."""
    limit = min(state.forgets_at, LARGEST_REACH)
    if abs(state.theta / theta - 1) <= TOLERANCE:
        return Arc(lambda reach: theta + 0 * reach, state.reach, limit)
    if abs(state.theta) > abs(theta):
        return _slowing_arc(state, theta, rheology, limit)
    # A rise in rate that is not remembered: an elastic step, at constant p*.
    origin = state.origin_theta
    inelastic = (state.theta - origin) * state.reach
    return Arc(lambda reach: origin + inelastic / reach, state.reach, inelastic / (theta - origin))


def _slowing_arc(state: State, theta: float, rheology: PowerLaw, limit: float) -> Arc:
    """After a drop in rate, which is no reversal, θ sinks to its new value by eq. 10."""
    from scipy.integrate import solve_ivp

    curve = state.curve

    def slope(log_reach: float, now: FloatArray) -> FloatArray:
        reach = math.exp(log_reach)
        strain = reach + curve._flow_stress(reach) / curve.modulus
        slowness = np.abs(theta / now) ** rheology.exponent
        flowing = curve._plastic_share(reach) * strain / reach
        return (now - state.origin_theta) * (slowness - 1) / (flowing - slowness)

    def settled(_: float, now: FloatArray) -> float:
        return float(now[0] / theta - 1 - TOLERANCE / 2)

    settled.terminal = True  # type: ignore[attr-defined]
    span = (math.log(state.reach), math.log(limit))
    solution = solve_ivp(
        slope,
        span,
        [state.theta],
        "DOP853",
        dense_output=True,
        events=settled,
        rtol=1e-10,
        atol=1e-13,
    )
    end = math.exp(solution.t[-1]) if solution.status == 1 else limit
    return Arc(lambda reach: solution.sol(np.log(reach))[0], state.reach, end)


def hold_arc(state: State, relaxed_share: float) -> Arc:
    """A hold, in which σ* + relaxed_share E p* stays constant."""
    from scipy.optimize import brentq

    curve, origin = state.curve, state.origin_theta

    def unscaled(reach: Any) -> Any:
        return curve._flow_stress(reach) + relaxed_share * curve.modulus * reach

    constant = (state.theta - origin) * unscaled(state.reach)

    def theta(reach: Any) -> Any:
        return origin + constant / unscaled(reach)

    def margin(log_reach: float) -> float:
        floor = min(SMALLEST_THETA, abs(state.theta) / 2)
        return float(theta(math.exp(log_reach)) * math.copysign(1.0, state.theta) - floor)

    limit = min(state.forgets_at, LARGEST_REACH)
    if margin(math.log(limit)) > 0:
        return Arc(theta, state.reach, limit)
    end = math.exp(brentq(margin, math.log(state.reach), math.log(limit)))
    return Arc(theta, state.reach, end, dies_out=True)


def hold_times(
    state: State, arc: Arc, reach: FloatArray, relaxed_share: float, rheology: PowerLaw
) -> FloatArray:
    """Hours from the start of a hold's arc to each q, by Gauss quadrature of eq. 10 in log q."""
    curve = state.curve
    logs = np.log(reach)
    half = np.diff(logs)[:, None] / 2
    nodes = np.exp(logs[:-1, None] + half * (1 + _NODES))
    theta, stress = arc.theta(nodes), curve._flow_stress(nodes)
    stiffening = (1 - curve.exponent) * stress / (stress + relaxed_share * curve.modulus * nodes)
    creep_per_log = (theta - state.origin_theta) * nodes * stiffening
    with np.errstate(divide="ignore", over="ignore"):
        hours = np.abs(creep_per_log / (rheology._rate(theta) * curve._plastic_share(nodes)))
    steps = (np.minimum(hours, 1e290) * half) @ _WEIGHTS
    return np.concatenate([[0.0], np.cumsum(steps)])
