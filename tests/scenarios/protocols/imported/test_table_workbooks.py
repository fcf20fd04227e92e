import datetime
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.protocols.imported.sheets import grid
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError

HEADER = ["Phase", "Sample", "Comp 1", "Comp 2", "Correct", "Criterion"]
ROWS = [HEADER, ["Training", "A1", "B1", "B2", "B1"], ["Test", "B1", "A1", "A2", "A1"]]
UNPHASED = [row[1:] for row in ROWS[:2]]
NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "style", "table", "text")
)


@pytest.fixture
def xlsx(tmp_path):
    def save(change=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in (sheets or {"Trials": ROWS}).items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if change:
            change(book.worksheets[-1])
        book.save(tmp_path / "mine.xlsx")
        return tmp_path / "mine.xlsx"

    return save


@pytest.fixture
def ods(tmp_path):
    def save(*rows):
        with zipfile.ZipFile(tmp_path / "mine.ods", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(
                "content.xml",
                f"<office:document-content {NAMESPACES}><office:body><office:spreadsheet>"
                f'<table:table table:name="Trials">{row(*HEADER)}{"".join(rows)}</table:table>'
                "</office:spreadsheet></office:body></office:document-content>",
            )
        return tmp_path / "mine.ods"

    return save


def cell(text="", marks=""):
    return f"<table:table-cell {marks}><text:p>{text}</text:p></table:table-cell>"


def row(*cells, marks=""):
    inner = "".join(text if text.startswith("<") else cell(text) for text in cells)
    return f"<table:table-row {marks}>{inner}</table:table-row>"


def outline(path):
    return [
        (phase.name, phase.kind, [" ".join(c.name for c in t.scene) for t in phase.trials[::2]])
        for phase in review(path).protocol.phases
    ]


def refusal(path):
    with pytest.raises(ScenarioError) as raised:
        review(path)
    return str(raised.value)


def test_a_formatted_sheet_reads_as_it_looks(xlsx):
    def dress(sheet):
        for cells in ("A1:F1", "C3:D3", "A4:A5", "B4:B5"):
            sheet.merge_cells(cells)
        sheet["F4"].number_format, sheet["B4"].number_format = "0%", "000"

    rows = [
        ["My study"],
        [],
        ["Phase", "Sample", "Comparisons", None, "Correct", "Criterion", "Notes"],
        ["Training", 7, 10.0, 0.1 + 0.2, 10, 0.9, datetime.date(2026, 1, 2)],
        [None, None, 20, 30, 30.0],
    ]
    path = xlsx(dress, Trials=rows)
    assert outline(path) == [("Training", "train", ["007 10 0.3", "007 30 20"])]
    reviewed = review(path)
    assert (reviewed.protocol.title, reviewed.protocol.phases[0].criterion) == ("My study", 0.9)
    assert not reviewed.guesses


def test_headings_merged_over_two_rows(xlsx):
    def merge(sheet):
        for cells in ("A1:A2", "B1:C1", "D1:D2"):
            sheet.merge_cells(cells)

    for parts in (["Left", "Right"], [1, 2]):
        rows = [
            ["Sample", "Comparisons", None, "Correct"],
            [None, *parts],
            ["A1", "B1", "B2", "B1"],
        ]
        path = xlsx(merge, Trials=rows)
        assert (outline(path)[0][2], review(path).protocol.title) == (["A1 B1 B2"], "")


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ("F2", datetime.date(2026, 11, 12), "row 2: criterion: has become a date or a time"),
        ("C2", datetime.time(1, 2), "row 2: comparisons: has become a date or a time"),
        ("E2", "=C2", "row 2: correct: is a formula without a result"),
        ("B2", "#N/A", "row 2: sample: holds the error #N/A"),
        ("XFD1048576", "x", "row 1048576 has a cell far to the right"),
    ],
)
def test_a_cell_that_lost_its_text_or_its_way_is_named(xlsx, place, value, message):
    assert message in refusal(xlsx(lambda sheet: sheet.__setitem__(place, value)))


@pytest.mark.parametrize(("result", "is_read"), [("B2", True), ("0", False)])
def test_a_formula_gives_its_saved_result(xlsx, tmp_path, result, is_read):
    path = xlsx(lambda sheet: sheet.__setitem__("D2", "=Z9"))
    computed = f'<c r="D2" t="str"><f>Z9</f><v>{result}</v></c>'.encode()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new:
        for name in old.namelist():
            before, found, rest = old.read(name).partition(b'<c r="D2">')
            new.writestr(name, before + computed + rest.partition(b"</c>")[2] if found else before)
    if is_read:
        assert outline(tmp_path / "new.xlsx")[0][2] == ["A1 B1 B2"]
    else:
        assert "is a formula without a result" in refusal(tmp_path / "new.xlsx")


