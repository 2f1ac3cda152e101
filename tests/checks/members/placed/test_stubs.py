"""A short column that the starters of the one on it run right through."""

import msgspec

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.settings import Settings
from tests.support.elastic import pushed
from tests.support.structures import column, footing, slab, structure


def test_starters_deep_inside_a_stub_need_none_of_its_links():
    """Each of four masts takes 15 kN. Its starters lie well further in than the bars of its stub."""
    members = [slab("roof", (-200, -200, 6200, 6200), bottom=5000, thickness=250)]
    for number, at in enumerate([(0, 0), (6000, 0), (0, 6000), (6000, 6000)]):
        members += [
            footing(f"pad {number}", at, top=-800, length=1300, width=1300, height=500),
            column(f"stub {number}", at, bottom=-800, height=800, width=500, depth=500),
            column(f"mast {number}", at, height=5000, width=380, depth=380),
        ]
    tables = {"method": {"column_ends": "cantilever"}}
    settings, pushes = msgspec.convert(tables, Settings), [pushed(f"mast {n}", 15) for n in range(4)]
    results = assess(structure(*members), settings, design_code(settings), given=pushes)
    assert [element.status for element in results.elements if element.name.startswith("stub")] == ["pass"] * 4
