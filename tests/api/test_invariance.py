"""The same building gives the same results, however it is written and however the work is shared."""

import random
import re
import sys

import msgspec
import pytest

import pieli
from benchmarks.estate import write_estate
from pieli.text.json_encoding import encode
from pieli.text.messages import Message
from tests.support.house import DOOR, WINDOW, house
from tests.support.ifc_builder import IfcModel, rectangle


def framed_house(**options):
    model = house(openings=(WINDOW, DOOR), **options)
    model.footing((4000, 6000), length=8600, width=900, name="Strip")
    model.column((4000, 3000), name="Column")
    model.footing((4000, 3000), name="Pad")
    return model


def verdicts(results, near=lambda value, abs: value):
    return {
        element.name: (
            element.mark,
            element.status,
            element.bars,
            near(element.utilisation, abs=0.002),
            near(element.base_reaction_kN, abs=0.05),
            [(part.id, part.role, part.designed_as, part.outline_mm) for part in element.parts],
        )
        for element in results.elements
    }


@pytest.fixture(scope="module")
def reference():
    return pieli.check(framed_house().file)


@pytest.mark.parametrize(
    "options",
    [
        {"unit": "m"},
        {"unit": "ft"},
        {"schema": "IFC2X3"},
        {"rotation": 37},
        {"rotation": 180},
        {"offset": (2.685e9, 6.7e9, 120_000)},
        {"brep": True},
        {"seed": 7},
        {"unit": "ft", "schema": "IFC2X3", "rotation": -71.3, "offset": (-4e8, 9e8, 0), "brep": True},
    ],
    ids=str,
)
def test_units_schema_place_and_shape_change_nothing(reference, options, tmp_path):
    results = pieli.check(framed_house(**options).write(tmp_path / "house.ifc"))
    assert {element.status for element in reference.elements} == {"pass"}
    assert verdicts(results) == verdicts(reference, pytest.approx)


def test_the_order_of_the_file_changes_nothing(demo_model, demo_results, tmp_path):
    head, body, tail = re.split(r"(?<=DATA;\n)|(?=ENDSEC;\s*END-ISO)", demo_model.read_text())
    lines, chance = body.splitlines(keepends=True), random.Random(1)
    numbers = dict(
        zip(re.findall(r"^#\d+", body, re.M), chance.sample(range(1, 10**5), len(lines)), strict=True)
    )
    chance.shuffle(lines)
    shuffled = tmp_path / demo_model.name
    shuffled.write_text(head + re.sub(r"#\d+", lambda found: f"#{numbers[found[0]]}", "".join(lines)) + tail)

    def text(results):
        return re.sub(rb'"entity_id":\d+', b"", encode(results))

    assert text(pieli.check(shuffled)) == text(demo_results)


@pytest.mark.slow
def test_the_number_of_workers_changes_nothing(tmp_path, monkeypatch, small_shares):
    for share in ("assessment.judging._MEMBERS_PER_WORKER", "assessment.joining._CAGES_PER_WORKER"):
        monkeypatch.setattr(f"pieli.checks.{share}", 4)
    monkeypatch.setattr("pieli.io.ifc.sharing._PRODUCTS_PER_WORKER", 10)
    model = write_estate(tmp_path / "block.ifc", 50, bays=2, storeys=2)
    shared, alone = pieli.check(model, workers=2), pieli.check(model, workers=1)
    assert encode(shared) == encode(alone)
    assert all(isinstance(evidence.decision, Message) for evidence in shared.elements[0].evidence)


def test_files_that_are_written_while_workers_draw_are_the_same(reference, tmp_path):
    def written(workers):
        paths = pieli.write(reference, tmp_path / str(workers), outputs="json,pdf,bvbs", workers=workers)
        return {path.name: path.read_bytes() for path in paths}

    shared = written(2)
    assert {"results.json", "drawings.pdf", "bars.abs"} <= shared.keys()
    assert shared == written(1)


def houses(xs):
    """Houses of different sizes that do not touch."""
    model = IfcModel()
    for x in xs:
        west, east = 20_000 * x, 20_000 * x + 5000 + 200 * x
        for y in (0, 5000):
            model.wall((west, y), (east, y), openings=((1000, 0, 2000, 2100),), name=f"Wall {x} {y}")
            model.footing(((west + east) / 2, y), length=east - west + 600, width=900, name=f"Strip {x} {y}")
        model.slab(rectangle(west, -100, east, 5100))
    return model


@pytest.fixture
def small_shares(monkeypatch):
    """So that a street of houses is shared out as an estate is."""
    monkeypatch.setattr("pieli.checks.idealisation.contacts.islands._FEWEST_MEMBERS", 1)
    monkeypatch.setattr(sys.modules["pieli.checks.recognition.recognise"], "_PRODUCTS_PER_WORKER", 10)


@pytest.mark.slow
def test_sharing_whole_buildings_changes_nothing(request):
    model = houses(range(9)).file
    together = pieli.check(model)
    request.getfixturevalue("small_shares")
    assert {element.status for element in together.elements} == {"pass"}
    assert pieli.check(model, workers=1) == pieli.check(model, workers=2) == together


@pytest.mark.slow
def test_a_load_table_reaches_its_house_and_no_other(small_shares, tmp_path):
    table = tmp_path / "loads.csv"
    table.write_text("element,action,axial_kN\nWall 7 0,permanent,100\n")
    plain, loaded = (pieli.check(houses(range(9)).file, loads=loads, workers=2) for loads in (None, table))
    before = {element.name: element.base_reaction_kN["permanent"] for element in plain.elements}
    added = {
        element.name: round(element.base_reaction_kN["permanent"] - before[element.name])
        for element in loaded.elements
    }
    assert {name: force for name, force in added.items() if force} == {"Wall 7 0": 100, "Strip 7 0": 100}


def test_a_worker_refuses_a_bad_row_as_one_process_does(small_shares, tmp_path):
    table = tmp_path / "loads.csv"
    table.write_text("element,action,axial_kN,position_mm\nWall 7 0,permanent,100,9000\n")
    with pytest.raises(pieli.InputError, match="9000 is outside 'Wall 7 0'"):
        pieli.check(houses(range(9)).file, loads=table, workers=2)


@pytest.mark.slow
def test_a_street_weighs_what_its_houses_do(small_shares):
    street = pieli.check(houses(range(9)).file, workers=2)
    alone = [pieli.check(houses([x]).file) for x in range(9)]
    forces = zip(*(msgspec.structs.astuple(results.equilibrium) for results in alone), strict=True)
    assert msgspec.structs.astuple(street.equilibrium) == pytest.approx([*map(sum, forces)], abs=0.01)
    assert {element.name: element.base_reaction_kN for element in street.elements} == {
        element.name: element.base_reaction_kN for results in alone for element in results.elements
    }
