"""A file for each program's export, known by its signature."""

from fatiguekit.io.formats.catman import catman
from fatiguekit.io.formats.code_aster import code_aster
from fatiguekit.io.formats.instron import instron
from fatiguekit.io.formats.labview import labview
from fatiguekit.io.formats.mts import mts

HISTORY_FORMATS = (catman, labview, mts, code_aster, instron)
