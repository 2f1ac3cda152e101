import pieli
from tests.support.ifc_builder import IfcModel

WINDOW = (1000, 900, 2000, 2100)


def marks(walls, previous=None):
    """Of free-standing walls, given as name: (length, openings)."""
    model = IfcModel()
    model.storey("Ground", 0)
    for name, (length, openings) in walls.items():
        y = 5000 * "abcdef".index(name)
        model.wall((0, y), (length, y), openings=openings, name=name, global_id=name * 22)
    results = pieli.check(model.file, previous=previous)
    return {element.name: element.mark for element in results.elements}, results


def test_identical_walls_share_a_mark_and_the_longest_comes_first():
    found, _ = marks({"a": (4000, []), "b": (6000, []), "c": (4000, []), "d": (5000, [WINDOW])})
    assert found == {"b": "W-1", "d": "W-2", "a": "W-3", "c": "W-3"}


def test_an_opening_makes_another_mark():
    found, _ = marks({"a": (4000, []), "b": (4000, [WINDOW])})
    assert found["a"] != found["b"]


def test_earlier_marks_are_kept_and_a_withdrawn_one_is_not_reused():
    _, earlier = marks({"a": (6000, []), "b": (5000, []), "c": (4000, [])})
    found, _ = marks({"a": (6000, [WINDOW]), "b": (5000, []), "d": (9000, [])}, earlier)
    assert found == {"a": "W-1", "b": "W-2", "d": "W-4"}


def test_a_wall_that_changes_leaves_the_mark_to_its_unchanged_twin():
    _, earlier = marks({"a": (6000, []), "b": (6000, [])})
    found, _ = marks({"a": (6000, [WINDOW]), "b": (6000, [])}, earlier)
    assert found == {"a": "W-2", "b": "W-1"}
