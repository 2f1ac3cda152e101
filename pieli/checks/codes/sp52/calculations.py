"""SP52's own kinds, and the working conditions that every kind with concrete takes under it."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from msgspec import Meta, defstruct
from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar
from pieli.checks.codes.calculations import (
    anchors,
    bars,
    bearing,
    compression,
    loads,
    minimums,
    sections,
)
from pieli.checks.codes.calculations import materials as shared
from pieli.checks.codes.calculations.case import CalculationSheet, Case, Kind, Magnitude, require
from pieli.checks.codes.national.calculations import check_lap_spacing, note_unused
from pieli.checks.codes.sp52 import bond, materials, section_calculations
from pieli.checks.codes.sp52.actions import FINISHES, LIGHT_IMPOSED_KPA
from pieli.checks.codes.sp52.concrete import SP52Concrete
from pieli.model.actions import Action
from pieli.text.messages import say

Reduction = Annotated[float, Meta(ge=0, le=0.3)]

_CONDITIONS = [
    ("long_term", bool, False),
    ("cast_upright", bool, False),
    ("frost_factor", Annotated[float, Meta(ge=0.1, le=1)], 1.0),
    ("tensile_class", str | None, None),
]
_NO_CREDIT = ("bond", "pressure_MPa", "transverse_position", "cover_mm")


class SP52AnchorageCase(anchors.AnchorageCase, frozen=True, kw_only=True):
    reduction: Reduction = 0


class SP52LapCase(bars.LapCase, frozen=True, kw_only=True):
    reduction: Reduction = 0


class SP52CaseAction(loads.CaseAction, frozen=True, kw_only=True):
    finishes: bool = False

    def action(self) -> Action:
        require(self.type == "permanent" or not self.finishes, "only a permanent action can be finishes.")
        return Action("permanent", FINISHES) if self.finishes else super().action()


class SP52CombinationCase(loads.CombinationCase, frozen=True, kw_only=True):
    actions: Annotated[tuple[SP52CaseAction, ...], Meta(min_length=1, max_length=40)]
    imposed_kPa: Magnitude = LIGHT_IMPOSED_KPA


class SP52MaterialCase(shared.MaterialCase, frozen=True, kw_only=True):
    humidity_percent: Annotated[float, Meta(ge=0, le=100)] | None = None
    strain: Annotated[float, Meta(ge=-0.1, le=0.1)] | None = None
    diagram: Literal["two_lines", "three_lines"] = "two_lines"


def _code(sheet: CalculationSheet) -> SP52Concrete:
    assert isinstance(sheet.code.concrete, SP52Concrete)
    return sheet.code.concrete


def _reduced(case: SP52AnchorageCase | SP52LapCase, held: bool, sheet: CalculationSheet) -> AnchoredBar:
    """The case's bar, with the sheet's code set to the designer's reduction."""
    require(held or not case.reduction, "reduction needs a bent end, welded bars or transverse steel.")
    note_unused(case, sheet, *_NO_CREDIT)
    sheet.code = replace(sheet.code, concrete=replace(_code(sheet), reduction=case.reduction))
    return bars.anchored_bar(case, CalculationSheet(sheet.code, sheet.converts))


def anchorage(case: SP52AnchorageCase, sheet: CalculationSheet) -> None:
    held = case.end != "straight" or bool(case.welded_bar_mm or case.transverse_steel_mm2)
    bar = replace(_reduced(case, held, sheet), welded_bar=case.welded_bar_mm or 0.0)
    anchors.anchorage(case, sheet)
    sheet.values["free_support_length_mm"] = bond.FREE_SUPPORT * case.bar_mm
    if case.available_length_mm:
        length = sheet.values.get("centre_line_length_mm", case.available_length_mm)
        with sheet.working() as work:
            force = bond.anchored_force(sheet.code.concrete, bar, length, work)
        sheet.values["developed_force_kN"] = case.bars * force / 1e3


def lap(case: SP52LapCase, sheet: CalculationSheet) -> None:
    _reduced(case, case.end != "straight", sheet)
    bars.lap(case, sheet)
    check_lap_spacing(bond.lap_spacing(case.bar_mm), case, sheet)
    sheet.values["stagger_mm"] = 1.3 * sheet.values["lap_length_mm"]


