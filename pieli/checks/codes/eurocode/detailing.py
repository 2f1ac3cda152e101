"""EN 1992-1-1 4.4, 8.2, 8.3, 8.5 and section 9: cover, spacing, bends, and the least and most steel."""

import math
from functools import lru_cache

from msgspec.structs import replace

from pieli.checks.codes.answers import BeamRules, ColumnRules, MeshRules
from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.members import AnchoredBar, BeamSection, ColumnSection, Concrete, Steel, bar_area
from pieli.checks.codes.working import NO_MINIMUM, Limit, at_least, at_most, given


def _clause(number: str) -> str:
    return f"EN 1992-1-1 {number}"


@lru_cache(maxsize=1024)
def clear_spacing(code: Annexed, bar: float, aggregate: float, position: str = "bottom") -> Limit:
    work = given(φ=(bar, "mm"), d_g=(aggregate, "mm"))
    k_2 = work("k_2", code.choice("detailing.aggregate_gap_mm", work), "mm")
    least = max(bar, aggregate + k_2, 20.0)
    return at_least("clear_spacing", least, "mm", _clause("8.2"), "a_min = max(φ, d_g + k_2, 20 mm)", work)


@lru_cache(maxsize=1024)
def mandrel(code: Annexed, steel: Steel, bar: float, link: bool = False) -> Limit:
    """Table 8.1N."""
    times = code.choice("detailing.mandrel_small" if bar <= 16 else "detailing.mandrel_large")
    return at_least(
        "mandrel", times * bar, "mm", _clause("8.3"), f"φ_m,min = {times:g}·φ", given(φ=(bar, "mm"))
    )


def bend_mandrel(code: Annexed, bar: AnchoredBar) -> Limit:
    """(8.1), with the strength of C55/67 at most."""
    phi, least = bar.diameter, mandrel(code, bar.steel, bar.diameter)
    work = given(φ=(phi, "mm"))
    stress = bar.steel.design_strength if bar.stress is None else bar.stress
    f_bt = work("F_bt", stress * bar_area(phi), "kN")
    a_b = work("a_b", bar.least_cover + phi / 2, "mm")
    f_cd = work("f_cd", bar.concrete.design_strength * min(55 / bar.concrete.strength, 1.0), "MPa")
    needed = f_bt * (1 / a_b + 1 / (2 * phi)) / f_cd
    if needed <= least.value:
        return least
    return at_least("mandrel", needed, "mm", _clause("8.3(3)"), "φ_m,min = F_bt·(1/a_b + 1/(2·φ))/f_cd", work)


def link_tail(code: Annexed, link: float, angle_deg: float) -> Limit:
    """Figure 8.5 a and b."""
    times, least = (5, 50.0) if angle_deg >= 135 else (10, 70.0)
    formula = f"l_min = max({times}·φ, {least:g} mm)"
    return at_least(
        "link_tail", max(times * link, least), "mm", _clause("8.5"), formula, given(φ=(link, "mm"))
    )


def link_cross_bar(code: Annexed, link: float, count: int) -> Limit:
    """The size of the one or two cross bars that anchor a link by welds: figure 8.5 c and d."""
    times = 1.4 if count == 1 else 0.7
    formula = f"φ_t,min = {times:g}·φ"
    return at_least("link_cross_bar", times * link, "mm", _clause("8.5"), formula, given(φ=(link, "mm")))


def beam_rules(code: Annexed, section: BeamSection) -> BeamRules:
    return _beam_rules(code, section.bare())


