import pytest
from msgspec.structs import replace

from pieli.checks.assessment.revisions import Drawings, compare_results
from pieli.model.results import Revision, SheetHistory, Specification
from tests.support.sheets import column, footing, results, wall

NOTHING = Drawings((), (), (), (), ())
GROUND = ("Ground floor",)


def changes(old, new):
    revision = compare_results(results(old), results(new))
    return {change.aspect: change.detail for element in revision.changed for change in element.changes}


def drawings(old, new):
    return compare_results(results(*old), results(*new)).drawings


def test_the_same_results_in_another_order_have_no_changes():
    revision = compare_results(results(wall(), column()), results(column(), wall()))
    assert (revision.added, revision.removed, revision.changed, revision.unchanged) == ((), (), (), 2)
    assert revision.drawings == NOTHING


def test_added_and_removed_elements_bring_and_take_their_drawings():
    revision = compare_results(results(wall(), column()), results(wall(), footing()))
    assert [element.mark for element in (*revision.added, *revision.removed)] == ["F-1", "C-1"]
    assert revision.drawings == replace(NOTHING, add=("F-1",), withdraw=("C-1",), key_plans=GROUND)


def test_a_wider_window_changes_the_openings_and_the_bars():
    found = changes(wall(), wall(openings=[(1000, 900, 2800, 2300)]))
    assert found.keys() == {"openings", "bars"}
    assert found["openings"] == "1500 × 1400 mm at (1000, 900) → 1800 × 1400 mm at (1000, 900)"


@pytest.mark.parametrize(
    ("fields", "aspect", "detail"),
    [
        ({"status": "fail"}, "verdict", "pass → fail"),
        ({"base_reaction_kN": {"permanent": 500.0, "imposed": 49.6}}, "load", "permanent 476.1 → 500.0 kN"),
        ({"storey": "First floor"}, "storey", "Ground floor → First floor"),
        ({"height": 3000}, "size", "4000 × 2800 × 200 → 4000 × 3000 × 200 mm"),
        ({"specification": Specification("C35/45", "B500B", "XC1", 25, False)}, "material", "→ C35/45"),
        ({"bars": ()}, "bars", "→ 0.0 kg"),
        ({"geometry": None}, "size", "no longer known"),
    ],
)
def test_what_a_sheet_shows_has_it_reissued(fields, aspect, detail):
    assert detail in changes(wall(), wall(**fields))[aspect]
    found = drawings([wall()], [wall(**fields)])
    assert found.reissue == ("W-1",)
    assert found.loads_only == (("W-1",) if aspect == "load" else ())


def test_a_moved_wall_changes_only_the_key_plan():
    assert changes(wall(), wall(at=(300, 400))) == {"position": "moved 500 mm"}
    assert drawings([wall()], [wall(at=(300, 400))]) == replace(NOTHING, key_plans=GROUND)


def test_the_noise_of_a_new_export_is_no_change():
    assert changes(wall(), wall(at=(0.4, 0), base_reaction_kN={"permanent": 476.9, "imposed": 49.6})) == {}


def test_load_that_moves_along_a_wall_is_a_change():
    old = wall()
    parts = (replace(old.parts[0], design_forces={"N_Ed_kN": 600.0}), *old.parts[1:])
    assert changes(old, replace(old, parts=parts)) == {"load": "P1 N_Ed_kN 412.0 → 600.0"}


def test_bars_moved_at_the_same_mass_are_a_change():
    old = wall()
    bars = (replace(old.bars[0], step_mm=(150, 0, 0)), *old.bars[1:])
    assert changes(old, replace(old, bars=bars))["bars"].startswith("rearranged")
    assert changes(old, replace(old, bars=old.bars[::-1])) == {}


def test_one_more_of_a_mark_changes_the_count_on_its_sheet():
    assert drawings([wall()], [wall(), wall(key="twin")]).reissue == ("W-1",)


def test_another_code_has_every_sheet_reissued():
    old = results(wall(), column())
    assert compare_results(old, replace(old, code="B4")).drawings.reissue == ("W-1", "C-1")


def test_an_element_that_can_no_longer_be_designed_has_its_drawing_withdrawn():
    assert drawings([wall()], [wall(status="not_checked", parts=(), bars=())]).withdraw == ("W-1",)


def test_the_sheets_that_got_a_new_letter_are_listed():
    histories = SheetHistory("W-1", (Revision("A"), Revision("B"))), SheetHistory("S-101", (Revision("A"),))
    issued = replace(results(wall()), sheets=histories)
    assert compare_results(results(wall()), issued).drawings.revised == ("W-1",)
    assert compare_results(issued, issued).drawings.revised == ()
