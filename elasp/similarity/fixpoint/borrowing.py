"""Teaches numba `sweep.borrowed`: the same arrays, as views that own nothing.

Compiled code counts references to every array that a function is handed, which adds more than half to a sweep's
time. It does not for such a view. The caller keeps the arrays alive.
"""

from typing import Any

import numba
from numba.extending import intrinsic, overload

from elasp.similarity.fixpoint.kernels.sweep import borrowed


def _pointer_to(_context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

    return numba.types.voidptr(address), generate


_pointer = intrinsic(_pointer_to)


def _implementation(value: Any) -> Any:
    if isinstance(value, numba.types.Array):
        return lambda value: numba.carray(_pointer(value.ctypes.data), value.shape, value.dtype)
    if isinstance(value, numba.types.BaseNamedTuple):
        # numba cannot map over a tuple of mixed types, and recursion over it would double the time to compile.
        fields = ", ".join(f"borrowed(value[{place}])" for place in range(len(value)))
        return eval(f"lambda value: rebuild({fields})", {"rebuild": value.instance_class, "borrowed": borrowed})
    return lambda value: value


def register() -> None:
    overload(borrowed, jit_options={"forceinline": True}, strict=False)(_implementation)
