"""SP52's minimum_steel, detailing, cracking, shear and inclined_moment."""

from typing import Annotated, Literal

from msgspec import Meta

from pieli.checks.codes import AnchoredBar, BeamSection, Limit, Links, Working, bar_area
from pieli.checks.codes.calculations import cracks, sections
from pieli.checks.codes.calculations.case import (
    CalculationSheet,
    Case,
    Count,
    Diameter,
    Force,
    Kind,
    Magnitude,
    Size,
    require,
)
from pieli.checks.codes.national.calculations import note_unused
from pieli.checks.codes.sp52 import beams, bond, detailing, service
from pieli.model.errors import InputError
from pieli.text.messages import say


class SP52MinimumSteelCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    member: Literal["beam", "deep_beam", "wall", "column", "footing", "slab", "plain"]
    width_mm: Size
    thickness_mm: Size
    effective_depth_mm: Size | None = None
    effective_length_mm: Size | None = None
    axial_kN: Force = 0
    bar_mm: Diameter = 12


class DetailingCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    member: Literal["beam", "slab", "column"]
    height_mm: Size
    effective_depth_mm: Size
    bar_mm: Diameter
    bundle: Annotated[int, Meta(ge=1, le=4)] = 1
    environment: Literal["indoors", "humid", "outdoors", "ground"] = "indoors"
    precast: bool = False
    position: Literal["bottom", "top", "vertical"] = "bottom"
    rows: Count = 1
    links_carry_shear: bool = True
    compression_steel_percent: Annotated[float, Meta(ge=0, le=20)] = 0


class SP52CrackingCase(cracks.CrackingCase, frozen=True, kw_only=True):
    top_bars: Annotated[int, Meta(ge=0, le=1000)] = 0
    total_axial_kN: Force | None = None
    purpose: service.Purpose = "corrosion"


class InclinedMomentCase(sections.BeamCase, frozen=True, kw_only=True):
    moment_kNm: Magnitude
    link_mm: Diameter | None = None
    link_legs: Count = 2
    link_spacing_mm: Size | None = None
    crack_projection_mm: Size | None = None
    anchored_length_mm: Size | None = None


def _show(key: str, limit: Limit, sheet: CalculationSheet) -> None:
    """A limit that the code sets, as a value with its working."""
    for check in limit.checks(limit.value):
        sheet.values[key] = limit.value
        with sheet.working() as work:
            work.cite(check.clause)
            work.steps = {step.symbol: step for step in (*check.inputs, *check.steps)}


def minimum_steel(case: SP52MinimumSteelCase, sheet: CalculationSheet) -> None:
    """On the case's own effective depth, which a model's rules only bound."""
    sheet.materials(case.concrete, case.steel)
    b, h = case.width_mm, case.thickness_mm
    h_0 = case.effective_depth_mm or h - detailing.LEAST_INSET
    require(0 < h_0 < h, "effective_depth_mm must be less than thickness_mm.")
    if case.member == "plain":
        sheet.values["steel_per_face_mm2"] = detailing.AUXILIARY_RATIO * b * h_0
        return
    compressed = case.member in ("wall", "column") and case.axial_kN >= 0
    require(not compressed or bool(case.effective_length_mm), "a wall or column needs effective_length_mm.")
    least = detailing.least_steel(b, h_0, (case.effective_length_mm or 0.0) / h if compressed else 0.0)
    _show("steel_per_face_mm2", least, sheet)
    sheet.values["steel_ratio_percent"] = 100 * least.value / (b * h_0)
    if case.member == "column":
        sheet.values["total_steel_mm2"] = 2 * least.value
        _show("minimum_link_mm", detailing.column_link(case.bar_mm), sheet)
        _show("maximum_link_spacing_mm", detailing.column_link_spacing(case.bar_mm, 0.0), sheet)
    elif case.member in ("wall", "deep_beam"):
        sheet.values["horizontal_steel_per_face_mm2_m"] = detailing.least_steel(1000, h_0).value
        _show("maximum_spacing_mm", detailing.wall_spacing(h), sheet)
    else:
        _show("maximum_spacing_mm", detailing.bar_spacing(h), sheet)


def detailing_case(case: DetailingCase, sheet: CalculationSheet) -> None:
    _, steel = sheet.materials(case.concrete, case.steel)
    h, h_0, bar = case.height_mm, case.effective_depth_mm, case.bar_mm
    require(h_0 < h, "effective_depth_mm must be less than height_mm.")
    bundle = sheet.values["bundle_diameter_mm"] = detailing.bundle_diameter([bar] * case.bundle)
    limits = {
        "cover_mm": detailing.least_cover(case.environment, bundle, case.precast),
        "distribution_cover_mm": detailing.least_cover(
            case.environment, bar, case.precast, distribution=True
        ),
        "clear_spacing_mm": detailing.least_gap(bundle, case.position, case.rows),
        "mandrel_mm": sheet.code.concrete.mandrel(steel, bar),
    }
    if case.member == "column":
        ratio = case.compression_steel_percent / 100
        limits |= {
            "maximum_spacing_mm": detailing.COLUMN_SPACING,
            "minimum_link_mm": detailing.column_link(bar),
            "maximum_link_spacing_mm": detailing.column_link_spacing(bar, ratio),
        }
    else:
        slab = case.member == "slab"
        limits["maximum_spacing_mm"] = detailing.bar_spacing(h)
        limits["maximum_link_spacing_mm"] = detailing.link_spacing(h, h_0, case.links_carry_shear, slab)
        if slab:
            limits["punching_link_spacing_mm"] = detailing.punching_link_spacing(h_0)
        sheet.values |= {
            "minimum_link_mm": detailing.LEAST_LINK,
            "steel_to_support_percent": 100 * detailing.TO_SUPPORT[case.member],
        }
    for key, limit in limits.items():
        _show(key, limit, sheet)


