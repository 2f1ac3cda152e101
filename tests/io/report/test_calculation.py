"""An element's page and the printed document, in Chromium."""

import re

import pytest
from msgspec.structs import replace

from pieli.model.checks import Chart, Check, Input, Step
from pieli.model.geometry import Region, rectangle
from pieli.model.results import LoadSource, Other
from pieli.model.structure import Evidence
from tests.support.samples import one_of_each_wording
from tests.support.sheets import results, wall

expect = pytest.importorskip("playwright.sync_api").expect

# f_cd = 0.85 × 30/1.5 = 17 MPa, and N_Rd = 17 × 200² = 680 kN.
GIVEN = Step("α_cc", 0.85), Step("f_ck", 30, "MPa"), Step("γ_c", 1.5), Step("b", 200, "mm"), Step("m", -2)
STEPS = (
    Step("f_cd", 17, "MPa", "α_cc·f_ck/γ_c"),
    Step("N_Rd,c", 680, "kN", "f_cd·b²"),
    Step("k", 1, "", "max(N_Rd,c, 0.05 m)^(m + x)"),
    Step("M_Rd", 12.3456, "kNm", "by strain compatibility, at b"),
)
BEARING = Check("bearing", "EN 1992-1-1 6.7", "1.35 G", 340, 680, "kN", 0.5, GIVEN, STEPS, unconfirmed=("a",))
SHEAR = Check("shear", "EN 1992-1-1 6.2", "1.35 G", 60, 50, "kN", 1.2)
CHART = Chart("Bending", ((0, -100), (40, 400), (0, 1000)), ((10, 400), (45, 400)), ((40, 400),))
FLOOR = (Region(rectangle(0, 0, 4000, 3000), (rectangle(1000, 1000, 2000, 2000),)),)


def building(**fields):
    lower = wall(
        status="fail",
        load_sources=(
            LoadSource("W-1", "Concrete wall", "self", {"permanent": 45.5}),
            LoadSource("slab", "Floor", "slab", {"permanent": 71.5, "imposed": 22.0}, FLOOR),
            LoadSource("W-2", "Upper", "wall", {"permanent": 359.1, "imposed": 27.6}),
        ),
        inputs=(Input("Concrete", "C30/37", "", "model"), Input("Finishes", 1.5, "kPa", "default")),
        evidence=(Evidence("Taken as a wall", "Its class is IfcWall."),),
    )
    pier = replace(lower.parts[0], status="fail", checks=(BEARING, SHEAR), charts=(CHART,))
    place = {"plan": FLOOR, "bottom_mm": 2800, "top_mm": 3000}
    slab = Other(key="slab", global_id="slab", name="Floor", storey="Ground floor", kind="slab", **place)
    upper = wall("W-2", name="Upper", storey="First floor")
    return results(replace(lower, parts=(pier, *lower.parts[1:])), upper, others=(slab,), **fields)


def squeezed(locator):
    return [re.sub(r"[\s\u200b]", "", text) for text in locator.all_text_contents()]


def test_a_check_opens_to_clause_formula_numbers_and_result(visit):
    page = visit(building(), "#element/W-1")
    expect(page.locator("details.check[open] .result")).to_have_text("60 kN > 50 kN✕Fails, at 1.20")
    bearing = page.locator("details.check", has_text="EN 1992-1-1 6.7")
    bearing.locator("summary").click()
    expect(bearing.locator(".result")).to_have_text("340 kN ≤ 680 kN✓Holds, at 0.50")
    assert squeezed(bearing.locator(".steps tr")) == [
        "fcd=αcc·fck/γc=0.85·30MPa/1.5=17MPa",
        "NRd,c=fcd·b²=17MPa·(200mm)²=680kN",
        "k=max(NRd,c,0.05m)m+x=max(680kN,0.05m)(−2)+x=1",
        "MRd=12.35kNmbystraincompatibility,atb",
    ]
    assert squeezed(bearing.locator(".steps sup")) == ["m+x", "(−2)+x"]
    expect(bearing).to_contain_text("1.35 G")
    expect(bearing).to_contain_text("unconfirmed code values")


