"""The kinds bending and shear."""

from typing import Annotated, ClassVar, Literal

from msgspec import Meta
from msgspec.structs import replace

from pieli.checks.codes import (
    BeamSection,
    Links,
    ShearOptions,
    Working,
    bar_area,
    check_bending,
    check_shear,
)
from pieli.checks.codes.calculations.case import (
    Area,
    CalculationSheet,
    Case,
    Count,
    Diameter,
    Distance,
    Force,
    Kind,
    Size,
    require,
)
from pieli.text.messages import say

USUAL_DEPTH = 0.9
"""The effective depth over the height, where a case gives only one of them."""
_SHEAR_OPTIONS = {
    "cot_theta": "cot_theta",
    "method": "method",
    "crack_projection_mm": "crack_projection",
    "distributed_load_kN_m": "distributed_load",
}
"""The keys that only some codes use, with their fields of `ShearOptions`."""


class BeamCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    width_mm: Size
    effective_depth_mm: Size
    height_mm: Size | None = None
    tension_steel_mm2: Area | None = None
    bar_mm: Diameter | None = None
    bars: Count | None = None

    needs: ClassVar[dict[str, str]] = {"bars": "bar_mm", "bar_mm": "bars"}


class BendingCase(BeamCase, frozen=True, kw_only=True):
    moment_kNm: Force
    span_mm: Size | None = None
    cantilever: bool = False

    needs: ClassVar[dict[str, str]] = BeamCase.needs | {"cantilever": "span_mm"}


class ShearCase(BeamCase, frozen=True, kw_only=True):
    shear_kN: Force
    axial_kN: Force = 0
    link_mm: Diameter | None = None
    link_legs: Count = 2
    link_spacing_mm: Size | None = None
    link_angle_deg: Annotated[float, Meta(ge=45, le=90)] = 90
    load_distance_mm: Distance | None = None
    cot_theta: Annotated[float, Meta(gt=0, le=10)] | None = None
    method: Literal["inclined", "normal"] | None = None
    crack_projection_mm: Size | None = None
    distributed_load_kN_m: Distance | None = None

    needs: ClassVar[dict[str, str]] = BeamCase.needs | {
        "link_mm": "link_spacing_mm",
        "link_spacing_mm": "link_mm",
    }


def beam_section(case: BeamCase, sheet: CalculationSheet) -> BeamSection:
    height = case.height_mm or case.effective_depth_mm / USUAL_DEPTH
    require(height > case.effective_depth_mm, "effective_depth_mm must be less than height_mm.")
    require(None in (case.bars, case.tension_steel_mm2), "give either tension_steel_mm2 or bars, not both.")
    area = case.tension_steel_mm2 or (case.bars or 0) * bar_area(case.bar_mm or 0.0)
    require(area < case.width_mm * height, "tension_steel_mm2 or bars must be less than the whole section.")
    concrete, steel = sheet.materials(case.concrete, case.steel)
    return BeamSection(
        concrete, steel, case.width_mm, height, case.effective_depth_mm, area, case.bar_mm or 0.0
    )


def bending(case: BendingCase, sheet: CalculationSheet) -> None:
    code, section, moment = sheet.code, beam_section(case, sheet), abs(case.moment_kNm) * 1e6
    with sheet.working() as work:
        needed = sheet.values["required_steel_mm2"] = code.concrete.required_steel(section, moment, work)
    rules = code.concrete.beam_rules(section)
    if case.bars or case.tension_steel_mm2 is not None:
        sheet.values["moment_resistance_kNm"] = code.concrete.bending_resistance(section) / 1e6
        sheet.checks += [check_bending(code, section, moment), *rules.max_steel.checks(section.area)]
        sheet.limit("minimum_steel_mm2", rules.min_steel, section.area)
    else:
        sheet.limit("minimum_steel_mm2", rules.min_steel)
        most = min(rules.max_steel.value, section.width * section.height)
        strongest = check_bending(code, replace(section, area=most), moment)
        note = say("This is the most that the section resists with tension bars alone.")
        sheet.checks.append(replace(strongest, id="compression_zone", note=note))
        section = replace(section, area=min(max(needed, rules.min_steel.value), most))
    if case.span_mm:
        work = Working()
        limit = sheet.values["span_depth_limit"] = code.concrete.span_depth_limit(
            section, case.span_mm, moment, case.cantilever, work
        )
        sheet.checks.append(work.check("deflection", case.span_mm / section.effective_depth, limit, ""))


def shear(case: ShearCase, sheet: CalculationSheet) -> None:
    require(not case.axial_kN or case.height_mm is not None, "axial_kN needs height_mm.")
    code, section, force = sheet.code, beam_section(case, sheet), abs(case.shear_kN) * 1e3
    links = None
    if case.link_mm and case.link_spacing_mm:
        require(case.link_spacing_mm > case.link_mm, "link_spacing_mm must be more than link_mm.")
        links = Links(case.link_mm, case.link_legs, case.link_spacing_mm, case.link_angle_deg)
    options = ShearOptions(
        axial=case.axial_kN * 1e3,
        cot_theta=case.cot_theta,
        method=case.method or "inclined",
        crack_projection=case.crack_projection_mm,
        distributed_load=case.distributed_load_kN_m or 0.0,
        load_distance=case.load_distance_mm,
    )
    for key, option in _SHEAR_OPTIONS.items():
        if getattr(case, key) is not None and option not in code.concrete.shear_options:
            sheet.notes.append(say("{code} has no use for the key {key}.", code=code.name, key=key))
    resistance = code.concrete.shear_resistance(section, links, options)
    sheet.checks.append(check_shear(code, section, links, force, options=options))
    sheet.values |= {
        "concrete_resistance_kN": resistance.concrete / 1e3,
        "link_resistance_kN": resistance.links / 1e3,
        "strut_resistance_kN": resistance.strut / 1e3,
        "resistance_kN": resistance.total / 1e3,
    }
    with sheet.optional(), sheet.working() as work:
        tension = code.concrete.support_tension(section, links, force, work, case.cot_theta)
        sheet.values["support_tension_kN"] = tension / 1e3
    if force > resistance.concrete:
        with sheet.working() as work:
            needed = code.concrete.required_links(section, force, case.cot_theta, work)
        if needed is not None:
            sheet.values["required_links_mm2_m"] = needed * 1e3
    rules = code.concrete.beam_rules(section)
    sheet.limit("minimum_links_mm2_m", rules.min_links, links.area_per_length if links else None, 1e3)
    sheet.limit("maximum_link_spacing_mm", rules.max_link_spacing, links.spacing if links else None)


KINDS = {"bending": Kind(BendingCase, bending), "shear": Kind(ShearCase, shear)}
