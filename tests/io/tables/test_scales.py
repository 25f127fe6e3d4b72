"""Headers and their units. 1 ksi is 6.894757 MPa and 1 kgf is 9.80665 N, by definition."""

import math

import pytest

import fatiguekit as fk

KSI = 4.4482216152605e3 / 25.4**2


@pytest.mark.parametrize(
    ("header", "mpa"),
    [
        *[
            (header, 2)
            for header in (
                *("Sa", "S_a", "σa", "σ_a, МПа", "S [MPa]", "AMPLITUDE", "StressAmplitude"),
                *("stress_amplitude_mpa", "Stress/MPa", "Alternating stress (N/mm2)", "Δσ/2"),
                *("Амплитуда напряжений, Н/мм²", "Напруження, МПа", "Полуразмах напряжений"),
                *("Stress (rotating bending) [MPa]", "Stress (R = -1)", r"$\sigma_a$"),
                "Stress [10^6 Pa]",
            )
        ],
        *[
            (header, 1)
            for header in (
                *("Stress range", "Δσ [MPa]", "∆S", "delta_sigma", "2σa", "Размах напряжений"),
                *(
                    "Розмах напружень, МПа",
                    "Peak-to-peak stress",
                    "stress_rng",
                    "Stress [MPa, range]",
                ),
            )
        ],
        ("Stress [Pa]", 2e-6),
        ("Stress (kPa)", 2e-3),
        ("stress_GPa", 2e3),
        ("Stress, ksi", 2 * KSI),
        ("Stress range [psi]", KSI / 1000),
        ("σ, кгс/мм²", 2 * 9.80665),
        ("σ, кг/см2", 2 * 0.0980665),
        ("log Sa", 100),
    ],
)
def test_stress(saved, header, mpa):
    tests = fk.read_sn_tests(saved(f"{header};cycles\n2;5000"))
    assert tests["amplitude"][0] == pytest.approx(mpa)


@pytest.mark.parametrize(
    ("header", "cycles"),
    [
        *[(h, 4) for h in ("N", "Nf", "N_f [-]", "Life", "CYCLES TO FAILURE", "N, циклов")],
        *[(h, 4) for h in ("Долговечность", "Довговічність, цикли", "Number of cycles")],
        *[(h, 2) for h in ("Reversals", "2Nf", "Life [reversals]", "Число полуциклов")],
        *[(h, 4e3) for h in ("kilocycles", "N [kcycles]", "N, тыс. циклов", "N·10^-3", "N x 1000")],
        *[(h, 4e6) for h in ("Life (millions)", "N, 10⁶", "N, млн", "Mcycles")],
        *[(h, 1e4) for h in ("log N", "lgN", "log10(Nf)")],
        ("ln N", math.exp(4)),
    ],
)
def test_life(saved, header, cycles):
    assert fk.read_sn_tests(saved(f"stress;{header}\n300;4"))["cycles"][0] == pytest.approx(cycles)


@pytest.mark.parametrize(
    ("header", "axial", "shear"),
    [
        ("strain", 0.08, 0),
        ("εa [mm/mm]", 0.08, 0),
        ("Strain amplitude (%)", 8e-4, 0),
        ("Амплитуда деформации, %", 8e-4, 0),
        ("Δε, ‰", 4e-5, 0),
        ("strain [µm/m]", 8e-8, 0),
        ("microstrain", 8e-8, 0),
        ("ε·10³", 8e-5, 0),
        ("γa", 0, 0.08),
        ("Деформація зсуву, %", 0, 8e-4),
        ("Shear strain range [rad]", 0, 0.04),
        ("Δγ/2 [%]", 0, 8e-4),
        ("γ/√3 [%]", 0, 8e-4 * math.sqrt(3)),
        ("gamma/sqrt(3) [%]", 0, 8e-4 * math.sqrt(3)),
        ("γ/2 [%]", 0, 16e-4),
    ],
)
def test_strain(saved, header, axial, shear):
    tests = fk.read_strain_tests(saved(f"{header};cycles\n0,08;5000"))
    assert tests.loc[0, ["axial", "shear"]].tolist() == pytest.approx([axial, shear])


@pytest.mark.parametrize(
    "header",
    [
        *("Load [kN]", "Stress [tsi]", "Stress [%]", "Stress [hundreds of MPa]", "σ·10^2, MPa"),
        "Stress [MPa] (ksi)",
        "Stress [10 MPa]",
        "stress_tsi",
    ],
)
def test_an_unknown_unit_is_asked_about(saved, header):
    file = saved(f"{header};cycles\n2;5000")
    with pytest.raises(ValueError, match=r'not a known unit of stress.*units={"amplitude"'):
        fk.read_sn_tests(file)
    assert fk.read_sn_tests(file, units={"amplitude": 15})["amplitude"][0] == 30


def test_an_amplitude_may_be_written_with_plus_and_minus(saved):
    assert fk.read_sn_tests(saved("S;N\n±400;5000\n± 300;9000"))["amplitude"].tolist() == [400, 300]


@pytest.mark.parametrize("header", ["life [h]", "N [106]", "N [1000s]", "N ('000)", "cycles e6"])
def test_an_unclear_unit_of_life_is_asked_about(saved, header):
    with pytest.raises(ValueError, match="not a known unit of cycles"):
        fk.read_sn_tests(saved(f"stress,{header}\n300,40"))


@pytest.mark.parametrize(
    "content",
    [
        "strain ?? [%],cycles\n0.5,5000".encode("cp1252"),
        "shear ?/v3 [%],cycles\n0.5,5000".encode("cp1251"),
        "shear γ/√3 [%],cycles\n0.5,5000".encode("euc_kr"),
        "strain Δε [%],cycles,note\n0.5,5000,".encode() + b"\xe9t",
    ],
)
def test_a_sign_lost_to_a_code_page_is_asked_about(tmp_path, content):
    (tmp_path / "tests.csv").write_bytes(content)
    with pytest.raises(ValueError, match=r"lost a sign.*units="):
        fk.read_strain_tests(tmp_path / "tests.csv")


@pytest.mark.parametrize(
    ("header", "unit", "mpa"),
    [
        ("stress", "ksi", 2 * KSI),
        ("stress [Pa]", "MPa", 2),
        ("stress range", "GPa", 1000),
        ("stress [ksi]", "range", KSI),
        ("stress range [ksi]", "amplitude", 2 * KSI),
        ("stress [tsi]", "MPa range", 1),
    ],
)
def test_the_users_unit_overrules_only_what_it_speaks_of(saved, header, unit, mpa):
    tests = fk.read_sn_tests(saved(f"{header},cycles\n2,5000"), units={"amplitude": unit})
    assert tests["amplitude"][0] == pytest.approx(mpa)


def test_range_alone_does_not_settle_an_unknown_unit(saved):
    with pytest.raises(ValueError, match="'tsi'"):
        fk.read_sn_tests(saved("stress [tsi],cycles\n2,5000"), units={"amplitude": "range"})


def test_numbers_too_large_for_the_assumed_unit_are_asked_about(saved):
    with pytest.raises(ValueError, match=r'row 2.*units={"amplitude": ...}.*"Pa"'):
        fk.read_sn_tests(saved("stress,cycles\n3e8,5000"))
    with pytest.raises(ValueError, match=r'row 3.*units={"axial": ...}.*"%"'):
        fk.read_strain_tests(saved("strain,cycles\n0.09,5e6\n0.5,5000"))
    with pytest.raises(ValueError, match=r"row 2.*too large"):
        fk.read_sn_tests(saved("stress,log N\n300,5000"))
