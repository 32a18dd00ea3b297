"""The desk's addresses. A report is named by its row, never by a path."""

from __future__ import annotations

import json
from collections.abc import Awaitable, Callable
from dataclasses import fields
from importlib.resources import files
from pathlib import PurePath
from typing import Any
from urllib.parse import quote

import msgspec
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from auditor.errors import UnreadableError, UsageError
from auditor.render.phrases import printable
from auditor.review.desk import tasks
from auditor.review.desk.case import Case, Correct, Decide, Supply
from auditor.review.desk.desk import Desk
from auditor.review.desk.queue import Filter
from auditor.review.desk.rows import Row
from auditor.review.desk.web import views
from auditor.review.desk.web.downloads import MEDIA_TYPES, download
from auditor.review.desk.web.guards import body_within, too_large
from auditor.settings import MEGABYTE

_OWN = files("auditor.review.desk")
_SAMPLE = _OWN / "sample" / "wifi-card.pdf"
_SHARED_STYLES = [files("auditor.render") / "templates" / name for name in ("tones.css", "evidence.css")]
_ASSET_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_ASSETS = {
    a.name: a for a in (*(_OWN / "static").iterdir(), *_SHARED_STYLES) if PurePath(a.name).suffix in _ASSET_TYPES
}
_MAX_ORDER_BYTES = 20_000


def application(desk: Desk) -> Starlette:
    report = "/api/reports/{id}"
    routes = [
        Route("/", _page),
        Route("/static/{name}", _asset),
        Route("/api/desk", _settings),
        Route("/api/progress", _progress),
        Route("/api/queue", _queue),
        Route("/api/files", _drop, methods=["POST"]),
        Route("/api/sample", _sample, methods=["POST"]),
        Route(report, _shows(views.report_view)),
        Route(report, _forget, methods=["DELETE"]),
        Route(f"{report}/sheet", _shows(Case.sheet)),
        Route(f"{report}/numbers", _shows(views.numbers_view)),
        Route(report + "/pages/{number:int}", _picture),
        Route(report + "/downloads/{kind}", _download),
        Route(f"{report}/retry", _shows(Case.retry), methods=["POST"]),
        Route(f"{report}/decisions", _changes(Decide, Case.decide), methods=["POST"]),
        Route(f"{report}/corrections", _changes(Correct, Case.correct), methods=["POST"]),
        Route(f"{report}/inputs", _changes(Supply, Case.supply), methods=["POST"]),
    ]
    failures = (HTTPException, UsageError, UnreadableError, msgspec.DecodeError, UnicodeError, ClientDisconnect)
    app = Starlette(routes=routes, exception_handlers=dict.fromkeys(failures, _failure))
    app.state.desk = desk
    return app


def _json(value: object, status: int = 200, headers: Any = None) -> Response:
    # Escaped to ASCII: a damaged file's text may hold half a character, which UTF-8 cannot.
    return Response(json.dumps(value, allow_nan=False), status, headers, "application/json")


def _failure(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code, error.headers)
    return _json({"error": printable(str(error))}, 422 if isinstance(error, UnreadableError) else 400)


def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


def _row(request: Request) -> Row:
    if (row := _desk(request).queue.find(request.path_params["id"])) is None:
        raise HTTPException(404, "that report is not on the desk")
    return row


def _case(request: Request) -> Case:
    return Case(_desk(request), _row(request))


def _page(request: Request) -> Response:
    return HTMLResponse((_OWN / "static" / "index.html").read_bytes())


def _asset(request: Request) -> Response:
    if (asset := _ASSETS.get(request.path_params["name"])) is None:
        raise HTTPException(404)
    return Response(asset.read_bytes(), media_type=_ASSET_TYPES[PurePath(asset.name).suffix])


def _settings(request: Request) -> Response:
    return _json(views.desk_view(_desk(request)))


async def _progress(request: Request) -> Response:
    return _json({"revision": _desk(request).queue.revision, "waiting": _desk(request).waiting})


def _queue(request: Request) -> Response:
    query = request.query_params
    wanted = Filter(**{field.name: query.get(field.name, "") for field in fields(Filter)})
    return _json(views.queue_view(_desk(request), wanted, msgspec.convert(query.get("page", 0), int, strict=False)))


async def _drop(request: Request) -> Response:
    limits = _desk(request).settings.limits
    data = await body_within(request, limits.max_file_mb * MEGABYTE, too_large(limits))
    rows = await run_in_threadpool(_desk(request).drop, request.query_params.get("name", ""), data)
    return _json([row.id for row in rows])


def _sample(request: Request) -> Response:
    return _json([row.id for row in _desk(request).drop(_SAMPLE.name, _SAMPLE.read_bytes())])


def _forget(request: Request) -> Response:
    _desk(request).forget(_row(request))
    return _json(None)


def _shows(view: Callable[[Case], object]) -> Callable[[Request], Response]:
    return lambda request: _json(view(_case(request)))


def _changes(kind: type, change: Callable[[Case, Any], None]) -> Callable[[Request], Awaitable[Response]]:
    def answer(request: Request, order: object) -> Response:
        case = _case(request)
        change(case, order)
        return _json(views.report_view(case))

    async def endpoint(request: Request) -> Response:
        body = await body_within(request, _MAX_ORDER_BYTES, "that is too long to keep")
        return await run_in_threadpool(answer, request, msgspec.json.decode(body, type=kind))

    return endpoint


def _picture(request: Request) -> Response:
    desk = _desk(request)
    picture = desk.crew.run(tasks.picture, _case(request).data, desk.settings, request.path_params["number"])
    return Response(picture, media_type="image/png")


def _download(request: Request) -> Response:
    if (kind := request.path_params["kind"]) not in MEDIA_TYPES:
        raise HTTPException(404)
    file = download(_case(request), kind, request.query_params.get("unconfirmed") != "no")
    disposition = f"attachment; filename*=UTF-8''{quote(file.name, safe='')}"
    return Response(file.content, 200, {"Content-Disposition": disposition}, MEDIA_TYPES[kind])
