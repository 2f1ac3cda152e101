"""Cover, spacing and the least steel. Only a wall's least steel is published: see `values.toml`."""

import math
from functools import lru_cache

from pieli.checks.codes.answers import BeamRules, ColumnRules, MeshRules
from pieli.checks.codes.b4.materials import DATA
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.exposure import corrosion_classes
from pieli.checks.codes.members import BeamSection, ColumnSection, Concrete, Steel
from pieli.checks.codes.working import Limit, at_least, at_most
from pieli.model.settings import Concrete as ConcreteSettings
from pieli.model.settings import Exposure

CLAUSE = "RakMK B4 2.5"
PLACING = "RakMK B4 4"


@lru_cache(maxsize=1024)
def cover(
    code: ConcreteRules,
    exposure: Exposure,
    concrete: Concrete,
    bar: float,
    choices: ConcreteSettings,
    on_ground: bool = False,
) -> Limit:
    rule, work = DATA.start("cover")
    severest = max(rule[name] for name in corrosion_classes(exposure))
    c_min = work("c_min", severest + (rule["long_life"] if choices.working_life_years > 50 else 0), "mm")
    value = max(c_min, work("φ", bar, "mm")) + work("Δc", rule["tolerance"], "mm")
    if on_ground and value < rule["on_ground"]:
        return at_least("cover", rule["on_ground"], "mm", PLACING, work=work)
    return at_least("cover", value, "mm", PLACING, "c = max(c_min, φ) + Δc", work)


@lru_cache(maxsize=1024)
def clear_spacing(code: ConcreteRules, bar: float, aggregate: float, position: str = "bottom") -> Limit:
    rule, work = DATA.start("clear_spacing")
    value = max(work("φ", bar, "mm"), rule["aggregate"] * work("d_g", aggregate, "mm"), rule["least"])
    formula = f"a = max(φ, {rule['aggregate']:g}·d_g, {rule['least']:g})"
    return at_least("clear_spacing", value, "mm", PLACING, formula, work)


def link_tail(code: ConcreteRules, link: float, angle_deg: float) -> Limit:
    rule, work = DATA.start("hook_tails")
    value = rule["link"] * work("φ", link, "mm")
    return at_least("link_anchorage", value, "mm", "RakMK B4 2.2.6", f"l = {rule['link']:g}·φ", work)


def plain_wall_limits(code: ConcreteRules) -> tuple[Limit, Limit]:
    rule, work = DATA.start("plain")
    return (
        at_least("thickness", rule["thinnest"], "mm", CLAUSE, work=work),
        at_most("slenderness", rule["most_slender"] / math.sqrt(12), "", CLAUSE, work=work),
    )


def _least(
    id: str, table: str, factor: float, concrete: Concrete, steel: Steel, size: float, unit: str
) -> Limit:
    """B4 sets every least amount as a factor on f_ctk/f_yk of the area or the thickness."""
    _, work = DATA.start(table)
    symbol = "A_c" if unit == "mm²" else "t"
    ratio = work("f_ctk", concrete.tensile_strength, "MPa") / work("f_yk", steel.strength, "MPa")
    value = factor * ratio * work(symbol, size, unit if unit == "mm²" else "mm")
    return at_least(id, value, unit, CLAUSE, f"A_s,min = {factor:g}·f_ctk/f_yk·{symbol}", work)


def _most(id: str, table: str, value: float, unit: str = "mm") -> Limit:
    return at_most(id, value, unit, CLAUSE, work=DATA.start(table)[1])


