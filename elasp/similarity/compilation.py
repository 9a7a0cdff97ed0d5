"""Runs the kernels as plain Python on small inputs, and compiled by numba on large ones."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import sys
import threading
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from elasp.arrays import ints
from elasp.models.model import assemble
from elasp.reporting import stage
from elasp.resources import can_start_python, core_count
from elasp.similarity.layout import KERNELS, Assignment, Matrix, Search, Task, Weighting, Workspace
from elasp.similarity.sweep import EQUATIONS, Batch, sweep

Sweep: TypeAlias = Callable[[Task, Workspace, Batch], float]
# A key of `EQUATIONS`.
Variant: TypeAlias = tuple[bool, bool]

# In steps of about one name or one matrix cell. Python takes as long for these as numba does to load.
WORTH_COMPILING = 1_500_000
# Many small tasks add up to the time that compiling takes.
_WORTH_COMPILING_IN_ALL = 30_000_000
_QUICKLY_LOADING_NUMBA = {(0, 68)}
# The kernels allocate nothing, so they can do without reference counting.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_lock = threading.Lock()
_helpers: list[threading.Thread] = []
_compiled: dict[Variant, Sweep] = {}
_interpreted_steps = dict.fromkeys(EQUATIONS, 0)


def as_views(value: Any) -> Any:
    """Python indexes a memoryview several times as fast as an array."""
    if isinstance(value, tuple):
        return type(value)(*map(as_views, value))
    return value.data if isinstance(value, np.ndarray) else value


def interpreted(task: Task, work: Workspace, batch: Batch) -> float:
    return sweep(as_views(task), as_views(work), as_views(batch))


def sweep_for(variant: Variant, steps: int) -> Sweep:
    if variant in _compiled:
        return _compiled[variant]
    _interpreted_steps[variant] += steps
    if steps < WORTH_COMPILING and _interpreted_steps[variant] < _WORTH_COMPILING_IN_ALL:
        return interpreted
    with stage("Compiling the scoring code, which happens once"):
        return compiled(variant)


def compile_ahead() -> None:
    """Lets another process fill numba's cache for the default measure, while this one is busy reading."""
    import subprocess

    if _helpers or _compiled or core_count() == 1 or not can_start_python():
        return
    code = "from elasp.similarity.compilation import compiled; compiled((False, True))"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    with contextlib.suppress(OSError):
        quiet = subprocess.DEVNULL
        helper = subprocess.Popen(
            [sys.executable, "-P", "-c", code], stdin=quiet, stdout=quiet, stderr=quiet, env=environment
        )
        _helpers.append(threading.Thread(target=helper.wait, daemon=True))
        _helpers[0].start()


def compile_in_background(variant: Variant) -> None:
    """For while the interpreter only waits for clingo."""
    if variant not in _compiled and not _lock.locked():
        threading.Thread(target=compiled, args=[variant], name="elasp-compile").start()


def compiled(variant: Variant) -> Sweep:
    with _lock:
        if variant not in _compiled:
            for helper in _helpers if variant == (False, True) else ():
                helper.join()
            _compiled[variant] = _compile(variant)
        return _compiled[variant]


@functools.cache
def _register_kernels() -> None:
    from numba.extending import register_jitable

    for function, inline in KERNELS:
        register_jitable(**_OPTIONS, no_cpython_wrapper=True, forceinline=inline)(function)


def _compile(variant: Variant) -> Sweep:
    import numba

    _register_kernels()
    entry = types.FunctionType(sweep.__code__, sweep.__globals__ | {"evaluate": EQUATIONS[variant]})
    # numba's cache notices changes only in the entry point's own file, so the others go into its name.
    files = {Path(function.__code__.co_filename) for function, _ in KERNELS} | {Path(__file__).with_name("layout.py")}
    sources = b"".join(path.read_bytes() for path in sorted(files))
    entry.__qualname__ = f"{EQUATIONS[variant].__name__}_{hashlib.sha256(sources).hexdigest()[:12]}"
    signature = tuple(map(numba.typeof, _empty_arguments()))
    jit = functools.partial(numba.njit, nogil=True, **_OPTIONS)
    dispatcher: Sweep
    try:
        dispatcher = _load_quickly(jit(cache=True)(entry), signature) or jit(signature, cache=True)(entry)
    except Exception:  # numba's cache is damaged, or has no folder that it can write to
        dispatcher = jit(signature)(entry)
    return dispatcher


def _load_quickly(dispatcher: Any, signature: object) -> Any:
    """numba sets up its whole compiler before it loads cached code, which takes longer than a query on HPO.

    Going round that needs its internals, so it is done only with the versions that it has been tried on.
    """
    import numba

    if numba.version_info.short not in _QUICKLY_LOADING_NUMBA:
        return None
    cached = dispatcher._cache._load_overload(signature, dispatcher.targetctx)
    if cached is None:
        return None
    dispatcher.add_overload(cached)
    dispatcher.disable_compile()
    return dispatcher


def _empty_arguments() -> tuple[Task, Workspace, Batch]:
    nothing, positions, floats = ints([]), np.zeros(0, np.int64), np.zeros(0)
    model = assemble(nothing, nothing.reshape(0, 2), nothing.reshape(0, 3))
    task = Task(model, model, Weighting.of(0.5, 1.0, floats, {}), False, False, floats, positions, 0, False)
    work = Workspace(Matrix.of(1, 1, 1), Search.of(1), Assignment.of(1, 1))
    return task, work, Batch(nothing, positions, nothing, 0, 0.0, floats, floats)
