"""Programs' own files that no reader takes, known by their first bytes, and how to export them."""

import re

SIGNATURE_BYTES = 2**14
_ADVICE = {
    rb"FORMAT[\0 ]{26}.{96}NUM_HEADER_BLOCKS": (
        "this is an RPC III time history, which is not read; in the program that wrote it, export "
        "the channel as ASCII or CSV, in engineering units and with a sample on each line"
    ),
    rb" {4}1C[^\n]*\n {4}(1U|1P|2C)": (
        "this is a CalculiX frd result, which is not read; convert it with "
        "`ccx2paraview job.frd vtu`, or export the result from FreeCAD as VTU"
    ),
    rb"(?:.*\n)?1[^\n]{30,}NASTRAN[^\n]*PAGE +\d|.{,80}NASTRAN FORT TAPE ID"
    rb"|.*\n +(?:\* +)*(?:M S C +|N X +)?N A S T R A N|\$TITLE +=.*\n\$ELEMENT STRESSES": (
        "this is a Nastran result, which is not read; in your post-processor, export the stress "
        "components at the nodes as CSV with a row for each node, or as VTU"
    ),
    rb"HKSRD0": (
        "this is an Abaqus odb database, which only Abaqus can open; in Abaqus/CAE write the "
        "stress components at Unique Nodal positions with Report > Field Output, or a history "
        "with Report > XY"
    ),
}


def export_advice(start: bytes) -> str | None:
    """What to do with a file that begins with these bytes, if it is of a closed format."""
    return next((how for mark, how in _ADVICE.items() if re.match(mark, start, re.DOTALL)), None)
