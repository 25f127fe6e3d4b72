"""Notebook 1: the numbers that its text quotes, its by-hand lines, and a reader's steel table.

"Reference" values come from a separate calculation of the paper's equations and tests.
"""

import re
from dataclasses import replace

import numpy as np
import pytest
from every_notebook import EveryPaper, said_by
from harness import cells_of, exercises_of, parameters_of
from pytest import approx

import fatiguekit as fk
from fatiguekit.display.figures.drawing import shown_figures

NOTEBOOK = "shukaev"
CHANGED = [
    {
        "YOUNG": 205_000,
        "SHEAR_MODULUS": 80_000,
        "YIELD": 380,
        "TENSION": [950, -0.09, 0.26, -0.45],
        "TORSION": [505, -0.097, 0.41, -0.445],
        "FITTED_TO": "reversals",
        "STRAIN": 0.004,
        "FIRST_CYCLES": 50_000,  # More than either life.
        "PHASE": 90,
        "ETA": 1.2,
        "BETA": 0,
        "BETA_MEAN": 1.6,
        "BETA_SHIFT": -0.6,
    }
]
IMPOSSIBLE = [
    {"YOUNG": 118},
    {"SHEAR_MODULUS": 80_000},
    {"YIELD": 0},
    {"TENSION": [4248, 0.28, 0.233, -0.88]},
    {"TENSION": 4248},
    {"TORSION": [876, -0.075, 0.136]},
    {"FITTED_TO": "2N"},
    {"STRAIN": 1},
    {"STRAIN": 1e-6},
    {"STRAIN": [0.01, 0.008]},
    {"FIRST_CYCLES": 0.5},
    {"PHASE": 120},
    {"ETA": -1},
    {"ETA": 50},
    {"BETA": -0.4},
    {"BETA_MEAN": "0.7"},
    {"BETA_SHIFT": 1000},
]
ROOT3 = np.sqrt(3)
LIFE = "tested life [cycles]"


class TestNotebook(EveryPaper):
    pass


def test_the_inputs_are_the_papers_bt9(nb):
    assert nb.alloy == nb.paper_alloy("BT9")
    assert nb.modified == fk.ShukaevPanasovskyi(**nb.PAPER["BT9"])
    assert CHANGED[0].keys() == parameters_of(NOTEBOOK).keys()


def test_the_opening_question(run):
    """By hand, from the reference lives of BT9 at 1 %; eq. 9 has β = 0.2, then q = 1."""
    pulled, twisted = 218.6, 591.7
    pulled_first = 100 + twisted * (1 - (100 / pulled) ** ((pulled / twisted) ** 0.2))
    miner = 100 + twisted * (1 - 100 / pulled)
    twisted_first = 100 + pulled * (1 - 100 / twisted)
    expected = np.round([pulled, twisted, pulled_first, miner, twisted_first, twisted_first])
    assert expected.tolist() == [219, 592, 380, 421, 282, 282]
    assert [int(n) for n in re.findall(r"\d+", run.explorers[0].readout)] == expected.tolist()
    assert "cycles" in run.explorers[0].readout
    assert "380 cycles in all by hand; fatiguekit gives 380" in run.printed


def test_the_principal_strain_is_the_strain_tensors_eigenvalue(nb):
    for axial, shear, nu in [(0.006, 0.012, 0.5), (0.01, -0.003, 0.3), (0, ROOT3 * 0.01, 0.5)]:
        values, vectors = np.linalg.eigh([[axial, shear / 2], [shear / 2, -nu * axial]])
        size, theta = nb.find_principal(axial, shear, nu)
        assert size == approx(values[-1])
        assert np.tan(theta) == approx(vectors[1, -1] / vectors[0, -1])
    assert round(100 * size, 2) == 0.87


def test_the_strain_life_curves(nb):
    assert nb.amplitude_at(500, nb.YOUNG, *nb.TENSION) == approx(nb.tension.amplitude(500))
    assert nb.amplitude_at(500, nb.SHEAR_MODULUS, *nb.TORSION) == approx(nb.torsion.amplitude(500))
    for name, quoted, within in [("BT9", 2.7, 0.05), ("BT1-0", 2, 0.2)]:
        metal = nb.paper_alloy(name)
        ratio = metal.torsion.life(ROOT3 * 0.01) / metal.tension.life(0.01)
        assert ratio == approx(quoted, abs=within)


