"""What a spreadsheet shows of a value: raised and lowered letters, and Excel's number formats.

Where that cannot be told, the result is `Unreadable`.
"""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

from scenarios.protocols.imported.sheets.grid import number
from scenarios.protocols.imported.sheets.sheet import Formatted, Unreadable, clean

RAISED, LOWERED = "superscript", "subscript"
SHIFTED = {
    RAISED: dict(
        zip(
            "0123456789+-\u2212=()abcdefghijklmnoprstuvwxyz",
            "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
            strict=True,
        )
    ),
    LOWERED: dict(
        zip(
            "0123456789+-\u2212=()aehijklmnoprstuvx",
            "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ",
            strict=True,
        )
    ),
}
AS_TEXT = "format the column as text, and type the label as it should look"
WIDEST = 11  # characters that a cell without a format shows of a number
PIECE = re.compile(
    r"""
      "(?P<quoted>[^"]*)" | \\(?P<escaped>.)
    | \[\$(?P<currency>[^-\]]*)(?:-[0-9a-f]{1,4}|-[a-z]+-[a-z]+)?\]
    | (?P<padding>[_*].)
    | (?P<colour>\[(black|blue|cyan|green|magenta|red|white|yellow|color\ ?\d+)\])
    | (?P<fraction>(?P<mixed>\#\\?\ )?[?\#]+/(?P<below>[?\#]+|[1-9]\d*))
    | (?P<decimal>(?P<whole>[\#0?]+(,[\#0?]+)*)(\.(?P<places>[\#0?]+))?)
    | (?P<general>general|@)
    | (?P<unknown>[\[.,])
    | (?P<sign>.)
    """,
    re.IGNORECASE | re.VERBOSE,
)


def joined(runs: Iterable[tuple[str, str | None]]) -> str:
    """A cell's text from its runs, of which each may be RAISED or LOWERED: 10², and not 102."""
    runs = list(runs)
    plain = clean("".join(text for text, _ in runs))
    letters = []
    for text, shift in runs:
        for letter in text:
            if shift not in SHIFTED or letter.isspace():
                letters.append(letter)
            elif letter in SHIFTED[shift]:
                letters.append(SHIFTED[shift][letter])
            else:
                fault = f"has {letter!r} as a {shift}, which no card can show; write it on the line"
                return Formatted.of(plain, Unreadable(fault))
    return clean("".join(letters))


def shown_number(value: float, number_format: str) -> str:
    """As an English Excel shows it, since a workbook does not say which marks its user saw."""
    if number_format == "General" and re.fullmatch(r"-?[\d.]{1,10}", plain := number(value)):
        return plain  # as nearly every cell of a large table is
    pieces, minus = _section(value, number_format)
    size = Decimal(number(abs(value)))
    size *= 100 ** sum(piece["sign"] == "%" for piece in pieces)
    texts = [_written(piece, size) for piece in pieces]
    numbers = [piece for piece in pieces if piece.lastgroup in ("fraction", "decimal", "general")]
    shown = clean("".join(filter(None, texts)))
    if None in texts or len(numbers) > 1 or not any(map(str.isalnum, shown)):
        return Unreadable(
            f"holds {number(value)}, and how the format {number_format} shows that cannot be "
            f"told; {AS_TEXT}"
        )
    return f"-{shown}" if minus and re.search("[1-9]", shown) else shown


def _section(value: float, number_format: str) -> tuple[list[re.Match[str]], bool]:
    """The part of `positive;negative;zero` for a value, and whether that needs a minus sign."""
    sections: list[list[re.Match[str]]] = [[]]
    for piece in PIECE.finditer(number_format):
        if piece["unknown"]:  # it may be a condition, which chooses the part otherwise
            return [piece], False
        if piece["sign"] == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    if len(sections) > 1 and any(piece[0] == "@" for piece in sections[-1]):
        sections.pop()  # it is for text
    if value < 0 and len(sections) > 1:
        return sections[1], False
    return sections[2 if value == 0 and len(sections) > 2 else 0], value < 0


def _written(piece: re.Match[str], size: Decimal) -> str | None:
    match piece.lastgroup:
        case "fraction":
            return _fraction(size, piece["below"], mixed=bool(piece["mixed"]))
        case "decimal":
            return _decimal(size, piece["whole"], piece["places"] or "")
        case "general":  # a long one is rounded to the width of its column
            text = f"{size.normalize():f}"
            return None if "." in text and len(text) > WIDEST else text
        case "padding" | "colour":
            return ""
        case "unknown" | None:
            return None
        case literal:
            return piece[literal]


def _decimal(size: Decimal, whole_format: str, places_format: str) -> str | None:
    with localcontext(rounding=ROUND_HALF_UP):
        whole, _, places = f"{size:.{len(places_format)}f}".partition(".")
    whole = whole.lstrip("0").zfill(whole_format.count("0"))
    if "," in whole_format:
        whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole)
    places = places.rstrip("0").ljust(places_format.count("0"), "0")
    if places_format and not places:
        return None  # Excel keeps the bare point, and LibreOffice does not
    return f"{whole}.{places}" if places else whole


def _fraction(size: Decimal, below_format: str, *, mixed: bool) -> str | None:
    """None for one that the sheet has to round, since programs differ in how they do."""
    if below_format.isdigit():
        below = int(below_format)
    else:
        below = Fraction(size).limit_denominator(10 ** len(below_format) - 1).denominator
    above = round(size * below)
    if abs(above - size * below) > 1e-9:
        return None
    if not mixed:
        return f"{above}/{below}"
    whole, above = divmod(above, below)
    return f"{whole or ''} {above}/{below}" if above else str(whole)
