"""What can be told from the file, without a browser."""

import lxml.html
from msgspec.structs import replace

from pieli.io.report import write_report
from pieli.model.structure import Finding
from tests.support.sheets import results, wall

MARKUP = "</script><img src=x onerror=alert(1)>{{ 7*7 }}"


def written(tmp_path, content):
    write_report(content, tmp_path / "report.html")
    return (tmp_path / "report.html").read_bytes()


def test_a_model_without_concrete_gets_a_short_page_that_says_so(tmp_path):
    timber = wall(status="out_of_scope", reason=f"It is made of {MARKUP}.", mark=None, parts=(), bars=())
    finding = Finding("unsupported-slab", "error", "A slab has no support.", ("slab",))
    page = written(
        tmp_path, results(timber, replace(timber, key="other"), project=MARKUP, findings=(finding,))
    )
    tree = lxml.html.fromstring(page)
    assert len(page) < 30_000
    assert tree.xpath("//script | //img") == []
    assert tree.findtext(".//h1") == MARKUP
    assert "no load-bearing concrete" in tree.text_content()
    assert tree.xpath("//td/text()")[:4] == ["2", f"It is made of {MARKUP}.", "1", "A slab has no support. "]
    assert "overall stability, fire design." in tree.text_content()


def test_an_empty_model_gets_it_too_and_in_finnish(tmp_path):
    assert "mitään ei tarkistettu" in written(tmp_path, results(language="fi")).decode()


def test_the_libraries_come_with_their_licences(tmp_path):
    licences = lxml.html.fromstring(written(tmp_path, results(wall()))).get_element_by_id("licences").text
    assert "three.js authors" in licences
    assert licences.count("Permission is hereby granted") == 2


def test_the_same_results_give_the_same_file(tmp_path, demo_results):
    assert written(tmp_path, demo_results) == written(tmp_path, demo_results)