def test_the_pisarenko_lebedev_strain_by_hand(nb):
    assert nb.in_phase_life == approx(nb.found["i"].life, rel=1e-4)
    assert nb.found["t"].life == approx(nb.torsion.life(ROOT3 * 0.01))
    for life in (30, 600, 1e5):  # χ is defined so that torsion lands on the tension curve.
        strain = nb.pisarenko_lebedev(0, nb.torsion.amplitude(life), life)
        assert strain == approx(nb.tension.amplitude(life))


@pytest.mark.parametrize(("phase", "reference"), [(0, 0), (45, 0.404), (90, 1)])
def test_nonproportionality_by_hand(nb, phase, reference):
    path = fk.StrainPath.sinusoidal(0.01, ROOT3 * 0.01, phase)
    assert nb.nonproportionality(path) == approx(reference, abs=1e-3)
    assert nb.nonproportionality(path) == approx(fk.nonproportionality(path.axial, path.shear))


def test_a_sensitive_metal_turns_the_gain_of_a_phase_into_a_loss(nb):
    paths = [fk.StrainPath.sinusoidal(nb.each, ROOT3 * nb.each, phase) for phase in (0, 45, 90)]
    for eta, trend in [(0, 1), (0.6, -1)]:
        lives = [replace(nb.alloy, sensitivity=eta).life(path) for path in paths]
        assert (np.sign(np.diff(lives)) == trend).all()


def test_the_carry_over_and_the_orientation_by_hand(nb, run):
    pairs = re.findall(r"Life by hand (\d+) cycles; fatiguekit gives (\d+)", run.printed)
    assert [ours == theirs for ours, theirs in pairs] == [True, True]
    assert nb.jumps["High, then low"] < 1 < nb.jumps["Low, then high"]
    assert nb.omega == approx(nb.alloy.evaluate(nb.ellipse).orientation)
    assert nb.omega < np.pi / 4
    assert nb.power(200, 800, 0, 0.7, 0.5) == approx(0.25**0.2)
    assert nb.power(800, 200, 0, 0.7, 0.5) == approx(4**1.2)
    assert nb.power(800, 200, np.pi / 2, 0.7, 0.5) == approx(1)


@pytest.mark.parametrize(("m", "a"), [(0.7, 0.5), (1.4, -0.4), (-0.2, 0.8)])
def test_eq_13_by_hand_equals_the_package_on_every_test(nb, m, a):
    rule = fk.ShukaevPanasovskyi(m, a)
    by_hand = [nb.life_by_hand(programme, m, a) for programme in nb.programmes()]
    assert by_hand == approx(nb.predict_all(rule, rule))


def test_the_counts_and_lives_of_tables_3_and_4(nb):
    assert (len(nb.all_tests), len(nb.tests)) == (31, 29)
    assert (nb.unseen.sum(), nb.on_circle.sum()) == (23, 8)
    assert (~nb.unseen & nb.is_alloy["BT1-0"]).sum() == 3
    assert (nb.tested.min(), nb.tested.max()) == (131, 1451)
    twins = nb.tests.query("material == 'BT1-0' and programme == 'T.2'")
    assert twins[LIFE].tolist() == [1003, 1451]


def test_the_scores_equal_the_reference(nb):
    rules = nb.scores.loc[["Miner", "Manson-Halford", "modified"]]
    assert rules["all 29"].round(3).tolist() == [0.094, 0.097, 0.082]
    assert rules["within × 1.5"].tolist() == [27, 26, 28]
    assert rules.loc["modified", "within × 2"] == 29


