"""Notebook 2. Expected values are those that its text quotes, unless a test names a source."""

import numpy as np
import pytest
from every_notebook import EveryPaper, said_by
from harness import run_cells
from pytest import approx
from scipy.integrate import trapezoid

import fatiguekit as fk

NOTEBOOK = "zhernakov"
STEEL_SHAFT = {
    "OUTER": 40,
    "ROOT": 37,
    "RADIUS": 2,  # Larger than the depth, so the groove is an arc.
    "FORCE": 1500,
    "ARM": 300,
    "MODULUS": 210_000,
    "POISSON": 0.3,
    "YIELD": 650,
    "ULTIMATE": 800,
    "LIMIT": 360,
    "SHORT_STRENGTH": 620,
    "SENSITIVITY": 0.1,
    "ROUGHNESS": 0.87,
    "HARDENING": 1.1,
}
CHANGED = [STEEL_SHAFT]
IMPOSSIBLE = [
    {"OUTER": 0},
    {"ROOT": 8.0},
    {"ROOT": 0.01},
    {"RADIUS": 0},
    {"RADIUS": 100},
    {"FORCE": -1},
    {"ARM": "11"},
    {"MODULUS": (83, 0)},
    {"POISSON": 0.5},
    {"YIELD": 1400},
    {"ULTIMATE": 1000},
    {"LIMIT": 900},
    {"SHORT_STRENGTH": 1400},
    {"SENSITIVITY": -0.1},
    {"ROUGHNESS": 1.2},
    {"HARDENING": 0},
]


class TestNotebook(EveryPaper):
    pass


@pytest.fixture(scope="module")
def shaft_run(folder):
    return run_cells(NOTEBOOK, **STEEL_SHAFT)


@pytest.fixture(params=["run", "shaft_run"])
def either(request):
    """The names for the paper's inputs, and for others in which no factor is 1."""
    return request.getfixturevalue(request.param).names


def readout(explorer, **setting):
    explorer.set(**setting)
    text = explorer.readout
    explorer.reset()
    return text


def limit_shown(run, **setting):
    return float(readout(run.explorers[0], **setting).split()[3])


def test_the_inputs_are_the_papers(nb):
    """Source: data/zhernakov."""
    columns = ["force [N]", "E [MPa]", "Poisson ratio"]
    columns += ["yield strength [MPa]", "ultimate strength [MPa]"]
    assert nb.paper[columns].tolist() == [nb.FORCE, nb.MODULUS, nb.POISSON, nb.YIELD, nb.ULTIMATE]
    assert nb.is_papers_rod
    assert nb.peak == approx(nb.paper["peak stress [MPa]"], abs=0.1)
    assert nb.paper_nominal * nb.section_modulus / nb.FORCE == approx(nb.ARM, abs=0.005)


def test_the_papers_tests_are_drawn_only_for_its_own_rod(run, shaft_run, nb):
    for name, series in [("fig05", "tested, as printed"), ("concentration", "the paper, bending")]:
        assert series in set(run.figures[name][1].series)
        assert series not in set(shaft_run.figures[name][1].series)

    def points(drawing, **setting):
        lines = drawing.figure(**setting).axes[1].lines
        return sum(len(line.get_xdata()) for line in lines if "tests" in line.get_label())

    assert points(nb.design_the_rod, held=True) == 2
    assert points(nb.design_the_rod, radius=0.4) == 0
    assert points(shaft_run.names.design_the_rod) == 0


def test_the_nominal_stress_balances_the_fields_moment(either):
    """Source: statics. A stress σ(r) cos θ on the neck has the moment π ∫ σ r² dr."""
    neck = either.field.ligament[::-1]
    height = either.field.radial[neck]
    moment = np.pi * trapezoid(either.axial[neck] * height**2, height)
    assert moment == approx(either.FORCE * either.ARM, rel=0.01)