@lru_cache(maxsize=4096)
def beam_rules(code: ConcreteRules, section: BeamSection) -> BeamRules:
    materials, b = (section.concrete, section.steel), section.width
    rule, work = DATA.start("beams")
    least_bar = at_least("bar_size", rule["least_bar"], "mm", CLAUSE, work=work)
    links_apart = min(rule["link_depths"] * work("d", section.effective_depth, "mm"), rule["link_spacing"])
    formula = f"s_max = min({rule['link_depths']:g}·d, {rule['link_spacing']:g})"
    return BeamRules(
        min_steel=_least("minimum_steel", "beams", rule["steel"], *materials, b * section.height, "mm²"),
        min_bar=least_bar,
        max_spacing=_most("bar_spacing", "beams", rule["spacing"]),
        min_links=_least("minimum_links", "beams", rule["links"], *materials, b, "mm²/m"),
        max_link_spacing=at_most("link_spacing", links_apart, "mm", CLAUSE, formula, work),
        max_leg_spacing=_most("leg_spacing", "beams", rule["leg_spacing"]),
        fixity=rule["fixity"],
    )


def footing_rules(code: ConcreteRules, section: BeamSection) -> BeamRules:
    rule, work = DATA.start("mesh_layout")
    area, factor = section.width * section.height, DATA("meshes")["steel"]
    return BeamRules(
        min_steel=_least(
            "minimum_steel", "mesh_layout", factor, section.concrete, section.steel, area, "mm²"
        ),
        max_spacing=_most("bar_spacing", "mesh_layout", rule["spacing"]),
        min_secondary=at_least("secondary_steel", rule["secondary"], "%", CLAUSE, work=work),
        max_secondary_spacing=_most("secondary_spacing", "mesh_layout", rule["secondary_spacing"]),
    )


def mesh_rules(
    code: ConcreteRules,
    concrete: Concrete,
    steel: Steel,
    thickness: float,
    buckling_length: float = 0.0,
    vertical: float = 0.0,
) -> MeshRules:
    """The detailing rules for the mesh of a wall or a deep beam."""
    rule, least = DATA("mesh_layout"), (DATA("meshes")["steel"], concrete, steel, thickness, "mm²/m")
    return MeshRules(
        min_vertical=_least("minimum_vertical_steel", "meshes", *least),
        min_horizontal=_least("minimum_horizontal_steel", "mesh_layout", *least),
        max_vertical=_most(
            "maximum_steel", "column_bars", DATA("column_bars")["most"] * thickness / 2, "mm²/m"
        ),
        max_vertical_spacing=_most("vertical_spacing", "mesh_layout", rule["spacing"]),
        max_horizontal_spacing=_most("horizontal_spacing", "mesh_layout", rule["spacing"]),
        max_untied_vertical=_most("untied_steel", "mesh_layout", rule["untied"] * thickness / 2, "mm²/m"),
    )


def column_rules(
    code: ConcreteRules, section: ColumnSection, bar: float, buckling_length: float, axial: float
) -> ColumnRules:
    return _column_rules(section, bar)


@lru_cache(maxsize=4096)
def _column_rules(section: ColumnSection, bar: float) -> ColumnRules:
    rule, work = DATA.start("column_bars")
    area = section.concrete_area
    least_bar = at_least("bar_size", rule["least_bar"], "mm", CLAUSE, work=work)
    least_count = at_least("bar_count", 6 if section.round else 4, "", CLAUSE, work=work)
    phi, apart = work("φ", bar, "mm"), rule["link_spacing"]
    return ColumnRules(
        min_steel=_least(
            "minimum_steel", "column_bars", rule["steel"], section.concrete, section.steel, area, "mm²"
        ),
        max_steel=_most("maximum_steel", "column_bars", rule["most"] * area, "mm²"),
        min_bar=least_bar,
        min_count=least_count,
        max_spacing=_most("bar_spacing", "column_bars", rule["spacing"]),
        min_link=at_least("link_size", rule["link"] * phi, "mm", CLAUSE, f"φ_w = {rule['link']:g}·φ", work),
        max_link_spacing=at_most("link_spacing", apart * phi, "mm", CLAUSE, f"s_max = {apart:g}·φ", work),
        max_unheld_distance=_most("unheld_bar", "column_bars", rule["unheld"]),
    )
