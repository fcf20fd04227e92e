"""Opens a socket, and has Uvicorn serve a site on it."""

import asyncio
import socket
import ssl
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import Thread

import uvicorn
from starlette.types import ASGIApp

from scenarios.population import Population
from scenarios.support.errors import ScenarioError
from scenarios.web.app import HEADERS, Site
from scenarios.web.background import Background
from scenarios.web.collection import Collection
from scenarios.web.journal import Journal
from scenarios.web.reception import Reception

MAX_HEAD = 16_384  # bytes of a request's line and headers
GRACE = 3  # seconds for the requests under way, once it is told to stop
MOST_ON_WINDOWS = 400  # connections at once; Python can wait on only 512 sockets there
MAKE_CERTIFICATE = (
    "openssl req -x509 -newkey rsa:2048 -nodes -days 365 -subj /CN=aarr"
    " -keyout aarr.pem -out aarr.pem"
)

Headers = list[tuple[str, str]]


class _Announcing(uvicorn.Server):
    """Calls `announce` once it answers requests, and Ctrl-C would end it in good order."""

    def __init__(self, config: uvicorn.Config, announce: Callable[[], None]) -> None:
        super().__init__(config)
        self._announce = announce

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._announce()


def listen(host: str, port: int, last_port: int = 0) -> socket.socket:
    """Port 0 is any free one, and the last one if that is free, so that old links go on working."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if last_port and not port:
        with suppress(OSError):
            return socket.create_server((host, last_port), family=family, backlog=1024)
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise ScenarioError(
            f"cannot listen at {host}, port {port}: {cause}; give another --host or --port"
        ) from None


def serve(
    collection: Collection,
    listener: socket.socket,
    shows_result: bool,
    prediction: tuple[Population, int],
    most: int,
    announce: Callable[[], None],
) -> None:
    """Serve the collection until the process is interrupted."""
    background = Background(collection, *prediction)
    with closing(Journal(collection.folder)) as journal:
        reception = Reception(collection, journal, most, background.changed.set)
        config = _config(Site(reception, background, shows_result).app, HEADERS)
        background.start()
        try:
            _run(_Announcing(config, announce), listener)
        finally:
            background.stop()


def check_certificate(file: Path) -> None:
    """Uvicorn would find a fault only in its own thread, or ask there for a password."""
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(file, password="")
    except OSError as error:
        lack = "it must hold a certificate and its key, with no password"
        cause = lack if isinstance(error, ssl.SSLError) else error.strerror
        raise ScenarioError(
            f"--certificate {file}: {cause}; make one with `{MAKE_CERTIFICATE}`"
        ) from None


@contextmanager
def in_background(
    app: ASGIApp, listener: socket.socket, headers: Headers, certificate: Path | None = None
) -> Iterator[None]:
    """Serve from a thread of its own, so that Ctrl-C is left to the work of the main one."""
    server = uvicorn.Server(_config(app, [*HEADERS, *headers], certificate))
    thread = Thread(target=_run, args=(server, listener), daemon=True)
    thread.start()
    try:
        yield
    finally:
        server.should_exit = True
        thread.join(2 * GRACE)


def _config(app: ASGIApp, headers: Headers, certificate: Path | None = None) -> uvicorn.Config:
    return uvicorn.Config(
        app,
        http="h11",
        ws="none",
        lifespan="off",
        log_level="error",
        access_log=False,  # it would hold addresses and links
        server_header=False,
        headers=headers,
        ssl_certfile=certificate,
        h11_max_incomplete_event_size=MAX_HEAD,
        timeout_graceful_shutdown=GRACE,
        limit_concurrency=MOST_ON_WINDOWS if sys.platform == "win32" else None,
    )


def _run(server: uvicorn.Server, listener: socket.socket) -> None:
    # Not asyncio.run, which would take over Ctrl-C and cancel a write under way.
    # Windows's usual loop stops listening for good if a browser hangs up as it connects.
    with closing(asyncio.SelectorEventLoop()) as loop:
        loop.run_until_complete(server.serve([listener]))


def address(host: str, listener: socket.socket, scheme: str = "http") -> str:
    """The address at which a browser finds the server."""
    name = socket.gethostname() if host in ("0.0.0.0", "::", "") else host
    return f"{scheme}://{f'[{name}]' if ':' in name else name}:{listener.getsockname()[1]}"
