"""The ways to make one similarity of two directed degrees."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

# Each takes numbers or arrays.
COMBINATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "mean": lambda forward, backward: (forward + backward) / 2,
    "geometric": lambda forward, backward: np.sqrt(forward * backward),
    "product": lambda forward, backward: forward * backward,
    "rms": lambda forward, backward: np.sqrt((forward**2 + backward**2) / 2),
}
