"""The rules of SP52 behind the interface for concrete."""

from pieli.checks.codes.answers import AnchorageLength, Lap
from pieli.checks.codes.members import AnchoredBar, Concrete, Steel
from pieli.checks.codes.national.concrete import NationalConcrete
from pieli.checks.codes.section import Law
from pieli.checks.codes.sp52 import beams, bond, compression, detailing, materials, service
from pieli.checks.codes.working import SILENT, Working
from pieli.text.messages import say

IN_A_BUILDING = materials.Conditions(long_term=True, cast_upright=True)


class SP52Concrete(NationalConcrete, frozen=True):
    conditions: materials.Conditions = materials.Conditions()
    """The working conditions of a single calculation."""
    reduction: float = 0.0
    """What the designer takes off an anchorage or lap for a bent end or cross bars."""

    data = materials.DATA
    stability_clause = "SP 52-101 6.2.18"
    shear_clause = "SP 52-101 6.2.33"
    shear_options = ("method", "crack_projection", "distributed_load")

    @property
    def section_clause(self) -> str:
        return "SP 52-101 6.2.21"

    def strength_class(self, name: str) -> Concrete:
        return materials.in_conditions(materials.concrete(name), self.conditions)

    def map_concrete(self, name: str) -> tuple[Concrete, str | None]:
        """In a building all load is taken as long-term, and all concrete as cast upright."""
        grade = materials.concrete(f"B{self.class_below(name, materials.CLASSES)}")
        return materials.in_conditions(grade, IN_A_BUILDING), say(
            "Concrete {name} is taken as {grade}, the class at or below its cube strength, with "
            "γ_b1 = 0.9 for long-term load and γ_b3 = 0.9 for casting upright.",
            name=name,
            grade=grade.name,
        )

    def steel(self, name: str | None = None, concrete: Concrete | None = None) -> Steel:
        return materials.steel(name)

    def law(self, concrete: Concrete, steel: Steel) -> Law:
        """The diagram of two lines, with the lower of the steel's two strengths in compression."""
        centric, ultimate, peak = materials.strains("short")
        r_sc = min(materials.steel(steel.name).compressive_strengths)
        return Law(concrete.design_strength, peak, ultimate, 1.0, centric, steel.design_strength, r_sc)

    cover = detailing.cover
    clear_spacing = detailing.clear_spacing
    link_tail = detailing.link_tail
    beam_rules = detailing.beam_rules
    footing_rules = detailing.footing_rules
    deep_beam_rules = detailing.mesh_rules
    wall_rules = detailing.mesh_rules
    column_rules = detailing.column_rules

    bending_resistance = beams.bending_resistance
    required_steel = beams.required_steel
    shear_resistance = beams.shear_resistance
    support_tension = beams.support_tension
    span_depth_limit = beams.span_depth_limit

    column_moments = compression.column_moments
    plain_wall_limits = compression.plain_wall_limits
    plain_wall_resistance = compression.plain_wall_resistance
    plain_section_resistance = compression.plain_section_resistance
    plain_shear_resistance = compression.plain_shear_resistance
    plain_tensile_strength = compression.plain_tensile_strength
    bearing_resistance = compression.bearing_resistance
    splitting_force = compression.splitting_force
    punching = compression.punching

    cracking = service.cracking
    crack_checks = service.crack_checks

    mandrel = bond.mandrel

    def has_good_bond(self, height: float, depth: float) -> bool:
        """The code has one bond strength, wherever the bar lies."""
        return True

    def anchorage(self, bar: AnchoredBar, work: Working = SILENT) -> AnchorageLength:
        return bond.anchorage(self, bar, work, reduction=self.reduction)

    def lap(self, bar: AnchoredBar, lapped_percent: float = 100.0, work: Working = SILENT) -> Lap:
        return bond.lap(self, bar, lapped_percent, work, reduction=self.reduction)
