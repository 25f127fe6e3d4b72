"""The forms of notebook 06 on files other than its examples."""

import runpy
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from every_notebook import EveryLesson

import fatiguekit as fk

NOTEBOOK = "06"


class TestNotebook(EveryLesson):
    pass


@pytest.fixture(scope="module")
def names(nb):
    return vars(nb)


def test_the_numbers_in_the_text(nb):
    """The examples' constants are those of data/examples/make_examples.py; the peak is Kirsch's."""
    assert (len(nb.tests), round(nb.sn.fit.slope, 1)) == (34, 9.1)
    assert nb.sn.fit.limit_interval[0] < 250 < nb.sn.fit.limit_interval[1]
    passes = nb.history_form.results["lives.csv"]["life [passes]"]
    assert passes.max() > 3 * passes.min() and passes["Miner"] == pytest.approx(nb.by_hand)
    assert (nb.life.counted["damage"] == 0).mean() > 0.9
    assert min(nb.in_blocks.fits["Modified"].standard_errors.values()) > max(nb.m, nb.a)
    assert nb.m - nb.a == pytest.approx(0.3, abs=0.03)
    assert round(fk.principal_stresses(nb.field.tensors).max()) == 300
    reversals = 2 * nb.alloy.life(nb.push)
    assert 950 / 2e5 * reversals**-0.09 + 0.35 * reversals**-0.55 == pytest.approx(0.005)


@pytest.fixture
def file(tmp_path):
    def write(*lines):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        path.write_text("\n".join(lines), "utf-8")
        return path

    return write


def test_the_examples_are_what_their_script_writes_and_say_that_they_are_synthetic():
    script = fk.data_path("examples/make_examples.py")
    files = runpy.run_path(str(script))["examples"]()
    assert set(files) == {path.name for path in script.parent.glob("*.*")} - {script.name}
    for name, text in files.items():
        assert (script.parent / name).read_text("utf-8") == text
        assert "Synthetic (not measured)" in text[:100]


def test_tests_without_a_limit_get_a_french_line_only_from_a_typed_one(names, file):
    form = names["sn_form"]
    # N = 1e6 (σ/100)^-5 exactly.
    form.set(tests=file("amplitude [MPa],cycles", "400,976.5625", "200,31250", "125,327680"))
    assert "cannot fix an endurance limit" in form.report
    assert "french_line.csv" not in form.results
    form.set(known_limit=100)
    assert "limit 100 MPa, knee 1,000,000 cycles, slope 5. The limit is as typed" in form.report
    french = form.results["french_line.csv"]
    # Eq. 1 of Tsyban'ov's paper is N²/N0.
    assert french.iloc[0, 1:3].tolist() == pytest.approx([5e4, 5e4**2 / 1e6])
    form.set(known_limit=300)
    assert "no French line" in form.message and "scatter_bands.csv" in form.results
    assert "2 of the 2 tests below the known limit failed" in form.message


def test_the_lower_curve_lies_below_the_band_and_follows_a_typed_slope_or_range(names):
    form = names["sn_form"]
    form.set(tests=fk.data_path("examples/sn_tests.csv"), known_limit=None, slope=8)
    bands = form.results["scatter_bands.csv"]
    assert (bands["10 %, with 95 % confidence [MPa]"] < bands["10 % failed [MPa]"]).all()
    constants = form.results["constants.csv"]["value"]
    limit, knee = constants.filter(like="design curve")
    assert constants["slope k"] == 8 and f"Design curve: limit {limit:.4g} MPa" in form.report
    at_knee = bands.loc[bands["life [cycles]"] == knee, "10 %, with 95 % confidence [MPa]"]
    assert at_knee.item() == pytest.approx(limit)
    form.set(slope=None, longest=5e5, confidence=None)
    tests = form.results["tests_as_read.csv"].query("`amplitude [MPa]` >= 360")  # Whole levels.
    by_numpy = -np.polyfit(np.log(tests["amplitude [MPa]"]), np.log(tests["cycles"]), 1)[0]
    assert form.results["constants.csv"].loc["slope k", "value"] == pytest.approx(by_numpy)
    assert len(form.results["scatter_bands.csv"].columns) == 4
    form.set(longest=None, confidence=95)


