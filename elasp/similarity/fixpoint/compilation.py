"""Runs the kernels as plain Python until there is enough work to pay for numba.

Loading compiled code takes half a second, and compiling it ten seconds or more. So only work that would take as long
waits for that. A process that keeps asking has a helper compile, and goes on without it until it is done.
"""

from __future__ import annotations

import functools
import hashlib
import os
import threading
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from elasp.common.arrays import ints
from elasp.models.canonical.model import assemble
from elasp.runtime.cores import core_count
from elasp.runtime.helpers import call_in_helper, can_start_helpers
from elasp.runtime.progress import stage
from elasp.runtime.threads import in_background
from elasp.similarity.fixpoint.kernels.layout import KERNELS, Assignment, Matrix, Search, Task, Weighting, Workspace
from elasp.similarity.fixpoint.kernels.sweep import EQUATIONS, Batch, sweep
from elasp.similarity.ranking import cutoff

Sweep: TypeAlias = Callable[[Task, Workspace, Batch], float]
# A key of `EQUATIONS`.
Variant: TypeAlias = tuple[bool, bool]

# In steps of about one name or one matrix cell. Python takes as long for these as numba does to load.
_WORTH_LOADING = 1_500_000
# Python takes half as long for these as numba does to compile.
_WORTH_COMPILING = 10_000_000
# Where no helper has been quicker, many small tasks add up to the time that compiling takes.
_WORTH_COMPILING_IN_ALL = 40_000_000

_lock = threading.Lock()
_ahead: dict[Variant, threading.Thread] = {}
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
    return _compiled[variant] if is_at_hand(variant, steps) else interpreted


def is_at_hand(variant: Variant, steps: int) -> bool:
    """Whether there is compiled code for work that would take so many steps without. It is fetched where that pays."""
    if variant in _compiled:
        return True
    earlier = _interpreted_steps[variant]
    total = _interpreted_steps[variant] = earlier + steps
    if steps >= _WORTH_COMPILING or total >= _WORTH_COMPILING_IN_ALL:
        _load(variant)
    elif total // _WORTH_LOADING > earlier // _WORTH_LOADING:
        if earlier >= _WORTH_LOADING:
            expect_much_work(variant)
        elif _is_quick_to_load(variant):
            _load(variant)
    return variant in _compiled


def expect_much_work(variant: Variant) -> None:
    """Loads the compiled code if there is any, and else has it made. This never waits for that."""
    if variant in _compiled:
        return
    if _is_quick_to_load(variant):
        _load(variant)
    elif variant not in _ahead and core_count() > 1 and can_start_helpers():
        _ahead[variant], _ = in_background(lambda: call_in_helper(_fill_cache, variant), may_be_abandoned=True)


def _is_quick_to_load(variant: Variant) -> bool:
    return not _ahead[variant].is_alive() if variant in _ahead else _seems_cached(variant)


def _load(variant: Variant) -> None:
    with stage("Compiling the scoring code, which happens once"):
        compiled(variant)


def _fill_cache(variant: Variant) -> None:
    compiled(variant)


def compiled(variant: Variant) -> Sweep:
    with _lock:
        if variant not in _compiled:
            if variant in _ahead:
                _ahead[variant].join()
            _compiled[variant] = _compile(variant)
        return _compiled[variant]


@functools.cache
def _register_kernels() -> None:
    from numba.extending import register_jitable

    from elasp.similarity.fixpoint import borrowing

    borrowing.register()
    for function, inline in KERNELS:
        register_jitable(error_model="numpy", forceinline=inline)(function)


@functools.cache
def _entry_name(variant: Variant) -> str:
    """numba's cache notices changes only in the entry point's own file, so the others go into its name."""
    files = {Path(function.__code__.co_filename) for function, _ in KERNELS} | {
        Path(cutoff.__file__),
        Path(__file__).with_name("borrowing.py"),
    }
    sources = b"".join(path.read_bytes() for path in sorted(files))
    return f"{EQUATIONS[variant].__name__}_{hashlib.sha256(sources).hexdigest()[:12]}"


def _seems_cached(variant: Variant) -> bool:
    """Looks in numba's two usual places. A wrong guess costs only time."""
    folder = os.environ.get("NUMBA_CACHE_DIR") or Path(sweep.__code__.co_filename).with_name("__pycache__")
    return any(Path(folder).rglob(f"*{_entry_name(variant)}*.nbc"))


def _compile(variant: Variant) -> Sweep:
    import numba

    _register_kernels()
    entry = types.FunctionType(sweep.__code__, sweep.__globals__ | {"evaluate": EQUATIONS[variant]})
    entry.__qualname__ = _entry_name(variant)
    signature = tuple(map(numba.typeof, _empty_arguments()))
    jit = functools.partial(numba.njit, nogil=True, error_model="numpy")
    dispatcher: Sweep
    try:
        dispatcher = jit(signature, cache=True)(entry)
    except Exception:  # numba's cache is damaged, or has no folder that it can write to
        dispatcher = jit(signature)(entry)
    return dispatcher


def _empty_arguments() -> tuple[Task, Workspace, Batch]:
    nothing, positions, floats = ints([]), np.zeros(0, np.int64), np.zeros(0)
    model = assemble(nothing, nothing.reshape(0, 2), nothing.reshape(0, 3))
    task = Task(model, model, Weighting.of(0.5, 1.0, floats, {}), False, False, floats, positions, 0, False)
    work = Workspace(Matrix.of(1, 1, 1), Search.of(1), Assignment.of(1, 1))
    return task, work, Batch(nothing, positions, nothing, 0, 0.0, floats, floats)
