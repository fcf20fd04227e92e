"""The routes. Each but the page's own files needs a token, and a wrong one finds nothing."""

import asyncio
import hmac
import secrets
from collections.abc import Mapping
from typing import Annotated, Literal, TypeVar
from urllib.parse import quote

from pydantic import BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from scenarios.study import spreadsheets
from scenarios.support.errors import ScenarioError
from scenarios.web import dashboard, journal, page
from scenarios.web.background import Background
from scenarios.web.cards import Json
from scenarios.web.reception import Answer, Reception, Refusal
from scenarios.web.recruiting import Link, way_back
from scenarios.web.screens import Screens
from scenarios.web.sitting import Sitting

MAX_BODY = 4096  # bytes
PATIENCE = 10  # seconds for a request's body to arrive
HEADERS = [
    ("Referrer-Policy", "no-referrer"),  # a link is a key, which the finishing site must not see
    ("X-Content-Type-Options", "nosniff"),
]
UNCACHED, CACHED = {"Cache-Control": "no-store"}, {"Cache-Control": "private, max-age=86400"}
NOT_FOUND = "This link leads to no study. Check that all of it was copied."

Body = TypeVar("Body", bound=BaseModel)


class Joining(BaseModel):
    """A request to join. It is a script's unless the page says that it is not `automated`."""

    key: Annotated[str, Field(min_length=16, max_length=64, default_factory=secrets.token_hex)]
    code: str = ""
    automated: bool = True
    page_version: Annotated[int, Field(ge=1)] | None = None