def test_each_line_by_hand_equals_the_package(either):
    n = either
    assert n.peak == approx(n.axial[n.at_root])
    assert n.tresca == approx(fk.equivalent_stress(n.root_stresses, "tresca"))
    assert n.mises == approx(fk.equivalent_stress(n.root_stresses, "mises"))
    assert n.biaxiality == approx(fk.biaxiality(n.root_stresses))
    means = np.array([-200, 0, 300])
    assert n.goodman(100, means, n.ULTIMATE) == approx(fk.goodman(100, means, n.ULTIMATE))
    assert n.first_step == approx(n.field.gradient, rel=0.03)
    assert n.phi == approx(fk.gradient_correction(*n.sizes))
    assert n.estimate == approx(fk.groove_gradient(*n.sizes))
    assert (n.notch_and_size, n.kf) == approx((n.factor.notch_and_size, n.factor.nominal))
    for amplitude in (n.LIMIT - 1, n.LIMIT, n.halfway, n.SHORT_STRENGTH):
        assert n.life_at(amplitude) == approx(n.smooth.life(amplitude))
    assert n.safety == approx(n.package.stress_safety[0])


def test_the_main_explorer_solves_nothing(run, nb):
    before = nb.solve.cache_info()
    assert limit_shown(run, radius=0.23, size=3, mean=100) != limit_shown(run)
    assert nb.solve.cache_info() == before


@pytest.mark.parametrize("times", [0.5, 8])
def test_interpolated_grooves_match_solved_ones(either, times):
    """Source: finite elements, midway between the radii that the notebook solves."""
    radius = times * either.RADIUS
    solved = fk.solve_groove(either.OUTER, either.ROOT, radius, poisson=either.POISSON)
    concentration, gradient = either.groove_at(radius)
    assert concentration == approx(solved.concentration, rel=0.01)
    assert gradient == approx(solved.gradient, rel=0.03)


def test_what_the_groove_costs(run, nb):
    assert (limit_shown(run), round(nb.kf * nb.LIMIT), round(nb.kf, 2)) == (312, 312, 0.41)
    assert round(1 - 1 / nb.field.concentration, 2) == 0.68
    assert limit_shown(run, radius=0.4) == 517
    assert limit_shown(run, nu=0) == round(nb.LIMIT / nb.field.concentration)
    held = limit_shown(run, held=True)
    assert held == 220
    assert limit_shown(run, held=True, radius=0.05) > held
    assert limit_shown(run, radius=0.05) < 312
    assert round(limit_shown(run, held=True, roughness=0.8) / held, 2) == 0.93


def test_the_mesh_has_settled(nb):
    finer = fk.solve_groove(8, 2.7, 0.1, poisson=0.32, refinement=1.5)
    assert len(finer.radial) > 2 * len(nb.field.radial)
    assert [nb.field.concentration, finer.concentration] == approx([3.11, 3.11], rel=0.002)
    assert finer.gradient == approx(nb.field.gradient, rel=0.005)
    assert [round(mesh.gradient, 1) for mesh in [*nb.coarser, nb.field]] == [12.3, 18.2, 19.2]
    tension = fk.groove_concentration(8, 2.7, 0.1, "tension", 0.32)
    assert [nb.pulled[1].concentration, tension] == approx([4.05, 4.05], rel=0.002)


def test_the_papers_concentration_against_ours(nb):
    assert nb.neuber(2.7, 1e9, 0.32) == approx(1)  # A plain bar.
    assert round(nb.neuber(2.7, 0.1, 0.32), 2) == 2.99
    assert 1.4 < 4.4 / nb.field.concentration < 1.45
    assert fk.groove_concentration(8, 2.7, 0.047, poisson=0.32) == approx(4.4, rel=0.005)


@pytest.mark.parametrize(("root", "quoted"), [(6.0, 4.3), (7.8, 2.8)])
def test_shallower_grooves(nb, root, quoted):
    assert round(nb.solve(8, root, 0.1, "bending", 0.32).concentration, 1) == quoted


def test_the_stresses_at_the_root(nb):
    assert (round(nb.nominal), round(nb.strain[nb.at_root], 4)) == (120, 0.004)
    assert (round(nb.mises), round(nb.biaxiality, 2)) == (328, 0.33)
    assert round(1 - nb.mises / nb.peak, 2) == 0.12


