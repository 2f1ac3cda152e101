"""Cover, spacing, the least steel and links (Lehtonen 2008, chapter 3, whose tables are cited)."""

import math
from collections.abc import Iterable
from functools import lru_cache

from msgspec.structs import replace

from pieli.checks.codes.answers import BeamRules, ColumnRules, MeshRules
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.exposure import corrosion_classes
from pieli.checks.codes.members import BeamSection, ColumnSection, Concrete, Steel
from pieli.checks.codes.sp52 import materials
from pieli.checks.codes.sp52.materials import DATA
from pieli.checks.codes.working import NO_MAXIMUM, NO_MINIMUM, Limit, Working, at_least, at_most
from pieli.model.settings import Concrete as ConcreteSettings
from pieli.model.settings import Exposure
from pieli.text.messages import say

LEAST_STEEL = "SP 52-101 8.3.4"
SPACING = "SP 52-101 8.3.6"
LINKS = "SP 52-101 8.3.11"
COLUMN_LINKS = "SP 52-101 8.3.12"
LEAST_LINK = 6.0
BEAM_LINK = at_least("link_size", LEAST_LINK, "mm", "SP 52-101 8.3.10")
"""In a tied cage."""
COLUMN_SPACING = at_most("bar_spacing", 400.0, "mm", SPACING)
TO_SUPPORT = {"beam": 1 / 2, "slab": 1 / 3}
"""The share of the span's steel that must reach the support."""
HEAVY_RATIO = 0.015
"""More compressed steel than this needs close links."""
AUXILIARY_RATIO = 0.00025
"""In plain concrete, beside openings and abrupt changes of section."""
LEAST_INSET = 20.0
"""The least that cover and half a bar come to. It stands in where a wall's effective depth is not known."""


@lru_cache(maxsize=1024)
def least_cover(environment: str, bar: float, precast: bool = False, distribution: bool = False) -> Limit:
    """Table 1. Precast members and distribution bars may each have 5 mm less."""
    rule, work = DATA.start("cover")
    c_min = rule[environment] - rule["precast"] * precast - rule["distribution"] * distribution
    value = max(work("c_min", c_min, "mm"), work("d_s", bar, "mm"))
    return at_least("cover", value, "mm", "SP 52-101 8.3.2", "c = max(c_min, d_s)", work)


def cover(
    code: ConcreteRules,
    exposure: Exposure,
    concrete: Concrete,
    bar: float,
    choices: ConcreteSettings,
    on_ground: bool = False,
) -> Limit:
    environments, classes = DATA.rows("environments"), corrosion_classes(exposure)
    if not all(name in environments for name in classes):
        raise code.lacks(say("cover against chlorides"))
    if on_ground:
        return least_cover("ground", bar, False)
    covers = [least_cover(environments[name], bar, choices.precast) for name in classes]
    return max(covers, key=lambda limit: limit.value)


def clear_spacing(code: ConcreteRules, bar: float, aggregate: float, position: str = "bottom") -> Limit:
    return least_gap(bar, position)


@lru_cache(maxsize=1024)
def least_gap(bar: float, position: str, rows: int = 1) -> Limit:
    """Table 2. More than two rows are spaced as vertical bars are."""
    rule, work = DATA.start("clear_spacing")
    value = max(work("a_min", rule["vertical" if rows > 2 else position], "mm"), work("d_s", bar, "mm"))
    return at_least("clear_spacing", value, "mm", "SP 52-101 8.3.3", "a = max(a_min, d_s)", work)


def bundle_diameter(bars: Iterable[float]) -> float:
    """Eq. 1."""
    return math.hypot(*bars)


def link_tail(code: ConcreteRules, link: float, angle_deg: float) -> Limit:
    rule, work = DATA.start("hook_tails")
    value = rule["link"] * work("d_s", link, "mm")
    return at_least("link_anchorage", value, "mm", "SP 52-101 8.3.17", f"l = {rule['link']:g}·d_s", work)


def least_ratio(slenderness: float, stocky: float, slender: float, work: Working) -> float:
    """μ_s at each face: 0.1 % up to `stocky` and 0.25 % from `slender`."""
    share = min(max((work("λ", slenderness) - stocky) / (slender - stocky), 0.0), 1.0)
    formula = f"0.001 + 0.0015·min(max((λ − {stocky:g})/{slender - stocky:g}, 0), 1)"
    return work("μ_s", 0.001 + 0.0015 * share, "", formula)


def least_steel(b: float, h_0: float, length_over_depth: float = 0.0) -> Limit:
    """Eq. 2, at each face of a rectangle. A member in bending or tension has no slenderness."""
    work = Working()
    value = least_ratio(length_over_depth, 5, 25, work) * work("b", b, "mm") * work("h_0", h_0, "mm")
    return at_least("minimum_steel", value, "mm²", LEAST_STEEL, "A_s,min = μ_s·b·h_0", work)


def bar_spacing(h: float) -> Limit:
    """Table 3, for beams and slabs."""
    if h <= 150:
        return at_most("bar_spacing", 200.0, "mm", SPACING)
    work = Working()
    return at_most(
        "bar_spacing", min(1.5 * work("h", h, "mm"), 400), "mm", SPACING, "s_max = min(1.5·h, 400)", work
    )


