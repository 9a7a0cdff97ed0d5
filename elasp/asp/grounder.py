"""The call to clingo itself. As a script it reads a program and prints the shown atoms, and needs nothing of elasp."""

import os
import sys

import clingo

# One tuple prints five times as fast as its members, but clingo never frees it.
_ATOMS_WORTH_A_TUPLE = 2000


def shown_atoms(program: str, control: clingo.Control | None = None) -> str:
    """The shown atoms of the one answer set, between commas."""
    control = control or clingo.Control(["--warn=none"])
    control.add("base", [], program)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        symbols = next(iter(models)).symbols(shown=True)
    if len(symbols) > _ATOMS_WORTH_A_TUPLE:
        return str(clingo.Function("", symbols))[1:-1]
    return ",".join(map(str, symbols))


if __name__ == "__main__":
    # Held until the exit, which frees millions of atoms faster than clingo would.
    held = clingo.Control(["--warn=none"])
    print(shown_atoms(sys.stdin.read(), held), end="", flush=True)
    os._exit(0)
