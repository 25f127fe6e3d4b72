import pytest

import fatiguekit as fk


@pytest.mark.parametrize(
    ("answer", "expected", "reply"),
    [
        (None, 100, "Not answered yet"),
        (101, 100, "Correct."),
        (110, 100, "Not yet. Think."),
        ("many", 100, "Not yet. Give numbers only"),
        (1, [1, 1], "Not yet. Give a list of 2"),
        (" Shorter", "shorter", "Correct."),
        (3, "shorter", "Not yet. The answer is a word"),
        ("195,000", 195_000, "Not yet. Write a number with a decimal point and no commas"),
        ((195, 000), 195_000, "Not yet. Write a number with a decimal point and no commas"),
        ("61 %", 0.61, "Not yet. Give a plain number, with no per cent sign"),
        (61, 0.61, "Not yet. That looks like per cent"),
        (0.61, 61, "Not yet. That looks like a fraction"),
        (439_000, 4390, "Not yet. That is 100 times too large"),
        (43.9, 4390, "Not yet. That is 100 times too small"),
        (4, 0.25, "Not yet. That is one over"),
        (7.85e6, 78.5, "Not yet. That is far off in size"),
        ([160, 11.1], [160, 0.111], "Not yet. Look again at number 2 of the list. That looks like"),
        ([150, 3], [160, 3], "Not yet. Look again at number 1 of the list. Think."),
        ([3, 160], [160, 3], "Not yet. Those are the right numbers, but not in the order"),
        ([30, 70], [60, 140], "Not yet. That is half of what is asked for. A range is twice"),
        ([1, 2, 3], [60, 140], "Not yet. Give a list of 2 numbers, not 3. Think."),
        (float("nan"), 3, "Not yet. Think."),
        (10**400, 61, "Not yet."),
    ],
)
def test_answers(answer, expected, reply, capsys):
    fk.check_answer(answer, expected, hint="Think.")
    fk.Exercise(expected, hint="Think.").check(answer)
    first, second = capsys.readouterr().out.splitlines()
    mark = fk.Exercise(expected, hint="Think.").mark(answer)
    assert (mark.correct, mark.answered) == (reply == "Correct.", answer is not None)
    assert first == second == mark.message and first.startswith(reply)


@pytest.mark.parametrize(
    ("function", "reply"),
    [
        (lambda low, high: (high - low) / 2, "Correct."),
        (lambda low, high: high / 2, "Not yet. <lambda>(-2, 4) gives 2. Think."),
        (lambda low, high: None, "Not answered yet"),
        (lambda low, high: high / low, "Not yet. <lambda>(0, 10) stops with ZeroDivisionError"),
        (5, "Not yet. Give the function itself"),
    ],
)
def test_a_readers_function_is_tried_on_each_case(function, reply, capsys):
    exercise = fk.Exercise(lambda a, b: abs(a - b) / 2, cases=[(0, 10), (-2, 4)], hint="Think.")
    exercise.check(function)
    assert capsys.readouterr().out.startswith(reply)


def test_an_exercise_does_not_print_its_answer_and_a_function_needs_cases():
    assert "4321" not in repr(fk.Exercise(4321))
    with pytest.raises(ValueError, match="a function needs some"):
        fk.Exercise(abs)
