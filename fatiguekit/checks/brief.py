"""Results that show briefly as the last line of a notebook's cell."""

from typing import Any, TypeVar

import numpy as np

Kind = TypeVar("Kind", bound=type)


def brief(kind: Kind) -> Kind:
    """Decorate a class so that its repr gives only the ends of each long array."""
    whole: Any = kind.__repr__

    def shortened(self: object) -> str:
        with np.printoptions(threshold=12, edgeitems=1, precision=6):
            return str(whole(self))

    kind.__repr__ = shortened  # type: ignore[method-assign, assignment]
    return kind
