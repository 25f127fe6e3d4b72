"""A column of names in a table of any length, read as the number of each different name."""

import numpy as np
import pandas as pd

from fatiguekit.checks import FloatArray
from fatiguekit.io.tables.lines import Rows
from fatiguekit.io.tables.plain import Parsed
from fatiguekit.io.tables.table import Table


class Labels:
    """For `Table.parts`. `names` lists those that were met, in order.

    With `as_written`, 007 is not 7, so only text and plain whole numbers go the quick way.
    """

    def __init__(self, table: Table, index: int, as_written: bool) -> None:
        self.index, self.names = index, dict[str, int]()
        is_plain = all(
            cell.strip().isdigit() and cell.strip() == str(int(cell))
            for cell in table.sample(index)
        )
        self._kinds = "Oif" if not as_written else "Oi" if is_plain else "O"

    def numbers(self, rows: Rows) -> FloatArray:
        return self._codes(np.array(rows.of(self.index), dtype=object))

    def parsed_numbers(self, parsed: Parsed) -> FloatArray | None:
        if (
            self.index < len(parsed.columns)
            and parsed.columns[self.index].dtype.kind in self._kinds
        ):
            return self._codes(parsed.columns[self.index])
        return None

    def _codes(self, cells: np.ndarray) -> FloatArray:
        places, names = pd.factorize(cells)
        codes = [self.names.setdefault(str(name).strip(), len(self.names)) for name in names]
        return np.array(codes, dtype=np.float64)[places]