@lru_cache(maxsize=1024)
def _beam_rules(code: Annexed, section: BeamSection) -> BeamRules:
    """9.2.1 and 9.2.2, for upright links."""
    b, d = section.width, section.effective_depth
    f_ck, f_yk = section.concrete.strength, section.steel.strength
    least, apart = code.choice("shear.min_links"), code.choice("detailing.beam_link_spacing_depths")
    depth = given(d=(d, "mm"))
    return BeamRules(
        min_steel=_min_tension_steel(code, section),
        max_steel=_max_steel(code, "beam", b * section.height, "9.2.1.1(3)"),
        min_links=at_least(
            "minimum_links",
            least * math.sqrt(f_ck) / f_yk * b,
            "mm²/m",
            _clause("9.2.2(5)"),
            f"a_sw,min = {least:g}·√(f_ck)/f_yk·b",
            given(f_ck=(f_ck, "MPa"), f_yk=(f_yk, "MPa"), b=(b, "mm")),
        ),
        max_link_spacing=at_most(
            "link_spacing", apart * d, "mm", _clause("9.2.2(6)"), f"s_max = {apart:g}·d", depth
        ),
        max_leg_spacing=at_most(
            "leg_spacing",
            min(0.75 * d, 600.0),
            "mm",
            _clause("9.2.2(8)"),
            "s_t,max = min(0.75·d, 600 mm)",
            depth,
        ),
        max_unlinked_span=at_most("unlinked_span", 2000.0, "mm", _clause("6.2.1(4)")),
        fixity=code.choice("detailing.beam_fixity"),
    )


def footing_rules(code: Annexed, section: BeamSection) -> BeamRules:
    """9.8.2.1, and 9.3.1.1 as for a slab."""
    h, widest = section.height, code.choice("detailing.footing_max_spacing_mm")
    formula = f"s_max = min(3·h, {widest:g} mm)"
    return BeamRules(
        min_steel=_min_tension_steel(code, section),
        max_steel=_max_steel(code, "beam", section.width * h, "9.2.1.1(3)"),
        min_secondary=at_least("secondary_steel", 0.2, "%", _clause("9.3.1.1(2)")),
        max_secondary_spacing=at_most(
            "secondary_spacing",
            min(3.5 * h, 450.0),
            "mm",
            _clause("9.3.1.1"),
            "s_max = min(3.5·h, 450 mm)",
            given(h=(h, "mm")),
        ),
        min_bar=at_least("bar_size", code.choice("detailing.footing_min_bar_mm"), "mm", _clause("9.8.2.1")),
        max_spacing=at_most(
            "bar_spacing", min(3 * h, widest), "mm", _clause("9.3.1.1"), formula, given(h=(h, "mm"))
        ),
    )


def _min_tension_steel(code: Annexed, section: BeamSection) -> Limit:
    """(9.1N)."""
    b, d = section.width, section.effective_depth
    f_ctm, f_yk = section.concrete.tensile_strength, section.steel.strength
    work = given(f_ctm=(f_ctm, "MPa"), f_yk=(f_yk, "MPa"), b=(b, "mm"), d=(d, "mm"))
    k, ratio = code.choice("detailing.beam_min_by_strength"), code.choice("detailing.beam_min_ratio")
    least, formula = max(k * f_ctm / f_yk, ratio) * b * d, f"A_s,min = max({k:g}·f_ctm/f_yk, {ratio:g})·b·d"
    return at_least("minimum_steel", least, "mm²", _clause("9.2.1.1"), formula, work)


def _max_steel(code: Annexed, member: str, area: float, clause: str) -> Limit:
    ratio = code.choice(f"detailing.{member}_max_ratio")
    formula = f"A_s,max = {ratio:g}·A_c"
    return at_most("maximum_steel", ratio * area, "mm²", _clause(clause), formula, given(A_c=(area, "mm²")))


def deep_beam_rules(code: Annexed, concrete: Concrete, steel: Steel, thickness: float) -> MeshRules:
    ratio, work, clause = (
        code.choice("detailing.deep_beam_min_ratio"),
        given(t=(thickness, "mm")),
        _clause("9.7"),
    )
    area = max(ratio * thickness, 0.15), "mm²/m", clause, f"a_s,min = max({ratio:g}·t, 150 mm²/m)", work
    spacing = min(2 * thickness, 300.0), "mm", clause, "s_max = min(2·t, 300 mm)", work
    return MeshRules(
        min_vertical=at_least("minimum_vertical_steel", *area),
        min_horizontal=at_least("minimum_horizontal_steel", *area),
        max_vertical_spacing=at_most("vertical_spacing", *spacing),
        max_horizontal_spacing=at_most("horizontal_spacing", *spacing),
    )


