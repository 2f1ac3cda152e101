"""The rules of EN 1992-1-1 behind the interface for concrete."""

from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.eurocode import (
    beams,
    bond,
    columns,
    detailing,
    durability,
    fire,
    hot_section,
    joints,
    lateral_buckling,
    materials,
    pads,
    plain,
    service,
    struts,
    torsion,
)
from pieli.checks.codes.eurocode.annex import Annexed


class EurocodeConcrete(Annexed, ConcreteRules, frozen=True):
    """Each rule is a function of the module that follows its part of the standard."""

    shear_options = ("cot_theta",)

    @property
    def section_clause(self) -> str:
        return "EN 1992-1-1 6.1"

    strength_class = materials.concrete
    map_concrete = materials.map_concrete
    steel = materials.steel
    law = materials.law

    cover = durability.cover
    durable_concrete = durability.durable_concrete
    clear_spacing = detailing.clear_spacing
    mandrel = detailing.mandrel
    bend_mandrel = detailing.bend_mandrel
    link_tail = detailing.link_tail
    link_cross_bar = detailing.link_cross_bar
    beam_rules = detailing.beam_rules
    footing_rules = detailing.footing_rules
    deep_beam_rules = detailing.deep_beam_rules
    wall_rules = detailing.wall_rules
    column_rules = detailing.column_rules

    effective_span = beams.effective_span
    bending_resistance = beams.bending_resistance
    required_steel = beams.required_steel
    shear_resistance = beams.shear_resistance
    required_links = beams.required_links
    support_tension = beams.support_tension
    torsion_share = torsion.torsion_share
    lateral_buckling_check = lateral_buckling.lateral_buckling_check

    wall_buckling_length = plain.wall_buckling_length
    plain_wall_limits = plain.plain_wall_limits
    plain_section_resistance = plain.plain_section_resistance
    plain_wall_resistance = plain.plain_wall_resistance
    plain_footing_resistance = plain.plain_footing_resistance
    plain_shear_resistance = plain.plain_shear_resistance
    plain_tensile_strength = plain.plain_tensile_strength

    joint_resistance = joints.joint_resistance

    column_buckling_length = columns.column_buckling_length
    column_moments = columns.column_moments
    biaxial_exponent = columns.biaxial_exponent

    deep_beam_lever_arm = struts.deep_beam_lever_arm
    strut_strength = struts.strut_strength
    node_strength = struts.node_strength
    tie_strength = struts.tie_strength
    bearing_resistance = struts.bearing_resistance
    splitting_force = struts.splitting_force

    punching = pads.punching

    cracking = service.cracking
    crack_checks = service.crack_checks
    crack_table_check = service.crack_table_check
    restraint_steel = service.restraint_steel
    span_depth_limit = service.span_depth_limit

    column_in_fire = fire.column_in_fire
    wall_in_fire = fire.wall_in_fire
    member_in_fire = hot_section.member_in_fire
    beam_in_fire = fire.beam_in_fire

    has_good_bond = bond.has_good_bond
    anchorage = bond.anchorage
    lap = bond.lap
    welded_bar_resistance = bond.welded_bar_resistance
