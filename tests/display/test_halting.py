"""A refused input stops Run All, even if the kernel is sent every later cell."""

from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

CHECK = "import fatiguekit as fk; fk.check_input('SIZE', SIZE, above=0); area = SIZE**2"
CAUGHT = "try:\n    fk.check_input('SIZE', -1, above=0)\nexcept ValueError:\n    print('caught')"


def test_later_cells_do_nothing_until_the_input_is_checked_again():
    passes = [
        [f"SIZE = {size}", CHECK, "print(area)", "print(area + 1)"] for size in (-1, 2, -1, 3)
    ]
    sources = [*(source for run in passes for source in run), CAUGHT, "print('on')"]
    notebook = new_notebook(cells=[*map(new_code_cell, sources)])
    NotebookClient(notebook, allow_errors=True).execute()
    shown = [each.get("text") or each.traceback[0] for c in notebook.cells for each in c.outputs]
    refusal = "SIZE is -1; it must be a finite number above 0."
    assert "|".join(shown).replace("\n", "") == f"{refusal}|4|5|{refusal}|9|10|caught|on"