def test_the_page_shows_bars_chart_inputs_evidence_and_the_drawing(visit):
    page = visit(building(), "#element/W-1")
    expect(page.locator(".elevation .tag")).to_have_text(["✕ P1 0.62", "P2 0.62", "L1 0.62", "S1 0.62"])
    expect(page.locator(".elevation .bars path")).to_have_count(len(wall().bars))
    expect(page.get_by_text("These bars are not for construction.")).to_be_visible()
    expect(page.locator(".chart .load")).to_have_text("N = 400 kN, M = 10 kNm")
    expect(page.locator(".chart .outside")).to_have_text("N = 400 kN, M = 45 kNm")
    assert squeezed(page.locator(".inputs tbody tr")) == ["ConcreteC30/37Model", "Finishes1.5kPaDefault"]
    expect(page.locator(".evidence")).to_contain_text("Its class is IfcWall.")
    expect(page.get_by_role("link", name="W-1.dxf")).to_have_attribute("href", "./drawings/W-1.dxf")


def test_load_is_followed_up_to_its_source_and_down_again(visit):
    page = visit(building(), "#element/W-1")
    # 4 m × 3 m of slab, less a hole of 1 m².
    expect(page.locator(".loads tr", has_text="m²").locator("td.number")).to_have_text(
        ["A11.0 m²", "71.5", "22.0"]
    )
    expect(page.locator(".loads .totals")).to_contain_text("476.1")
    expect(page.locator(".tributary .share.tint")).to_have_count(1)
    for source in ("W-2 Upper", "Floor"):
        page.locator(".loads").get_by_role("link", name=source, exact=True).click()
        expect(page.locator("main h1")).to_have_text(source)
        page.locator(".onward a").click()
        expect(page.locator("main h1")).to_have_text("W-1 Concrete wall")


def test_it_speaks_finnish(visit):
    page = visit(building(language="fi"), "#element/W-1")
    expect(page.locator("html")).to_have_attribute("lang", "fi")
    expect(page.locator("details.check[open]")).to_contain_text("Ehto ei täyty, käyttöaste 1,20")
    expect(page.locator("details.check[open] .name")).to_have_text("Leikkaus")


def test_printing_gives_the_whole_document_or_the_open_element(visit):
    page = visit(building())
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')); }")

    def printed(working):
        page.get_by_role("button", name="Print…").click()
        page.get_by_label("Working shown for").select_option(working)
        page.get_by_role("button", name="Print", exact=True).click()
        return page.locator(".paper h1").all_text_contents(), page.locator(".paper .working").count()

    front = ["Pieli", "Basis of design", "Findings", "Storey plans", "Elements"]
    assert printed("governing") == ([*front, "W-1 Concrete wall", "W-2 Upper"], 1)
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) >= 4
    page.locator(".worst a").first.click()
    expect(page.locator("main h1")).to_have_text("W-1 Concrete wall")
    assert printed("all") == (["W-1 Concrete wall"], 2)


def test_every_check_of_the_demo_is_printed_whole(visit, demo_results):
    sample = one_of_each_wording(demo_results)
    page = visit(sample)
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')); }")
    page.get_by_role("button", name="Print…").click()
    page.get_by_label("Working shown for").select_option("all")
    page.get_by_role("button", name="Print", exact=True).click()
    assert page.locator(".paper .element").count() == len(sample.by_mark())
    assert page.locator(".paper .working").count() == page.locator(".paper .check").count() > 100
    assert not re.findall(r"undefined|NaN|\[object|Infinity", page.locator(".paper").inner_html())


def test_forces_keep_their_units_and_utilisations_round_as_on_the_sheets(visit):
    element = wall(status="fail", utilisation=1.595)
    forces = {"N_Ed_kN_per_m": 396.7, "V_Ed_kN_m": 12.0, "span_mm": 1740.0}
    part = replace(element.parts[0], design_forces=forces, utilisation=1.595)
    page = visit(results(replace(element, parts=(part,))), "#element/W-1")
    expect(page.locator("main section.part")).to_be_visible()
    assert squeezed(page.locator("main .part .given")) == ["NEd=396.7kN/m", "VEd=12kN/m", "span=1740mm"]
    expect(page.locator("main")).to_contain_text("1.60")
