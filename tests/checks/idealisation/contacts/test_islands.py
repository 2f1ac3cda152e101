"""Buildings are taken down apart only where nothing can pass between them."""

import msgspec
import pytest

from pieli.checks.analysis.analyser import Analyser
from pieli.checks.codes import design_code
from pieli.model.settings import Settings
from pieli.model.structure import Unshaped
from tests.support.structures import beam, moved, slab, structure, wall


@pytest.fixture(autouse=True)
def any_size(monkeypatch):
    monkeypatch.setattr("pieli.checks.idealisation.contacts.islands._FEWEST_MEMBERS", 2)


def shed(name, x):
    return [
        wall(f"{name} west", (x + 100, 0), (x + 100, 4000)),
        wall(f"{name} east", (x + 3900, 0), (x + 3900, 4000)),
        slab(f"{name} roof", (x, 0, x + 4000, 4000)),
    ]


def analyser(building, **tables):
    settings = msgspec.convert(tables, Settings)
    return Analyser(building, settings, design_code(settings))


def sizes(building, **tables):
    return [len(island.members) for island in analyser(building, **tables).islands]


@pytest.mark.parametrize("degrees", [0, 45])
@pytest.mark.parametrize(("gap", "expected"), [(1500, [6]), (2100, [6]), (2500, [3, 3])])
def test_buildings_are_apart_beyond_the_reach_of_their_members(gap, expected, degrees):
    assert sizes(moved(structure(*shed("A", 0), *shed("B", 4000 + gap)), degrees)) == expected


def test_a_wider_tolerance_reaches_further():
    assert sizes(structure(*shed("A", 0), *shed("B", 6500)), slabs={"support_tolerance_mm": 400}) == [6]


def test_a_beam_joins_the_buildings_that_it_spans_between():
    bridge = beam("Bridge", (3900, 2000), (20_100, 2000))
    assert sizes(structure(*shed("A", 0), *shed("B", 20_000), *shed("C", 40_000), bridge)) == [7, 3]


def test_a_slab_with_no_geometry_casts_doubt_on_every_island():
    fields = msgspec.structs.asdict(slab("Lost", (0, 0, 1, 1)))
    known = {name: fields[name] for name in Unshaped.__struct_fields__ if name in fields}
    lost = Unshaped(**known | {"plan": (), "kind": "slab"})
    estate = analyser(structure(*shed("A", 0), *shed("B", 20_000), lost))
    assert [len(island.members) for island in estate.islands] == [4, 3]
    walls = [loaded for island in estate.islands for loaded in estate.analyse(island).walls.values()]
    assert ["Lost" in " ".join(member.doubts) for member in walls] == [True] * 4
