"""Runs assign.lp, with the knowledge base and the requests' scores added by elasp."""

from pathlib import Path

import clingo

import elasp

REQUESTS = {
    "video": "hasLoad some Low and provides some VideoStreaming",
    "radio": "hasLoad some Low and provides some AudioStreaming",
    "archive": "provides some Database and provides some VideoStreaming",
}

here = Path(__file__).parent
kb = elasp.load(here.parent / "servers.el")
control = clingo.Control()
control.load(str(here / "assign.lp"))
kb.add_to(control)
control.add("base", [], kb.score_facts(REQUESTS))
control.ground([("base", [])])

plans = []
control.solve(on_model=lambda model: plans.append((-model.cost[0], sorted(map(str, model.symbols(shown=True))))))
total, assignments = max(plans)
print(total, *assignments)
