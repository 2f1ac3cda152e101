"""The sheets, the schedule, the BVBS file and the IFC copy order the same steel, as their readers find it."""

import math
import random
import re
from collections import Counter

import ezdxf
import ifcopenshell
import ifcopenshell.util.element
import pytest

import pieli
from tests.support.house import house
from tests.support.workbook import read_workbook
from validation.sheets import texts


def random_building(seed):
    """A house with random openings, a column on a footing, and a wall that is too slender to pass."""
    pick = random.Random(seed)
    window, door = pick.randrange(600, 1500, 10), pick.randrange(5000, 6000, 10)
    openings = (
        (window, pick.randrange(600, 1000, 10), window + pick.randrange(900, 2400, 10), 2200),
        (door, 0, door + pick.randrange(800, 1300, 10), 2100),
    )
    model = house(pick.randint(2, 3), openings, schema=("IFC4", "IFC2X3")[seed % 2])
    model.column((12_000, 0), **pick.choice([{"diameter": 350}, {"width": 400}]))
    model.footing((12_000, 0), length=pick.randrange(1200, 2000, 100))
    model.wall((20_000, 0), (24_000, 0), height=9000, thickness=100)
    return model


def on_sheets(folder):
    masses = Counter()
    for path in (folder / "drawings").glob("*.dxf"):
        found = texts(ezdxf.readfile(path).modelspace())
        if totals := [i for i, text in enumerate(found) if text.startswith("Steel in ")]:
            masses[path.stem] = float(found[totals[-1] + 1])
    return masses


def in_schedule(folder):
    book = read_workbook(folder / "schedule.xlsx")
    headings, *rows = book["Bars"]
    masses = Counter()
    for row in rows[:-2]:
        masses[row[0]] += row[headings.index("Mass kg")]
    return masses


def in_bvbs(folder):
    """From each line's count and mass. Its length runs round the outside of the bends, and so weighs more."""
    masses = Counter()
    for line in (folder / "bars.abs").read_text().splitlines():
        header = dict(re.findall(r"([a-z])([^@]*)@", line.partition("@H")[2].partition("@G")[0] + "@"))
        by_length = int(header["l"]) * math.pi * float(header["d"]) ** 2 / 4 * 7850e-9
        assert 0.85 * by_length < float(header["e"]) < by_length + 0.001
        masses[header["r"]] += int(header["n"]) * float(header["e"])
    return masses


def in_ifc(folder):
    model, masses = ifcopenshell.open(folder / "reinforced.ifc"), Counter()
    for bar in model.by_type("IfcReinforcingBar"):
        quantities = ifcopenshell.util.element.get_pset(bar, "Qto_ReinforcingElementBaseQuantities")
        masses[bar.Tag.partition("/")[0]] += quantities["Weight"]
    return masses


@pytest.mark.parametrize("seed", range(4))
def test_every_output_gives_each_mark_the_same_mass(seed, tmp_path):
    source, folder = random_building(seed).write(tmp_path / "house.ifc"), tmp_path / "out"
    results = pieli.check(source)
    pieli.write(results, folder, outputs="dxf,xlsx,bvbs,ifc", model=source)
    passing = [element for element in results.elements if element.status == "pass" and element.bars]
    assert {element.kind for element in passing} == {"wall", "column", "footing"}
    assert any(element.status == "fail" and element.bars for element in results.elements)
    expected = Counter()
    for element in passing:
        expected[element.mark] += sum(bars.mass_kg for bars in element.bars)
    for read in (on_sheets, in_schedule, in_bvbs, in_ifc):
        assert read(folder) == pytest.approx(expected, abs=0.051, rel=0.001), read.__name__
