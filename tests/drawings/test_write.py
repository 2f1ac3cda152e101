"""The files that a run writes, and the PDF as another program reads it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest
from PIL import Image

from pieli.drawings.formats import foreign_letters
from pieli.drawings.write import write_drawings
from pieli.model.settings import TitleBlock
from tests.support.sheets import column, footing, results, wall
from validation.sheets import texts

ROOT = Path(__file__).parents[2]

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler's tools")


def written(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def by_mark(folder):
    return [name for name in written(folder) if name.startswith("drawings")]


def pages(folder):
    return len(re.findall(rb"/Type /Page\b", (folder / "drawings.pdf").read_bytes()))


def test_one_file_for_each_mark_and_storey(tmp_path):
    elements = wall(), wall(key="twin", storey="../../up"), column(), footing(), wall("W-2", drawing=None)
    calls = []
    write_drawings(
        results(*elements), tmp_path, dxf=True, pdf=True, progress=lambda *call: calls.append(call)
    )
    names = "C-1", "F-1", "W-1", "plan-01", "plan-02"
    assert by_mark(tmp_path) == ["drawings.pdf", *(f"drawings/{name}.dxf" for name in names)]
    assert pages(tmp_path) == 5
    assert calls[-1][1:] == (len(written(tmp_path)) - 2,) * 2


def test_the_pdf_alone(tmp_path):
    write_drawings(results(wall(drawing=None)), tmp_path, dxf=False, pdf=True)
    assert written(tmp_path) == ["drawings.pdf", "issue-set.pdf"]
    assert pages(tmp_path) == 2
    assert b"(Wall W-1)" in (tmp_path / "drawings.pdf").read_bytes(), "the bookmark"


def test_nothing_to_draw(tmp_path):
    write_drawings(
        results(wall(mark=None, drawing=None, status="out_of_scope")), tmp_path, dxf=True, pdf=True
    )
    assert written(tmp_path) == []


def test_a_sheet_that_cannot_be_drawn_says_so_and_stops_no_other(tmp_path):
    write_drawings(results(wall(geometry=None), column()), tmp_path, dxf=True, pdf=True)
    document = ezdxf.readfile(tmp_path / "drawings/W-1.dxf")
    assert "NOT DRAWN - NOT FOR CONSTRUCTION" in set(texts(document.modelspace())) & set(
        texts(document.paperspace())
    )
    assert "Elevation" in texts(ezdxf.readfile(tmp_path / "drawings/C-1.dxf").modelspace())
    assert pages(tmp_path) == 3


def test_a_file_that_cannot_be_written_is_an_error(tmp_path):
    (tmp_path / "drawings/W-1.dxf").mkdir(parents=True)
    with pytest.raises(OSError, match=r"W-1\.dxf"):
        write_drawings(results(wall()), tmp_path, dxf=True, pdf=False)


def test_workers_and_order_change_nothing(tmp_path):
    elements = [column(f"C-{i}") for i in range(1, 9)]
    write_drawings(results(*elements), tmp_path / "one", dxf=True, pdf=True, workers=1)
    write_drawings(results(*reversed(elements)), tmp_path / "two", dxf=True, pdf=True, workers=2)
    assert len(by_mark(tmp_path / "one")) == 10
    for name in written(tmp_path / "one"):
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / "two" / name).read_bytes(), name


def test_another_process_writes_the_same_bytes(tmp_path):
    script = "import pathlib, sys, tests.support.sheets as s; s.drawn(pathlib.Path(sys.argv[1]), s.column())"
    for seed in "13":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.check_call([sys.executable, "-c", script, tmp_path / seed], env=environment, cwd=ROOT)
    assert (tmp_path / "1/drawings/C-1.dxf").read_bytes() == (tmp_path / "3/drawings/C-1.dxf").read_bytes()


@needs_poppler
def test_the_pdf_keeps_every_letter(tmp_path):
    name = r"Väliseinä Ø16 Стена γ (\P%%c"
    write_drawings(results(wall(name=name)), tmp_path, dxf=False, pdf=True)
    assert name in subprocess.check_output(["pdftotext", tmp_path / "drawings.pdf", "-"], encoding="utf-8")


@needs_poppler
def test_the_pdf_is_to_scale(tmp_path):
    """The 400 mm column is shaded in its section at 1:5: 80 mm, which is 400 pixels at 127 to the inch."""
    write_drawings(results(column(bars=())), tmp_path, dxf=False, pdf=True)
    subprocess.check_call(["pdftoppm", "-f", "2", "-r", "127", "-gray", "drawings.pdf", "page"], cwd=tmp_path)
    with Image.open(tmp_path / "page-2.pgm") as page:
        assert page.size == pytest.approx((2100, 1050), abs=1), "420 × 210 mm"
        longest = max(map(len, re.findall(bytes([232]) + b"+", page.tobytes())))
    assert longest == pytest.approx(400 - 2.5, abs=2), "less its 0.5 mm outline"


@needs_poppler
@pytest.mark.parametrize("has_font", [True, False])
def test_a_chinese_name_is_seen_and_found_with_any_reader(tmp_path, monkeypatch, has_font):
    """It is drawn as outlines or in Latin letters, and never in a font that the reader must bring."""
    monkeypatch.setattr(foreign_letters, "outline_of", lambda _: "0 0 m 1 0 l 1 1 l" if has_font else None)
    ink = []
    for name in ("墙体一", ""):
        write_drawings(results(wall(), title_block=TitleBlock(number=name)), tmp_path, dxf=False, pdf=True)
        text = subprocess.check_output(["pdftotext", "drawings.pdf", "-"], encoding="utf-8", cwd=tmp_path)
        assert name in text
        subprocess.check_call(
            ["pdftoppm", "-singlefile", "-r", "60", "-gray", "drawings.pdf", "page"], cwd=tmp_path
        )
        ink.append(-sum((tmp_path / "page.pgm").read_bytes()))
        assert b"STSong" not in (tmp_path / "drawings.pdf").read_bytes()
    assert ink[0] > ink[1]