def combination(case: SP52CombinationCase, sheet: CalculationSheet) -> None:
    actions = replace(sheet.code.actions, light_imposed=case.imposed_kPa < LIGHT_IMPOSED_KPA)
    sheet.code = replace(sheet.code, actions=actions)
    # Even empty, an action of finishes says that the other permanent ones are the structure.
    loads.combination(
        replace(case, actions=(*case.actions, SP52CaseAction(type="permanent", finishes=True))), sheet
    )
    sheet.notes.append(
        say("A permanent action is taken as the weight of concrete unless it is marked as finishes.")
    )


def material(case: SP52MaterialCase, sheet: CalculationSheet) -> None:
    shared.material(case, sheet)
    concrete, steel = sheet.materials(case.concrete, case.steel)
    bar, long_term = materials.steel(steel.name), _code(sheet).conditions.long_term
    require(long_term == (case.humidity_percent is not None), "long_term and humidity_percent go together.")
    duration: materials.Duration = "short"
    if case.humidity_percent is not None:
        duration = humidity = materials.humidity_band(case.humidity_percent)
        sheet.values["creep_coefficient"] = materials.creep_coefficient(concrete, humidity)
    peak, ultimate, reduced = materials.strains(duration)
    sheet.values |= {
        "plain_design_strength_MPa": concrete.design_strength * materials.DATA("conditions")["plain"],
        "modulus_MPa": materials.modulus(concrete, duration),
        "peak_strain": peak,
        "ultimate_strain": ultimate,
        "reduced_strain": reduced,
        "steel_compressive_strength_MPa": bar.compressive_strengths[not long_term],
        "link_strength_MPa": bar.link_strength,
    }
    if case.strain is not None:
        lines = 2 if case.diagram == "two_lines" else 3
        sheet.values["concrete_stress_MPa"] = materials.concrete_stress(
            concrete, case.strain, duration, lines
        )
        sheet.values["steel_stress_MPa"] = materials.steel_stress(bar, case.strain, long_term)


def _in_conditions(table: type[Case], run: Callable[[Any, CalculationSheet], None]) -> Kind:
    """The kind with the keys of table 8."""

    def run_in_conditions(case: Any, sheet: CalculationSheet) -> None:
        conditions = materials.Conditions(*(getattr(case, key) for key, _, _ in _CONDITIONS))
        sheet.code = replace(sheet.code, concrete=replace(_code(sheet), conditions=conditions))
        run(case, sheet)
        if conditions == materials.Conditions() and not sheet.converts:
            sheet.notes.append(
                say("The concrete has its tabulated strength, with no working-condition factor.")
            )
        _note_unmade_bars(case, sheet)

    wider: Any = defstruct(table.__name__, _CONDITIONS, bases=(table,), frozen=True, kw_only=True)
    return Kind(wider, run_in_conditions)


def _note_unmade_bars(case: Any, sheet: CalculationSheet) -> None:
    """Table 9. The thesis itself calculates 8 mm links of A500, so this is no error."""
    grade = materials.steel(
        sheet.steel(getattr(case, "steel", None), sheet.strength_class(case.concrete)).name
    )
    least, most = grade.diameters
    if any(not least <= (getattr(case, key, None) or least) <= most for key in ("bar_mm", "link_mm")):
        sheet.notes.append(
            say(
                "SP52 gives the strength of {grade} for bars of {least} to {most} mm.",
                grade=grade.name,
                least=least,
                most=most,
            )
        )


_SHARED = {
    name: kind
    for module in (anchors, bars, bearing, sections, minimums, compression)
    for name, kind in module.KINDS.items()
}
_OWN = {
    "anchorage": Kind(SP52AnchorageCase, anchorage),
    "lap": Kind(SP52LapCase, lap),
    "material": Kind(SP52MaterialCase, material),
    **section_calculations.OWN,
}
KINDS = {name: _in_conditions(kind.table, kind.run) for name, kind in (_SHARED | _OWN).items()}
KINDS["combination"] = Kind(SP52CombinationCase, combination)
