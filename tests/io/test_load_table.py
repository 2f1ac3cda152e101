import pytest
import xlsxwriter

from pieli import InputError
from pieli.checks.loads import addressed
from pieli.io.load_table import read_load_table
from pieli.model.actions import Action
from tests.support.structures import structure, wall

FINNISH = (
    "Kehälaskennan kuormat, 3.2.2026;;;;\r\n;;;;\r\n"
    "ELEMENT; Action ;Mode;AXIAL_KN;Moment_y_kNm\r\n"
    "Pääty 1;Pysyvä;korvaa;1\u00a0250,5;-12,5\r\n;;;;\r\n"
    "Pääty 1;IMPOSED;;80;\r\n"
    "Pääty 2;permanent;add;;\r\n"
)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "loads.csv").write_bytes(text.encode(encoding))
    return read_load_table(tmp_path / "loads.csv", "C3")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8", "utf-8-sig"])
@pytest.mark.parametrize("delimiter", [";", "\t"])
def test_it_reads_as_finnish_excel_saves_it(tmp_path, encoding, delimiter):
    weight, use = read(tmp_path, FINNISH.replace(";", delimiter), encoding)
    assert (weight.element, weight.action, weight.replaces) == ("Pääty 1", Action("permanent"), True)
    assert (weight.axial, weight.moment) == (1_250_500, (0, 12.5e6))
    assert weight.where.endswith("row 4")
    assert (use.action, use.axial, use.replaces) == (Action("imposed", "C"), 80_000, False)


@pytest.mark.parametrize(
    ("text", "axial"),
    [
        ("element,action,axial_kN\nA,snow,1.250", 1250),
        ("element;action;axial_kN\nA;snow;1,250", 1250),
        ('element,action,axial_kN\nA,snow,"1,250.5"', 1_250_500),
        ("sep=;\nelement;action;N [kN]\nA;snow;\u22121.250,5", -1_250_500),
        ("note;element;action;axial_kN\n# From the frame\n#1 of the frame;A;snow;5", 5000),
        ('element,action,axial_kN,note\nA,snow,5,"from the frame, rev B\nchecked"', 5000),
        ("element;action;axial_kN\nA;snow;5;;", 5000),
        ("element;action;axial_kN\nA;snow;1 250", 1_250_000),
    ],
)
def test_numbers(tmp_path, text, axial):
    assert read(tmp_path, text)[0].axial == axial


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header row"),
        ("element;action;axial_MN\nA;snow;1", "unknown column 'axial_MN'. Did you mean 'axial_kN'?"),
        ("element;action;axial_kN\nA;snw;1", "row 2: action cannot be 'snw'"),
        ("element;action;axial_kN\nA;snow;ten", "row 2, axial_kN: 'ten' is not a number"),
        ("element;action;axial_kN\nA;snow;nan", "is not a number"),
        ("element;action;axial_kN\nA;snow;1.250", "thousands or decimals"),
        ("element,action,axial_kN\nA,snow,12,5", "'5' is under no heading"),
        ("element;action;axial_kN\n;snow;1", "has forces but no element"),
        ("element;action;mode;axial_kN\nA;snow;replace;", "has no force"),
        ('element;action;axial_kN\n"A;snow;1\nB;snow;2', "quotation mark"),
        ('element;action;axial_kN\n"A;snow;1', "row 2: a quotation mark is never closed"),
        ('element;action;axial_kN;note\nA;snow;1;"a\nB;snow;2;b"', "row 2: quotation marks make one cell"),
        ("element;action;axial_kN\nA;snow;12 5", "row 2, axial_kN: '12 5' may be two numbers"),
        ("element;action;axial_kN\nA;snow;100 200", "may be two numbers"),
        ("element;storey;action;axial_kN\nA;2.1;snow;1.250", "thousands or decimals"),
        ("element,action,axial_kN,note\nA,snow,12,5,", "row 2 has more cells than there are headings"),
        ("element;action;axial_kN;moment_x_kNm\nA;snow;;12;", "row 2 has more cells than there are headings"),
        ("axial_kN;element;action\n#REF!;A;snow", "'#REF!' is not a number"),
        (
            "elemnt;action;axial_kN\nA;snow;1\nelement;action;axial_kN\nB;snow;2",
            "row 1 looks like the headings",
        ),
    ],
)
def test_nothing_is_guessed_or_skipped(tmp_path, text, message):
    with pytest.raises(InputError) as error:
        read(tmp_path, text)
    assert message in str(error.value)


