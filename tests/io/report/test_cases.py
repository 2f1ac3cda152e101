"""The document of `pieli calc --out`, in Chromium."""

import shutil
import subprocess

import ezdxf
import pytest
from typer.testing import CliRunner

from pieli.plugin.cli import app

CASES = """
[title_block]
designer = "N. N."
date = 2026-01-31

[[case]]
name = "Post <b>"
kind = "column"
concrete = "C30/37"
diameter_mm = 350
height_mm = 3000
loads = [{ type = "permanent", axial_kN = 900 }]

[[case]]
name = "Snow"
kind = "snow"
ground_snow_kPa = 2.5
"""


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Needs Poppler")
def test_every_case_is_printed_on_the_page_that_the_contents_give(browser, tmp_path):
    (tmp_path / "cases.toml").write_text(CASES)
    run = CliRunner().invoke(app, ["calc", str(tmp_path / "cases.toml"), "--out", str(tmp_path)])
    assert run.exit_code == 0
    assert not ezdxf.readfile(tmp_path / "C-1.dxf").audit().has_errors

    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", faults.append)
    page.goto((tmp_path / "calculations.html").as_uri())
    page.pdf(path=tmp_path / "printed.pdf", prefer_css_page_size=True)
    page.close()
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "printed.pdf", "-"], text=True)
    first, *posts, snow = (" ".join(sheet.split()) for sheet in text.split("\f")[:-1])
    assert faults == []
    assert all(words in first for words in ("N. N.", "2026-01-31", "C-1 Post <b> 2-1", "Snow 3-1"))
    assert all("C-1 Post <b>" in sheet and f"2-{n} (" in sheet for n, sheet in enumerate(posts, 1))
    assert "snow_kPa 2 " in snow  # 0.8 × 2.5
    assert "3-1 (" in snow
