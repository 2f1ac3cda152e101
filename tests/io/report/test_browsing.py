"""Finding one's way about the report, in Chromium."""

import pytest
from msgspec.structs import replace

from pieli.model.results import Equilibrium
from pieli.model.settings import TitleBlock
from pieli.model.structure import Finding
from tests.support.sheets import column, footing, results, wall

expect = pytest.importorskip("playwright.sync_api").expect

BLOCK = results(
    wall("W-1", name="Gable", utilisation=0.4),
    wall("W-2", name="Lobby", at=(0, 6000), status="fail", utilisation=1.002, reason="The pier is crushed."),
    wall("W-12", name="Attic", at=(5000, 0), storey="First floor", status="not_checked", reason="No load."),
    column(utilisation=0.9),
    footing(),
    findings=(Finding("narrow-pier", "warning", "A pier is narrow.", ("W-2",), ("Lobby: 180 mm",)),),
    assumptions=("The soil is sand.",),
    unconfirmed=("Imposed load A, 2.0 kPa",),
)


def marks(page):
    return page.locator("main td.mark")


def test_the_first_screen_of_the_demo_holds_what_matters(visit, demo_results):
    page = visit(demo_results)
    page.set_viewport_size({"width": 1440, "height": 900})
    expect(page.locator("main .lede")).to_contain_text("One element fails.")
    expect(page.locator("main .worst tr").first).to_contain_text("Lobby wall with a narrow pier")
    for title in ("Verdicts", "Vertical equilibrium", "Worst elements", "Assumptions", "Not covered"):
        expect(page.get_by_role("heading", name=title)).to_be_in_viewport()


def test_loads_out_of_balance_are_flagged(visit):
    page = visit(replace(BLOCK, equilibrium=Equilibrium(12000, 11900, 50)))
    expect(page.locator("tr", has_text="Applied")).to_contain_text("12\u202f000.0")
    expect(page.locator("tr", has_text="Out of balance")).to_contain_text("50.0")


def test_the_list_is_searched_filtered_and_sorted(visit):
    page = visit(BLOCK, "#elements")
    expect(marks(page)).to_have_text(["W-2", "W-12", "C-1", "F-1", "W-1"])
    expect(page.locator("main tbody tr").first).to_contain_text("✕Fails1.01")
    page.get_by_role("button", name="Name").click()
    expect(marks(page)).to_have_text(["W-12", "C-1", "F-1", "W-1", "W-2"])
    page.get_by_label("All kinds").select_option("Walls")
    page.get_by_label("All storeys").select_option("Ground floor")
    expect(marks(page)).to_have_text(["W-1", "W-2"])
    page.get_by_role("searchbox").fill("CRUSHED pier")
    expect(marks(page)).to_have_text(["W-2"])
    page.get_by_label("All verdicts").select_option("Passes")
    page.get_by_role("button", name="Clear the filters").click()
    page.get_by_role("searchbox").fill("w-1")
    expect(marks(page)).to_have_text(["W-1"])
    marks(page).click()
    expect(page.locator("main h1")).to_have_text("W-1 Gable")
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("w-1")


def test_a_click_in_3d_selects_the_nearest_element_even_far_from_the_origin(visit):
    x, y = 2_685_000_000, 1_250_000_000
    row = (wall(f"W-{i + 1}", openings=(), at=(x, y + 300 * i)) for i in (2, 0, 1))
    page = visit(results(*row), webgl=True)
    canvas = page.locator("canvas")
    canvas.click(position={"x": 5, "y": 5})
    expect(page.locator("main .lede")).to_be_visible()
    canvas.click()
    expect(page.locator("main h1")).to_have_text("W-1 Concrete wall")
    expect(page.locator(".pin")).to_have_text("W-1 0.62")


def test_without_webgl_the_plan_selects_and_tells_the_status_without_colour(visit):
    page = visit(BLOCK)
    expect(page.get_by_role("button", name="3D")).to_be_disabled()
    expect(page.locator(".pane .member.fail [fill='url(#stripes)']")).to_have_count(1)
    page.locator(".pane .mark", has_text="✕ W-2").click()
    expect(page.locator("main h1")).to_have_text("W-2 Lobby")
    page.get_by_label("Colouring").select_option("By utilisation")
    page.locator(".pane .mark", has_text="C-1 0.90").click()
    page.get_by_label("Storey shown").select_option("First floor")
    expect(page.locator(".pane .mark")).to_have_text(["? W-12"])


def test_the_keyboard_alone_gets_to_an_element_and_back(visit):
    page = visit(BLOCK)
    page.keyboard.press("/")
    page.keyboard.type("concrete")
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("main h1")).to_have_text("F-1 Concrete footing")
    page.keyboard.press("k")
    expect(page.locator("main h1")).to_have_text("C-1 Concrete column")
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="C-1")).to_be_focused()


