"""Rules that a reader adds to a notebook's comparison are drawn beside the others."""

import harness
import pytest

OWN = """
from dataclasses import dataclass

@dataclass  # Not frozen, so it has no hash.
class Mine(fk.DamageRule):
    k: float

    def exponents(self, before, after):
        return (after.amplitudes / before.amplitudes) ** self.k

mine = {"mine 1": Mine(1), "mine 2": Mine(2)}
"""
PLACES = {
    "01": ("own_rules = {}", "own_rules = mine", [], ["what_is_left", "three_rules"]),
    "04": ("RULES = {", "RULES = mine | {", ["load_order"], ["two_loads"]),
    "05": (
        'rules = {"linear"',
        'rules = mine | {"linear"',
        ["fig03", "life_and_probability", "arbitrary_choices"],
        ["areas_and_lives"],
    ),
}


@pytest.mark.parametrize("number", PLACES)
def test_two_more_rules_appear_in_every_comparison(number, monkeypatch, tmp_path):
    old, new, figures, explorers = PLACES[number]
    cells = harness.cells_of(number)
    (cell,) = [cell for cell in cells if old in cell.source]
    cell.source = f"import fatiguekit as fk\n{OWN}\n{cell.source.replace(old, new)}"
    monkeypatch.setattr(harness, "cells_of", lambda _: cells)
    monkeypatch.chdir(tmp_path)
    run = harness.run_cells(number)
    drawn = [run.figures[name][0] for name in figures]
    drawn += [e.sheet.build(e.values)[0] for e in run.explorers if e._name in explorers]
    assert len(drawn) == len(figures) + len(explorers)
    for figure in drawn:
        names = [x.get_label() for ax in figure.axes for x in ax.lines]
        names += [ax.get_title("left") + ax.get_title() for ax in figure.axes]
        assert all(f"mine {k}" in " ".join(names) for k in (1, 2))
