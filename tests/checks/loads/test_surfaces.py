"""Finishes, imposed load and snow on slabs of 8 × 6 m = 48 m², by hand."""

import pytest

from tests.support.structures import slab, structure, taken_down, wall


def storey(name, bottom=0, **deck):
    return [
        wall(f"{name} front", (0, 100), (8000, 100), bottom=bottom),
        wall(f"{name} back", (0, 5900), (8000, 5900), bottom=bottom),
        slab(name, (0, 0, 8000, 6000), bottom=bottom + 2800, **deck),
    ]


def from_slab(path, key, action_type):
    """What a slab puts on all the walls, in kN."""
    sources = [source for loaded in path.walls.values() for source in loaded.sources if source.key == key]
    return sum(source.load_kN.get(action_type, 0.0) for source in sources)


def test_floors_and_roofs_have_their_own_finishes():
    """With 5 kPa of concrete, the floor weighs (5 + 1.5)·48 = 312 kN and the roof (5 + 0.5)·48 = 264 kN."""
    building = structure(*storey("floor"), *storey("roof", 3000), storeys=(0, 3000))
    path = taken_down(building, loads={"finishes_kPa": 1.5, "roof_finishes_kPa": 0.5})
    assert from_slab(path, "floor", "permanent") == pytest.approx(312, abs=0.02)
    assert from_slab(path, "roof", "permanent") == pytest.approx(264, abs=0.02)


def test_a_roof_is_walked_on_for_maintenance():
    """Category H of EN 1991-1-1 table 6.10: 0.4·48 = 19.2 kN."""
    assert from_slab(taken_down(structure(*storey("roof"))), "roof", "roof") == pytest.approx(19.2, abs=0.02)


def test_a_balcony_takes_more_than_the_dwelling_and_snow_too():
    """EN 1991-1-1 table 6.2 gives 2.5·48 = 120 kN in place of 96 kN. The snow is 0.8·2.5·48 = 96 kN."""
    path = taken_down(structure(*storey("balcony", use="balcony")), loads={"ground_snow_kPa": 2.5})
    assert from_slab(path, "balcony", "imposed") == pytest.approx(120, abs=0.02)
    assert from_slab(path, "balcony", "snow") == pytest.approx(96, abs=0.02)


def beside_a_wall(height):
    return [
        wall("high", (0, -100), (8000, -100), height=height),
        wall("low", (0, 5900), (8000, 5900)),
        slab("roof", (0, 0, 8000, 6000)),
    ]


def test_snow_drifts_against_a_parapet():
    """EN 1991-1-3 6.2 for h = 1 m and s_k = 1 kPa: μ_2 = 2·1/1 = 2, and l_s = 2·h = 2 m.

    The even snow is 0.8·48 = 38.4 kN, and the drift adds (2 − 0.8)·2/2·8 = 9.6 kN.
    """
    path = taken_down(structure(*beside_a_wall(4000)), loads={"ground_snow_kPa": 1})
    assert from_slab(path, "roof", "snow") == pytest.approx(48.0, rel=0.002)


def test_snow_drifts_against_a_higher_building():
    """EN 1991-1-3 5.3.6 for h = 3 m and s_k = 4 kPa: μ_w = min((6 + 6)/(2·3), 2·3/4) = 1.5, and l_s = 6 m.

    The even snow is 0.8·4·48 = 153.6 kN, and the drift adds (1.5 − 0.8)·4·6/2·8 = 67.2 kN.
    """
    higher = (
        wall("far", (0, -5900), (8000, -5900), height=5800),
        slab("top", (0, -6000, 8000, 0), bottom=5800),
    )
    path = taken_down(structure(*beside_a_wall(5800), *higher), loads={"ground_snow_kPa": 4})
    assert from_slab(path, "roof", "snow") == pytest.approx(220.8, rel=0.002)
