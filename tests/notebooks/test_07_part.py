import pytest
from every_notebook import EveryLesson

import fatiguekit as fk

NOTEBOOK = "07"


class TestNotebook(EveryLesson):
    pass


def test_the_study_gives_the_notebooks_two_lives(nb):
    """The notebook's mesh is coarser, and the life goes as a high power of the concentration."""
    known = {"ultimate_strength": 800, "groove": (40, 36, 2), "roughness": 10}
    study = fk.studies.service_life(300 * nb.record, **known)
    lives = [study.nominal.passes, study.local.passes]
    assert lives == pytest.approx([nb.nominal.passes, nb.local.passes], rel=0.05)


def test_what_the_text_says_of_the_two_figures(nb):
    gaps = nb.local_lives / nb.part.life(nb.levels)
    assert round(gaps[gaps > 0][0]) == 3 and gaps[-1] > 20
    moves = {
        name: max(
            max(life / base, base / life)
            for life, base in zip(lives, nb.moved["the other method"][::-1], strict=True)
        )
        for name, lives in nb.moved.items()
    }
    order = sorted(moves, key=moves.get, reverse=True)
    assert order[0] == "the other method" and {*order[1:3]} == {*list(nb.changes)[:2]}
    assert order[-2:] == ["no correction for the mean", "no endurance limit"]
