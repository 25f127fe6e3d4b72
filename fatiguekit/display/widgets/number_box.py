"""A form's box for a typed number, which unlike a slider has no range to guess."""

import math
import re
from dataclasses import KW_ONLY, dataclass
from typing import Any

import ipywidgets as widgets

# In 1,500 the comma may mark thousands or decimals; in 0,125 or 2,5 it cannot mark thousands.
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


@dataclass(frozen=True)
class Number:
    """A box of a `Form` for a typed number.

    With `empty`, which says what an empty box means, it may be left so and then gives None.
    """

    label: str
    _: KW_ONLY
    unit: str = ""
    empty: str = ""

    @property
    def _title(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label

    def _widget(self, name: str, start: float | None) -> Any:
        return widgets.Text(self._text(start), placeholder=self.empty, continuous_update=False)

    def _text(self, number: object) -> str:
        return "" if number is None else str(number).removesuffix(".0")

    def _parse(self, text: str) -> float | None:
        if not text.strip() and self.empty:
            return None
        digits = "".join(text.split()).replace("−", "-")
        try:
            number = float(digits.replace(",", "."))
        except ValueError:
            number = math.nan
        if _THOUSANDS.fullmatch(digits):
            decimals = f", or {number:g} if it has decimals" * math.isfinite(number)
            raise ValueError(
                f"{self.label} is {text!r}, and a comma can be read in two ways; type "
                f"{digits.replace(',', '')}{decimals}"
            )
        if not math.isfinite(number):
            raise ValueError(f"{self.label} is {text!r}; it must be a number, such as 2.5 or 1e6")
        return number
