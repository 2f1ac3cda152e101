"""The rows of the foundation plan, which its sheet and the workbook share."""

import math
from typing import NamedTuple

from pieli.model.results import Element, FoundationLoad, Proposal, Results
from pieli.text.messages import arranged, say, sentences

FIGURES = {
    "permanent": ("G_k", say("Permanent")),
    "imposed": ("Q_k", say("Imposed")),
    "snow": ("S_k", say("Snow")),
    "wind": ("W_k", say("Wind")),
    "characteristic": ("N_k", say("Characteristic")),
    "design": ("N_d", say("Design value")),
    "least_design": ("N_d,min", say("Least design value")),
    "horizontal_characteristic": ("H_k", say("Horizontal, characteristic")),
    "horizontal_design": ("H_d", say("Horizontal, design value")),
}
"""Each with its symbol and its name."""
LOAD_KINDS = {"wall": say("wall"), "column": say("column"), "pile": say("pile")}
HOW_TO_READ = sentences(
    say("Down is positive, so a negative least value is uplift. Each figure is the worst of both analyses."),
    say(
        "Walls and columns are taken at their feet, without the footing. A pile's load includes the footing."
    ),
    say("Along a wall, vertical loads are those of its worst two metres, and horizontal ones its mean."),
)


class FoundationRow(NamedTuple):
    number: str
    """L1 onwards for walls and columns, and P1 onwards for piles."""
    load: FoundationLoad
    name: str
    """The mark or the name of the wall or column."""
    owner: Element
    """The footing, or the wall or column that has none."""

    @property
    def footing(self) -> str:
        return (self.owner.mark or self.owner.name) if self.owner.kind == "footing" else ""

    @property
    def length(self) -> float:
        return math.dist(self.load.start_mm, self.load.end_mm)

    @property
    def unit(self) -> str:
        return "kN/m" if self.load.along_wall_kN_m else "kN"

    @property
    def figures(self) -> list[float]:
        """In the order of `FIGURES`, and in its `unit`."""
        load = self.load
        known = load.along_wall_kN_m or load.by_action_kN
        return [known[name] if name in known else getattr(load, f"{name}_kN", 0.0) for name in FIGURES]


def foundation_rows(results: Results) -> list[FoundationRow]:
    """Walls and columns, then piles, each from the bottom of the plan upwards."""
    names = {element.key: element.mark or element.name for element in results.elements}
    names |= {other.key: other.name for other in results.others}
    loads = [(load, element) for element in results.elements for load in element.foundation_loads]
    loads.sort(
        key=lambda pair: (round(pair[0].start_mm[1], -2), pair[0].start_mm[0], pair[0].key, pair[1].key)
    )
    return [
        FoundationRow(f"{letter}{number}", load, names.get(load.key, say("load table")), element)
        for letter, is_pile in (("L", False), ("P", True))
        for number, (load, element) in enumerate(
            (pair for pair in loads if (pair[0].kind == "pile") == is_pile), 1
        )
    ]


def proposal_size(proposal: Proposal) -> str:
    (length, width), thickness = proposal.size_mm, proposal.thickness_mm
    size = arranged("{a:.0f} × {b:.0f} × {c:.0f} mm", a=length, b=width, c=thickness)
    return (
        say("{size}, piles: {count}", size=size, count=len(proposal.piles_mm)) if proposal.piles_mm else size
    )
