import math

from pieli.io.bvbs import with_checksum, write_bvbs
from pieli.model.bars import BarSet
from pieli.model.results import Element, Equilibrium, Results
from pieli.model.settings import TitleBlock

# Outside legs of 400 and 600 mm. On the centre line, 394 + 594 - 30 × (2 - π/2) = 975 mm, and 0.888 kg/m.
BENT = BarSet("main", "", 12, "B500B", "B", ((0, 394, 0), (0, 0, 0), (594, 0, 0)), 5, (0, 0, 50), 48, mark=1)


def lines(tmp_path, statuses, bar=BENT, **options):
    elements = tuple(
        Element(
            key=str(i),
            global_id=str(i),
            name="",
            storey="",
            kind="wall",
            mark=mark,
            status=status,
            bars=(bar,),
        )
        for i, (mark, status) in enumerate(statuses)
    )
    write_bvbs(
        Results(code="EC2", elements=elements, equilibrium=Equilibrium(0, 0, 0), **options), tmp_path / "b"
    )
    return (tmp_path / "b").read_bytes().decode("ascii").split("\r\n")


def test_the_checksum_of_the_guidelines_example():
    record = "BF2D@HjTestPDF@r417@ia@p1@l1000@n10@e0.888@d12@gB500A@s48@v@Gl400@w90@l600@w0@"
    assert with_checksum(record) == f"{record}C72@"


def test_a_line_counts_the_bars_of_every_element_that_passes(tmp_path):
    statuses = [("W-1", "pass"), ("W-1", "pass"), ("W-2", "fail"), ("W-3", "not_checked")]
    assert lines(tmp_path, statuses, title_block=TitleBlock(number="417", revision="A")) == [
        with_checksum("BF2D@Hj417@rW-1@iA@p1@l1000@n10@e0.866@d12@gB500B@s48@v@Gl400@w90@l600@w0@"),
        "",
    ]


def test_a_ring_is_an_arc_wider_than_its_mandrel(tmp_path):
    """300 mm inside, so 308 mm on the centre line."""
    points = tuple((154 * math.cos(turn / 4), 0, 154 * math.sin(turn / 4)) for turn in range(30))
    ring = BarSet("link", "", 8, "B500B", "O", points, 1, (0, 0, 0), 300, mark=1)
    assert "@s32@v@Gr150@w" in lines(tmp_path, [("C-1", "pass")], bar=ring)[0]


def test_a_project_name_cannot_add_a_field_or_a_line(tmp_path):
    line, _ = lines(tmp_path, [("W-1", "pass")], project="Mäki@n999@\r\nЖ")
    assert line.startswith("BF2D@HjMaki_n999___Zh@rW-1@")
