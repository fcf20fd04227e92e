"""A label reaches its card as the user saw it, or the user is told."""

import csv
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from scenarios.protocols.imported.sheets import workbooks
from scenarios.protocols.imported.sheets.sheet import Unreadable
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError

HEADER = ["Sample", "Comp 1", "Comp 2", "Correct"]
NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "style", "table", "text")
)


@pytest.fixture
def typed(tmp_path):
    def read(*rows):
        with (tmp_path / "mine.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return review(tmp_path / "mine.csv")

    return read


@pytest.fixture
def xlsx(tmp_path):
    def save(*rows):
        """A pair is a number and its format."""
        book = openpyxl.Workbook()
        for line, row in enumerate(rows, 1):
            for column, given in enumerate(row, 1):
                value, style = given if isinstance(given, tuple) else (given, "General")
                book.active.cell(line, column, value).number_format = style
        book.save(tmp_path / "mine.xlsx")
        return tmp_path / "mine.xlsx"

    return save


def cards(reviewed):
    return [card.name for card in next(iter(reviewed.protocol.trials())).scene]


@pytest.mark.parametrize(
    ("column", "correct", "cell", "others", "noted"),
    [
        ("foil", "3/4", "2/5", ["2/5"], False),
        ("foil", "2,000", "20,000", ["20,000"], False),
        ("foil", "3:15", "4:30", ["4:30"], False),
        ("foil", "3/4", "2/5, 2/7", ["2/5", "2/7"], False),
        ("foil", "cat", "dog,fish", ["dog", "fish"], False),
        ("foil", "B1", "B2/B3", ["B2", "B3"], False),
        ("foil", "half", "2/5", ["2/5"], True),
        ("foil", "5", "$20,000", ["$20,000"], True),
        ("foil", "3,5", "2,5", ["2,5"], True),
        ("foil", "km/h", "m/s", ["m/s"], True),
        ("foil", "4 + 1", "2 + 2", ["2 + 2"], True),
        ("foil", "Oslo, Norway", "Rome, Italy", ["Rome, Italy"], True),
        ("foil", "8", "7,9", ["7", "9"], True),
        ("foil", "tea", "fish and chips", ["fish", "chips"], True),
        ("comparisons", "3/4", "3/4 2/5", ["2/5"], False),
        ("comparisons", "3/4", "3/4,2/5", ["2/5"], False),
        ("comparisons", "5", "5, 2/7", ["2/7"], False),
        ("comparisons", "5,000", "5,000; 20,000", ["20,000"], False),
        ("comparisons", "km/h", "km/h, m/s", ["m/s"], False),
        ("comparisons", "100", "100,200", ["200"], False),
        ("comparisons", "cat", "cat, AC/DC", ["AC/DC"], True),
        ("comparisons", "5", "5, 2 + 4", ["2", "4"], True),
    ],
)
def test_a_cell_is_parted_only_between_cards_or_with_a_note(
    typed, column, correct, cell, others, noted
):
    read = typed(["sample", "correct", column], ["S", correct, cell])
    assert (cards(read), bool(read.guesses)) == (["S", correct, *others], noted)


def test_a_list_among_single_foils_is_noted_and_the_remedy_works(typed):
    rows = [["S", "Sure", "No, thanks"], ["T", "Maybe", "Never"]]
    assert "'No' and 'thanks'" in typed(["sample", "correct", "foil"], *rows).guesses[0]
    mended = typed(["sample", "correct", "Foil 1", "Foil 2"], *rows)
    assert (cards(mended), mended.guesses) == (["S", "Sure", "No, thanks"], ())


@pytest.mark.parametrize(
    ("value", "style", "shown"),
    [
        (0.75, "# ?/?", "3/4"),
        (-2.5, "# ??/??", "-2 1/2"),
        (0.5, "# ?/8", "4/8"),
        (2.675, "0.00", "2.68"),
        (2.5, "0", "3"),
        (0.256, "0%", "26%"),
        (20000, "#,##0", "20,000"),
        (42, "00000", "00042"),
        (3.5, '"$"#,##0.00_);[Red]\\("$"#,##0.00\\)', "$3.50"),
        (-3.5, '"$"#,##0.00_);[Red]\\("$"#,##0.00\\)', "($3.50)"),
        (12, "[$£-809]0", "£12"),
        (12, 'General" kg"', "12 kg"),
        (True, "General", "TRUE"),
    ],
)
def test_a_number_is_the_card_that_excel_shows(xlsx, value, style, shown):
    path = xlsx(["Sample", "Correct", "Foil"], ["S", "B1", (value, style)])
    assert (cards(review(path)), review(path).guesses) == (["S", "B1", shown], ())


@pytest.mark.parametrize(
    ("value", "style"),
    [(1500, "0.0E+00"), (0.3, "# ?/?"), (2 / 3, "General"), (5, '[>3]"big";0'), (0, '0;-0;"-"')],
)
def test_a_look_that_cannot_be_told_is_refused_only_for_a_card(xlsx, value, style):
    with pytest.raises(ScenarioError, match=r"row 2: sample: holds .* format the column as text"):
        review(xlsx(HEADER, [(value, style), "B1", "B2", "B1"]))
    beside = xlsx([*HEADER, "Latency"], ["S", "B1", "B2", "B1", (value, style)])
    assert cards(review(beside)) == ["S", "B1", "B2"]


def test_settings_and_data_keep_their_values(xlsx):
    row = ["S", "B1", "B2", "B1", (0.875, "0.0"), (1, "0.00"), (1, "0.0E+00")]
    path = xlsx([*HEADER, "Criterion", "Feedback", "Reward"], row)
    assert review(path).protocol.phases[0].criterion == 0.875
    (sheet,) = workbooks.read_sheets(path, lambda heading: heading if heading in HEADER else None)
    values = sheet.rows[0][1][4:]
    assert values == ["0.875", "1", "1"] and not any(isinstance(v, Unreadable) for v in values)


def test_a_bare_number_names_the_card_of_that_value_and_not_an_order(xlsx):
    protocol = review(xlsx(HEADER, ["S", (2, "$0.00"), (1, "$0.00"), 1])).protocol
    trial = next(iter(protocol.trials()))
    assert {card.place: card.name for card in trial.scene}[protocol.target(trial.answer)] == "$1.00"


def test_raised_and_lowered_letters_in_both_ways_that_xlsx_stores_text(xlsx, tmp_path):
    def inline(text, shift):
        return TextBlock(InlineFont(vertAlign=shift), text)

    power, water = (
        CellRichText("5", inline("2", "superscript")),
        CellRichText("H", inline("2", "subscript"), "O"),
    )
    assert cards(review(xlsx(HEADER, [power, water, "52", 1]))) == ["5²", "H₂O", "52"]
    with pytest.raises(ScenarioError, match="row 2: sample: has 'Q' as a superscript"):
        review(xlsx(HEADER, [CellRichText("x", inline("Q", "superscript")), "B1", "B2", "B1"]))

    with xlsxwriter.Workbook(tmp_path / "shared.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 1, ["B1", "B2", "B1"])
        sheet.write_rich_string(1, 0, "10", book.add_format({"font_script": 1}), "-3")
    assert cards(review(tmp_path / "shared.xlsx"))[0] == "10⁻³"


def test_an_ods_cell_is_the_card_that_it_shows(tmp_path):
    def row(*cells):
        inner = (
            f"<table:table-cell {marks}><text:p>{text}</text:p></table:table-cell>"
            for text, marks in cells
        )
        return f"<table:table-row>{''.join(inner)}</table:table-row>"

    styles = "".join(
        f'<style:style style:name="{name}">'
        f'<style:text-properties style:text-position="{position}"/></style:style>'
        for name, position in {"up": "33% 58%", "down": "sub 58%", "level": "0% 100%"}.items()
    )
    spans = (
        f'x<text:span text:style-name="{name}">2</text:span>' for name in ("up", "down", "level")
    )
    number = 'office:value-type="float" office:value="{}"'.format
    trial = row(
        ("".join(spans), ""),
        ("3/4", number(0.75)),
        ("1.234,6", number(1234.56)),
        ("3/4", number(0.75)),
    )
    with zipfile.ZipFile(tmp_path / "mine.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {NAMESPACES}>{styles}<table:table>"
            f"{row(*((text, '') for text in HEADER))}{trial}</table:table>"
            "</office:document-content>",
        )
    assert cards(review(tmp_path / "mine.ods")) == ["x²x₂x2", "3/4", "1.234,6"]


@pytest.mark.parametrize(
    ("first", "second", "noted"),
    [
        ("learn", "learn.", True),
        ("part 1", "Part1", True),
        ("learn", "laern", True),
        ("mixed review", "mixed reveiw", True),
        ("learn", "Learn", False),
        ("part 1", "part 2", False),
        ("set AB", "set AC", False),
        ("A>B", "A<B", False),
        ("learn", "relearn", False),
    ],
)
def test_phases_whose_names_differ_by_a_slip_are_noted(typed, first, second, noted):
    read = typed(
        ["phase", "kind", *HEADER],
        [first, "train", "A1", "B1", "B2", "B1"],
        [second, "train", "A2", "B1", "B2", "B2"],
    )
    assert ["different phases" in guess for guess in read.guesses] == [True] * noted


def test_the_advice_on_unknown_headings_can_be_followed(typed):
    rows = [["owl", "moon", "sun", "left"], ["lark", "moon", "sun", "right"]]
    with pytest.raises(ScenarioError, match=r"columns sample, correct .* left, middle and right"):
        typed(["bird", "leftSky", "rightSky", "wanted"], *rows)
    with pytest.raises(
        ScenarioError, match=r"'bird', 'leftSky', 'rightSky' by .* sample, cue, left"
    ):
        typed(["bird", "leftSky", "rightSky", "correct"], *rows)
    assert cards(typed(["sample", "left", "right", "correct"], *rows)) == ["owl", "moon", "sun"]
    with pytest.raises(ScenarioError, match="if 'down' is a place, write left, middle or right"):
        typed(["sample", "correct", "foils", "response"], ["A1", "B1", "B2 B3", "down"])
    with pytest.raises(ScenarioError, match="no column says what is right"):
        typed(["phase", "minus"], ["train", "A1"])


def test_a_lowered_digit_may_be_a_slip_but_a_power_is_not(typed):
    assert "'B1' and 'B₁'" in typed(HEADER, ["S", "B₁", "B1", "B1"]).guesses[0]
    assert not typed(HEADER, ["S", "2³", "23", "23"]).guesses
