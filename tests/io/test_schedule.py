import zipfile

import pytest
from msgspec.structs import replace

from pieli.io.schedule import write_schedule
from pieli.plugin.demo import NARROW_PIER_WALL
from tests.support.workbook import read_workbook


def sheets(results, path):
    """Each sheet's rows by their headings, without the note under them."""
    write_schedule(results, path)
    tables = read_workbook(path)
    return {
        name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:-2]] for name, rows in tables.items()
    }


def test_a_failed_element_is_listed_but_left_out_of_bars_and_totals(demo_results, tmp_path):
    book = sheets(demo_results, tmp_path / "s.xlsx")
    (left_out,) = book["Left out"]
    assert (left_out["Name"], left_out["Status"]) == (NARROW_PIER_WALL, "fail")
    assert len(book["Elements"]) == len(demo_results.elements)
    assert left_out["Mark"] not in {row["Element"] for row in book["Bars"]}
    *storeys, total = book["Totals"]
    (failed,) = (row for row in book["Elements"] if row["Status"] == "fail")
    assert failed["Concrete m³"] > 0
    for column in ("Steel kg", "Concrete m³"):
        listed = sum(row[column] or 0 for row in book["Elements"] if row is not failed)
        assert total[column] == pytest.approx(listed) == pytest.approx(sum(row[column] for row in storeys))


def test_a_name_is_never_a_formula_or_a_link(demo_results, tmp_path):
    names = ['=HYPERLINK("https://example.com")', "https://example.com", "{=1+1}", "Стена <b>ä</b>"]
    elements = tuple(
        replace(element, name=name) for element, name in zip(demo_results.elements, names, strict=False)
    )
    book = sheets(replace(demo_results, elements=elements), tmp_path / "s.xlsx")
    assert [row["Name"] for row in book["Elements"]] == names
    xml = zipfile.ZipFile(tmp_path / "s.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<f" not in xml
    assert b"<hyperlink" not in xml


def test_in_finnish(demo_results, tmp_path):
    book = sheets(replace(demo_results, language="fi"), tmp_path / "s.xlsx")
    assert book["Pois jätetyt"][0]["Nimi"] == NARROW_PIER_WALL
