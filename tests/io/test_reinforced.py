from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest

import pieli
from tests.support.house import house, named

EXPORTS = [{}, {"schema": "IFC2X3", "unit": "ft"}, {"schema": "IFC4X3", "unit": "m"}]


def reinforced(source, folder):
    results = pieli.check(source)
    (file,) = pieli.write(results, folder, outputs="ifc", model=source)
    return results, file


def errors(path):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), logger)
    return Counter((str(statement.get("instance")), statement["message"]) for statement in logger.statements)


def vertices_mm(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    return np.array(shape.geometry.verts).reshape(-1, 3) * 1000


@pytest.mark.parametrize("options", EXPORTS, ids=str)
def test_the_copy_keeps_every_object_and_adds_no_errors(options, tmp_path):
    source = house(storeys=1, **options).write(tmp_path / "house.ifc")
    _, file = reinforced(source, tmp_path / "out")
    original, copy = ifcopenshell.open(source), ifcopenshell.open(file)
    assert copy.schema == original.schema
    assert all(str(copy.by_id(entity.id())) == str(entity) for entity in original)
    assert copy.by_type("IfcReinforcingBar")
    assert errors(file) == errors(source)


@pytest.mark.parametrize("options", EXPORTS, ids=str)
def test_a_second_run_replaces_the_bars_and_leaves_nothing_behind(options, tmp_path):
    first, once = reinforced(house(storeys=1, **options).write(tmp_path / "house.ifc"), tmp_path / "1")
    second, twice = reinforced(once, tmp_path / "2")
    assert [element.bars for element in second.elements] == [element.bars for element in first.elements]
    classes = [Counter(entity.is_a() for entity in ifcopenshell.open(file)) for file in (once, twice)]
    assert classes[0] == classes[1]


@pytest.mark.parametrize("options", EXPORTS[:2], ids=str)
def test_the_kernel_finds_the_bars_in_their_wall(options, tmp_path):
    source = house(storeys=1, rotation=90, offset=(50_000, 0, 1000), **options).write(tmp_path / "house.ifc")
    results, file = reinforced(source, tmp_path / "out")
    model, front = ifcopenshell.open(file), named(results, "Front 1")
    (group,) = (group for group in model.by_type("IfcGroup") if group.Name == f"{front.mark} reinforcement")
    objects = sorted(group.IsGroupedBy[0].RelatedObjects, key=lambda bar: bar.id())
    one_of_each = {bars.shape: (bars, bar) for bars, bar in zip(front.bars, objects, strict=True)}
    assert len(one_of_each) > 1
    for bars, bar in one_of_each.values():
        x, y, z = (bars.centre_line() + bars.offsets()[:, None]).reshape(-1, 3).T
        expected = np.array([50_000 + z, x, 1000 + y]).T
        meshed = vertices_mm(bar)
        for end in (np.min, np.max):
            assert end(meshed, axis=0) == pytest.approx(end(expected, axis=0), abs=bars.diameter_mm * 0.6)


def test_every_element_has_its_verdict_and_only_those_that_pass_have_bars(demo_model, demo_results, tmp_path):
    (file,) = pieli.write(demo_results, tmp_path, outputs="ifc", model=demo_model)
    model = ifcopenshell.open(file)
    for element in demo_results.elements:
        host = model.by_guid(element.global_id)
        verdict = ifcopenshell.util.element.get_pset(host, "Pieli_Verdict")
        assert (verdict["Status"], verdict["Mark"]) == (element.status, element.mark)
        assert bool(host.ReferencedBy) == (element.status == "pass" and bool(element.bars))
    assert len(model.by_type("IfcSweptDiskSolid")) < len(model.by_type("IfcReinforcingBar")) / 2
