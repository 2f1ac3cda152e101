"""The manual's examples run, and its references hold."""

import re
import shutil
from pathlib import Path

import msgspec
import pytest

import pieli
from pieli.model.settings import Settings, Table

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text("utf-8"), re.M | re.S)


@pytest.fixture
def in_demo_folder(demo_model, tmp_path, monkeypatch):
    shutil.copy(demo_model, tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("in_demo_folder")
def test_the_library_examples_run(capsys):
    exec("\n".join(blocks("library.md", "python")), {})
    assert "narrow pier" in capsys.readouterr().out
    assert Path("out/schedule.xlsx").is_file()


@pytest.mark.usefixtures("in_demo_folder")
def test_the_example_settings_and_load_table_are_accepted():
    Path("pieli.toml").write_text(blocks("settings.md", "toml")[0], encoding="utf-8")
    Path("loads.csv").write_text(blocks("settings.md", "csv")[0], encoding="utf-8")
    results = pieli.check("demo.ifc", settings="pieli.toml", loads="loads.csv")
    assert [each.code for each in results.findings if each.waived] == ["narrow-pier"]
    assert any(source.kind == "table" for each in results.elements for source in each.load_sources)


@pytest.mark.usefixtures("in_demo_folder")
def test_the_tutorials_thicker_wall_passes():
    site, thicker, _ = blocks("tutorial.md", "toml")
    Path("pieli.toml").write_text(site + thicker, encoding="utf-8")
    results = pieli.check("demo.ifc", settings="pieli.toml", select="Lobby wall*")
    assert [each.status for each in results.elements if each.name.startswith("Lobby wall")] == ["pass"]


def test_every_setting_is_documented():
    manual = (ROOT / "docs" / "settings.md").read_text("utf-8")
    tables = [table for table in msgspec.structs.astuple(Settings()) if isinstance(table, Table)]
    tables.remove(Settings().geometry)
    keys = {key for table in tables for key in table.__struct_fields__} | {
        "code",
        "annex",
        "consequence_class",
        "language",
    }
    assert set(re.findall(r"^\| `(\w+)` \|", manual.partition("## Keys")[2], re.M)) == keys


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