def test_the_verdict_is_not_proven(nb):
    miner, modified = nb.scores.loc["Miner"], nb.scores.loc["modified"]
    assert [round(row["23 other than A"], 3) for row in (modified, miner)] == [0.088, 0.086]
    assert modified["BT9"] > miner["BT9"]
    assert nb.scores.loc["refitted, leave-one-out", "BT1-0"] < miner["BT1-0"]
    assert all(low <= 0 <= high for low, high in nb.gains.values())
    seen = ~nb.unseen
    on_a = {r: fk.prediction_errors(x[seen], nb.tested[seen]).rms for r, x in nb.predicted.items()}
    assert on_a["Manson-Halford"] < on_a["modified"] < on_a["Miner"]


def test_what_moves_the_tests(nb):
    def moved(rule, eta=0.0):
        return ~np.isclose(nb.predict_all(rule, rule, "cycles", eta), nb.predicted["Miner"])

    assert (moved(fk.Miner(), eta=0.5) == nb.on_circle).all()
    assert not moved(fk.ShukaevPanasovskyi(1.4, -0.4))[nb.family == "T"].any()
    halved = nb.predict_all(fk.Miner(), fk.Miner(), "reversals") / nb.tested
    assert np.median(halved) == approx(0.5, abs=0.07)


def test_table_2_fits_cycles(nb):
    """The ranges are the reference's."""
    sums = {count: used.sum(axis=1) for count, used in nb.fractions.items()}
    assert len(nb.plain) == 15
    assert (nb.fractions["2N"][:, 0] > 1).sum() == 7
    assert np.percentile(sums["N"][nb.in_torsion], [0, 100]).round(2).tolist() == [0.87, 1.14]
    assert np.percentile(sums["2N"], [0, 100]).round(1).tolist() == [1.6, 3.2]
    first_b = [np.flatnonzero(nb.tests["programme"].iloc[nb.plain] == b)[0] for b in ("B.1", "B.2")]
    assert sums["N"][first_b].round(2).tolist() == [0.95, 1.61]


def test_the_tests_of_pure_titanium_fix_only_the_falling_exponent(nb):
    fit = nb.fits["BT1-0"]
    assert list(fit.standard_errors.values()) == [np.inf, np.inf]
    assert fit.rule.m - fit.rule.a == approx(0.4, abs=0.05)  # The paper's β for a falling load.


def test_the_limits(nb):
    assert not nb.stalled.fails
    assert nb.life_by_hand(nb.short_blocks, 0.7, 0.5) == np.inf
    turning = nb.alloy.evaluate(fk.StrainPath.sinusoidal(0, ROOT3 * 0.0094))
    assert (round(turning.weight, 2), round(turning.life, -2)) == (0, 800)


def test_the_numbers_in_the_worked_solutions(nb):
    assert nb.exercise_1.expected == approx([0.917, 0.900], abs=5e-4)
    assert round(nb.exercise_2.expected, 2) == 0.17
    assert round(nb.exercise_3.expected) == 898
    assert nb.exercise_4.expected == approx([0.94, 1], abs=5e-3)
    *_, (_, _, own_rule) = exercises_of(NOTEBOOK)
    assert re.fullmatch(r"RMS log error 0\.0\d\d", said_by(own_rule, dict(vars(nb))))


def test_the_factor_a_shortens_every_prediction_for_the_steel(nb):
    for sequence in nb.SEQUENCES:
        for share in (0.25, 0.5, 0.75):
            without, with_a = (nb.steel_prediction(sequence, share, alpha) for alpha in (0, 0.6))
            assert with_a < without


