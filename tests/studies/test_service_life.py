"""A part's two lives. Expected values are by hand, from the formulas that each test names."""

import numpy as np
import pytest

import fatiguekit as fk

service_life = fk.studies.service_life
STEEL = fk.Basquin(200, 1e6, 5)
MAN_TEN = fk.StrainLife(203_000, 915, -0.095, 0.26, -0.47)


def test_a_strength_and_a_groove_give_both_lives():
    study = service_life([250, -250], ultimate_strength=800, groove=(40, 36, 2), roughness=10)
    # GOST 25.504-82 with the concentration that Peterson's chart gives, 2.3.
    assert study.part.concentration == pytest.approx(2.3, rel=0.05)
    similarity = np.pi * 36 / fk.groove_gradient(40, 36, 2) / 88.3
    notch = 2 * study.part.concentration / (1 + similarity ** -(0.211 - 0.000143 * 800))
    rough = 1 - 0.22 * np.log10(10) * (np.log10(800 / 20) - 1)
    kept = 1 / (notch + 1 / rough - 1)
    assert study.nominal.passes == pytest.approx((250 / kept / 1200) ** (-1 / 0.087) / 2, rel=1e-3)
    # Neuber's product is SWT's σmax εa, which the uniform material law then turns into a life.
    reversals = 2 * study.local.passes
    psi = 1.375 - 125 * 800 / 205_000
    product = 1200**2 / 205_000 * reversals**-0.174 + 1200 * 0.59 * psi * reversals**-0.667
    assert product == pytest.approx((study.part.concentration * 250) ** 2 / 205_000)
    said = " ".join(study.decisions)
    assert said.count("estimated from the strength") == 2 and "for aluminium give its own" in said
    assert "The root yields" in said
    assert len(repr(study)) < 1000


def test_any_other_notch_costs_its_whole_concentration():
    study = service_life([150, -150], STEEL, concentration=2)
    assert study.nominal.passes == pytest.approx(1e6 * 1.5**-5) and study.local is None
    assert "needs the ultimate strength" in study.decisions[-1]
    assert service_life([150, -150], STEEL, concentration=2, strain_curve=MAN_TEN).local.passes > 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "give a curve"),
        ({"curve": STEEL, "groove": (40, 36, 2)}, "needs the ultimate strength"),
        ({"curve": STEEL, "roughness": 10}, "needs the ultimate strength"),
        ({"ultimate_strength": 800, "groove": (40, 36)}, "two diameters and the radius"),
        ({"ultimate_strength": 800, "groove": (36, 40, 2)}, "root_diameter"),
    ],
)
def test_what_is_missing_is_named(options, words):
    with pytest.raises(ValueError, match=words):
        service_life([300, -300], **options)


@pytest.mark.parametrize(
    "curve",
    [
        fk.Basquin(400, 1e6 / 32, 5, 5),
        fk.TabulatedCurve([400, 100], [1e6 / 32, 32e6]),
    ],
)
def test_a_curve_without_a_limit_is_not_given_one(curve):
    lives = service_life([150, -150], curve).by_rule({"mine": fk.MansonHalford(0.2)})
    applies = lives["life [passes]"].dropna()
    assert applies.index.tolist() == ["Miner", "Manson-Halford, β = 0.4", "mine"]
    assert applies.tolist() == pytest.approx(3 * [1e6 * 0.75**-5], rel=1e-3)
    assert "with an endurance limit" in lives.loc["Kogaev", "note"]


def test_the_gate_says_what_it_left_out():
    study = service_life([500, -500, 210, -210], STEEL, correction="none", gate=450)
    assert study.nominal.passes == pytest.approx(1e6 * 2.5**-5)
    assert f"{1.05**5 / (1.05**5 + 2.5**5):.1%} of Miner's" in study.decisions[-1]