def cracking(case: SP52CrackingCase, sheet: CalculationSheet) -> None:
    note_unused(case, sheet, "exposure")
    code, section = sheet.code.concrete, cracks.cracked_beam(case, sheet)
    top_area = case.top_bars * bar_area(case.bar_mm)
    lasting = service.ServiceForces(abs(case.moment_kNm) * 1e6, case.axial_kN * 1e3)
    total = service.ServiceForces(
        max(abs(case.total_moment_kNm or 0.0) * 1e6, lasting.moment),
        lasting.axial if case.total_axial_kN is None else case.total_axial_kN * 1e3,
    )
    with sheet.working() as work:
        found = service.cracking(code, section, *lasting, work, top_area=top_area)
    sheet.values |= {
        "cracking_moment_kNm": found.cracking_moment / 1e6,
        "cracking_force_kN": service.cracking_force(section, top_area) / 1e3,
        "steel_stress_MPa": found.steel_stress,
        "crack_spacing_mm": found.spacing,
        "crack_width_mm": found.width,
        "short_term_width_mm": service.total_width(section, lasting, total, top_area),
    }
    sheet.checks += service.width_checks(code, section, lasting, total, case.purpose, top_area)
    stress = max(found.steel_stress, service.steel_stress(section, total, top_area))
    if stress > section.steel.strength and service.cracks(section, (lasting, total), top_area):
        sheet.notes.append(say("The bars yield, so the crack is wider than calculated."))
        sheet.checks.append(work.check("steel_stress", stress, section.steel.strength, "MPa"))


def shear(case: sections.ShearCase, sheet: CalculationSheet) -> None:
    normal = case.method == "normal"
    unused = case.crack_projection_mm or case.distributed_load_kN_m
    require(not (normal and unused), "the normal method has no crack_projection_mm or distributed_load_kN_m.")
    sections.shear(case, sheet)
    if case.link_mm:
        sheet.checks += detailing.BEAM_LINK.checks(case.link_mm)
    if case.link_mm and case.shear_kN:
        section = sections.beam_section(case, sheet)
        sheet.values["counted_link_spacing_mm"] = beams.widest_links(section, abs(case.shear_kN) * 1e3)
    if case.crack_projection_mm:
        sheet.not_checked.append(say("Other projections of the crack, which may resist less."))


def inclined_moment(case: InclinedMomentCase, sheet: CalculationSheet) -> None:
    section, links = sections.beam_section(case, sheet), None
    require(section.area > 0, "give tension_steel_mm2, or bar_mm and bars.")
    if case.link_mm and case.link_spacing_mm:
        links = Links(case.link_mm, case.link_legs, case.link_spacing_mm)
    elif case.link_mm or case.link_spacing_mm:
        raise InputError("link_mm and link_spacing_mm must be given together.")
    h_0, work = section.effective_depth, Working()
    c = case.crack_projection_mm or (h_0 if links else 2 * h_0)
    require(h_0 <= c <= 2 * h_0, "crack_projection_mm must be from one to two times effective_depth_mm.")
    work.cite(beams.INCLINED_MOMENT)
    m_s, m_sw = beams.inclined_moment_resistance(
        section, links, _bar_force(case, section, sheet, work), c, work
    )
    sheet.values |= {
        "bar_moment_kNm": m_s / 1e6,
        "link_moment_kNm": m_sw / 1e6,
        "moment_resistance_kNm": (m_s + m_sw) / 1e6,
    }
    sheet.checks.append(work.check("inclined_moment", case.moment_kNm * 1e6, m_s + m_sw, "kNm"))


def _bar_force(
    case: InclinedMomentCase, section: BeamSection, sheet: CalculationSheet, work: Working
) -> float:
    if case.anchored_length_mm is None:
        return section.steel.design_strength * section.area
    if case.bars is None:
        raise InputError("anchored_length_mm needs bar_mm and bars.")
    bar = AnchoredBar(section.concrete, section.steel, section.bar)
    return case.bars * bond.anchored_force(sheet.code.concrete, bar, case.anchored_length_mm, work)


OWN = {
    "minimum_steel": Kind(SP52MinimumSteelCase, minimum_steel),
    "detailing": Kind(DetailingCase, detailing_case),
    "cracking": Kind(SP52CrackingCase, cracking),
    "shear": Kind(sections.ShearCase, shear),
    "inclined_moment": Kind(InclinedMomentCase, inclined_moment),
}
