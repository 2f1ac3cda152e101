"""Workers read what one process reads."""

import os
import re

import pytest

from pieli.io.ifc import read_model, sharing
from pieli.model.settings import Settings
from pieli.runtime.workers import FORKS
from tests.support.ifc_builder import IfcModel

pytestmark = pytest.mark.skipif(not FORKS, reason="only forked workers read")


@pytest.fixture(autouse=True)
def small_shares(monkeypatch):
    monkeypatch.setattr(sharing, "_PRODUCTS_PER_WORKER", 4)


def walls(count, seed=0):
    model = IfcModel(seed=seed)
    for row in range(count):
        model.wall((0, 1000 * row), (5000 + row, 1000 * row), openings=[(1000, 0, 2000, 2100)])
    return model


def test_workers_read_the_same_and_none_of_it_is_left_to_the_parent(tmp_path):
    path, parent = walls(30).write(tmp_path / "a.ifc"), os.getpid()
    shared = read_model([path], Settings(), is_wanted=lambda _: os.getpid() != parent, workers=2)
    assert shared == read_model([path], Settings())


def test_each_worker_has_a_kernel_of_its_own(tmp_path):
    def ellipses(name, count):
        model = IfcModel(seed=count)
        for row in range(count):
            profile = model.new("IfcEllipseProfileDef", "AREA", None, model.axes_2d(), 200.0 + row, 150.0)
            model.element([model.extrusion(profile, 2800)], ifc_class="IfcColumn", at=(1000 * row, 0, 0))
        return model.write(tmp_path / name)

    paths = [ellipses("a.ifc", 1), ellipses("b.ifc", 12), ellipses("c.ifc", 2)]
    shared = read_model(paths, Settings(), workers=2)
    assert [len(product.bodies) for product in shared.products] == [1] * 15
    assert shared == read_model(paths, Settings())


def test_damage_that_a_worker_meets_is_not_lost(tmp_path):
    model = walls(20)
    items = [model.box(x, -200, 900, x + 1000, 200, 2100) for x in (500, 3000)]
    model.opening(model.wall((0, -5000), (5000, -5000), name="Damaged"), items)
    model.wall((0, -9000), (5000, -9000))
    path = tmp_path / "a.ifc"
    path.write_text(re.sub(rf"#{items[1].id()}=.*\n", "", model.file.to_string()))
    shared = read_model([path], Settings(), workers=2)
    assert [product.name for product in shared.products if product.unreadable_openings] == ["Damaged"]
    assert shared == read_model([path], Settings())


def test_a_worker_does_not_move_the_position_of_another_in_an_open_file(tmp_path):
    path = walls(12).write(tmp_path / "a.ifc")
    with path.open("rb", buffering=0) as file:
        file.seek(3)
        read_model([path], Settings(), is_wanted=lambda _: bool(file.read(1)), workers=2)
        assert file.tell() == 3


def test_the_parent_reads_where_workers_cannot_reopen_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(sharing, "_OPEN_FILES", tmp_path / "missing")
    path, parent = walls(12).write(tmp_path / "a.ifc"), os.getpid()
    read = read_model([path], Settings(), is_wanted=lambda _: os.getpid() == parent, workers=2)
    assert [len(product.bodies) for product in read.products] == [1] * 12
