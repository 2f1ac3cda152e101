"""The kinds wall, column and pad: one member, analysed and designed as that of a model is."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from msgspec.structs import asdict, replace

from pieli.checks.aids.calc.member_cases import ColumnCase, MemberCase, PadCase, WallCase
from pieli.checks.aids.calc.member_models import KEY, MemberModel, column_model, pad_model, wall_model
from pieli.checks.assessment import assess
from pieli.checks.assessment.not_covered import not_covered
from pieli.checks.assessment.validation import validate_settings
from pieli.checks.codes import DesignCode
from pieli.checks.codes.calculations.case import require
from pieli.model.cases import MemberResult
from pieli.model.results import Element, Equilibrium, Results
from pieli.model.settings import Settings
from pieli.model.structure import Structure
from pieli.text.messages import say


class MemberKind(NamedTuple):
    table: type[MemberCase]
    model: Callable[[Any, Settings], MemberModel]
    bars: tuple[str, ...]
    """How the keys of the bars that it can be given begin."""


KINDS = {
    "wall": MemberKind(WallCase, wall_model, ("wall_", "pier_", "lintel_")),
    "column": MemberKind(ColumnCase, column_model, ("column_",)),
    "pad": MemberKind(PadCase, pad_model, ("footing_",)),
}


def is_whole_member(table: Mapping[str, Any]) -> bool:
    """A column with no `loads` is a section under design forces."""
    kind = str(table.get("kind")).strip().lower()
    return kind in KINDS and (kind != "column" or "loads" in map(str.lower, table))


def design_member(
    name: str, kind: str, case: MemberCase, settings: Settings, code: DesignCode
) -> MemberResult:
    for key, bars in asdict(case.reinforcement).items():
        require(not bars or key.startswith(KINDS[kind].bars), f"reinforcement.{key} is not for a {kind}.")
    model = KINDS[kind].model(case, settings)
    validate_settings(model.settings, code)
    structure = Structure().with_members([replace(model.member, name=name), *model.supports])
    found = assess(structure, model.settings, code, given=model.loads)
    element = _as_given(next(element for element in found.elements if element.key == KEY), model)
    carried = sum(element.base_reaction_kN.values())
    # What a model's results say of its site and its buildings means nothing here.
    results = Results(
        code=code.name,
        elements=(element,),
        equilibrium=Equilibrium(carried, carried, 0.0),
        assumptions=(*code.assumptions(), *element.assumptions),
        unconfirmed=found.unconfirmed,
        not_covered=(say("the stability of the building"), *not_covered([element])),
    )
    values = {
        f"{action.replace(' ', '_')}_reaction_kN": kN for action, kN in element.base_reaction_kN.items()
    }
    return MemberResult(
        name=name,
        kind=kind,
        code=code.name,
        values=values | {"steel_kg": round(sum(bars.mass_kg for bars in element.bars), 1)},
        checks=tuple(check for part in element.parts for check in part.checks),
        not_checked=tuple(_unverified(element)),
        notes=(*results.assumptions, *results.unconfirmed),
        results=results,
    )


def _as_given(element: Element, model: MemberModel) -> Element:
    """Everything that a model would have said, the case did."""
    rows = {load.where for load in model.loads}
    inputs = (
        replace(given, source="settings") if given.source == "model" else given
        for given in element.inputs
        if given.value not in rows
    )
    sources = (
        replace(row, name=say("Given")) if row.kind == "table" else row for row in element.load_sources
    )
    return replace(
        element,
        global_id="",
        inputs=tuple(inputs),
        load_sources=tuple(sources),
        assumptions=(*model.statements, *element.assumptions),
    )


def _unverified(element: Element) -> dict[str, None]:
    open_parts = [part for part in element.parts if part.status == "not_checked"]
    return dict.fromkeys(item.reason for item in (open_parts if element.parts else [element]) if item.reason)
