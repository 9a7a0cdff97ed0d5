"""The call to clingo itself. It imports nothing else, so that a helper process starts quickly."""

from collections.abc import Sequence

import clingo

# One tuple prints five times as fast as its members, but clingo never frees it.
_ATOMS_WORTH_A_TUPLE = 2000


class _Shown(clingo.Observer):
    """Stands in for the solver, which would keep every derived fact a second time."""

    def __init__(self) -> None:
        self.symbols: list[clingo.Symbol] = []
        self.are_facts = True

    def output_atom(self, symbol: clingo.Symbol, atom: int) -> None:
        self.symbols.append(symbol)
        if atom:
            self.are_facts = False


# What a helper's end frees, faster than clingo would.
_held: list[clingo.Control] = []


def shown_atoms(program: str, is_stratified: bool, held: list[clingo.Control] | None = None) -> str:
    """The shown atoms of the one answer set, between commas. Grounding alone decides a program that `is_stratified`."""
    control, shown = clingo.Control(["--warn=none"]), _Shown()
    if held is not None:
        held.append(control)
    if is_stratified:
        control.register_observer(shown, replace=True)
    control.add("base", [], program)
    control.ground([("base", [])])
    if is_stratified:
        return _text(shown.symbols) if shown.are_facts else shown_atoms(program, False, held)
    with control.solve(yield_=True) as models:
        return _text(next(iter(models)).symbols(shown=True))


def _text(symbols: Sequence[clingo.Symbol]) -> str:
    if len(symbols) > _ATOMS_WORTH_A_TUPLE:
        return str(clingo.Function("", symbols))[1:-1]
    return ",".join(map(str, symbols))


def shown_atoms_in_helper(program: str, is_stratified: bool) -> str:
    return shown_atoms(program, is_stratified, _held)