def test_the_widest_gap_between_tresca_and_mises(run):
    """Source: 2/√3, the gap in pure shear."""
    lines = run.figures["one_amplitude"][1].groupby("series").y
    ratios = lines.get_group("Tresca").to_numpy() / lines.get_group("Mises").to_numpy()
    assert ratios.max() == approx(2 / np.sqrt(3)) == approx(1.155, abs=0.0005)


def test_the_gradient(nb):
    excess = np.array([nb.estimate, nb.as_printed.gradient]) / nb.field.gradient - 1
    assert excess.round(2).tolist() == [0.12, 0.41]
    assert (round(nb.phi, 3), round(1 / nb.field.gradient, 2)) == (0.044, 0.05)


def test_the_worked_examples(nb):
    """Sources: the paper's eq. 22, and the first example of GOST 25.504-82."""
    factors = nb.as_printed, nb.corrected, nb.from_mesh
    assert [round(factor.nominal, 2) for factor in factors] == [0.29, 0.29, 0.41]
    assert round(nb.as_printed.notch_and_size, 2) == 3.42
    assert round(nb.corrected.nominal * nb.paper_smooth[1]) == 221
    assert (round(nb.standard.notch_and_size, 2), round(300 * nb.standard.nominal)) == (1.86, 153)


def test_a_line_returns_its_point_only_with_the_sign_turned(nb):
    for x, y in [(nb.x, nb.y), (nb.x, np.log10(nb.y)), (np.log10(nb.x), np.log10(nb.y))]:
        assert nb.line_at_first_point(x, y, 1) == approx(y[0])
        assert nb.line_at_first_point(x, y, -1) > 5 * y[0]


def test_linear_interpolation_needs_seven_points(nb):
    def overestimate(points, amplitudes=range(767, 869)):
        lives = np.geomspace(1e4, 1e7, points)
        linear = fk.TabulatedCurve(nb.smooth.amplitude(lives), lives, "linear")
        return np.max(linear.life(amplitudes) / nb.smooth.life(amplitudes))

    assert round(overestimate(2, 820), -1) == 20
    assert overestimate(7) < 1.2 < overestimate(6)


def test_the_rod_against_its_tests(nb):
    ours = nb.kf * nb.smooth.amplitude(nb.test_lives)
    assert (ours > nb.tested).all()
    assert round(ours[1] / nb.tested[1] - 1, 1) == 0.4
    assert round(nb.tested[0] / nb.SHORT_STRENGTH, 2) == 0.37


def test_the_notch_counted_once_and_twice(nb):
    ways = [{"criterion": "tresca"}, {}, {"nominal": True}]
    tresca, mises, twice = (nb.limit_from_field(**way) for way in ways)
    assert np.round([tresca, mises, twice]).tolist() == [312, 353, 114]
    assert round(mises / tresca, 2) == 1.13


def test_the_map_of_life(nb):
    assert (nb.assessed.worst, round(nb.high_force)) == (nb.at_root, 65)
    assert nb.assessed.amplitude.max() < nb.YIELD
    assert nb.depth[nb.assessed.stress_safety[nb.field.ligament] > 1][0] < 0.005
    assert (round(1 / nb.worst.stress_safety, 2), round(1 / nb.worst.life_safety)) == (1.07, 50)


def test_the_exercises_have_the_quoted_answers_whatever_the_inputs(either):
    for number, quoted in [(1, 1.16), (3, 0.235), (4, 146)]:
        assert said_by(f"exercise_{number}.check({quoted})", dict(vars(either))) == "Correct."
    assert round(1 - either.exercise_3.expected / either.corrected.nominal, 2) == 0.19


def test_the_arithmetic_in_the_text(nb):
    assert (round(100 * (2 / 3**0.5 - 1), 1), round(100 * (1 - nb.kf))) == (15.5, 59)
    assert (round(nb.goodman(150, 300, 1370)), round(nb.shaft_alpha, 2)) == (192, 2.31)
    assert fk.steel_sensitivity(800) == pytest.approx(0.211 - 0.000143 * 800)
