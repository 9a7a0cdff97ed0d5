"""Runs steps.lp: grounds it once, and switches its inputs on and off between the calls to the solver."""

from pathlib import Path

import clingo

import elasp

STEPS = [("WithComboCard", True), ("WithBudgetGpu", True), ("WithBudgetGpu", False), ("WithGpu", True)]

here = Path(__file__).parent
control = clingo.Control()
control.load(str(here / "steps.lp"))
elasp.load(here / "upgrade.el").add_to(control)
control.ground([("base", [])])

for part, is_fitted in STEPS:
    control.assign_external(clingo.Function("elasp_type", [clingo.String("web1"), clingo.String(part)]), is_fitted)
    with control.solve(yield_=True) as models:
        findings = [each.string for each in next(iter(models)).symbols(shown=True)]
    print("add" if is_fitted else "remove", f"{part}:", *findings or ["not yet a render node"])
