"""The workbench in Chromium, against the real server."""

import json

import pytest

import pieli
from pieli.api.calculating import run_cases
from pieli.io.settings_file import read_cases

expect = pytest.importorskip("playwright.sync_api").expect

SETTINGS = """# Agreed with the client.
[[overrides]]
element = "Front 1"
reinforcement.lintel_bottom = "1T6"  # As built.
"""


@pytest.fixture
def page(browser):
    """Any console error or request to another place fails the test."""
    page, faults = browser.new_page(viewport={"width": 1280, "height": 800}), []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda sent: sent.url.startswith("http://127.0.0.1:") or faults.append(sent.url))
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    yield page
    page.close()
    assert faults == []


def checked_by(page, button):
    with page.expect_event("load", timeout=120_000):
        page.get_by_role("button", name=button).first.click()


def test_from_a_dropped_model_to_no_open_failure_and_through_a_restart(page, serve, folder, model, tmp_path):
    page.goto(serve())
    (folder / "pieli.toml").write_text(SETTINGS)
    page.locator("input[type=file]").set_input_files(model)
    expect(page.locator(".models")).to_contain_text("house.ifc")

    snow = page.get_by_label("Snow on the ground")
    snow.fill("deep")
    page.get_by_label("Basic wind velocity").fill("0")
    page.get_by_role("button", name="Save and check").click()
    expect(page.locator("[data-for='loads.ground_snow_kPa']")).to_contain_text("'deep' is not a number")
    page.reload()
    expect(page.get_by_label("Basic wind velocity")).to_have_value("0")
    snow.fill("2,75")
    checked_by(page, "Save and check")

    page.get_by_role("link", name="One open failure").click()
    page.locator("main").get_by_text("Front 1").click()
    page.get_by_text("Change its inputs").click()
    page.get_by_label("Bottom bars of lintels").fill("2T16")
    checked_by(page, "Save and check")
    expect(page.locator("footer.bench")).to_contain_text("No open failure · One element has changed")
    checked_by(page, "Undo")

    page.get_by_text("Accept it").click()
    page.get_by_label("Reason").fill("A steel angle <L100>, just in case")
    checked_by(page, "Accept")
    expect(page.locator("main")).to_contain_text(
        "Accepted by the engineer: A steel angle <L100>, just in case"
    )
    text = (folder / "pieli.toml").read_text()
    assert all(line in text for line in SETTINGS.splitlines())

    page.goto("about:blank")
    page.goto(serve() + "#outputs")
    expect(page.locator("footer.bench")).to_contain_text("No open failure", timeout=120_000)
    page.get_by_role("button", name="Write the outputs").click()
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("link", name="results.json").click(timeout=120_000)
    downloaded = json.loads(download.value.path().read_text(encoding="utf-8"))
    page.goto("about:blank")

    by_command = pieli.check(folder / "house.ifc", settings=folder / "pieli.toml")
    pieli.write(by_command, tmp_path / "out", outputs="json,dxf")
    assert downloaded == json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    assert "Snow on the ground is 2.75 kPa." in downloaded["assumptions"]


def test_one_wall_is_checked_without_a_model_and_is_there_after_a_restart(page, serve, folder):
    page.goto(serve())
    page.get_by_role("link", name="Check one wall").click()
    page.get_by_label("Name").fill("Gable <b>")
    page.locator("[name=openings]").get_by_role("button", name="Add").click()
    door = {"left_mm": "5500", "width_mm": "1000", "height_mm": "2100"}
    for key, text in door.items():
        page.locator(f"[name='openings[1].{key}']").fill(text)
    page.get_by_label("Line load, kN/m 1").fill("80,5")
    expect(page.locator(".sketch")).to_contain_text("G 80.5 kN/m")
    expect(page.locator(".sketch .astray")).to_have_count(1)
    page.get_by_role("button", name="Save and check").click()
    expect(page.locator("[data-for='openings[1]']")).to_contain_text("needs concrete above it and on both")

    page.reload()
    page.locator("[name='openings[1].left_mm']").fill("1500")
    checked_by(page, "Save and check")
    expect(page.locator("table.parts tbody tr")).to_have_count(3)
    with page.expect_download() as download:
        page.get_by_role("link", name="DXF").click()
    assert "Gable <b>" in download.value.path().read_text(encoding="utf-8")

    cases = folder / "pieli-cases.toml"
    cases.write_text(f"# Mine.\n{cases.read_text()}creep_ratio = 2  # Early loading.\n")
    page.goto(serve() + "member")
    page.get_by_role("link", name="Gable <b>").click()
    page.get_by_label("Thickness").fill("180")
    expect(page.locator(".outdated")).to_be_visible()
    checked_by(page, "Save and check")
    assert cases.read_text().startswith("# Mine.")
    assert "creep_ratio = 2  # Early loading." in cases.read_text()
    (answer,) = run_cases(read_cases(cases))
    # 80.5 kN/m over 6 m, and (6 × 3 − 1 × 2.1) × 0.18 m³ at 25 kN/m³.
    assert answer.values["permanent_reaction_kN"] == pytest.approx(483 + 71.55)
    expect(page.locator(".answer table.loads")).to_contain_text("554.")
