"""What the report shows of the analysis of whole buildings, in Chromium."""

import math
import re
from pathlib import Path

import pytest
from msgspec.structs import replace

import pieli
from pieli.io.report import write_report
from pieli.model.analysis import Balance, Resultant, Stability
from tests.support.stability import analysed, building, overturning

expect = pytest.importorskip("playwright.sync_api").expect

UNSOLVED = Stability(name="Shed", status="not_checked", reason="It has too many unknowns.")
PARTS = """(root) => [...root.querySelectorAll("section.part")].map((part) => {
  const texts = (node, selector) => [...node.querySelectorAll(selector)].map((found) => found.textContent);
  return {
    title: part.querySelector("h3").textContent,
    forces: texts(part, ":scope > .givens .given"),
    sums: texts(part, ".sums .force").map((force, i) => [force, texts(part, `td:nth-child(${i + 2}) .term`)]),
  };
})"""
"""Each part's design forces, and the cells of each column that adds one up."""


def rows(locator):
    return [
        [" ".join(text.split()) for text in row.locator("td").all_text_contents()] for row in locator.all()
    ]


def number(text):
    return float(re.search(r"-?[\d.]+", text.replace("−", "-").replace("\u202f", ""))[0])


def printed(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    return page.locator(".paper")


def test_a_building_has_its_verdict_checks_and_inputs(visit):
    page = visit(analysed(), "#analysis")
    expect(page.locator(".building .title")).to_have_text("Main house✓Passes")
    expect(page.locator(".building .facts dd")).to_have_text(["2.0 mm", "1.02", "12\u202f345"])
    page.locator("main .check summary").click()
    expect(page.locator("main .steps")).to_contain_text("3200 mm")
    expect(page.locator("main .result")).to_have_text("2 mm ≤ 8 mm✓Holds, at 0.25")
    assert rows(page.locator("main .inputs tbody tr")) == [["Wall stiffness", "0.5", "Default"]]


@pytest.mark.parametrize(
    ("worst", "sentence"),
    [
        (overturning(name="Shed"), "✕One building fails as a whole. 3 elements pass."),
        (UNSOLVED, "?The stability of one building is not checked. 3 elements pass."),
    ],
)
def test_a_building_that_does_not_pass_is_on_the_first_screen(visit, worst, sentence):
    page = visit(analysed(*[building()] * 4, worst))
    expect(page.locator("main .lede")).to_have_text(sentence)
    expect(page.get_by_text(worst.reason)).to_be_in_viewport()
    page.get_by_role("link", name="Shed").click()
    expect(page.locator(".building .callout")).to_have_text(worst.reason)
    page.get_by_role("link", name="Main house").first.click()
    expect(page.locator(".building .title")).to_have_text("Main house✓Passes")


def test_an_element_tells_that_its_building_fails(visit):
    page = visit(analysed(overturning()), "#element/W-2")
    page.get_by_role("link", name="The building that it is part of fails as a whole.").click()
    expect(page.locator("main .check[open] .result")).to_have_text("126 kNm > 100 kNm✕Fails, at 1.26")


def test_the_model_shows_its_joints_by_type_and_turns(visit):
    page = visit(analysed(), "#analysis")
    stage = page.locator(".analytical-stage")
    expect(stage.locator(".body")).to_have_count(3)
    expect(page.locator(".legend.joints li")).to_have_text(["On the ground2", "Hinged1", "Fixed by need1"])
    assert rows(page.locator("table.needed tbody tr")) == [
        ["C-1 Concrete column Ground floor", "W-2 Back Ground floor", "2.80"]
    ]
    page.get_by_role("checkbox", name="Hinged").uncheck()
    expect(stage.locator(".joint.hinged")).to_have_count(0)
    expect(stage.locator(".joint.ground")).to_have_count(1)

    front = stage.locator("[data-number='0']")
    before = front.get_attribute("d")
    front.hover()
    page.mouse.down()
    stage.hover(position={"x": 20, "y": 200})
    page.mouse.up()
    expect(front).not_to_have_attribute("d", before)
    page.locator("main").get_by_role("button", name="3D").click()
    expect(front).to_have_attribute("d", before)
    front.click()
    expect(page.locator("main h1")).to_have_text("W-1 Front")


def test_a_deflected_shape_is_drawn_at_the_scale_that_it_states(visit):
    """The building is 6000 mm long. 2 mm of sway, drawn 200 times, is a tenth of the wall's 4000 mm."""
    page = visit(analysed(), "#analysis")
    page.get_by_label("Joints or a deflected shape").select_option("Deflected: Wind +X")
    page.get_by_role("button", name="Front").click()
    expect(page.locator(".shape-key")).to_contain_text("is 2 mm, drawn 200 times")
    front = page.locator(".analytical-stage [data-number='0']")
    expect(front).to_have_attribute("d", re.compile(r"^M[\d.]+,([\d.]+)L[\d.]+,\1L"))
    left, right, top_right, _ = map(float, re.findall(r"[ML]([\d.]+)", front.get_attribute("d")))
    assert (top_right - right) / (right - left) == pytest.approx(0.1, abs=0.001)


def test_the_shares_of_a_storeys_shear_add_up_and_lead_to_the_members(visit):
    page = visit(analysed(), "#analysis")
    shares = page.locator("main .shear tbody tr")
    assert rows(shares) == [
        ["W-1 Front", "18.0", "60 %"],
        ["W-2 Back", "11.0", "37 %"],
        ["C-1 Concrete column", "1.0", "3 %"],
        ["Total", "30.0", "100 %"],
    ]
    page.get_by_label("Load case of the storey shear").select_option("Wind +Y")
    assert rows(shares)[2:] == [["Not through these members", "10.0", "50 %"], ["Total", "20.0", "100 %"]]
    shares.get_by_role("link").first.click()
    expect(page.locator("main h1")).to_have_text("W-2 Back")


def test_a_case_that_is_out_of_balance_shows_its_difference(visit):
    applied = Resultant((0, 0, -500), (0, 0, 0))
    balance = (
        Balance("permanent", "", (0, 0, 0), applied, applied),
        Balance("imposed", "A", (0, 0, 0), applied, Resultant((0, 0, -480), (7, 0, 0))),
    )
    page = visit(analysed(balance=balance), "#analysis")
    assert rows(page.locator("main .balance tbody tr")) == [
        ["Permanent", "Applied", "–", "–", "−500.0", "–", "–", "–"],
        ["", "Supported", "–", "–", "−500.0", "–", "–", "–"],
        ["Imposed A", "Applied", "–", "–", "−500.0", "–", "–", "–"],
        ["", "Supported", "–", "–", "−480.0", "7.0", "–", "–"],
        ["", "?Difference", "–", "–", "20.0", "7.0", "–", "–"],
    ]


def test_a_wall_has_its_diagrams_base_forces_and_the_analysis_that_governs(visit):
    page = visit(analysed(), "#element/W-1")

    def values(title):
        return page.locator(".diagram", has_text=title).locator(".value")

    expect(values("Moment in its plane")).to_have_text(["50.4", "0.0"])
    expect(values("along the base")).to_have_text(["12.6", "−12.6"])
    page.get_by_label("Load case of the diagrams").select_option("Permanent")
    expect(values("Axial force")).to_have_text(["100.0", "44.0"])
    page.get_by_text("Forces at the base, by load case").click()
    expect(page.get_by_text("Moments are about X = 2.00 m, Y = 0.00 m, Z = 0.00 m.")).to_be_visible()
    assert rows(page.locator(".base-forces tbody tr")) == [
        ["Permanent", "–", "–", "−100.0", "–", "–", "–"],
        ["Wind +X", "18.0", "–", "–", "–", "50.4", "–"],
    ]
    expect(page.locator(".check summary .analysis-name")).to_have_text("elastic")


def test_the_design_forces_open_to_their_rows(visit):
    page = visit(analysed(), "#element/W-1")
    expect(page.locator(".sums th")).to_have_text(
        ["Effect × factor", "NEd kN6.10b, statics", "VEd kNelastic"]
    )
    assert rows(page.locator(".sums tbody tr")) == [
        ["Permanent", "50.00× 1.15", ""],
        ["Wind +X", "−12.60× 1.5", ""],
        ["Wind −X", "", "−9.00× 1.5"],
        ["Sum", "38.60", "−13.50"],
    ]
    expect(page.get_by_text("drops the sign of its sum")).to_be_visible()


@pytest.fixture(scope="module")
def demo_parts(browser, demo_results, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    write_report(demo_results, path)
    with browser.new_page() as page:
        page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
        page.goto(path.as_uri())
        return printed(page).evaluate(PARTS)


@pytest.mark.parametrize("kind", ["Pier", "Panel", "Lintel", "Sill", "Column", "Footing"])
def test_every_design_force_of_the_demo_adds_up_from_the_rows_shown(demo_parts, kind):
    """All but a span, and a moment M_Ed that holds the member's own second order."""
    parts = [part for part in demo_parts if part["title"][1:].startswith(kind)]
    assert parts
    for part in parts:
        given = (re.fullmatch(r"(.+) = (\S+(?:\u202f\d+)*)\s(\S+)", force) for force in part["forces"])
        forces = {f"{force[1]} {force[3]}": number(force[2]) for force in given}
        for name, (*terms, total) in part["sums"]:
            products = [math.prod(map(number, term.split("×"))) for term in terms]
            assert sum(products) == pytest.approx(number(total), abs=0.01 * (len(terms) + 1))
            assert abs(forces.pop(name)) == pytest.approx(abs(number(total)), rel=0.001, abs=0.06)
        slender = kind == "Column" or any(name.startswith("M0Ed") for name, _ in part["sums"])
        assert [name for name in forces if name != "span mm" and not (slender and name[:3] == "MEd")] == []


def test_bracing_by_others_is_on_the_first_screen_and_on_every_printed_page(visit):
    page = visit(analysed(braced_by_others=True))
    expect(page.locator("main .bracing")).to_be_in_viewport()
    expect(printed(page).locator(".bracing").first).to_contain_text("Braced by others")
    footer = page.evaluate("document.documentElement.style.getPropertyValue('--running-note')")
    assert "Braced by others" in footer.replace("\\", "")
    page.locator("main .worst a").first.click()
    expect(page.locator("main .element .bracing")).to_be_visible()
    assert "Braced" not in printed(visit(analysed())).text_content()


def test_without_scripts_the_buildings_and_their_bracing_are_still_there(visit):
    page = visit(analysed(overturning(), braced_by_others=True), java_script_enabled=False)
    assert "Main house" in page.locator(".plain .fail").text_content()
    assert "Braced by others" in page.locator(".plain").text_content()


def test_every_building_is_printed(visit):
    paper = printed(visit(analysed(overturning(), UNSOLVED)))
    assert paper.locator(".building h2").all_text_contents() == ["Main house", "Shed"]
    assert paper.locator(".analysis .working").count() == 2
    assert paper.locator(".shapes b").all_text_contents() == ["Permanent", "Wind +X"]
    assert paper.locator(".analysis .shear table").count() == 2
    assert paper.locator(".element .printed-case h3").all_text_contents() == ["Permanent", "Wind +X"]
    assert paper.locator(".base-forces").count() == paper.locator(".balance").count() == 1


@pytest.mark.parametrize("address", ["#overview", "#analysis", "#element/W-1"])
def test_nothing_overflows_a_narrow_screen(visit, address):
    page = visit(analysed(overturning(), braced_by_others=True), address)
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.locator("main").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_the_first_screen_unpacks_no_model(visit):
    page = visit(analysed())
    page.evaluate(
        """() => { const find = document.getElementById.bind(document); window.read = [];
                   document.getElementById = (id) => read.push(id) && find(id); }"""
    )
    page.get_by_role("link", name="Analysis").click()
    expect(page.locator(".analytical-stage .body")).to_have_count(3)
    assert page.evaluate("read") == ["building-0"]


def test_a_member_that_the_results_do_not_list_is_drawn_without_a_link(visit):
    whole = analysed()
    page = visit(replace(whole, elements=whole.elements[:2]), "#analysis")
    expect(page.locator(".analytical-stage .body:not([data-number])")).to_have_count(1)
    expect(page.locator("main .shear")).to_contain_text("Not through these members")


@pytest.mark.parametrize("folder", ["format-1", "format-1-finnish"])
def test_results_without_an_analysis_open_and_print(visit, folder):
    stored = pieli.read_results(Path(__file__).parents[1] / "stored" / folder)
    page = visit(stored, "#analysis")
    expect(page.locator("main .lede")).to_be_visible()
    assert page.locator("header a[href='#analysis']").count() == 0
    assert printed(page).locator(".element").count() == len(stored.by_mark())
