import json
import zipfile

from msgspec.structs import replace

import pieli
from pieli.model.structure import Finding
from pieli.text.messages import arranged, say, say_plural, translate
from tests.support.samples import one_of_each_wording
from tests.support.sheets import results, wall


def reopened(written, folder):
    pieli.write(written, folder, outputs=["json"])
    return pieli.read_results(folder)


def contents(path):
    """An archive's members, apart from when they were written."""
    if path.suffix != ".xlsx":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_only_results_in_another_language_hold_messages_and_their_sentences_stay_english(tmp_path):
    stored = {}
    for language in ("en", "fi"):
        pieli.write(results(wall(reason=say("Wall")), language=language), tmp_path, outputs=["json"])
        stored[language] = json.loads((tmp_path / "results.json").read_bytes())
    assert stored["fi"].pop("messages") == [
        {"field": "elements.reason", "text": "Wall", "wordings": [{"template": "Wall"}]}
    ]
    assert stored["fi"] == stored["en"] | {"language": "fi"}


def test_stored_results_give_the_same_finnish_outputs(demo_results, tmp_path):
    finnish = replace(one_of_each_wording(demo_results), language="fi")
    outputs = ["json", "html", "xlsx", "pdf"]
    direct = pieli.write(finnish, tmp_path / "direct", outputs=outputs)
    again = pieli.write(pieli.read_results(tmp_path / "direct"), tmp_path / "again", outputs=outputs)
    assert [
        first.name for first, second in zip(direct, again, strict=True) if contents(first) != contents(second)
    ] == []


def test_a_name_stays_apart_from_the_message_that_reads_the_same(tmp_path):
    details = (
        "Wall",
        say("Wall"),
        arranged("{name}: {size:.1f}", name="Wall", size=2.5),
        arranged("{name}: {size:.1f}", name=say("Wall"), size=2.5),
        say_plural("One element", "{count} elements", 2),
    )
    finding = Finding("narrow-pier", "warning", say("Wall"), (), details)
    read = reopened(results(wall(name="Wall"), findings=(finding,), language="fi"), tmp_path)
    assert translate(read.elements[0].name, "fi") == "Wall"
    written = [translate(detail, "fi") for detail in read.findings[0].details]
    assert written == ["Wall", "Seinä", "Wall: 2,5", "Seinä: 2,5", "2 rakenneosaa"]


def test_a_wording_that_does_not_give_its_sentence_is_passed_over(tmp_path):
    reopened(results(wall(reason=say("Wall")), language="fi"), tmp_path)
    path = tmp_path / "results.json"
    original = path.read_bytes()
    for template in (b"Column", b"{missing}", b"{"):
        path.write_bytes(original.replace(b'"template":"Wall"', b'"template":"%b"' % template))
        assert translate(pieli.read_results(path).elements[0].reason, "fi") == "Wall"
