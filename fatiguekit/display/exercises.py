"""Marking a reader's answer to an exercise."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

_COMMAS = "Write a number with a decimal point and no commas, as in 12500, 12_500 or 0.25."


@dataclass(frozen=True)
class Mark:
    """Whether an answer was given and is right, and what `check` would say of it."""

    correct: bool
    answered: bool
    message: str


_CORRECT = Mark(True, True, "Correct.")
# The last exercise that was checked, with its mark: for the site and for `fatiguekit mark`.
last_checked: deque[tuple["Exercise", Mark]] = deque(maxlen=1)


@dataclass(frozen=True)
class Exercise:
    """An expected answer, kept apart from the cell in which the reader answers.

    expected: a number, a list, a word, or a function. The reader's function must then give the
        same results on `cases`, each a tuple of arguments.
    """

    expected: Any = field(repr=False)
    _: KW_ONLY
    tolerance: float = 0.02
    hint: str = ""
    cases: Sequence[tuple[Any, ...]] = ()

    def __post_init__(self) -> None:
        if callable(self.expected) != bool(len(self.cases)):
            raise ValueError(f"cases is {self.cases!r}; a function needs some, and a number none")

    def check(self, answer: Any) -> None:
        """Say whether the answer is right. It never raises."""
        last_checked.append((self, mark := self.mark(answer)))
        print(mark.message)

    def mark(self, answer: Any) -> Mark:
        """The same for a script: it prints nothing."""
        if callable(self.expected):
            return self._mark_function(answer)
        if answer is None:
            return _unanswered("put your answer in place of None")
        if _is_right(answer, self.expected, self.tolerance):
            return _CORRECT
        return _wrong(_advice(answer, self.expected, self.tolerance, self.hint))

    def _mark_function(self, function: Any) -> Mark:
        if not callable(function):
            return _wrong("Give the function itself: its name, with no brackets after it.")
        for case in self.cases:
            call = f"{getattr(function, '__name__', 'function')}({', '.join(map(repr, case))})"
            try:
                result = function(*case)
            except Exception as error:
                return _wrong(f"{call} stops with {type(error).__name__}: {error}")
            if result is None:
                return _unanswered("make the function return its result")
            expected = self.expected(*case)
            if not _is_right(result, expected, self.tolerance):
                shown = f"{result:.6g}" if isinstance(result, float) else repr(result)
                advice = _advice(result, expected, self.tolerance, self.hint)
                return _wrong(f"{call} gives {shown}. {advice}")
        return _CORRECT


def check_answer(answer: Any, expected: Any, tolerance: float = 0.02, hint: str = "") -> None:
    """Say whether an exercise's answer is right, within a relative tolerance. It never raises."""
    Exercise(expected, tolerance=tolerance, hint=hint).check(answer)


def usual_slips(expected: np.ndarray) -> Iterator[tuple[np.ndarray, str]]:
    """What a common slip makes of the right numbers, and what to say of it."""
    size = np.abs(expected).max()
    mixed = "Did you mix up per cent and a fraction on the way? 1 % is 0.01."
    as_per_cent = "That looks like per cent. Give a fraction: 25 % is 0.25."
    as_fraction = "That looks like a fraction. Give it in per cent: 0.25 is 25 %."
    yield expected * 100, as_per_cent if size < 2 else f"That is 100 times too large. {mixed}"
    yield expected / 100, as_fraction if size <= 100 else f"That is 100 times too small. {mixed}"
    if expected.all() and (np.abs(expected - 1) > 0.3).all():
        yield 1 / expected, "That is one over what is asked for. Is a ratio upside down?"
    pairs = "A range is twice an amplitude, and a cycle is two reversals."
    yield expected * 2, f"That is twice what is asked for. {pairs}"
    yield expected / 2, f"That is half of what is asked for. {pairs}"


def _unanswered(what_to_do: str) -> Mark:
    return Mark(False, False, f"Not answered yet: {what_to_do}, and run the cell.")


def _wrong(advice: str) -> Mark:
    return Mark(False, True, f"Not yet. {advice}".rstrip())


def _is_right(answer: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, str):
        return str(answer).strip().casefold() == expected.casefold()
    given = _numbers(answer)
    if given is None or given.shape != np.shape(expected):
        return False
    return bool(np.allclose(given, expected, rtol=tolerance, atol=0))


def _numbers(answer: Any) -> np.ndarray | None:
    try:
        return np.asarray(answer, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def _advice(answer: Any, expected: Any, tolerance: float, hint: str) -> str:
    """What to say of a wrong answer. Of a list that is partly right, it names the first fault."""
    if (advice := _advice_on_form(answer, expected, hint)) or isinstance(expected, str):
        return advice or hint
    given, wanted = (np.ravel(np.asarray(numbers, dtype=float)) for numbers in (answer, expected))
    if _is_right(np.sort(given), np.sort(wanted), tolerance):
        return "Those are the right numbers, but not in the order that is asked for."
    wrong = np.flatnonzero(~np.isclose(given, wanted, rtol=tolerance, atol=0))
    place = f"Look again at number {wrong[0] + 1} of the list. " * (len(wrong) < len(wanted))
    return place + (_advice_on_scale(given[wrong], wanted[wrong], tolerance) or hint)


def _advice_on_form(answer: Any, expected: Any, hint: str) -> str:
    """What is amiss in how an answer is written; empty if only its value is wrong."""
    if isinstance(expected, str):
        return "" if isinstance(answer, str) else "The answer is a word, in quotes."
    given, wanted = _numbers(answer), np.size(expected)
    if isinstance(answer, str) and "%" in answer:
        return "Give a plain number, with no per cent sign. As a fraction, 25 % is 0.25."
    if isinstance(answer, str) and re.search(r"\d[, ]\d", answer):
        return _COMMAS
    if given is None:
        return "Give numbers only, with no unit and no quotes."
    if given.shape == np.shape(expected):
        return ""
    if np.ndim(expected) == 0:
        # Python reads 195,000 as the pair (195, 0).
        return _COMMAS if isinstance(answer, tuple) else "Give one number, not a list."
    if given.ndim != 1:
        return f"Give a list of {wanted} numbers, in square brackets."
    cut_by_commas = given.size > wanted and np.max(expected) >= 1000
    return (
        f"Give a list of {wanted} numbers, not {given.size}. {_COMMAS if cut_by_commas else hint}"
    )


def _advice_on_scale(given: np.ndarray, expected: np.ndarray, tolerance: float) -> str:
    """The slip that would explain wrong numbers, if one does."""
    for slipped, advice in usual_slips(expected):
        if _is_right(given, slipped, tolerance):
            return advice
    with np.errstate(all="ignore"):
        decades = np.abs(np.log10(np.abs(given / expected)))
    if (np.isfinite(decades) & (decades > 4)).all():
        return "That is far off in size. Which quantity and unit does the cell ask for?"
    return ""