def wall_spacing(t: float) -> Limit:
    """Table 3, for vertical bars."""
    work = Working()
    value = min(2 * work("t", t, "mm"), 400)
    return at_most("vertical_spacing", value, "mm", SPACING, "s_max = min(2·t, 400)", work)


def link_spacing(h: float, h_0: float, links_carry_shear: bool = True, slab: bool = False) -> Limit:
    """Table 4. Where the concrete alone takes the shear, a shallow beam or slab needs no links."""
    if not links_carry_shear and h < (300 if slab else 150):
        return NO_MAXIMUM
    (share, most), work = (0.5, 300) if links_carry_shear else (0.75, 500), Working()
    value = min(share * work("h_0", h_0, "mm"), most)
    return at_most("link_spacing", value, "mm", LINKS, f"s_max = min({share}·h_0, {most})", work)


def punching_link_spacing(h_0: float) -> Limit:
    """Table 4, for the punching zone of a slab."""
    work = Working()
    value = min(work("h_0", h_0, "mm") / 3, 300)
    return at_most("link_spacing", value, "mm", LINKS, "s_max = min(h_0/3, 300)", work)


@lru_cache(maxsize=4096)
def beam_rules(code: ConcreteRules, section: BeamSection) -> BeamRules:
    """The links are taken to carry shear, so they follow table 4 and eq. 61."""
    work, b, h, h_0 = Working(), section.width, section.height, section.effective_depth
    r_bt, r_sw = section.concrete.design_tensile_strength, materials.steel(section.steel.name).link_strength
    links = 0.25 * work("R_bt", r_bt, "MPa") * work("b", b, "mm") / work("R_sw", r_sw, "MPa")
    return BeamRules(
        min_steel=least_steel(b, h_0),
        max_spacing=bar_spacing(h),
        min_links=at_least(
            "minimum_links", links, "mm²/m", "SP 52-101 6.2.34", "a_sw,min = 0.25·R_bt·b/R_sw", work
        ),
        min_link=BEAM_LINK,
        max_link_spacing=link_spacing(h, h_0),
        fixity=0.25,
    )


def footing_rules(code: ConcreteRules, section: BeamSection) -> BeamRules:
    least, spacing = least_steel(section.width, section.effective_depth), bar_spacing(section.height)
    return BeamRules(
        min_steel=least, max_spacing=spacing, max_secondary_spacing=replace(spacing, id="secondary_spacing")
    )


def mesh_rules(
    code: ConcreteRules,
    concrete: Concrete,
    steel: Steel,
    thickness: float,
    buckling_length: float = 0.0,
    vertical: float = 0.0,
) -> MeshRules:
    """Eq. 2 and table 3, with the greatest effective depth that the wall can have."""

    def least(id: str, slenderness: float) -> Limit:
        work = Working()
        value = least_ratio(slenderness, 5, 25, work) * work("h_0", thickness - LEAST_INSET, "mm")
        return at_least(id, value, "mm²/m", LEAST_STEEL, "A_s,min = μ_s·h_0", work)

    return MeshRules(
        min_vertical=least("minimum_vertical_steel", buckling_length / thickness),
        min_horizontal=least("minimum_horizontal_steel", 0.0),
        max_vertical_spacing=wall_spacing(thickness),
        max_horizontal_spacing=at_most("horizontal_spacing", 400.0, "mm", SPACING),
        max_untied_vertical=at_most("untied_steel", HEAVY_RATIO * thickness / 2, "mm²/m", COLUMN_LINKS),
    )


def column_link_spacing(bar: float, ratio: float) -> Limit:
    """Table 4, by the ratio of compressed steel."""
    (diameters, most), work = (10, 300) if ratio > HEAVY_RATIO else (15, 500), Working()
    value = min(diameters * work("d_s", bar, "mm"), most)
    return at_most("link_spacing", value, "mm", COLUMN_LINKS, f"s_max = min({diameters}·d_s, {most})", work)


def column_link(bar: float) -> Limit:
    work = Working()
    value = max(0.25 * work("d_s", bar, "mm"), LEAST_LINK)
    return at_least("link_size", value, "mm", COLUMN_LINKS, "d_sw = max(0.25·d_s, 6)", work)


def column_rules(
    code: ConcreteRules, section: ColumnSection, bar: float, buckling_length: float, axial: float
) -> ColumnRules:
    """Two opposite faces each have μ_s, here of the whole section, which is a little more than b·h_0."""
    work, h = Working(), section.least_side
    if section.round:
        ratio = least_ratio(buckling_length / section.gyration_radius(0), 17, 87, work)
    else:
        ratio = least_ratio(buckling_length / h, 5, 25, work)
    area, (ring, recalled) = work("A", section.concrete_area, "mm²"), DATA.start("round_columns")
    return ColumnRules(
        min_steel=at_least("minimum_steel", 2 * ratio * area, "mm²", LEAST_STEEL, "A_s,min = 2·μ_s·A", work),
        min_count=at_least("bar_count", ring["least_bars"], "", SPACING, work=recalled)
        if section.round
        else NO_MINIMUM,
        max_spacing=COLUMN_SPACING,
        min_link=column_link(bar),
        max_link_spacing=column_link_spacing(bar, section.steel_area / area),
        max_unheld_distance=at_most("unheld_bar", 200.0, "mm", COLUMN_LINKS),
    )