def workbook(path, last_cell):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Cover").write(0, 0, "Loads")
        sheet = book.add_worksheet("Frame")
        sheet.write_row(2, 1, ["Element", "Action", "Case", "horizontal_x_kN"])
        sheet.write_row(3, 1, [101, "wind", "North"])
        sheet.write(3, 4, *last_cell)
    return path


def test_a_workbook(tmp_path):
    (load,) = read_load_table(workbook(tmp_path / "loads.xlsx", [1.125]), "A")
    assert (load.element, load.action, load.horizontal) == ("101", Action("wind", case="north"), (1125, 0))
    assert load.where.endswith("sheet Frame, row 4")


def test_an_error_cell_is_not_taken_for_an_empty_one(tmp_path):
    with pytest.raises(InputError, match="E4 holds #REF!"):
        read_load_table(workbook(tmp_path / "loads.xlsx", ["=A1", None, "#REF!"]), "A")


HEADINGS = ["element", "action", "axial_kN", "note"]


def read_book(tmp_path, change):
    """A sheet 'Frame' with 10 kN on A and 20 kN on B, and a sheet 'Other'."""
    with xlsxwriter.Workbook(tmp_path / "loads.xlsx") as book:
        frame = book.add_worksheet("Frame")
        for index, row in enumerate([HEADINGS, ["A", "snow", 10], ["B", "wind", 20]]):
            frame.write_row(index, 0, row)
        change(frame, book.add_worksheet("Other"))
    return [(load.element, load.axial / 1000) for load in read_load_table(tmp_path / "loads.xlsx", "A")]


def hidden_table(_, sheet):
    sheet.write_row(0, 0, HEADINGS)
    sheet.write_row(1, 0, ["C", "snow", 5])
    sheet.hide()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (hidden_table, "sheet Other is hidden and has a force"),
        (lambda frame, _: frame.set_row(2, options={"hidden": True}), "sheet Frame, row 3 is hidden"),
        (lambda frame, _: frame.write("C2", "=100*5"), "Frame, cell C2 holds a formula with no calculated"),
        (lambda frame, _: frame.merge_range("C2:C3", 10), "sheet Frame, cell C2 is merged"),
        (lambda _, other: other.write_row(0, 0, ["elements", *HEADINGS[1:]]), "Other, row 1 looks like"),
        (lambda _, other: other.write_row(0, 0, ["member", *HEADINGS[1:]]), "has no column 'element'"),
        (lambda frame, _: frame.write(1048575, 200, " "), "sheet Frame reaches to cell GS1048576"),
    ],
)
def test_a_workbook_that_could_be_read_in_two_ways_is_refused(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        read_book(tmp_path, change)


@pytest.mark.parametrize(
    "change",
    [
        lambda _, other: other.write("B2", "=1/0", None, "#DIV/0!"),
        lambda _, other: other.write(1048575, 200, " "),
        lambda _, other: other.write_row(0, 0, ["id", "length"]),
        lambda _, other: other.hide(),
        lambda frame, _: frame.write("D2", "=Z99", None, "#REF!"),
        lambda frame, _: frame.write("C2", "=2*5", None, 10),
        lambda frame, _: frame.merge_range("A5:D5", "Checked by hand"),
    ],
)
def test_what_holds_no_force_is_no_obstacle(tmp_path, change):
    assert read_book(tmp_path, change) == [("A", 10), ("B", 20)]


def test_a_name_that_is_merged_down_holds_for_each_row(tmp_path):
    assert read_book(tmp_path, lambda frame, _: frame.merge_range("A2:A3", "A")) == [("A", 10), ("A", 20)]


def test_a_row_is_commented_out_unless_it_names_an_element(tmp_path):
    building = structure(wall("#west", (0, 0), (4000, 0)), wall("east", (0, 4000), (4000, 4000)))
    rows = read(
        tmp_path, "element;action;axial_kN\n#west;snow;1\n#east;snow;2\n# Prose; and more\n#12;snow;3"
    )
    assert [(row.axial, member.name) for row, member in addressed(rows[:2], building)] == [(1000, "#west")]
    with pytest.raises(InputError, match="no element matches '#12'"):
        addressed(rows, building)


def test_a_row_that_another_program_added_does_not_garble_the_rest(tmp_path):
    rows = "element,action,axial_kN,Remarks\nPääty 1,snow,1,\n".encode() + "Pääty 2,snow,2,±5 %\n".encode(
        "cp1252"
    )
    (tmp_path / "loads.csv").write_bytes(rows)
    assert [load.element for load in read_load_table(tmp_path / "loads.csv", "A")] == ["Pääty 1", "Pääty 2"]
