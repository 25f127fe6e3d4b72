from dataclasses import replace

import numpy as np
import pytest

import fatiguekit as fk

TENSION = fk.StrainLife(200e3, 1000, -0.1, 0.3, -0.5)
TORSION = fk.StrainLife(200e3 / 2.6, 620, -0.1, 0.6, -0.48)
MISES = fk.MisesStrain(TENSION)
BROWN_MILLER = fk.BrownMiller(TENSION, TORSION, 400)
PAPER = fk.PisarenkoLebedev(TENSION, TORSION, 400)
ITOH = fk.ItohSakane(TENSION, sensitivity=0.5)
sine = fk.StrainPath.sinusoidal
TIME = np.linspace(0, 2 * np.pi, 721)


@pytest.mark.parametrize("life", [50, 1e4, 1e8])
def test_brown_miller_returns_both_curves(life):
    assert BROWN_MILLER.life(sine(TENSION.amplitude(life), 0)) == pytest.approx(life)
    assert BROWN_MILLER.life(sine(0, TORSION.amplitude(life))) == pytest.approx(life)


@pytest.mark.parametrize(
    "path", [sine(0.005, 0), sine(0.003, 0.004 * 3**0.5), sine(0.005, 0.005 * 3**0.5, 90)]
)
def test_mises_strain_is_the_radius_of_the_path(path):
    assert MISES.life(path) == pytest.approx(TENSION.life(0.005))


@pytest.mark.filterwarnings("ignore:.*yield_strength is")
def test_brown_miller_on_a_circle_has_the_closed_form():
    # With ν = 0.5 the critical plane is the cross-section: γ_a = √3·ε and Δε_n = 2ε.
    plastic = fk.BrownMiller(TENSION, TORSION, 1e-9, normal_weight=0.3)
    equivalent = 0.004 * (3**0.5 + 0.3 * 2) / (1.5 + 0.3 * 0.5)
    assert plastic.life(sine(0.004, 0.004 * 3**0.5, 90)) == pytest.approx(TENSION.life(equivalent))


def test_a_negative_normal_weight_is_warned_of_on_a_circle():
    weak_in_shear = fk.BrownMiller(TENSION, fk.StrainLife(200e3 / 2.6, 430, -0.1, 0.4, -0.5), 400)
    with pytest.warns(UserWarning, match="counts as a benefit"):
        weak_in_shear.life(sine(0.004, 0.007, 90))


def test_an_infinite_life_from_a_negative_normal_weight_is_called_meaningless():
    # On a circle γ_a + S·Δε_n is ε (√3 + 2S), which is negative for S under −0.87.
    cancelling = replace(BROWN_MILLER, normal_weight=-0.9)
    with pytest.warns(UserWarning, match="the infinite life means nothing") as heard:
        assert cancelling.life(sine(0.004, 0.004 * 3**0.5, 90)) == np.inf
    assert len(heard) == 1


@pytest.mark.parametrize(("shear", "phase"), [(0.005, 0), (0.007, 40), (0.003, 90), (0.009, 130)])
@pytest.mark.filterwarnings("ignore:.*yield_strength is")
def test_the_critical_plane_is_that_of_a_search_over_rotated_tensors(shear, phase):
    path = sine(0.004, shear, phase)
    tensors = np.array([[path.axial, path.shear / 2], [path.shear / 2, -0.5 * path.axial]])
    angles = np.radians(np.arange(0, 180, 0.1))
    normals = np.array([np.cos(angles), np.sin(angles)])
    tangents = np.array([-np.sin(angles), np.cos(angles)])
    shears = np.ptp(np.einsum("ia,ijt,ja->at", normals, tensors, tangents), axis=1)
    stretches = np.ptp(np.einsum("ia,ijt,ja->at", normals, tensors, normals), axis=1)
    worst = shears.max() + 0.5 * stretches[shears > shears.max() * (1 - 1e-9)].max()
    plastic = fk.BrownMiller(TENSION, TORSION, 1e-9, normal_weight=0.5)
    assert plastic.life(path) == pytest.approx(TENSION.life(worst / 1.75), rel=0.02)


@pytest.mark.parametrize("criterion", [MISES, BROWN_MILLER])
def test_the_sensitivity_from_one_test_returns_its_life(criterion):
    circle = sine(0.004, 0.007, 90)
    tuned = replace(criterion, sensitivity=criterion.sensitivity_from([circle], [700]))
    assert tuned.life(circle) == pytest.approx(700)
    assert tuned.life(sine(0.004, 0.007)) == pytest.approx(criterion.life(sine(0.004, 0.007)))
    with pytest.raises(ValueError, match="largest f_NP"):
        criterion.sensitivity_from([sine(0.004, 0.007)], [700])


@pytest.mark.parametrize("criterion", [MISES, BROWN_MILLER, ITOH])
@pytest.mark.filterwarnings("ignore:.*per cent")
def test_strain_above_the_curves_is_refused_and_none_never_fails(criterion):
    with pytest.raises(ValueError, match="above the start of the curves"):
        criterion.life(sine(0.8, 0))
    assert criterion.life(sine(0, 0)) == fk.counted_life(criterion, sine(0, 0)) == np.inf


@pytest.mark.parametrize("criterion", [MISES, BROWN_MILLER, PAPER, ITOH])
class TestCountedLife:
    def test_an_ellipse_is_one_cycle(self, criterion):
        path = sine(0.004, 0.005, 50)
        assert fk.counted_life(criterion, path) == criterion.life(path)

    def test_a_pass_of_three_equal_cycles_lasts_a_third_as_long(self, criterion):
        path = fk.StrainPath(0.004 * np.sin(3 * TIME + 1), 0.005 * np.sin(3 * TIME + 1))
        expected = criterion.life(sine(0.004, 0.005)) / 3
        assert fk.counted_life(criterion, path) == pytest.approx(expected, rel=1e-3)

    def test_a_large_and_a_small_cycle_add_by_miner(self, criterion):
        path = fk.StrainPath([0, 0.006, -0.006, 0.004, -0.004, 0], np.zeros(6))
        expected = 1 / (1 / TENSION.life(0.006) + 1 / TENSION.life(0.004))
        assert fk.counted_life(criterion, path) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("criterion", [MISES, PAPER, BROWN_MILLER, ITOH])
def test_eta_from_two_curves_is_the_papers_formula_and_acts_at_each_life(criterion):
    """Power laws B N^-k, as under Shukaev and Panasovskyi's eq. 2."""
    lives, (b, k), (b_np, k_np) = np.array([10, 1e7]), (0.05, 0.3), (0.03, 0.27)
    curves = (fk.TabulatedCurve(x * lives**-y, lives) for x, y in ((b, k), (b_np, k_np)))
    follows = replace(criterion, sensitivity=criterion.sensitivity_from_curves(*curves, 0.9))
    for strain in (0.002, 0.01):
        life = follows.life(circle := sine(strain, strain * 3**0.5, 90))
        eta = (b / b_np * life ** (k_np - k) - 1) / 0.9
        assert follows.sensitivity_at(life) == pytest.approx(eta)
        assert replace(criterion, sensitivity=eta).life(circle) == pytest.approx(life, rel=1e-4)
