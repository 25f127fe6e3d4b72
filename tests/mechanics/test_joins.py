"""From a strength to a curve, from a curve to a part's curve, and a record with a gate."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import fatiguekit as fk

pytestmark = pytest.mark.filterwarnings("error")
STEEL = fk.Basquin(200, 2e6, 6, 11)
# With no sensitivity the part feels the whole peak.
HALF = fk.EnduranceFactor(concentration=2, gradient=1, perimeter=100, sensitivity=0)


@pytest.mark.parametrize(("strength", "psi"), [(500, 1), (600, 1), (1000, 0.75)])
def test_the_uniform_material_law_has_baeumel_and_seegers_constants(strength, psi):
    curve, line = fk.StrainLife.from_strength(strength, 2e5), fk.Basquin.from_strength(strength)
    assert curve.amplitude(50) == approx(
        1.5 * strength / 2e5 * 100**-0.087 + 0.59 * psi * 100**-0.58
    )
    assert line.amplitude(1e4) == approx(1.5 * strength * 2e4**-0.087)
    assert (line.knee, line.endurance_limit / strength) == approx((5e5, 0.45), rel=0.003)


def test_the_law_warns_outside_steels_and_refuses_where_it_has_no_ductility():
    with pytest.warns(UserWarning, match="for steels"):
        fk.StrainLife.from_strength(450, 70_000)
    with pytest.warns(UserWarning, match="for steels.*Pa"):
        fk.Basquin.from_strength(600e6)
    with pytest.raises(ValueError, match="both are in MPa"):
        fk.StrainLife.from_strength(600, 200)


@pytest.mark.parametrize(
    "curve",
    [
        STEEL,
        fk.TabulatedCurve([200, 500], [2e6, 8e3], "semi-log"),
        fk.ShiftedPowerCurve(200, 2e6, 0.3),
        SimpleNamespace(life=STEEL.life, amplitude=STEEL.amplitude, endurance_limit=200),
    ],
)
def test_a_parts_curve_works_wherever_the_smooth_one_does(curve):
    part, record = HALF.part_curve(curve), np.array([150, -150, 120, -110, 30, 0])
    assert part.amplitude([1e4, 1e6]) == approx(curve.amplitude([1e4, 1e6]) / 2)
    for smooth_rule, own_rule in [2 * [fk.MansonHalford()], (fk.Kogaev(200), fk.Kogaev(100))]:
        smooth = fk.history_life(2 * record, curve, smooth_rule).passes
        assert fk.history_life(record, part, own_rule).passes == approx(smooth)
    assert fk.assess_nodes([130, 0, 0, 0, 0, 0], part).life == approx(curve.life(260))
    assert fk.ShiftedPowerCurve.matching(part, 100).knee == approx(2e6)


def test_a_strain_curve_has_no_parts_curve():
    with pytest.raises(ValueError, match="use local_strain_life"):
        HALF.part_curve(fk.StrainLife.from_strength(600, 2e5))


def test_a_gate_leaves_out_smaller_ranges_and_reports_their_damage():
    record = [300, -300, 210, -210, 100, 0]
    assert fk.count_cycles(record, repeated=True, gate=420)["range"].tolist() == [420, 600]
    small, middle, large = 1 / STEEL.life([50, 210, 300])
    with pytest.warns(UserWarning, match=r"gate leaves out 10\.5%"):
        life = fk.history_life(record, STEEL, gate=500)
    assert life.passes == approx(1 / large) and len(life.counted) == 1
    assert life.gated_share == approx((small + middle) / (small + middle + large))
    assert "gate" in fk.history_life(record, STEEL, gate=200).reason
    with pytest.warns(UserWarning, match="gate leaves out 100"):
        assert not fk.history_life(record, STEEL, gate=900).fails
