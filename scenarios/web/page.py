"""The participants' page. Its style and first words come with it, so that it is never blank."""

import base64
import hashlib
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Template

from scenarios.web.cards import Json

STATIC = Path(__file__).with_name("static")
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}


def files() -> dict[str, tuple[bytes, str]]:
    """By name, the content and the type of each that a browser may ask for."""
    paths = (path for path in STATIC.rglob("*") if path.suffix in MEDIA_TYPES)
    return {path.name: (path.read_bytes(), MEDIA_TYPES[path.suffix]) for path in paths}


def html(wording: Json) -> str:
    style, script = _text("page.css"), _text("reloading.js")
    template: Template = Template(_text("page.html"), autoescape=True)
    return template.render(
        page=wording,
        style=style,
        script=script,
        style_hash=_hash(style),
        script_hash=_hash(script),
    )


def framing(origins: Sequence[str]) -> dict[str, str]:
    """The header that says who may show a page in a frame."""
    if origins:
        return {"Content-Security-Policy": f"frame-ancestors {' '.join(origins)}"}
    return {"X-Frame-Options": "DENY"}


def _text(name: str) -> str:
    return (STATIC / name).read_text("utf-8")


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
