"""Runs the kernels as plain Python on small inputs, and compiled by numba on large ones."""

from __future__ import annotations

import hashlib
import threading
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from elasp.arrays import ints
from elasp.models.model import assemble
from elasp.reporting import stage
from elasp.similarity.layout import KERNELS, Assignment, Matrix, Search, Task, Weighting, Workspace
from elasp.similarity.sweep import Batch, sweep

Sweep: TypeAlias = Callable[[Task, Workspace, Batch], float]

# In steps of about one name or one matrix cell. Python takes as long for these as numba does to load.
WORTH_COMPILING = 1_500_000
# Many small tasks add up to the time that compiling takes.
_WORTH_COMPILING_IN_ALL = 30_000_000

_lock = threading.Lock()
_compiled: Sweep | None = None
_interpreted_steps = 0


def as_views(value: Any) -> Any:
    """Python indexes a memoryview several times as fast as an array."""
    if isinstance(value, tuple):
        return type(value)(*map(as_views, value))
    return value.data if isinstance(value, np.ndarray) else value


def interpreted(task: Task, work: Workspace, batch: Batch) -> float:
    return sweep(as_views(task), as_views(work), as_views(batch))


def sweep_for(steps: int) -> Sweep:
    global _interpreted_steps
    if _compiled is not None:
        return _compiled
    _interpreted_steps += steps
    if steps < WORTH_COMPILING and _interpreted_steps < _WORTH_COMPILING_IN_ALL:
        return interpreted
    with stage("Preparing the scoring code"):
        return compiled()


def compile_in_background() -> None:
    """clingo leaves the interpreter idle while it grounds."""
    if _compiled is None and not _lock.locked():
        threading.Thread(target=compiled, name="elasp-compile").start()


def compiled() -> Sweep:
    global _compiled
    with _lock:
        if _compiled is None:
            _compiled = _compile()
        return _compiled


def _compile() -> Sweep:
    import numba
    from numba.extending import register_jitable

    # The kernels allocate nothing, so they can do without reference counting.
    options = {"_nrt": False, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    for function, inline in KERNELS:
        register_jitable(**options, forceinline=inline)(function)
    # numba's cache notices changes only in the entry point's file, so the other files go into its name.
    sources = sorted({Path(function.__code__.co_filename) for function, _ in KERNELS} | {Path(__file__).with_name("layout.py")})
    entry = types.FunctionType(sweep.__code__, sweep.__globals__)
    entry.__qualname__ = "sweep_" + hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    signature = tuple(map(numba.typeof, _empty_arguments()))
    function_: Sweep
    try:
        function_ = numba.njit(signature, cache=True, nogil=True, error_model="numpy")(entry)
    except Exception:  # numba's cache is damaged, or has no folder that it can write to
        function_ = numba.njit(signature, nogil=True, error_model="numpy")(entry)
    return function_


def _empty_arguments() -> tuple[Task, Workspace, Batch]:
    nothing, positions, floats = ints([]), np.zeros(0, np.int64), np.zeros(0)
    model = assemble(nothing, nothing.reshape(0, 2), nothing.reshape(0, 3))
    task = Task(model, model, Weighting.of(0.5, 1.0, floats, {}), False, False, floats, positions, 0, False)
    work = Workspace(Matrix.of(1, 1, 1), Search.of(1), Assignment.of(1, 1))
    return task, work, Batch(nothing, positions, nothing, 0, 0.0, floats)
