"""Making Run All stop at a refused input.

After an error the kernel drops only the cells that have already reached it. On a busy machine the
rest arrive a moment later, and would run on the values of an earlier run, or on none.
"""

import ast
import time
from typing import Any

_MOMENT = 5.0  # seconds


def halt_run_all() -> None:
    """Skip the cells that follow the present one at once, if a kernel is running it."""
    from IPython import get_ipython

    shell: Any = get_ipython()
    if getattr(shell, "kernel", None):
        hooks = shell.input_transformers_post
        hooks[:] = [*(hook for hook in hooks if not isinstance(hook, _Skipper)), _Skipper(shell)]


class _Skipper:
    """Empties each cell, until there is a pause or the refused cell comes again."""

    def __init__(self, shell: Any) -> None:
        self._kernel, self._is_over = shell.kernel, False
        self._refused, self._sent = self._request()
        self._arrived = time.monotonic()

    def _request(self) -> tuple[str, float]:
        """The present cell's code, and when it was sent, by its sender's clock."""
        request = self._kernel.get_parent()
        sent = request["header"].get("date")
        return request["content"].get("code", ""), sent.timestamp() if sent else time.time()

    def __call__(self, lines: list[str]) -> list[str]:
        (code, sent), arrived = self._request(), time.monotonic()
        pause = min(sent - self._sent, arrived - self._arrived)
        self._sent, self._arrived = sent, arrived
        self._is_over = self._is_over or pause > _MOMENT or code == self._refused
        return lines if self._is_over or _only_sets_inputs("".join(lines)) else []


def _only_sets_inputs(code: str) -> bool:
    """Such a cell starts the next Run All, and can show nothing stale."""
    try:
        tree = ast.parse(code)
    except SyntaxError:
        return False
    calls = any(isinstance(node, ast.Call) for node in ast.walk(tree))
    return not calls and all(isinstance(line, ast.Assign) for line in tree.body)
