"""The kind minimum_steel."""

from typing import Literal

from pieli.checks.codes import (
    BeamSection,
    ColumnSection,
    bar_area,
    mesh_bars,
)
from pieli.checks.codes.calculations.case import CalculationSheet, Case, Diameter, Force, Kind, Size, require
from pieli.checks.codes.calculations.sections import USUAL_DEPTH


class MinimumSteelCase(Case, frozen=True, kw_only=True):
    concrete: str
    steel: str | None = None
    member: Literal["beam", "deep_beam", "wall", "column", "footing", "slab"]
    width_mm: Size
    thickness_mm: Size
    effective_depth_mm: Size | None = None
    effective_length_mm: Size | None = None
    axial_kN: Force = 0
    bar_mm: Diameter = 12


def minimum_steel(case: MinimumSteelCase, sheet: CalculationSheet) -> None:
    code, b, h = sheet.code, case.width_mm, case.thickness_mm
    concrete, steel = sheet.materials(case.concrete, case.steel)
    depth = case.effective_depth_mm or USUAL_DEPTH * h
    require(depth < h, "effective_depth_mm must be less than thickness_mm.")
    length = case.effective_length_mm or 0.0
    if case.member in ("wall", "deep_beam"):
        mesh = code.concrete.deep_beam_rules(concrete, steel, h) if case.member == "deep_beam" else None
        mesh = mesh or code.concrete.wall_rules(concrete, steel, h, length)
        sheet.limit("steel_per_face_mm2", mesh.min_vertical, scale=b)
        sheet.limit("horizontal_steel_per_face_mm2_m", mesh.min_horizontal, scale=1e3)
        sheet.limit("maximum_steel_per_face_mm2", mesh.max_vertical, scale=b)
        sheet.limit("maximum_spacing_mm", mesh.max_vertical_spacing)
    elif case.member == "column":
        section = ColumnSection(concrete, steel, b, h, mesh_bars(h, h - depth, 2 * bar_area(case.bar_mm)))
        column = code.concrete.column_rules(section, case.bar_mm, length, case.axial_kN * 1e3)
        sheet.limit("steel_per_face_mm2", column.min_steel, scale=0.5)
        sheet.limit("total_steel_mm2", column.min_steel)
        sheet.limit("maximum_steel_mm2", column.max_steel)
        sheet.limit("minimum_link_mm", column.min_link)
        sheet.limit("maximum_link_spacing_mm", column.max_link_spacing)
    else:
        bare = BeamSection(concrete, steel, b, h, depth)
        beam = code.concrete.beam_rules(bare) if case.member == "beam" else code.concrete.footing_rules(bare)
        sheet.limit("steel_per_face_mm2", beam.min_steel)
        sheet.limit("maximum_steel_mm2", beam.max_steel)
        sheet.limit("maximum_spacing_mm", beam.max_spacing)
        sheet.limit("minimum_links_mm2_m", beam.min_links, scale=1e3)
        sheet.limit("maximum_link_spacing_mm", beam.max_link_spacing)


KINDS = {"minimum_steel": Kind(MinimumSteelCase, minimum_steel)}
