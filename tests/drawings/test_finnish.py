import re

import ezdxf
from msgspec.structs import replace

import pieli
from tests.support.finnish import foreign_words, names_in
from tests.support.sheets import drawn, wall
from validation.sheets import texts


def lettering(document):
    return [*texts(document.modelspace()), *texts(document.paperspace())]


def test_the_demos_sheets_hold_no_english_and_no_decimal_point(demo_results, tmp_path):
    files = pieli.write(replace(demo_results, language="fi"), tmp_path, outputs=["dxf"])
    lines = [line for file in files for line in lettering(ezdxf.readfile(file))]
    text = " ".join(lines)
    assert len(files) > 10
    assert foreign_words(text, names_in(demo_results)) == set()
    assert re.findall(r"[=+]\d+\.\d+|\d\.\d+ (?:mm|m|kN|kPa|MPa|%)", text) == []
    assert [line for line in lines if re.fullmatch(r"\d+\.\d+", line)] == []


def test_a_name_from_the_model_is_not_translated_and_levels_have_a_comma(tmp_path):
    text = " ".join(lettering(drawn(tmp_path, wall(name="Wall", storey="Plan"), language="fi")))
    assert "Wall (W-1)" in text
    assert re.search(r"Plan: .*\+0,000", text)
