"""What one sheet is about, and the words that the sheets share."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from pieli.drawings.context.site import Site
from pieli.drawings.context.surroundings import Surroundings
from pieli.model.checks import OFF_SCALE
from pieli.model.results import Element, Geometry, Part
from pieli.text.kinds import KIND_NAMES
from pieli.text.messages import numeral, say, translate
from pieli.text.utilisations import in_percent

NAMES: dict[str, str] = {
    **{kind: names.title for kind, names in KIND_NAMES.items()},
    "pier": say("Pier"),
    "lintel": say("Lintel"),
    "sill": say("Sill"),
    "panel": say("Panel"),
    "beam": say("Beam"),
    "deep_beam": say("Deep beam"),
    "pad": say("Pad footing"),
    "strip": say("Strip footing"),
    "pile_cap": say("Pile cap"),
    "ground_beam": say("Ground beam"),
    "raft": say("Raft"),
}
VERDICTS = {
    "pass": say("PASSES"),
    "fail": say("FAILS"),
    "not_checked": say("NOT CHECKED"),
    "out_of_scope": say("NOT CHECKED"),
}
NOT_FOR_CONSTRUCTION = say("NOT FOR CONSTRUCTION")
ACTION_SYMBOLS = {"permanent": "G", "earth": "E", "imposed": "Q", "roof": "H", "snow": "S", "wind": "W"}


class Subject:
    """Identical elements. They differ in their loads, so the sheet shows the worst of each figure."""

    def __init__(self, elements: Sequence[Element], site: Site) -> None:
        self.elements = sorted(elements, key=lambda element: (-(element.utilisation or 0), element.key))
        self.element = self.elements[0]
        self.site, self.results = site, site.results

    @cached_property
    def surroundings(self) -> Surroundings:
        """Those of the lowest element. Soil is shown where every element has it on the same face."""
        placed = [element for element in self.elements if element.geometry]
        shown = min(placed or self.elements, key=lambda element: (_underside(element), element.key))
        sides = {frozenset(soil.side for soil in element.earth) for element in self.elements}
        return Surroundings(self.site, shown, shown.earth if len(sides) == 1 else ())

    @property
    def shown_place(self) -> str:
        """Which of several elements has the grid lines, levels and neighbours that the views show."""
        if len(self.elements) == 1:
            return ""
        (place,) = Subject([self.surroundings.element], self.site).places()
        return self.words(say("Shown as it stands at {place}.", place=place))

    def words(self, text: str) -> str:
        return translate(text, self.results.language)

    def figure(self, number: float, format_spec: str = "g") -> str:
        return self.words(numeral(number, format_spec))

    @property
    def geometry(self) -> Geometry:
        if self.element.geometry is None:
            raise ValueError("the element has no shape")
        return self.element.geometry

    @property
    def title(self) -> str:
        name, marks = self.words(NAMES[self.element.kind]), self.unit_marks
        return f"{name} {marks[0]} ({self.mark})" if len(marks) == 1 else f"{name} {self.mark}"

    @property
    def unit_marks(self) -> list[str]:
        """Of its precast units. A model may give several to what is one design."""
        return sorted({element.unit.mark for element in self.elements if element.unit})

    @property
    def mark(self) -> str:
        return self.element.mark or ""

    @property
    def is_issued(self) -> bool:
        """It has a design that can be built."""
        element = self.element
        return bool(element.is_cleared and element.geometry and element.specification and element.parts)

    @property
    def is_precast(self) -> bool:
        return bool(self.element.specification and self.element.specification.precast)

    @property
    def cover_mm(self) -> float:
        return self.element.specification.cover_mm if self.element.specification else 0.0

    def places(self) -> list[str]:
        """Of each wall's left end, or each other's centre: on the grid, and the level of its underside."""
        shapes = [element.geometry for element in self.elements if element.geometry]
        share = 0.0 if self.element.kind == "wall" else 0.5
        points = sorted(
            (shape.runs[0].to_world(share * shape.length_mm) for shape in shapes), key=lambda at: at[::-1]
        )
        return [
            f"{self.site.place((east, north))} ({self.figure(round(z) / 1000 + 0.0, '+.3f')})".strip()
            for east, north, z in points
        ]

    @property
    def passes(self) -> bool:
        return self.element.is_cleared

    @property
    def warning(self) -> str:
        """For the title of every view."""
        return "" if self.passes else self.words(NOT_FOR_CONSTRUCTION)

    @property
    def cover(self) -> str:
        specification = self.element.specification
        return (
            self.words(say("Nominal cover {cover_mm:g} mm", cover_mm=specification.cover_mm))
            if specification
            else ""
        )

    @cached_property
    def parts(self) -> list[Part]:
        """Each as it is in the element that works it hardest."""
        worst = {part.id: part for part in self.element.parts}
        for part in (part for element in self.elements[1:] for part in element.parts):
            if part.id in worst and _severity(part) > _severity(worst[part.id]):
                worst[part.id] = part
        return list(worst.values())

    @property
    def storeys(self) -> list[tuple[str, list[Element]]]:
        """The elements by storey, from the bottom up."""
        levels = {storey.name: storey.elevation_mm for storey in self.results.storeys}
        storeys: dict[str, list[Element]] = {}
        for element in self.elements:
            storeys.setdefault(element.storey, []).append(element)
        return sorted(storeys.items(), key=lambda item: (levels.get(item[0], 0), item[0]))

    @property
    def reactions(self) -> dict[str, float]:
        largest: dict[str, float] = {}
        for element in self.elements:
            for action, force in element.base_reaction_kN.items():
                largest[action] = max(largest.get(action, 0.0), force, key=abs)
        return largest


def _underside(element: Element) -> float:
    return element.geometry.runs[0].origin_mm[2] if element.geometry else 0.0


def _severity(part: Part) -> tuple[bool, bool, float]:
    return part.status == "fail", part.status != "pass", part.utilisation or 0


def percent(utilisation: float | None) -> str:
    if utilisation is None:
        return "-"
    if utilisation >= OFF_SCALE:
        return f"> {OFF_SCALE * 100:.0f} %"
    return f"{in_percent(utilisation)} %"


def reactions_text(reactions: Mapping[str, float]) -> str:
    forces = ((symbol, reactions.get(action, 0.0)) for action, symbol in ACTION_SYMBOLS.items())
    return ", ".join(f"{symbol} {force:.0f}" for symbol, force in forces if round(force))
