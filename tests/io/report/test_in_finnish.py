import re

import pytest
from msgspec.structs import replace

from tests.support.finnish import foreign_words, names_in
from tests.support.samples import one_of_each_wording
from tests.support.sheets import results, wall

WORDS = """root => {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), texts = [];
  while (walker.nextNode())
    if (!walker.currentNode.parentElement.closest("code, sub")) texts.push(walker.currentNode.data);
  return texts.join(" ");
}"""
"""All text but keys and subscripts."""
FIGURES = """() =>
  [...document.querySelectorAll(".number, .value, .math, .given, .result, .equals b, svg text")]
  .map((node) => node.textContent)"""
EQUATION = re.compile(r"6\.1\d[ab]")
"""The number by which EN 1990 names a combination."""


def whole_report(visit, checked):
    """The page with the document for printing built, and every check's working in it."""
    page = visit(replace(checked, language="fi"))
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')); }")
    page.locator("header.top button").click()
    page.locator("dialog select").last.select_option("all")
    page.locator("dialog button.primary").click()
    return page


@pytest.mark.parametrize("code", ["EC2-FI", "B4", "SP52"])
def test_the_demos_report_holds_no_english_and_no_decimal_point(visit, demo_under, code):
    checked = demo_under(code)
    page = whole_report(visit, one_of_each_wording(checked))
    assert page.locator(".paper .working").count() > 100
    text = " ".join(page.locator(part).evaluate(WORDS) for part in (".screen", "dialog", ".paper"))
    assert foreign_words(text, names_in(checked)) == set()
    figures = [EQUATION.sub("", figure) for figure in page.evaluate(FIGURES)]
    assert [figure for figure in figures if re.search(r"\d\.\d", figure)] == []
    assert re.findall(r"\d\.\d+\s(?:mm|m|kNm?|kPa|MPa|%|G|Q)\b", text) == []


@pytest.mark.parametrize(
    ("count", "verdict"), [(1, "Yksi rakenneosa ei kestä."), (2, "2 rakenneosaa ei kestä.")]
)
def test_counts_have_their_form_and_names_stay_as_written(visit, count, verdict):
    walls = (wall(f"W-{number + 1}", name="Wall", status="fail", utilisation=1.25) for number in range(count))
    page = visit(results(*walls, language="fi"))
    assert verdict in page.locator("main .lede").inner_text()
    assert page.locator("main .worst tbody a").first.inner_text() == "W-1 Wall"
    assert page.locator("main .worst .value").first.inner_text() == "1,25"
