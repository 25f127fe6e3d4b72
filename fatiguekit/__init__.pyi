from . import studies
from .commands.own_copy import copy_notebook
from .display.exercises import Exercise, check_answer
from .display.figures import plot
from .display.figures.drawing import drawing
from .display.inputs import check_input
from .display.printed import Printed, check_printed
from .display.widgets.controls import Choice, Slider
from .display.widgets.form import Form
from .display.widgets.number_box import Number
from .display.widgets.upload import Upload
from .io.blocks import read_block_tests
from .io.bundled import data_path, load_table
from .io.creep_tests import read_hold_tests, read_loops, read_relaxation
from .io.export import write_csv
from .io.signals import read_history, read_strain_path
from .io.specimens import read_sn_tests, read_strain_tests
from .io.stress_field import read_stress_field
from .mechanics.creep.cyclic_curve import RambergOsgood
from .mechanics.creep.damage_fit import fit_kinetic_damage
from .mechanics.creep.kinetic_damage import KineticDamage
from .mechanics.creep.loops import loop_tips
from .mechanics.creep.norton import Norton
from .mechanics.creep.similarity import SimilarityModel
from .mechanics.creep.stages import CreepHold, Load, RelaxationHold
from .mechanics.creep.subelements import SubelementModel
from .mechanics.curves.french_line import ShiftedPowerCurve
from .mechanics.curves.mean_stress import equivalent_amplitude, goodman
from .mechanics.curves.sn_fit import fit_sn_curve
from .mechanics.curves.strain_life import StrainLife
from .mechanics.curves.strain_life_fit import fit_strain_life
from .mechanics.curves.stress_life import Basquin, TabulatedCurve
from .mechanics.damage.bagmutov_savkin import BagmutovSavkin
from .mechanics.damage.damage_curves import MansonHalford, ShukaevPanasovskyi
from .mechanics.damage.failure_probability import failure_probability, required_safety_factor
from .mechanics.damage.falling_limit import FallingEnduranceLimit
from .mechanics.damage.history_life import history_life
from .mechanics.damage.kogaev import Kogaev
from .mechanics.damage.life import predict_life
from .mechanics.damage.rule import DamageRule, Miner
from .mechanics.damage.rule_fit import fit_rule, prediction_errors
from .mechanics.loads.counted_spectrum import spectrum_from_cycles
from .mechanics.loads.programme import Programme
from .mechanics.loads.rainflow import count_cycles
from .mechanics.loads.spectrum import Spectrum, spectrum_exceedances
from .mechanics.multiaxial.brown_miller import BrownMiller
from .mechanics.multiaxial.counting import counted_life
from .mechanics.multiaxial.itoh_sakane import ItohSakane
from .mechanics.multiaxial.mises import MisesStrain
from .mechanics.multiaxial.paths import StrainPath, nonproportionality
from .mechanics.multiaxial.pisarenko_lebedev import PisarenkoLebedev
from .mechanics.notches.endurance_factor import (
    EnduranceFactor,
    gradient_correction,
    groove_gradient,
    steel_roughness_factor,
    steel_sensitivity,
)
from .mechanics.notches.groove import groove_concentration, solve_groove
from .mechanics.notches.local_strain import local_strain_life
from .mechanics.notches.nodes import assess_nodes
from .mechanics.notches.tensors import biaxiality, equivalent_stress, principal_stresses
from .studies.interval import confidence_interval
from .studies.maps import parameter_map

__version__: str

__all__ = [
    "BagmutovSavkin",
    "Basquin",
    "BrownMiller",
    "Choice",
    "CreepHold",
    "DamageRule",
    "EnduranceFactor",
    "Exercise",
    "FallingEnduranceLimit",
    "Form",
    "ItohSakane",
    "KineticDamage",
    "Kogaev",
    "Load",
    "MansonHalford",
    "Miner",
    "MisesStrain",
    "Norton",
    "Number",
    "PisarenkoLebedev",
    "Printed",
    "Programme",
    "RambergOsgood",
    "RelaxationHold",
    "ShiftedPowerCurve",
    "ShukaevPanasovskyi",
    "SimilarityModel",
    "Slider",
    "Spectrum",
    "StrainLife",
    "StrainPath",
    "SubelementModel",
    "TabulatedCurve",
    "Upload",
    "assess_nodes",
    "biaxiality",
    "check_answer",
    "check_input",
    "check_printed",
    "confidence_interval",
    "copy_notebook",
    "count_cycles",
    "counted_life",
    "data_path",
    "drawing",
    "equivalent_amplitude",
    "equivalent_stress",
    "failure_probability",
    "fit_kinetic_damage",
    "fit_rule",
    "fit_sn_curve",
    "fit_strain_life",
    "goodman",
    "gradient_correction",
    "groove_concentration",
    "groove_gradient",
    "history_life",
    "load_table",
    "local_strain_life",
    "loop_tips",
    "nonproportionality",
    "parameter_map",
    "plot",
    "predict_life",
    "prediction_errors",
    "principal_stresses",
    "read_block_tests",
    "read_history",
    "read_hold_tests",
    "read_loops",
    "read_relaxation",
    "read_sn_tests",
    "read_strain_path",
    "read_strain_tests",
    "read_stress_field",
    "required_safety_factor",
    "solve_groove",
    "spectrum_exceedances",
    "spectrum_from_cycles",
    "steel_roughness_factor",
    "steel_sensitivity",
    "studies",
    "write_csv",
]
