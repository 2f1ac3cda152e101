"""What a member's own page shows, in few bytes.

Most of a result is the working of its checks. The words and formulas of a check, its form, are stored
once for the whole report, and each check is then a form's number and a list of values.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from msgspec.structs import replace

from pieli.io.printable import printable, speaker
from pieli.model.checks import Check, Input
from pieli.model.geometry import Region
from pieli.model.results import Element, LoadSource, Other, Part, Results
from pieli.text.check_names import check_name
from pieli.text.formulas import is_prose, translate_formula
from pieli.text.whose_bars import BARS_FROM, whose_bars


class _Form(NamedTuple):
    """All of a check that does not depend on its numbers."""

    check_id: str
    clause: str
    unit: str
    detailing: bool
    unconfirmed: tuple[str, ...]
    steps: tuple[tuple[str, str, str], ...]
    """The symbol, unit and formula of each."""


class Calculations:
    """Members go by number: the elements in order, then the others."""

    def __init__(self, results: Results) -> None:
        self._language = results.language
        self._said = speaker(results.language)
        self._members: list[Element | Other] = [*results.elements, *results.others]
        self.numbers = {member.key: number for number, member in enumerate(self._members)}
        self._forms: dict[_Form, int] = {}
        self._supports: dict[str, dict[int, None]] = {}
        for number, member in enumerate(self._members):
            for source in _sources(member):
                if source.key != member.key:
                    self._supports.setdefault(source.key, {})[number] = None

    def chunk(self, numbers: Iterable[int]) -> dict[str, Any]:
        """These members, and once each the checks that their parts refer to by number."""
        checks: dict[Check, int] = {}
        members = [self._member(self._members[number], checks) for number in numbers]
        return {"members": members, "checks": [self.check(check) for check in checks]}

    def forms(self) -> list[dict[str, Any]]:
        """Of all the chunks so far."""
        return [
            {
                "name": self._said(check_name(form.check_id)),
                "clause": self._said(form.clause),
                "unit": form.unit,
                "detailing": form.detailing,
                "unconfirmed": form.unconfirmed,
                "steps": [self._step(*step) for step in form.steps],
            }
            for form in self._forms
        ]

    def _step(self, symbol: str, unit: str, formula: str) -> dict[str, Any]:
        written = translate_formula(formula, self._language)
        return {"symbol": self._said(symbol), "unit": unit, "formula": written, "prose": is_prose(formula)}

    def _member(self, member: Element | Other, checks: dict[Check, int]) -> dict[str, Any]:
        said = self._said
        common = {
            "evidence": [(said(evidence.decision), said(evidence.because)) for evidence in member.evidence],
            "sources": [self._source(source) for source in _sources(member)],
            "supports": list(self._supports.get(member.key, ())),
        }
        if isinstance(member, Other):
            return common | {"thickness_mm": member.thickness_mm}
        return common | {
            "ifc_class": member.ifc_class,
            "file": printable(member.file),
            "material": printable(member.material),
            "specification": member.specification,
            "geometry": member.geometry,
            "base_reaction_kN": member.base_reaction_kN,
            "base_forces": member.base_forces,
            "diagrams": member.force_diagrams,
            "parts": [self._part(part, checks) for part in member.parts],
            "bars": [
                (bars.role, bars.diameter_mm, bars.count, bars.step_mm, flat_millimetres(bars.points_mm))
                for bars in member.bars
            ],
            "bars_from": said(BARS_FROM[member.bars_from]) if member.parts else "",
            "whose_bars": said(whose_bars(member)),
            "proposal": member.proposal,
            "proposed_bars": said(member.proposal.reinforcement) if member.proposal else "",
            "inputs": [self.input(given) for given in member.inputs if not given.lateral],
            "lateral": [self.input(given) for given in member.inputs if given.lateral],
            "assumptions": [said(sentence) for sentence in member.assumptions],
            "drawing": member.drawing,
        }

    def input(self, given: Input) -> tuple[Any, ...]:
        value = self._said(given.value) if isinstance(given.value, str) else given.value
        return self._said(given.name), value, self._said(given.unit), given.source

    def _part(self, part: Part, checks: dict[Check, int]) -> dict[str, Any]:
        return {
            "id": part.id,
            "role": part.role,
            "designed_as": part.designed_as,
            "outline": flat_millimetres(part.outline_mm),
            "status": part.status,
            "utilisation": part.utilisation,
            "reason": self._said(part.reason or ""),
            "reinforcement": self._said(part.reinforcement),
            "forces": part.design_forces,
            "sums": [replace(added, combination=self._said(added.combination)) for added in part.force_sums],
            "checks": [checks.setdefault(check, len(checks)) for check in part.checks],
            "charts": [
                (self._said(chart.title), chart.resistance, chart.loads, chart.key_points)
                for chart in part.charts
            ],
        }

    def check(self, check: Check) -> tuple[Any, ...]:
        steps = check.inputs + check.steps
        working = tuple((step.symbol, step.unit, step.formula) for step in steps)
        form = _Form(check.id, check.clause, check.unit, check.detailing, check.unconfirmed, working)
        number = self._forms.setdefault(form, len(self._forms))
        ends = figures(check.demand), figures(check.capacity), check.utilisation
        values = [figures(step.value) for step in steps]
        return number, self._said(check.combination), check.analysis, self._said(check.note), *ends, values

    def _source(self, source: LoadSource) -> dict[str, Any]:
        return {
            "number": self.numbers.get(source.key),
            "name": self._said(source.name),
            "kind": source.kind,
            "load_kN": source.load_kN,
            "tributary": [_rings(region) for region in source.tributary],
        }


def _sources(member: Element | Other) -> tuple[LoadSource, ...]:
    return member.load_sources if isinstance(member, Element) else ()


def _rings(region: Region) -> list[list[int]]:
    return [flat_millimetres(ring) for ring in (region.outline_mm, *region.holes_mm)]


def flat_millimetres(points: Iterable[Iterable[float]]) -> list[int]:
    """One flat list, to the millimetre."""
    return [round(value) for point in points for value in point]


def figures(value: float) -> float:
    """The four significant figures that the report prints, or a whole number where that has more."""
    rounded = value if abs(value) >= 1000 else float(f"{value:.4g}")
    return round(rounded) if abs(rounded) >= 1000 or rounded == round(rounded) else rounded
