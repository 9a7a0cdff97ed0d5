"""The routes. Reasoning happens in workers, so that a request that takes too long can be stopped."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, HTMLResponse, RedirectResponse
from starlette.exceptions import HTTPException

import elasp
from elasp.common.json_text import to_json
from elasp.runtime.helpers import HelperError
from elasp.runtime.resident import BusyError, Residents, RetiredError
from elasp.web import browsing, limits, playground, requests, search
from elasp.web.guard import response
from elasp.web.public_address import PublicAddress
from elasp.web.replies import BAD_INPUT, Reply, encoded, failure, reply_to

PAGE = Path(__file__).with_name("page")
_STOPPED = 503
# Windows may have other types registered for these, which a browser would refuse.
_MEDIA_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def _work(worker: Residents | None, task: Callable[[Any], Reply], body: requests.Body, seconds: float) -> Reply:
    if worker is None:
        return failure(
            BAD_INPUT, "there is nothing to search; start the server with files that have individuals or classes"
        )
    try:
        reply: Reply = worker.call(reply_to, task, body, seconds=seconds, patience=limits.TURNS_WAITED * seconds)
        return reply
    except TimeoutError:
        return failure(_STOPPED, f"the request was stopped at the limit of {seconds:g} seconds")
    except BusyError:
        return failure(_STOPPED, "the server is busy with other requests; try again")
    except RetiredError:
        return failure(_STOPPED, "the work was ended: the server is stopping")
    except HelperError as error:
        return failure(_STOPPED, f"the work was ended: the worker process {error}")
    except MemoryError:
        return failure(_STOPPED, "the work was ended: the worker process ran out of memory")
    except elasp.ElaspError as error:
        return failure(_STOPPED, f"the files could not be read again: {error}")


def _fault(error: RequestValidationError) -> Reply:
    first = error.errors()[0]
    if first["type"] == "json_invalid":
        return failure(BAD_INPUT, f"the body is not valid JSON, at character {first['loc'][-1]}")
    field = str(first["loc"][1]) if len(first["loc"]) > 1 else "the body"
    if first["type"] == "string_too_long":
        return failure(413, f"{field} is longer than the limit of {first['ctx']['max_length']:,} characters")
    cause = "there is no such field" if first["type"] == "extra_forbidden" else first["msg"]
    return failure(422, f"{field}: {cause[:1].lower()}{cause[1:]}")


def application(
    searcher: Residents | None,
    player: Residents,
    info: Mapping[str, object],
    seconds: float,
    public: PublicAddress | None,
) -> FastAPI:
    # FastAPI's own pages of documentation would load their scripts from the network.
    app = FastAPI(
        title="elasp", version=elasp.__version__, openapi_url="/api/openapi.json", docs_url=None, redoc_url=None
    )
    files = {path.relative_to(PAGE).as_posix(): path for path in PAGE.rglob("*") if path.suffix in _MEDIA_TYPES}
    description = encoded(to_json(info))

    def route(path: str, worker: Residents | None, task: Callable[[Any], Reply], kind: type, summary: str) -> None:
        def handle(body: Any, request: Request) -> Response:
            return response(_work(worker, task, body, seconds), request.headers)

        handle.__annotations__["body"] = kind
        app.post(f"/api/{path}", name=task.__name__, summary=summary)(handle)

    route("relax", searcher, search.relax, requests.Relax, "Rank the individuals, as `elasp relax` does")
    route("relax.csv", searcher, search.relax_as_csv, requests.Relax, "The same answers as CSV")
    route("place", searcher, search.place, requests.Place, "Place a concept among the classes, as `elasp place` does")
    route("overview", searcher, browsing.overview, requests.Overview, "The tables, columns, values and branches")
    route("suggest", searcher, browsing.suggest, requests.Suggest, "What may be typed at the caret")
    route("search", searcher, search.search, requests.Search, "The search page's conditions, answers and marks")
    route("examples", searcher, search.examples, requests.Examples, "The conditions that liked and unliked rows make")
    route("find", searcher, search.find, requests.Find, "Search names, as `elasp find` does")
    route("model", searcher, search.neighbourhood, requests.Neighbourhood, "Draw what is known of an individual")
    route("playground/classify", player, playground.classify, requests.Text, "Check, classify and realise a text")
    route("playground/proof", player, playground.prove, requests.Proof, "Prove an axiom from a text")
    route("playground/lesson", player, playground.teach, requests.Lesson, "The lesson for a text")

    @app.get("/api/info", summary="The files, measures, samples and limits")
    async def describe() -> Response:
        return Response(description, media_type="application/json")

    @app.get("/page/{name:path}", include_in_schema=False)
    async def page_file(name: str) -> Response:
        if name not in files:
            raise HTTPException(404)
        return FileResponse(files[name], media_type=_MEDIA_TYPES[files[name].suffix])

    def page(name: str) -> Response:
        text = files[name].read_text(encoding="utf-8")
        return HTMLResponse(public.anchored(text) if public else text)

    @app.get("/", include_in_schema=False)
    async def search_page() -> Response:
        return page("place.html" if info.get("place") else "search.html")

    @app.get("/playground", include_in_schema=False)
    async def playground_page() -> Response:
        return page("playground.html")

    @app.get("/playground/", include_in_schema=False)
    async def to_playground() -> Response:
        return RedirectResponse("../playground")

    @app.exception_handler(RequestValidationError)
    async def bad_body(request: Request, error: RequestValidationError) -> Response:
        return response(_fault(error), request.headers)

    @app.exception_handler(HTTPException)
    async def bad_route(request: Request, error: HTTPException) -> Response:
        return response(failure(error.status_code, error.detail.lower()), request.headers)

    return app