class Site:
    """`app` is the ASGI application."""

    def __init__(self, reception: Reception, background: Background, shows_result: bool) -> None:
        self._reception, self._background, self._shows_result = reception, background, shows_result
        self._manifest, self._recruiting = reception.manifest, reception.manifest.recruiting
        self._first = reception.screens[1]  # consent comes before a group is given
        self._pages = {each: page.html(each.wording()) for each in reception.screens.values()}
        self._files = page.files()
        routes = [
            Route("/join/{join}", self._join, methods=["GET", "POST"]),
            Route("/welcome/{join}", self._welcome),
            Route("/take/{session}", self._take),
            Route("/turn/{session}", self._turn, methods=["GET", "POST"]),
            Route("/leave/{session}", self._leave, methods=["POST"]),
            Route("/picture/{session}/{number}", self._picture),
            Route("/sound/{session}/{number}", self._sound),
            Route("/experimenter/{token}", self._dashboard),
            Route("/experimenter/{token}/{name}", self._table),
            Route("/static/{name}", self._file),
            Route("/{path:path}/", _without_slash, methods=["GET", "POST"]),
        ]
        faults = dict.fromkeys([Refusal, 404], _refuse)
        self.app = Starlette(routes=routes, exception_handlers=faults)
        self.app.router.redirect_slashes = False  # its addresses would leave a proxy's prefix

    async def _join(self, request: Request) -> Response:
        _admit(request.path_params["join"], self._manifest.join_token)
        if request.method != "POST":
            return self._page(self._first)
        joining = await _body(request, Joining)
        link = self._link(request, joining.code)
        agent: Literal["person", "script"] = "script" if joining.automated else "person"
        sitting = await self._reception.join(joining.key, link, agent, joining.page_version)
        return JSONResponse({"session": sitting.joined.token}, headers=UNCACHED)

    async def _welcome(self, request: Request) -> Response:
        """Whoever cannot join is told so before they are asked to agree."""
        _admit(request.path_params["join"], self._manifest.join_token)
        link = self._link(request)
        obstacle = self._reception.obstacle(link)
        screens = self._reception.screens.values()
        welcome = {
            "page": self._first.wording(),
            "consent": self._first.page.consent,
            "code": link.code,
            "obstacle": obstacle.word if obstacle else None,
            "voices": sorted({each.page.language for each in screens if each.cards.speaks}),
            "declining": self._way_back(self._recruiting.decline_url, link),
        }
        return JSONResponse(welcome, headers=UNCACHED)

    async def _take(self, request: Request) -> Response:
        return self._page(self._screens(self._sitting(request)))

    async def _turn(self, request: Request) -> Response:
        sitting = self._sitting(request)
        screens = self._screens(sitting)
        reply: Json = {}
        version_held = None
        if request.method == "POST":
            answer = await _body(request, Answer)
            record = await self._reception.answer(sitting, answer)
            feedback = record and screens.feedback(record.turn, record.outcome)
            reply = {"accepted": record is not None, "feedback": feedback}
            version_held = answer.page_version
        elif "peek" not in request.query_params:
            sitting.hear(journal.now())
        if version_held != screens.version:
            reply["page"] = screens.wording()
        return JSONResponse(reply | self._state(sitting), headers=UNCACHED)

    async def _leave(self, request: Request) -> Response:
        self._sitting(request).is_closed = True
        return JSONResponse({})

    async def _picture(self, request: Request) -> Response:
        pictures = self._screens(self._sitting(request)).cards.pictures
        return _numbered(request, pictures, "image/png")

    async def _sound(self, request: Request) -> Response:
        recordings = self._screens(self._sitting(request)).cards.recordings
        return _numbered(request, recordings, "application/octet-stream")  # the page decodes it

    async def _dashboard(self, request: Request) -> Response:
        _admit(request.path_params["token"], self._manifest.experimenter_token)
        text = dashboard.page(self._reception, self._background)
        return HTMLResponse(text, headers=UNCACHED | page.framing([]))

    async def _table(self, request: Request) -> Response:
        _admit(request.path_params["token"], self._manifest.experimenter_token)
        if (name := request.path_params["name"]) not in spreadsheets.NAMES:
            raise Refusal(404, NOT_FOUND)
        try:
            content = await self._background.table(name)
        except ScenarioError as error:
            return PlainTextResponse(f"{name} cannot be made: {error}.", 404)
        headers = UNCACHED | {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response(content, media_type="application/octet-stream", headers=headers)

    async def _file(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in self._files:
            raise Refusal(404, NOT_FOUND)
        content, media_type = self._files[name]
        return Response(content, media_type=media_type)

    def _page(self, screens: Screens) -> Response:
        headers = UNCACHED | page.framing(self._recruiting.frame_origins)
        return HTMLResponse(self._pages[screens], headers=headers)

    def _link(self, request: Request, code: str = "") -> Link:
        return self._recruiting.read(request.scope["query_string"].decode(errors="replace"), code)

    def _sitting(self, request: Request) -> Sitting:
        if sitting := self._reception.sittings.get(request.path_params["session"]):
            return sitting
        raise Refusal(404, NOT_FOUND)

    def _screens(self, sitting: Sitting) -> Screens:
        return self._reception.screens[sitting.joined.group]

    def _state(self, sitting: Sitting) -> Json:
        screens, joined = self._screens(sitting), sitting.joined
        if turn := sitting.procedure.turn:
            trial = screens.trial(turn, sitting.done_in_phase, is_first=sitting.number == 1)
            trial["progress"] = screens.progress.at(*sitting.furthest)
            return {"turn": sitting.number, "trial": trial, "tokens": sitting.tokens}
        back = self._way_back(self._recruiting.finish_url, Link(joined.code, joined.parameters))
        end: Json = {"text": screens.page.closing, **back}
        if self._shows_result:
            robot = self._background.ideal.get(joined.group)
            end["score"] = sitting.scores.result().test_score
            end["robots_score"] = robot.test_score if robot else None
        return {"end": end, "tokens": sitting.tokens}

    def _way_back(self, address: str, link: Link) -> Json:
        if not address:
            return {}
        return {"address": way_back(address, link), "redirect": self._recruiting.redirect}


async def _without_slash(request: Request) -> Response:
    """By a relative address, which holds behind any proxy."""
    *_, last = parts = request.path_params["path"].split("/")
    if len(parts) < 2 or last in ("", ".", ".."):
        raise Refusal(404, NOT_FOUND)
    query = quote(request.scope["query_string"], safe="%&=+")
    address = f"../{quote(last, safe='')}?{query}".removesuffix("?")
    return Response(status_code=307, headers={"Location": address})


def _numbered(request: Request, files: Mapping[str, bytes], media_type: str) -> Response:
    if content := files.get(request.path_params["number"]):
        return Response(content, media_type=media_type, headers=CACHED)
    raise Refusal(404, NOT_FOUND)


def _admit(given: str, token: str) -> None:
    if not hmac.compare_digest(given.encode(errors="replace"), token.encode()):
        raise Refusal(404, NOT_FOUND)


async def _body(request: Request, kind: type[Body]) -> Body:
    content = b""
    try:
        async with asyncio.timeout(PATIENCE):
            async for chunk in request.stream():
                content += chunk
                if len(content) > MAX_BODY:
                    raise Refusal(413, f"a request may have {MAX_BODY:,} bytes at most")
        return kind.model_validate_json(content or b"{}")
    except (TimeoutError, ClientDisconnect):
        raise Refusal(408, "the request did not arrive whole") from None
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"])) or "the request"
        raise Refusal(400, f"{where}: {fault['msg']}") from None


async def _refuse(request: Request, error: Exception) -> Response:
    refusal = error if isinstance(error, Refusal) else Refusal(404, NOT_FOUND)
    if refusal.status == 404 and "text/html" in request.headers.get("accept", ""):
        return PlainTextResponse(NOT_FOUND, 404)
    return JSONResponse({"error": str(refusal), "word": refusal.word}, refusal.status)
