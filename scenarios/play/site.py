"""Serves the page, the board and the robot's model, and passes on the page's wishes and frames."""

import ipaddress
import mimetypes
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from pydantic import Field, TypeAdapter, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

from scenarios.play.board import Board
from scenarios.play.browser_camera import MAX_FRAME, BrowserCamera
from scenarios.play.wishes import Wish
from scenarios.support.errors import ScenarioError
from scenarios.web.app import MAX_BODY
from sim.wiring import models

STATIC = Path(__file__).with_name("static")
PATIENCE = 1.0  # seconds; short, since a browser's tabs share six connections
HEADERS = [
    ("Content-Security-Policy", "default-src 'self' data: 'unsafe-inline'; frame-ancestors 'none'"),
    ("Cache-Control", "no-cache"),
]
TAKEN = "Another tab or device is sending its camera. This one takes over when that one stops."
_WISH: TypeAdapter[Wish] = TypeAdapter(Annotated[Wish, Field(discriminator="do")])


def site(
    board: Board, hear: Callable[[Wish], None], host: str, camera: BrowserCamera | None = None
) -> Starlette:
    def state(request: Request) -> Response:
        return JSONResponse(board.since(request.path_params["version"], PATIENCE))

    async def wish(request: Request) -> Response:
        if not _is_within(request, MAX_BODY):
            return PlainTextResponse("That is too long for a card. Shorten it.", 413)
        try:
            hear(_WISH.validate_json(await request.body()))
        except ValidationError as error:
            return PlainTextResponse(f"That cannot be done: {error.errors()[0]['msg']}.", 400)
        return Response(status_code=204)

    async def frame(request: Request) -> Response:
        if not camera:
            return PlainTextResponse("To use this camera, start `aarr play --camera browser`.", 404)
        if not _is_within(request, MAX_FRAME):
            return PlainTextResponse(f"Keep a frame to {MAX_FRAME:,} bytes.", 413)
        try:
            jpeg = await request.body()
            is_taken = await run_in_threadpool(camera.receive, request.path_params["tab"], jpeg)
        except (ScenarioError, ClientDisconnect) as error:
            return PlainTextResponse(str(error), 400)
        return Response(status_code=204) if is_taken else PlainTextResponse(TAKEN, 409)

    for suffix in (".js", ".mjs"):  # Windows's registry may call these plain text
        mimetypes.add_type("text/javascript", suffix)
    routes = [
        Route("/state/{version:int}", state),
        Route("/wish", wish, methods=["POST"]),
        Route("/frame/{tab}", frame, methods=["POST"]),
        Mount("/models", StaticFiles(directory=models())),
        Mount("/", StaticFiles(directory=STATIC, html=True)),
    ]
    return Starlette(routes=routes, middleware=[Middleware(_Guard, host=host)])


def _is_within(request: Request, most: int) -> bool:
    length = request.headers.get("content-length", "")
    return length.isdecimal() and int(length) <= most


class _Guard:
    """Keeps out other sites' pages, also one whose own name has been pointed at this machine."""

    def __init__(self, app: ASGIApp, host: str) -> None:
        machine = socket.gethostname().lower()
        self._app, self._names = app, {"localhost", host.lower(), machine, f"{machine}.local"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Request(scope).headers
        address = headers.get("host", "")
        own = f"{scope['scheme']}://{address}"
        if self._is_ours(address) and headers.get("origin", own) == own:
            await self._app(scope, receive, send)
        else:
            refusal = PlainTextResponse("Open the link that `aarr play` printed.", 403)
            await refusal(scope, receive, send)

    def _is_ours(self, address: str) -> bool:
        name = address[1:].partition("]")[0] if address[:1] == "[" else address.partition(":")[0]
        try:
            ipaddress.ip_address(name)  # which nobody can point elsewhere
        except ValueError:
            return name.lower() in self._names
        return True
