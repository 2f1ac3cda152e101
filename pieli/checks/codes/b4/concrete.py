"""The rules of B4 behind the interface for concrete."""

from pieli.checks.codes.b4 import beams, bond, compression, detailing, materials, pads, service
from pieli.checks.codes.members import Concrete, Steel
from pieli.checks.codes.national.concrete import NationalConcrete
from pieli.checks.codes.section import Law
from pieli.text.messages import say


class B4Concrete(NationalConcrete, frozen=True):
    data = materials.DATA
    stability_clause = compression.CLAUSE
    shear_clause = beams.SHEAR
    punching_needs_anchorage = True
    punching_on_effective_area = True

    @property
    def section_clause(self) -> str:
        return beams.BENDING

    def strength_class(self, name: str) -> Concrete:
        return materials.concrete(name)

    def map_concrete(self, name: str) -> tuple[Concrete, str | None]:
        own, grades = materials.GRADE.fullmatch(name.strip().upper()), self.data.rows("grades")
        if own and int(own[1]) <= grades["highest"]:
            return self.strength_class(name), None
        in_class = (own and own[2]) or materials.USUAL_CLASS
        grade = self.strength_class(f"K{self.class_below(name, grades['mapped'])}-{in_class}")
        return grade, say(
            "Concrete {name} is taken as {grade}, the grade at or below its cube strength, in "
            "structural class {in_class}.",
            name=name,
            grade=grade.name,
            in_class=in_class,
        )

    def steel(self, name: str | None = None, concrete: Concrete | None = None) -> Steel:
        in_class = (
            concrete.structural_class if isinstance(concrete, materials.Grade) else materials.USUAL_CLASS
        )
        return materials.steel(name, in_class)

    def law(self, concrete: Concrete, steel: Steel) -> Law:
        peak, ultimate = self.data("law")["peak"], self.data("law")["ultimate"]
        f_yd = materials.yield_strength(concrete, steel)
        return Law(concrete.design_strength, peak, ultimate, 2.0, peak, f_yd, f_yd)

    cover = detailing.cover
    clear_spacing = detailing.clear_spacing
    link_tail = detailing.link_tail
    beam_rules = detailing.beam_rules
    footing_rules = detailing.footing_rules
    deep_beam_rules = detailing.mesh_rules
    wall_rules = detailing.mesh_rules
    column_rules = detailing.column_rules
    plain_wall_limits = detailing.plain_wall_limits

    bending_resistance = beams.bending_resistance
    required_steel = beams.required_steel
    shear_resistance = beams.shear_resistance
    support_tension = beams.support_tension
    span_depth_limit = beams.span_depth_limit

    punching = pads.punching

    column_moments = compression.column_moments
    plain_wall_resistance = compression.plain_wall_resistance
    plain_section_resistance = compression.plain_section_resistance
    plain_shear_resistance = compression.plain_shear_resistance
    plain_tensile_strength = compression.plain_tensile_strength

    cracking = service.cracking
    crack_checks = service.crack_checks

    mandrel = bond.mandrel
    bend_mandrel = bond.bend_mandrel
    has_good_bond = bond.has_good_bond
    anchorage = bond.anchorage
    lap = bond.lap
    welded_bar_resistance = bond.welded_bar_resistance
    bearing_resistance = bond.bearing_resistance
    splitting_force = bond.splitting_force
