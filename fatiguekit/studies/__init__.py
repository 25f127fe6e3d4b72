"""Whole jobs, from tables of tests to a verdict. None plots, and none reads a file.

A study holds the engineering decisions that join methods, and its result lists them as sentences.
"""

from fatiguekit.studies.block_tests import block_lives
from fatiguekit.studies.hold_tests import hold_lives
from fatiguekit.studies.hot_loops import hot_alloy, hot_history
from fatiguekit.studies.load_history import service_life
from fatiguekit.studies.sn_tests import sn_curve
from fatiguekit.studies.strain_path import path_life
from fatiguekit.studies.strain_tests import multiaxial_material

__all__ = [
    "block_lives",
    "hold_lives",
    "hot_alloy",
    "hot_history",
    "multiaxial_material",
    "path_life",
    "service_life",
    "sn_curve",
]
