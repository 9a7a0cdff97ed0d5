"""Runs upgrade.lp on a clingo Control of its own, with the knowledge base added by elasp."""

from pathlib import Path

import clingo

import elasp

here = Path(__file__).parent
control = clingo.Control()
control.load(str(here / "upgrade.lp"))
elasp.load(here / "upgrade.el").add_to(control)
control.ground([("base", [])])

plans = []
control.solve(on_model=lambda model: plans.append((model.cost[0], sorted(map(str, model.symbols(shown=True))))))
cost, purchases = min(plans)
print(cost, *purchases)