def wall_rules(
    code: Annexed,
    concrete: Concrete,
    steel: Steel,
    thickness: float,
    buckling_length: float,
    vertical: float = 0.0,
) -> MeshRules:
    return _wall_rules(code, thickness, vertical)


@lru_cache(maxsize=1024)
def _wall_rules(code: Annexed, t: float, vertical: float) -> MeshRules:
    """9.6, with half of each area at each face."""
    least, most = code.choice("detailing.wall_min_ratio"), code.choice("detailing.wall_max_ratio")
    across = code.choice("detailing.wall_min_horizontal_ratio")
    work, upright = given(t=(t, "mm")), _clause("9.6.2")
    return MeshRules(
        min_vertical=at_least(
            "minimum_vertical_steel", least * t / 2, "mm²/m", upright, f"a_sv,min = {least:g}·t/2", work
        ),
        min_horizontal=at_least(
            "minimum_horizontal_steel",
            max(0.25 * vertical, across * t / 2),
            "mm²/m",
            _clause("9.6.3"),
            f"a_sh,min = max(0.25·a_sv, {across:g}·t/2)",
            given(t=(t, "mm"), a_sv=(vertical, "mm²/m")),
        ),
        max_vertical=at_most(
            "maximum_steel", most * t / 2, "mm²/m", upright, f"a_sv,max = {most:g}·t/2", work
        ),
        max_vertical_spacing=at_most(
            "vertical_spacing", min(3 * t, 400.0), "mm", upright, "s_max = min(3·t, 400 mm)", work
        ),
        max_horizontal_spacing=at_most("horizontal_spacing", 400.0, "mm", _clause("9.6.3")),
        max_untied_vertical=at_most(
            "untied_steel", 0.01 * t, "mm²/m", _clause("9.6.4"), "a_sv,max = 0.02·t/2", work
        ),
    )


def column_rules(
    code: Annexed, section: ColumnSection, bar: float, buckling_length: float, axial: float
) -> ColumnRules:
    """9.5."""
    a_c, f_yd, n_ed = section.concrete_area, section.steel.design_strength, max(axial, 0.0)
    ratio = code.choice("detailing.column_min_ratio")
    min_steel = at_least(
        "minimum_steel",
        max(0.1 * n_ed / f_yd, ratio * a_c),
        "mm²",
        _clause("9.5.2"),
        f"A_s,min = max(0.1·N_Ed/f_yd, {ratio:g}·A_c)",
        given(N_Ed=(n_ed, "kN"), f_yd=(f_yd, "MPa"), A_c=(a_c, "mm²")),
    )
    return replace(_cage_rules(code, a_c, section.least_side, bar), min_steel=min_steel)


def _cage_rules(code: Annexed, a_c: float, side: float, bar: float) -> ColumnRules:
    """All of 9.5 that does not depend on the load."""
    times, bars, links = code.choice("detailing.column_link_diameters"), _clause("9.5.2"), _clause("9.5.3")
    sizes = given(φ=(bar, "mm"), b=(side, "mm"))
    return ColumnRules(
        min_steel=NO_MINIMUM,
        max_steel=_max_steel(code, "column", a_c, "9.5.2"),
        min_bar=at_least("bar_size", code.choice("detailing.column_min_bar_mm"), "mm", bars),
        min_count=at_least("bar_count", 4, "", bars),
        min_link=at_least("link_size", max(6.0, bar / 4), "mm", links, "φ_w,min = max(6 mm, φ/4)", sizes),
        max_link_spacing=at_most(
            "link_spacing",
            min(times * bar, side, 400.0),
            "mm",
            links,
            f"s_max = min({times:g}·φ, b, 400 mm)",
            sizes,
        ),
        end_spacing_factor=0.6,
        max_unheld_distance=at_most("unheld_bar", 150.0, "mm", links),
    )