def test_tests_with_a_mean_stress_give_a_fully_reversed_curve_or_a_warning(names, file):
    """At R = 0 and σu = 600, Goodman turns 100, 150 and 200 MPa into 120, 200 and 300."""
    lives = [1e6 * (120 / corrected) ** 4 for corrected in (120, 200, 300)]
    rows = [f"{peak},0,{life}" for peak, life in zip((200, 300, 400), lives, strict=True)]
    form = names["sn_form"]
    form.set(tests=file("Smax [MPa],R,cycles", *rows))
    assert "choose a correction" in form.message
    form.set(correction="Goodman", ultimate=600)
    assert form.results["constants.csv"].loc["slope k", "value"] == pytest.approx(4)
    assert "choose a correction" not in form.message
    form.set(correction="none", ultimate=None)


def test_a_staircase_with_no_slope_gives_its_limit(names, file):
    """Outcomes mirrored about 300 MPa in log stress, and lives that rise with the stress."""
    rows = [f"{300 / 1.03},{n}" for n in ("4e5", ">1e7", ">1e7", ">1e7")]
    rows += [f"{300 * 1.03},{n}" for n in ("5e5", "6e5", "7e5", ">1e7")]
    form = names["sn_form"]
    form.set(tests=file("amplitude [MPa],cycles", *4 * rows))
    limit = form.results["constants.csv"].loc["endurance limit [MPa]", "value"]
    assert limit == pytest.approx(300, rel=1e-3)
    assert "fix no slope" in form.report and "scatter_bands.csv" not in form.results


def test_one_repeated_cycle_has_the_same_life_by_every_rule(names, file):
    form = names["history_form"]
    history = file("stress [MPa]", "0", "240", "0")
    form.set(history=history, scale=1, limit=100, knee=1e6, slope=5, ultimate=600)
    by_hand = 1e6 * (120 / (1 - 120 / 600) / 100) ** -5
    lives = form.results["lives.csv"]["life [passes]"]
    assert lives.tolist() == pytest.approx(7 * [by_hand], rel=1e-3)


def test_a_life_shorter_than_a_pass_does_not_hang_on_the_order_of_the_spectrum(names, file):
    form = names["history_form"]
    history = file("stress [MPa]", *["-400", "400"] * 20, *["-200", "200"] * 300, "-400")
    form.set(history=history, scale=1, limit=100, knee=1e4, slope=5, correction="none")
    cycles = form.results["cycles.csv"]
    damage = cycles["count"] @ (cycles["range [MPa]"] / 200) ** 5 / 1e4
    lives = form.results["lives.csv"]
    assert damage > 1
    assert lives.loc["Miner", "life [passes]"] == pytest.approx(1 / damage, rel=1e-3)
    assert lives.loc["Falling endurance limit", "note"].startswith("does not apply")


def test_open_cycles_that_a_repeat_would_close_are_warned_of_and_can_be_closed(names, file):
    form = names["history_form"]
    history = file("stress [MPa]", "0", "200", "-200", "0")
    form.set(history=history, scale=1, limit=150, knee=1e6, slope=5, repeated=False)
    # Half a cycle of amplitude 200 in one record, and a whole one when records join.
    by_hand = 1e6 * (200 / 150) ** -5
    assert form.results["lives.csv"].iloc[0, 0] == pytest.approx(2 * by_hand, rel=1e-4)
    assert "closing its open cycles adds 100% damage" in form.message
    form.set(repeated=True)
    assert form.results["lives.csv"].iloc[0, 0] == pytest.approx(by_hand, rel=1e-4)
    assert not form.message


@pytest.mark.parametrize(
    ("correction", "amplitude"),
    [("goodman", 206.9), ("gerber", 183.1), ("swt", 224.5), ("walker", 280**0.4 * 180**0.6)],
)
def test_each_correction_is_on_offer(names, file, correction, amplitude):
    form = names["history_form"]
    form.set(history=file("stress [MPa]", "-80", "280"), ultimate=770, correction=correction)
    assert form.results["spectrum.csv"].iloc[0, 0] == pytest.approx(amplitude, abs=0.05)
    form.set(correction="goodman")


def test_a_history_on_the_wrong_scale_is_pointed_out(names, file):
    form = names["history_form"]
    form.set(history=file("strain [µε]", "0", "1500", "-1500"), scale=0.2, limit=250, ultimate=700)
    assert "no stress above 0.0003" in form.message and form.message.count("Warning") == 1
    form.set(scale=2000)
    assert "the largest amplitude is only 3 MPa" in form.message
    form.set(scale=2e6)
    assert "ultimate strength" in form.message


