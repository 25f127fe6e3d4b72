"""One pass through a programme's damaging steps, as a map of the part's state.

The state rises with the used fraction of life, from `start` to `end`. Which number serves best
depends on how the rule carries the fraction over, so there is a kind of block for each way.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import exp, expm1, inf, log, log1p
from typing import ClassVar, Self

import numpy as np

from fatiguekit.checks import FloatArray, require
from fatiguekit.mechanics.damage.rule import DamageRule
from fatiguekit.mechanics.loads.programme import Steps

_Transfer = Callable[[FloatArray], FloatArray]
_TIE = 1e-13  # Ten tenths use up the life, though their sum rounds to less than 1.
_LEAST_INCREMENT = 1e-300  # Has a logarithm.


@dataclass(frozen=True, eq=False)
class Block:
    """Each step adds its increment to the used fraction, which is the state. Nothing else acts."""

    increments: FloatArray
    limit: float

    start: ClassVar[float] = 0.0

    @property
    def end(self) -> float:
        return self.limit

    def used(self, states: FloatArray) -> FloatArray:
        """The used fraction of life in each state."""
        return states

    def left(self, states: FloatArray) -> FloatArray:
        """The fraction of life that remains in each state."""
        return np.maximum(self.limit - states, 0)

    def carried(self, fractions: FloatArray) -> FloatArray:
        """What the changes of step alone, with no cycles between them, make of used fractions."""
        return fractions

    def scaled(self, factor: float) -> Self:
        """The same block with every step `factor` times as long."""
        return replace(self, increments=self.increments * factor)

    def march(self, state: float) -> tuple[FloatArray, float | None]:
        """The state at the start of each step that is reached, and after the block.

        The second is None when the part fails, which it then does in the last step reached.
        """
        ends = state + np.cumsum(self.increments)
        survived = int(np.searchsorted(ends, self.limit * (1 - _TIE)))
        reached = np.append(state, ends[:-1])[: survived + 1]
        return reached, float(ends[-1]) if survived == len(ends) else None


class NonlinearBlock(Block, ABC):
    """A block in which the changes of step act too."""

    def march(self, state: float) -> tuple[FloatArray, float | None]:
        states = np.fromiter(self._states(state), np.float64)
        survived = len(states) > len(self.increments)
        return (states[:-1], float(states[-1])) if survived else (states, None)

    @abstractmethod
    def _states(self, state: float) -> Iterator[float]:
        """The state at the start of each step and of the next block, until failure."""

    @abstractmethod
    def gains(self, starts: FloatArray) -> FloatArray:
        """What one block adds to each starting state; inf where the part fails in it."""


@dataclass(frozen=True, eq=False)
class PowerBlock(NonlinearBlock):
    """The used fraction is raised to a power at each change of step. The state is its logarithm.

    The fraction itself would round to 0 or 1 between steps whose lives differ by many decades.
    """

    exponents: FloatArray

    start: ClassVar[float] = -inf

    @property
    def end(self) -> float:
        return log(self.limit)

    def used(self, states: FloatArray) -> FloatArray:
        return np.exp(states)

    def left(self, states: FloatArray) -> FloatArray:
        return -self.limit * np.expm1(np.minimum(states - self.end, 0))

    @cached_property
    def _log_product(self) -> float:
        """Logarithm of the product of all exponents; 0 if it is so but for rounding."""
        logs = np.log(self.exponents)
        total = float(logs.sum())
        return total if abs(total) > 1e-14 * (logs.size + np.abs(logs).sum()) else 0.0

    def _states(self, state: float) -> Iterator[float]:
        end, increments = self.end, np.maximum(self.increments, _LEAST_INCREMENT)
        yield state
        # Memory views give plain floats: this loop is the whole cost of a long programme.
        for increment, exponent in zip(increments.data, self.exponents.data, strict=True):
            state = log(exp(state) + increment) if state < -0.1 else log1p(expm1(state) + increment)
            if state >= end:
                return
            state *= exponent
            yield state

    def gains(self, starts: FloatArray) -> FloatArray:
        states, gained = starts, np.zeros(starts.shape)
        failed = np.zeros(starts.shape, dtype=bool)
        logs = np.log(np.maximum(self.increments, _LEAST_INCREMENT))
        with np.errstate(over="ignore", invalid="ignore"):
            for log_increment, exponent in zip(logs, self.exponents, strict=True):
                excess = log_increment - states
                smaller_term = np.log1p(np.exp(-np.abs(excess)))
                states = np.maximum(states, log_increment) + smaller_term
                failed |= states >= self.end
                states = states * exponent
                gained = (gained + np.maximum(excess, 0) + smaller_term) * exponent
        # The sum of the steps' gains keeps the digits that a difference of states would lose.
        return np.where(failed, inf, states - starts if self._log_product else gained)

    def carried(self, fractions: FloatArray) -> FloatArray:
        with np.errstate(over="ignore"):
            return fractions ** np.exp(self._log_product)


@dataclass(frozen=True, eq=False)
class TransferBlock(NonlinearBlock):
    """The used fraction, which is the state, goes through a function at each change of step."""

    transfers: list[_Transfer]

    def _states(self, state: float) -> Iterator[float]:
        yield state
        for increment, transfer in zip(self.increments.data, self.transfers, strict=True):
            state += increment
            if state >= self.limit:
                return
            state = float(transfer(np.array([state]))[0])
            yield state

    def gains(self, starts: FloatArray) -> FloatArray:
        states = starts
        failed = np.zeros(starts.shape, dtype=bool)
        for increment, transfer in zip(self.increments, self.transfers, strict=True):
            states = np.minimum(states + increment, self.limit)
            failed |= states == self.limit
            states = transfer(states)
        return np.where(failed, inf, states - starts)

    def carried(self, fractions: FloatArray) -> FloatArray:
        for transfer in self.transfers:
            fractions = transfer(fractions)
        return fractions


def block_under(rule: DamageRule, steps: Steps, limit: float, repeat: bool) -> Block:
    """Ask the rule about every change of step; a repeated block also changes last to first."""
    increments = steps.cycles / steps.lives
    changes = len(steps) if repeat and len(steps) > 1 else len(steps) - 1
    if not changes:
        return Block(increments, limit)
    before = steps[:changes]
    after = steps[np.arange(1, changes + 1) % len(steps)]
    if type(rule).carry_over is not DamageRule.carry_over:
        transfers = [_transfer(rule, before[[i]], after[[i]]) for i in range(changes)]
        return TransferBlock(increments, limit, transfers + [np.asarray] * (len(steps) - changes))
    exponents = np.ones(len(steps))
    name = f"{type(rule).__name__}.exponents"
    exponents[:changes] = require(name, rule.exponents(before, after), above=0)
    if (exponents == 1).all():
        return Block(increments, limit)
    return PowerBlock(increments, limit, exponents)


def _transfer(rule: DamageRule, before: Steps, after: Steps) -> _Transfer:
    def transfer(fractions: FloatArray) -> FloatArray:
        carried = np.asarray(rule.carry_over(fractions, before, after), dtype=np.float64)
        if not carried.min() >= 0:
            require(f"{type(rule).__name__}.carry_over", carried, at_least=0)
        return carried

    return transfer
