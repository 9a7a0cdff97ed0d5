"""The call to clingo itself. It imports nothing else, so that a helper process starts quickly."""

import clingo

# One tuple prints five times as fast as its members, but clingo never frees it.
_ATOMS_WORTH_A_TUPLE = 2000

_held: list[clingo.Control] = []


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


def shown_atoms_in_helper(program: str) -> str:
    """Keeps the solver, as the helper's end frees millions of atoms faster than clingo would."""
    _held.append(clingo.Control(["--warn=none"]))
    return shown_atoms(program, _held[-1])