def test_the_fitted_curve_flows_on_to_a_history_and_a_field(names, file):
    # N = 1e6 (σ/100)^-5, with no limit.
    tests = file("amplitude [MPa],cycles", "400,976.5625", "200,31250", "125,327680")
    names["sn_form"].set(tests=tests)
    history, field = names["history_form"], names["field_form"]
    fitted = {"curve": "part 1's median curve", "correction": "none"}
    history.set(history=file("stress [MPa]", "-100", "100"), scale=1, **fitted)
    assert "Miner's rule: 1,000,000 passes" in history.report and "mixes" not in history.message
    assert "takes the line on below the lowest failure" in history.message
    field.set(**fitted)
    assert field.results["nodes.csv"]["life [cycles]"].min() == pytest.approx(
        1e6 * (2.4 / 0.9) ** -5
    )
    assert "mixes your data with the example for: Stress field" in field.message
    for form in (history, field):
        form.set(curve="typed", correction="goodman")


def test_a_strength_a_groove_and_a_file_give_both_lives(names, file):
    form, groove = names["history_form"], {"outer": 40, "root": 36, "radius": 2}
    form.set(history=file("stress [MPa]", "-250", "250"), curve="estimated", ultimate=800, **groove)
    script = fk.studies.service_life([-250, 250], ultimate_strength=800, groove=(40, 36, 2))
    for life in (script.nominal, script.local):
        assert f": {fk.plot.number(life.passes)} passes." in form.report
    assert form.results["lives.csv"].loc["Local strain"].iloc[0] == script.local.passes
    assert "Endurance limit 250" not in form.report and len(form.results["local_loops.csv"]) == 1
    with pytest.raises(ValueError, match="fill in all of these boxes, or none"):
        form.set(radius=None)
    form.set(curve="typed", ultimate=700, outer=None, root=None)


def test_each_life_from_fitted_tests_has_its_three_ranges(hot, names):
    """The truth is that of data/examples/make_examples.py."""
    sn = hot("sn_form")
    sn.set(amplitude=340, sure=99)  # This series is among the tenth that 90 % misses.
    low, _, high = sn.results["how_sure.csv"].iloc[0]
    assert low < 2e6 * (340 / 250) ** -8 < high and "No outside test" in sn.report
    assert sn.report.count("The endurance limit is") == 1
    band = sn.results["interval_of_the_median.csv"].iloc[-1]
    assert band["low [MPa]"] < 250 < band["high [MPa]"]
    names["sn_form"].set(tests=fk.data_path("examples/sn_tests.csv"), slope=None)
    for name in ("history_form", "field_form"):
        (form := hot(name)).set(curve="part 1's median curve")
        ranges = form.results["how_sure.csv"]
        assert ranges.iloc[0].is_monotonic_increasing and "The tests fix" in form.report
        lives = form.results.get("lives.csv", form.results.get("nodes.csv")).filter(like="life")
        assert ranges.iloc[0, 1] == pytest.approx(lives.iloc[0, 0], rel=1e-3)
        form.set(sure=None)
        assert "how_sure.csv" not in form.results


def test_a_history_without_cycles_is_refused(names, file):
    with pytest.raises(ValueError, match="no cycles"):
        names["history_form"].set(history=file("stress [MPa]", "5", "5", "5"))


def test_tension_tests_alone_serve_paths_and_programmes_with_the_assumptions_shown(names, file):
    tests = file("axial strain amplitude [%],cycles", "1,500", "0.5,4000", "0.3,30000")
    steps = file("test,axial strain amplitude [%],cycles", "=A,1,250", "=A,0.5,")
    names["block_form"].set(steps=steps)
    names["material_form"].set(tests=tests)
    names["path_form"].set(axial=0.5)
    for form in (names["path_form"], names["block_form"]):
        assert "torsion curve is assumed" in form.message and "η = 0 is assumed" in form.message
    lives = names["path_form"].results["lives.csv"].to_numpy()
    assert lives == pytest.approx(np.full((4, 2), 4000), rel=0.1)
    ranges = names["path_form"].results["how_sure.csv"]
    low, life, high = ranges.loc["the method, on 250 other tests"]
    assert low < 4000 < high and life == pytest.approx(4000, rel=0.1)
    assert "the interval is open: without test 0 the analysis fails" in names["path_form"].message
    miner = names["block_form"].results["lives.csv"].loc["=A", "Miner [cycles]"]
    assert miner == pytest.approx(250 + 4000 / 2, rel=0.1)
    assert "Nothing is fitted" in names["block_form"].report
    assert "\n'=A," in (names["block_form"].export(tests.parent) / "lives.csv").read_text("utf-8")


def test_too_few_torsion_tests_check_the_assumed_curve_and_gigapascals_are_refused(names, file):
    form = names["material_form"]
    rows = ["axial [%],shear [%],cycles", "1,0,500", "0.5,0,4000", "0.3,0,30000", "0,1.7,600"]
    form.set(tests=file(*rows))
    assert form.results["tests.csv"]["kind"].tolist() == [*3 * ["tension"], "check"]
    assert "torsion curve is assumed" in form.message
    with pytest.raises(ValueError, match="must be in MPa"):
        form.set(young=200, shear=77)
    form.set(young=200_000, shear=77_000)


