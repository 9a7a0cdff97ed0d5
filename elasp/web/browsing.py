"""The search page's overview of the data, and its completion. They run in the search's worker."""

from __future__ import annotations

import contextlib

import elasp
from elasp.common.json_text import fields_of, to_json
from elasp.knowledge_base import reasoner_of
from elasp.services.browsing.completion.suggest import suggest as suggestions_for
from elasp.services.browsing.overview import overview as overview_of
from elasp.web import requests
from elasp.web.replies import Reply, encoded

_kb: elasp.KnowledgeBase


def start(kb: elasp.KnowledgeBase) -> None:
    """Also does the work of the page's first requests."""
    global _kb
    _kb, reasoner = kb, reasoner_of(kb)
    with contextlib.suppress(elasp.ElaspError):
        suggestions_for(reasoner, "ab", 2, overview_of(reasoner).table)


def overview(request: requests.Overview) -> Reply:
    fields = fields_of(overview_of(reasoner_of(_kb), request.table, request.path or (), request.branch))
    fields["columns"] = [
        {key: value for key, value in fields_of(each).items() if value is not None} for each in fields["columns"]
    ]
    return Reply(200, encoded(to_json(fields)))


def suggest(request: requests.Suggest) -> Reply:
    return Reply(200, encoded(to_json(suggestions_for(reasoner_of(_kb), request.text, request.caret, request.table))))
