"""A masked value is never taken for data in silence."""

import numpy as np
import pytest

import fatiguekit as fk

STEEL = fk.Basquin(200, 2e6, 6, 11)
STRESS = np.array([250.0, 280, 310, 340, 370, 400])
LIVES = STEEL.life(STRESS) * [1.1, 0.9, 1, 1.2, 0.8, 1]


def spoilt(values, position, filler=9e9):
    values = np.ma.array(values, dtype=float, copy=True)
    values[position] = filler
    values[position] = np.ma.masked
    return values


@pytest.mark.parametrize("filler", [9e9, -999, np.nan])
@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_masked_test_is_left_out_of_a_fit(column, filler):
    columns = [STRESS, LIVES, np.zeros(6)]
    columns[column] = spoilt(columns[column], 5, filler)
    with pytest.warns(UserWarning, match="1 of the 6 tests have a masked value"):
        fit = fk.fit_sn_curve(*columns)
    assert fit.slope == pytest.approx(-np.polyfit(np.log(STRESS[:5]), np.log(LIVES[:5]), 1)[0])


@pytest.mark.parametrize("name", ["amplitude", "mean"])
def test_a_masked_node_has_masked_results_and_is_never_the_worst(name):
    field = {"amplitude": np.outer(STRESS, np.eye(6)[0]), "mean": np.zeros((6, 6))}
    field[name] = spoilt(field[name], (5, 2))
    with pytest.warns(UserWarning, match="1 of the 6 nodes are masked"):
        nodes = fk.assess_nodes(curve=STEEL, ultimate_strength=600, **field)
    assert nodes.worst == 4 and nodes.life.mask.tolist() == [False] * 5 + [True]
    assert nodes.life.compressed() == pytest.approx(2e6 * (STRESS[:5] / 200) ** -6)
    assert len(nodes.table()) == 6


@pytest.mark.parametrize(
    "call",
    [
        STEEL.life,
        fk.principal_stresses,
        lambda stress: fk.goodman(stress, 0, 900),
        lambda stress: fk.TabulatedCurve(stress, STEEL.life(STRESS)),
        lambda stress: fk.ShiftedPowerCurve.fit(stress, LIVES, 200),
        lambda stress: fk.Programme(np.ones(6), LIVES, stress),
        lambda stress: fk.Spectrum(STRESS / 400, stress),
        lambda stress: fk.StrainPath(stress * 1e-5, np.zeros(6)),
        lambda stress: fk.prediction_errors(stress, STRESS),
        lambda stress: fk.RambergOsgood.fit((STRESS / 900) ** 5, stress, modulus=2e6),
    ],
)
def test_every_other_call_says_that_it_uses_masked_values(call):
    with pytest.warns(UserWarning) as caught:
        call(spoilt(STRESS, 3, 340))
    assert any("masked values" in str(warning.message) for warning in caught)