def test_a_record_of_many_cycles_given_as_one_pass_is_warned_of(names, file):
    form = names["path_form"]
    form.set(path=file("axial [%],shear [%]", *["0.5,0", "-0.5,0"] * 10), axial=None)
    whole, counted = form.results["lives.csv"].loc["Mises"]
    assert whole == pytest.approx(10 * counted) and "holds many cycles" in form.message


@pytest.mark.parametrize("name", ["plate_with_hole.vtk", "plate_with_hole.csv"])
def test_the_plates_worst_node_is_exported_with_its_life_by_hand(names, name, tmp_path):
    form = names["field_form"]
    form.set(field=fk.data_path(f"examples/{name}"))
    # Kirsch: 3 × 100 MPa at (0, ±5). Then the form's factors, Goodman's rule and the curve.
    effective = 0.8 * 300 / (1 - 0.5 * 300 / 700) / 0.9
    folder = form.export(tmp_path)
    worst = pd.read_csv(folder / "nodes.csv").iloc[0]
    found = [worst["x"], abs(worst["y"]), worst["life [cycles]"], worst["safety factor"]]
    assert found == pytest.approx([0, 5, 2e6 * (effective / 250) ** -8, 250 / effective])
    usage = ElementTree.parse(folder / "nodes.vtu").find(".//DataArray[@Name='usage']")
    assert float(usage.get("RangeMax")) == pytest.approx(effective / 250)
    swing = ElementTree.parse(folder / "nodes.vtu").find(".//DataArray[@Name='amplitude_MPa']")
    assert float(swing.get("RangeMax")) == pytest.approx(0.8 * 300)


def test_a_field_without_coordinates_and_with_idle_and_broken_nodes(names, file):
    form = names["field_form"]
    form.set(field=file("node,sxx [MPa],syy [MPa],sxy [MPa]", "7,0,0,0", "8,1500,0,0", "9,90,0,0"))
    assert "The worst node is 8: life 0 cycles" in form.report
    assert "static failure" in form.message and form.message.count("Warning") == 1
    assert form.results["nodes.csv"].index.tolist() == [8, 9, 7]
    assert "nodes.vtu" not in form.results


@pytest.fixture
def hot(names):
    """The forms of part 5 anew: each test then starts on the examples, and runs only its own."""

    def form(name, **inputs):
        own = names[name]
        files = {key: row._upload for key, row in own._files.items()}
        boxes = {key: control for key, (control, _) in own._settings.items()}
        return fk.Form(own._function, **files, **boxes, **inputs)

    return form


def alloy_constants(form):
    return form.results["constants.csv"]["value"].tolist()


def test_the_numbers_in_the_text_of_part_5(nb):
    """The constants are those of data/examples/make_examples.py."""
    assert alloy_constants(nb.hot_alloy_form) == pytest.approx([16e4, 900, 0.12, 3.6, 14], rel=0.01)
    history = nb.hot_history_form.results["history.csv"]
    gap = (history["sub-elements [MPa]"] - history["similarity principle [MPa]"]).abs()
    assert gap.max() == pytest.approx(35, abs=0.5) and 100 < gap.idxmax() < 110
    assert (
        gap[:100].max() < 5 and "Similarity principle: RMS miss 1.0" in nb.hot_history_form.report
    )
    fitted = nb.hold_form.results["constants.csv"]
    drawn = {"exponent": 0.6, "plastic_mean": 2, "creep_tension": 25, "creep_compression": -15}
    for name, value in drawn.items():
        assert abs(fitted.loc[name, "value"] - value) < fitted.loc[name, "standard error"] < np.inf
    assert "cannot separate" in nb.hold_form.report and "compression heals" in nb.hold_form.report
    lives = nb.hold_form.results["life_against_hold.csv"]
    minute, hour = np.interp(np.log([1, 61]), np.log(lives.index), lives["in tension [cycles]"])
    assert lives["no hold [cycles]"].iloc[0] - minute > minute - hour > 0
    assert (lives["in compression [cycles]"] < lives["no hold [cycles]"]).all()
    cycle = nb.hold_form.results["planned_cycle.csv"].iloc[-1]
    assert f"lasts {1 / (cycle.plastic_damage + cycle.creep_damage):,.0f} " in nb.hold_form.report


