"""Solving a sum of two powers, which strain-life curves and Neuber's rule both are."""

from typing import Any

import numpy as np

from fatiguekit.checks import FloatArray


def log_root(total: FloatArray, first: tuple[Any, float], second: tuple[Any, float]) -> FloatArray:
    """ln x at which A x^p + B x^q is `total`, for the terms (A, p) and (B, q), p and q of one sign.

    Newton's method. On log-log axes the sum is convex, so from this side it cannot overshoot.
    """
    (a, p), (b, q), goal = first, second, np.log(total)
    nearer = np.minimum if np.all(np.greater(p, 0)) else np.maximum
    root = nearer((goal - np.log(a)) / p, (goal - np.log(b)) / q)
    for _ in range(50):
        one, other = a * np.exp(p * root), b * np.exp(q * root)
        step = (goal - np.log(one + other)) * (one + other) / (p * one + q * other)
        root = root + step
        # Convergence is quadratic: after a step of 1e-6 the error is about 1e-12.
        if not np.any(np.abs(step) > 1e-6):
            break
    return root