class TestOwnSteelTable:
    """Every life here is made up."""

    @pytest.fixture
    def table(self):
        return fk.load_table("shukaev/steel304_tests")

    @pytest.fixture
    def rerun(self, nb, tmp_path, monkeypatch):
        """Run the steel's cells beside the given tables; return the axes of Figures 4c and 5."""

        def rerun(**tables):
            folder = tmp_path / "data" / "shukaev"
            folder.mkdir(parents=True)
            for name, table in tables.items():
                table.to_csv(folder / f"steel304_{name}.csv", index=False)
            monkeypatch.chdir(tmp_path)
            names = dict(vars(nb))
            for cell in cells_of(NOTEBOOK):
                if cell.cell_type == "code" and "steel" in cell.source:
                    exec(cell.source, names)
            return shown_figures["fig04"][0].axes[2], shown_figures["fig05"][0].axes[0]

        return rerun

    @staticmethod
    def points(ax):
        return {line.get_label(): line.get_xydata() for line in ax.lines if "→" in line.get_label()}

    def test_filled_tables_turn_both_figures_into_scatter_plots(self, rerun, table):
        table[LIFE] = 1000 + 100 * np.arange(12)
        single = fk.load_table("shukaev/steel304_stand_in")
        single["life [cycles]"] = [1000, 4000, 2000, 500]
        without, with_hardening = rerun(tests=table, stand_in=single)

        for ax in (without, with_hardening):
            assert ax.get_xlabel() == "Tested life, cycles"
            assert np.vstack(list(self.points(ax).values()))[:, 0].tolist() == table[LIFE].tolist()

        # Eqs. 9, 11 and 12 by hand. After torsion q is 1; after tension it is (N1/N2)^0.4.
        shares = np.array([0.25, 0.5, 0.75])
        np.testing.assert_allclose(self.points(without)["t → a"][:, 1], [1750, 2500, 3250])
        hardening = np.exp(-1.2) + 0.6 * np.log10(4**0.31)
        for ax, q in [(without, 0.25**0.4), (with_hardening, hardening * 0.25**0.4)]:
            np.testing.assert_allclose(
                self.points(ax)["a → t"][:, 1], 1000 * shares + 4000 * (1 - shares**q)
            )

    def test_one_test_is_enough_and_stays_in_view_however_far_off_it_is(self, rerun, table):
        table.loc[0, LIFE] = 100
        table["note"] = None
        for ax in rerun(tests=table):
            [(tested, predicted)] = np.vstack(list(self.points(ax).values()))
            assert ax.get_xlim()[0] < tested == 100
            assert 8000 < predicted < ax.get_ylim()[1]

    @pytest.mark.parametrize(
        ("sequence", "life"), [("at", "12 000"), ("at", 0), ("at", -5), ("a-t", 12_000)]
    )
    def test_a_row_that_cannot_be_plotted_is_refused(self, rerun, table, sequence, life):
        row = table[:1].assign(sequence=sequence, **{LIFE: life})
        with pytest.raises(ValueError, match=r"steel304_tests\.csv: each row needs"):
            rerun(tests=row)


def test_the_two_real_tubes_of_the_opening_and_the_steels_lives(nb):
    """Tests B.1 and B.2 of the paper's Table 3; Miner's rule by hand, on lives of 219 and 592."""
    tubes = np.flatnonzero(nb.tests.index.isin([15, 16]))
    assert nb.tested[tubes].tolist() == [398, 603]
    by_hand = [97 + 592 * (1 - 97 / 219), 398 + 219 * (1 - 398 / 592)]
    assert np.round(by_hand).tolist() == [427, 470]
    assert nb.predicted["Miner"][tubes] == pytest.approx(by_hand, abs=0.8)
    assert nb.predicted["modified"][tubes[1]] == pytest.approx(by_hand[1], abs=0.8)
    assert nb.steel_life[[*"atio"]].tolist() == [32_900, 108_200, 52_950, 3645]


def test_the_arithmetic_in_the_text(nb):
    assert [round(x, 2) for x in (1.73 / 3, 100 * nb.each, 10**0.1)] == [0.58, 0.71, 1.26]
    assert round(nb.tension.strength / nb.tension.modulus, 3) == 0.036
    assert [round(x, 3) for x in (0.1**0.4, 0.25**0.1**0.4)] == [0.398, 0.576]
    assert fk.predict_life(fk.Programme([50, np.inf], [200, 2000]), fk.Miner()).cycles == 1550


def test_the_made_up_curve_on_a_circle_is_returned_with_its_own_eta(nb):
    strain = nb.on_a_circle.amplitude(300)
    circle = fk.StrainPath.sinusoidal(strain, 3**0.5 * strain, 90)
    assert nb.sensitive.life(circle) == pytest.approx(300, rel=0.01)
    assert nb.sensitive.sensitivity_at(100) > 3 * nb.sensitive.sensitivity_at(10_000)