def test_each_source_of_the_curve_and_the_creep_law_recovers_the_example(hot):
    form, drawn = hot("hot_alloy_form"), [16e4, 900, 0.12, 3.6, 14]
    form.set(curve_from="tips", young=160_000, creep_from="loops")
    assert alloy_constants(form) == pytest.approx(drawn, rel=0.03)
    # On the curve scaled by θ = 0.5, half the stress at 4 % lies at 2 %.
    limit = 0.5 * fk.RambergOsgood(16e4, 900, 0.12).stress(0.04)
    form.set(creep_from="limit", limit=limit, limit_rate=100 * 3.6 * 0.5**14)
    assert alloy_constants(form) == pytest.approx(drawn, rel=0.03)
    with pytest.raises(ValueError, match="do not give Young's modulus"):
        form.set(young=None)


def test_a_hold_at_a_loops_tip_in_compression_without_its_strain(hot, file):
    model = fk.SimilarityModel(fk.RambergOsgood(16e4, 900, 0.12), fk.Norton(3.6, 8))
    loop = model.hold_test(0.01, hold_compression=1)
    rows = zip(loop.time[loop.stage == 2], loop.stress[loop.stage == 2], strict=True)
    hold = file("time [h],stress [MPa]", *(f"{hours},{stress}" for hours, stress in rows))
    form = hot("hot_alloy_form")
    form.set(relaxation=hold, creep_from="tip", held=-0.5)
    assert (
        alloy_constants(form)[-1] == pytest.approx(8, rel=0.01)
        and "example for: Loops" in form.message
    )


def test_own_loops_are_never_joined_to_the_examples_relaxation(hot, tmp_path):
    loops = pd.read_csv(fk.data_path("examples/hot_loops.csv"), comment="#").head(303)
    loops.drop(columns="time [s]").to_csv(tmp_path / "own.csv", index=False)
    form = hot("hot_alloy_form")
    form.set(loops=tmp_path / "own.csv")
    assert alloy_constants(form) == pytest.approx([16e4, 900, 0.12], rel=0.01)
    assert "still the example's" in form.message and "Known n" in form.message
    with pytest.raises(ValueError, match="no times, so give the strain rate"):
        form.set(creep_exponent=9)
    form.set(rate=1e-3)
    assert not form.message
    assert "mixes your data with the example for: Tests" in hot("hold_form", alloy=form).message
    assert alloy_constants(form) == pytest.approx([16e4, 900, 0.12, 3.6, 9], rel=0.01)


def test_a_typed_alloy_follows_a_record_and_has_the_life_worked_by_hand(hot, file, tmp_path):
    alloy = hot("hot_alloy_form")
    alloy.set(young=2e5, rate=1e-3, strength=1000, hardening=0.2, creep_exponent=10)
    history = hot("hot_history_form", alloy=alloy)
    # 400 MPa is 0.2 % of elastic and 0.4⁵ = 1.024 % of plastic strain.
    history.set(record=file("strain [%],stress [MPa]", "0,0", "1.224,410", "-1.224,-410"))
    ends = history.results["history.csv"].iloc[-1, -2:].tolist()
    assert ends == pytest.approx([-400, -400], abs=1) and "no times" in history.message

    # N = 0.01 / Δp², at tips of 300, 400 and 500 MPa.
    tips = [(2 * (tip / 2e5 + (tip / 1e3) ** 5), 2 * (tip / 1e3) ** 5) for tip in (300, 400, 500)]
    rows = [f"{span},0.001,{0.01 / width**2}" for span, width in tips]
    tests = file("strain range,strain rate [1/s],cycles", *rows, "0.002,0.001,>1e6")
    lives = hot("hold_form", alloy=alloy)
    for model in ("similarity principle", "sub-elements"):
        lives.set(tests=tests, model=model, strain_range=2.448, tension=0, compression=0)
        constants = lives.results["constants.csv"]["value"]
        assert constants["exponent"] == pytest.approx(1, rel=0.01) and "lasts 24 " in lives.report
    assert "run-outs, which the fit leaves out" in lives.message
    assert "no test has creep strain" in lives.message
    lives.set(model="similarity principle", strain_range=0.5, tension=5)
    assert "outside those tested" in lives.message and "longer than any tested" in lives.message
    assert (lives.export(tmp_path) / "life_against_hold.csv").exists()


def test_the_exercises_can_be_done_from_their_text(nb):
    assert nb.exercise_1.mark(162_400 / 10 ** (2.326 * 0.1266)).correct
    damages = [1e5 / nb.passes_by(*each) for each in (["goodman"], ["swt"], ["goodman", 0.9])]
    assert damages == pytest.approx([2.64, 2.80, 8.96 / 10], rel=2e-3)
