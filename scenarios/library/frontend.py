"""Whoever calls the library: Python, unless the command line says that it does."""

import inspect
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# A user's own words and a whole command stay as they are. A flag may be followed by its value.
_FLAG = re.compile(
    r"""(?<!\w)'[^']*' | "[^"]*" | \baarr\ [a-z]+\ [^;]*
    | (?<![\w/.-])--(?P<flag>[a-z][a-z-]+)
      (?:\ (?P<word>symbolic|unfinished|scripts)\b | \ [A-Z=]{3,}\b)?""",
    re.VERBOSE,
)


class Frontend:
    """Python: a remark is a warning, and a result is looked at once it has been returned."""

    keeps_trials = True  # for a result's tables; without them, memory stays flat

    def remark(self, text: str, kind: str = "note") -> None:
        callers = enumerate(inspect.stack(0), 1)
        level = next((at for at, each in callers if not _is_ours(each.frame.f_globals)), 1)
        warnings.warn(in_python(text), stacklevel=level)

    def show(self, result: object) -> None:
        """Called as soon as there is something to show, even of a run that is cut short."""

    def caution(self, text: str) -> None:
        """Of what a result's figures do not tell. A frontend that shows them says it there."""
        self.remark(text)

    def refusal(self, error: Exception, arguments: dict[str, object]) -> Exception:
        """What to raise for bad input. A fault in a file is laid to the argument that gave it."""
        message = in_python(str(error))
        blamed = [name for name, value in arguments.items() if _is_named(value, str(error))]
        is_clear = not blamed or "--" in str(error) or blamed[0] in message
        return ValueError(message if is_clear else f"{blamed[0]}: {message}")


_CURRENT = ContextVar("frontend", default=Frontend())  # noqa: B039 (it has no state)
current = _CURRENT.get


@contextmanager
def using(frontend: Frontend) -> Iterator[None]:
    token = _CURRENT.set(frontend)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def in_python(message: str) -> str:
    """With the argument in place of each flag: `allow_files` for --allow-files."""

    def argument(found: re.Match[str]) -> str:
        if not found["flag"]:
            return found[0]
        name = found["flag"].replace("-", "_")
        return f'`{name}="{found["word"]}"`' if found["word"] else f"`{name}`"

    return _FLAG.sub(argument, message)


def _is_ours(module: dict[str, object]) -> bool:
    return str(module.get("__name__")).startswith(("scenarios.", "contextlib"))


def _is_named(value: object, message: str) -> bool:
    if isinstance(value, tuple):
        return any(_is_named(each, message) for each in value)
    is_text = isinstance(value, str) or hasattr(value, "__fspath__")
    return is_text and bool(re.search(rf"(?<!\w){re.escape(str(value))}(?!\w)", message))