def test_no_sheet_is_picked_or_dropped_in_silence(xlsx):
    read = review(xlsx(About=[["Run in May"]], Empty=[], Trials=ROWS))
    assert read.guesses == ("The sheet 'About' has no header of trials, and is not used.",)
    read = review(xlsx(lambda sheet: setattr(sheet, "sheet_state", "hidden"), New=ROWS, Old=ROWS))
    assert read.guesses == ("The sheet 'Old' is hidden, and is not used.",)
    assert "'Ann', 'Bo' could be the parts of one experiment" in refusal(xlsx(Ann=ROWS, Bo=ROWS))

    path = xlsx(Training=UNPHASED, Test=UNPHASED)
    assert [phase[:2] for phase in outline(path)] == [("Training", "train"), ("Test", "test")]
    assert review(path).guesses == ("The sheets 'Training', 'Test' are run one after the other.",)


def test_hidden_rows_are_used_and_named(xlsx, ods):
    in_excel = xlsx(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    in_calc = ods(row(*ROWS[1]), row(*ROWS[2], marks='table:visibility="filter"'))
    for read in map(review, (in_excel, in_calc)):
        assert len(read.protocol.phases) == 2
        assert "has hidden rows (row 3)" in read.guesses[0]


def test_an_ods_sheet_reads_as_it_looks(ods):
    path = ods(
        row(
            "Training",
            cell("red<text:s/>car", 'table:number-rows-spanned="2"'),
            cell("10,00", 'office:value-type="float" office:value="10"'),
            "<table:table-cell><office:annotation><text:p>why?</text:p></office:annotation>"
            "<text:p>B<text:span>2</text:span></text:p></table:table-cell>",
            "10",
            cell("90 %", 'office:value-type="percentage" office:value="0.9"'),
            cell(marks='table:number-columns-repeated="16000"'),
        ),
        row("", "<table:covered-table-cell/>", "C1", "C2", "C2", marks=repeated(2)),
        row(cell(marks='table:number-columns-repeated="16384"'), marks=repeated(1_000_000)),
    )
    assert outline(path) == [("Training", "train", ["red car 10,00 B2", "red car C2 C1", "C2 C1"])]
    assert review(path).protocol.phases[0].criterion == 0.9
    dated = row(*ROWS[1], cell("11/12/26", 'office:value-type="date"'))
    assert "row 2: criterion: has become a date" in refusal(ods(dated))


def repeated(rows):
    return f'table:number-rows-repeated="{rows}"'


def test_a_small_file_cannot_ask_for_much(ods, monkeypatch):
    monkeypatch.setattr(grid, "MAX_CELLS", 5_000)
    assert "passes the limit" in refusal(ods(row("A1", marks=repeated(10**12))))
    assert "passes the limit" in refusal(ods(row(cell("A", 'table:number-rows-spanned="999999"'))))
    assert "far to the right" in refusal(
        ods(row(cell("A", 'table:number-columns-repeated="9999"')))
    )
    assert "unpacks to over" in refusal(ods(" " * 41_000_000))


def test_a_missing_workbook_is_not_called_damaged(tmp_path):
    assert "cannot be read: No such file" in refusal(tmp_path / "absent.xlsx")


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 9), st.integers(0, 900), st.binary(max_size=3), st.integers(1, 30))
def test_a_damaged_workbook_loads_or_is_explained(tmp_path_factory, part, at, typed, erased):
    whole, path = (tmp_path_factory.getbasetemp() / name for name in ("whole.xlsx", "cut.xlsx"))
    book = openpyxl.Workbook()
    for cells in ROWS:
        book.active.append(cells)
    book.save(whole)
    with zipfile.ZipFile(whole) as old, zipfile.ZipFile(path, "w") as new:
        for number, name in enumerate(old.namelist()):
            data = old.read(name)
            new.writestr(name, data[:at] + typed + data[at + erased :] if number == part else data)
    try:
        told = review(path).protocol.origin[0]
    except ScenarioError as error:
        told = str(error)
    assert told.startswith(str(path))