def test_findings_lead_to_their_elements_and_back(visit):
    page = visit(BLOCK, "#findings")
    page.get_by_role("link", name="Show in the model").click()
    expect(page.locator(".pane .chosen")).to_have_count(1)
    expect(page.get_by_text("Lobby: 180 mm")).to_be_visible()
    page.locator("main .chip").click()
    expect(page.get_by_role("link", name="A pier is narrow.")).to_be_visible()
    page.get_by_role("link", name="Basis of design").click()
    expect(page.locator("main li")).to_have_text(["The soil is sand.", "Imposed load A, 2.0 kPa"])


def test_an_address_that_leads_nowhere_says_so(visit):
    page = visit(BLOCK, "#element/%E0%A4%A")
    expect(page.locator("main")).to_contain_text("no such element")
    for address in ("#constructor", "#findings/99", "#elements?storey=9&order=valueOf"):
        page.evaluate("address => location.assign(address)", address)
        expect(page.locator("main h1")).to_have_count(1)


def test_names_that_hold_markup_stay_text(visit):
    text = "</script><img src=x onerror=alert(1)>\"'&amp; =1+1 %1 $& #/?+"
    named = {"name": text, "storey": text, "key": text, "global_id": text, "reason": text, "material": text}
    finding = Finding("thin-wall", "info", text, (text,), (text,), waived=text)
    element = wall(status="fail", drawing="javascript:alert(1)", **named)
    page = visit(results(element, project=text, files=(text,), findings=(finding,), assumptions=(text,)))
    expect(page.locator("main h1")).to_have_text(text)
    page.locator("main .worst a").click()
    expect(page.locator("main h1")).to_have_text(f"W-1 {text}")
    page.evaluate("dispatchEvent(new Event('beforeprint')); location.assign('#overview')")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("img").count() == 0
    assert page.evaluate("[...document.links].every((link) => link.protocol === 'file:')")


def test_without_scripts_the_counts_are_still_there(visit):
    page = visit(BLOCK, java_script_enabled=False)
    expect(page.locator("td")).to_have_text(["1", "1", "3", "0"])


def test_five_thousand_elements_are_listed_a_page_at_a_time(visit):
    plain = wall(bars=())
    walls = (replace(plain, key=str(i), mark=f"W-{i}", storey=f"Floor {i // 100}") for i in range(5000))
    page = visit(results(*walls), "#elements")
    expect(marks(page)).to_have_count(200)
    page.get_by_role("button", name="Show more (4800 left)").click()
    expect(marks(page)).to_have_count(400)
    page.get_by_role("searchbox").fill("W-4999")
    page.keyboard.press("Enter")
    expect(page.locator("main h1")).to_have_text("W-4999 Concrete wall")


def test_a_search_says_what_a_forgotten_filter_hides(visit):
    page = visit(BLOCK, "#elements?status=fail")
    page.get_by_role("searchbox").fill("gable")
    expect(page.locator("main .callout")).to_contain_text("The filters hide one match.")
    page.get_by_role("button", name="Search everything").click()
    expect(marks(page)).to_have_text(["W-1"])


def middle_of(page, number):
    box = page.locator(f".plan-view g[data-number='{number}'] .cut").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_click_on_a_wall_is_not_taken_by_the_reach_of_its_neighbour(visit):
    lining = wall("W-2", name="Lining", at=(0, 200), status="out_of_scope")
    page = visit(results(wall("W-1", name="Core"), lining, wall("W-3", at=(30_000, 0))))
    page.mouse.click(*middle_of(page, 0))
    expect(page.locator("main h1")).to_have_text("W-1 Core")


def test_on_a_tablet_two_fingers_zoom_the_plan_and_an_element_opens_at_its_top(visit):
    page = visit(BLOCK, has_touch=True)
    page.set_viewport_size({"width": 800, "height": 1000})
    page.locator(".plan-view").scroll_into_view_if_needed()
    shape = page.locator(".plan-view g[data-number='0'] .cut")
    before, (x, y) = shape.bounding_box()["width"], middle_of(page, 0)
    fingers = page.context.new_cdp_session(page)
    for kind, apart in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80)):
        points = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1)]
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    fingers.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert shape.bounding_box()["width"] == pytest.approx(2 * before, rel=0.05)
    assert page.evaluate("scrollY") > 0
    page.touchscreen.tap(*middle_of(page, 0))
    expect(page.locator("main h1")).to_have_text("W-1 Gable")
    expect(page.locator("main h1")).to_be_in_viewport()


def test_a_printed_finding_is_whole_and_a_lone_calculation_has_the_title_block(visit):
    details = tuple(f"Wall {number}" for number in range(400))
    finding = Finding("narrow-pier", "warning", "A pier is narrow.", ("W-2",), details)
    page = visit(replace(BLOCK, findings=(finding,), title_block=TitleBlock(designer="N. N.")))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(".paper .finding li")).to_have_count(400)
    page.locator("main .worst a").first.click()
    expect(page.locator("main h1")).to_have_text("W-2 Lobby")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(".paper .letterhead")).to_contain_text("N. N.")
