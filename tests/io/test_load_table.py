import pytest
import xlsxwriter

from pieli import InputError
from pieli.io.load_table import read_load_table
from pieli.model.actions import Action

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


def test_a_row_that_another_program_added_does_not_garble_the_rest(tmp_path):
    rows = "element,action,axial_kN,Remarks\nPääty 1,snow,1,\n".encode() + "Pääty 2,snow,2,±5 %\n".encode(
        "cp1252"
    )
    (tmp_path / "loads.csv").write_bytes(rows)
    assert [load.element for load in read_load_table(tmp_path / "loads.csv", "A")] == ["Pääty 1", "Pääty 2"]
