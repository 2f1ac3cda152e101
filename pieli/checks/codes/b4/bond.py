"""Anchorage, laps and local compression (the TAMK thesis on anchorage, chapter 4)."""

import math
from functools import lru_cache

from pieli.checks.codes.answers import AnchorageLength, Lap
from pieli.checks.codes.b4.materials import DATA, is_ribbed, yield_strength
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.members import AnchoredBar, LoadedArea, Steel, bar_area
from pieli.checks.codes.national.mechanics import OutOfRangeError
from pieli.checks.codes.working import SILENT, Limit, Working, at_least
from pieli.model.errors import RuleMissingError
from pieli.text.messages import say

CLAUSE = "RakMK B4 2.2.6"
LOCAL_CLAUSE = "RakMK B4 2.2.7"


@lru_cache(maxsize=1024)
def mandrel(code: ConcreteRules, steel: Steel, bar: float, link: bool = False) -> Limit:
    """Table 4. It calls them radii, but its example 2.2 uses them as diameters."""
    for largest, diameters in DATA.rows("steels")[steel.name]["mandrels"]:
        if bar <= largest:
            work = Working()
            return at_least(
                "mandrel", diameters * work("φ", bar, "mm"), "mm", CLAUSE, f"φ_m = {diameters}·φ", work
            )
    raise OutOfRangeError(
        say("The mandrels of B4 do not cover a {bar:g} mm bar of {steel}.", bar=bar, steel=steel.name)
    )


def has_good_bond(code: ConcreteRules, height: float, depth: float) -> bool:
    """State I of table 3, for a horizontal bar."""
    return height <= DATA("bond")["highest_in_state_1"]


def bond_strength(bar: AnchoredBar, work: Working = SILENT) -> float:
    """Eq. 37 and table 3."""
    surface = "ribbed" if is_ribbed(bar.steel) else "smooth"
    k_b = work("k_b", float(DATA.rows("bond")[surface][0 if bar.good_bond else 1]))
    f_ctd = work("f_ctd", bar.concrete.design_tensile_strength, "MPa")
    if bar.pressure and bar.pressure >= DATA("transverse_pressure", work)["substantial"]:
        return work("f_bm", 1.5 * k_b * f_ctd, "MPa", "1.5·k_b·f_ctd")
    return work("f_bm", k_b * f_ctd, "MPa", "k_b·f_ctd")


def bar_stress(bar: AnchoredBar, work: Working = SILENT) -> float:
    if bar.stress is None:
        return work("σ_s", yield_strength(bar.concrete, bar.steel, work), "MPa", "f_yd")
    return work("σ_s", bar.stress, "MPa")


def _bend_bearing(bar: AnchoredBar, work: Working) -> float:
    """Eq. 44 over the radius: the force that a bend takes for each mm of it. The scan has lost the φ."""
    phi, f_cd = work("φ", bar.diameter, "mm"), work("f_cd", bar.concrete.design_strength, "MPa")
    planes = [] if bar.clear_spacing is None else [bar.clear_spacing + phi]
    s = work("s", min([2 * (bar.cover or phi / 2) + phi, *planes]), "mm")
    return phi * f_cd * min(math.sqrt(s / phi), 3)


def loop_resistance(code: ConcreteRules, bar: AnchoredBar, work: Working = SILENT) -> float:
    """Eq. 44, for one leg."""
    r = work("r", code.mandrel(bar.steel, bar.diameter).value / 2, "mm")
    return work("F_loop", r * _bend_bearing(bar, work), "kN", "r·φ·f_cd·min(√(s/φ), 3)")


def loop_splitting(bar: AnchoredBar) -> float:
    """A quarter of the force in both legs."""
    return 0.25 * 2 * bar_stress(bar) * bar_area(bar.diameter)


def bend_mandrel(code: ConcreteRules, bar: AnchoredBar) -> Limit:
    """Eq. 44 solved for the diameter, for a bar that carries its force round a bend."""
    work, least = Working(), code.mandrel(bar.steel, bar.diameter)
    force = work("F", bar_stress(bar, work) * bar_area(bar.diameter), "kN", "σ_s·π·φ²/4")
    value = 2 * force / _bend_bearing(bar, work)
    formula = "φ_m = 2·F/(φ·f_cd·min(√(s/φ), 3))"
    return at_least("mandrel", value, "mm", CLAUSE, formula, work) if value > least.value else least


def end_length(code: ConcreteRules, bar: AnchoredBar, f_bm: float, work: Working = SILENT) -> float:
    """The straight length that a hook or loop is worth: eq. 41 and 44."""
    if bar.end == "loop":
        force = loop_resistance(code, bar, work)
        return work("l_bh", force / (f_bm * math.pi * bar.diameter), "mm", "F_loop/(f_bm·π·φ)")
    return work("l_bh", work("k_h", DATA("hooks")[bar.end]) * bar.diameter, "mm", "k_h·φ")


def hook_tail(bar: AnchoredBar) -> Limit:
    rule, work = DATA.start("hook_tails")
    value = rule[bar.end] * work("φ", bar.diameter, "mm")
    return at_least("hook_tail", value, "mm", CLAUSE, f"l = {rule[bar.end]:g}·φ", work)


def link_hook_resistance(code: ConcreteRules, link: AnchoredBar) -> float:
    """Twice eq. 43 for the hook alone, where a bar at least as thick as the link lies inside it."""
    f_bm = bond_strength(link)
    return 2 * f_bm * math.pi * link.diameter * end_length(code, link, f_bm)


def anchorage(code: ConcreteRules, bar: AnchoredBar, work: Working = SILENT) -> AnchorageLength:
    """Eq. 39 to 42. A hook or loop begins its mandrel and one diameter from the bar's end."""
    work.cite(CLAUSE)
    phi, f_bm = work("φ", bar.diameter, "mm"), bond_strength(bar, work)
    l_b = work("l_b", bar_stress(bar, work) * phi / (4 * f_bm), "mm", "σ_s·φ/(4·f_bm)")
    if bar.end == "straight" or bar.compression:
        length = work("l_bd", max(l_b, 10 * phi), "mm", "max(l_b, 10·φ)")
        return AnchorageLength(f_bm, l_b, length, length)
    phi_m = work("φ_m", code.mandrel(bar.steel, phi).value, "mm")
    straight = max(l_b - end_length(code, bar, f_bm, work), 0.0)
    room = work("l_bd", straight + phi_m + phi, "mm", "max(l_b − l_bh, 0) + φ_m + φ")
    # A loop's leg runs to the middle of the loop; a hook runs round its bend into a straight end.
    quarter = math.pi / 4 * (phi_m + phi)
    tail = 0.0 if bar.end == "loop" else DATA("hook_tails", work)[bar.end] * phi
    along = room - phi_m / 2 - phi + quarter * (2 if bar.end == "hook" else 1) + tail
    return AnchorageLength(f_bm, l_b, along, room)


def lap_factor(bar: AnchoredBar, lapped_percent: float, work: Working = SILENT) -> float:
    """Table 5. A share between its rows takes the next row."""
    if bar.compression:
        return work("k_j", 1.0)
    phi, table = bar.diameter, DATA.rows("laps")
    apart = (bar.clear_spacing or 0.0) >= 10 * phi
    confined = (bar.cover or 0.0) >= 5 * phi or bar.transverse_position == "corner"
    row = next(i for i, percent in enumerate(table["percent"]) if lapped_percent <= percent)
    return work("k_j", float(table["a" if apart and confined else "b"][row]))


def lap(code: ConcreteRules, bar: AnchoredBar, lapped_percent: float = 100.0, work: Working = SILENT) -> Lap:
    """Eq. 51. In compression the bar's end bears 3·f_cd."""
    work.cite(CLAUSE)
    if bar.lap_gap > 4 * bar.diameter:
        raise code.lacks(say("lapped bars more than four diameters apart"))
    k_j = lap_factor(bar, lapped_percent, work)
    phi, f_bm, sigma_s = work("φ", bar.diameter, "mm"), bond_strength(bar, work), bar_stress(bar, work)
    if bar.compression:
        relief = 3 * work("f_cd", bar.concrete.design_strength, "MPa")
        l_b = work(
            "l_b", max(sigma_s - relief, 0) * phi / (4 * f_bm), "mm", "max(σ_s − 3·f_cd, 0)·φ/(4·f_bm)"
        )
    else:
        l_b = work("l_b", sigma_s * phi / (4 * f_bm), "mm", "σ_s·φ/(4·f_bm)")
    if bar.end == "straight" or bar.compression:
        return Lap(k_j, work("l_j", k_j * max(l_b, 10 * phi), "mm", "k_j·max(l_b, 10·φ)"))
    length = max(k_j * l_b - end_length(code, bar, f_bm, work), 10 * phi * k_j)
    length += work("φ_m", code.mandrel(bar.steel, phi).value, "mm") + phi
    return Lap(k_j, work("l_j", length, "mm", "max(k_j·l_b − l_bh, 10·k_j·φ) + φ_m + φ"))


def lap_spacing(bar: float) -> Limit:
    """The least clear distance between neighbouring laps."""
    work = Working()
    return at_least("lap_spacing", 2 * work("φ", bar, "mm"), "mm", CLAUSE, "a = 2·φ", work)


def welded_bar_resistance(
    code: ConcreteRules, bar: AnchoredBar, cross_length: float, weld_strength: float, work: Working = SILENT
) -> float:
    """The concrete's limit in eq. 45, and the weld's own strength, which the scan leaves to the caller."""
    if bar.diameter > 12:
        raise RuleMissingError(
            say("B4's formula for cross bars welded to bars over 12 mm cannot be recovered from its source.")
        )
    work.cite(CLAUSE)
    a_s, f_cd = work("A_s", bar_area(bar.diameter), "mm²"), work("f_cd", bar.concrete.design_strength, "MPa")
    crushing = 16 * a_s * f_cd * work("φ_t", bar.welded_bar, "mm") / work("φ", bar.diameter, "mm")
    return work(
        "F_bd", min(work("F_wd", weld_strength, "kN"), crushing), "kN", "min(F_wd, 16·A_s·f_cd·φ_t/φ)"
    )


def spread_sides(area: LoadedArea) -> tuple[float, float]:
    """The load spreads at tan α = 0.5 to each side."""
    room = math.inf if area.height is None else area.height
    first, second = (min(wide, side + room) for side, wide in zip(area.loaded, area.spread, strict=True))
    return first, second


def bearing_resistance(code: ConcreteRules, area: LoadedArea, work: Working = SILENT) -> float:
    """Eq. 47 and 48, for concrete of normal weight."""
    work.cite(LOCAL_CLAUSE)
    a_c0, a_c1 = (
        work("A_c0", math.prod(area.loaded), "mm²"),
        work("A_c1", math.prod(spread_sides(area)), "mm²"),
    )
    f_cd = work("f_cd", area.concrete.design_strength, "MPa")
    return work("F_u", a_c0 * f_cd * min(math.sqrt(a_c1 / a_c0), 3), "kN", "A_c0·f_cd·min(√(A_c1/A_c0), 3)")


def splitting_force(
    code: ConcreteRules, area: LoadedArea, force: float, work: Working = SILENT
) -> tuple[float, float]:
    """Eq. 49. Eq. 50, which lets concrete alone take it, cannot be recovered from the scan."""
    work.cite(LOCAL_CLAUSE)
    work("F_d", force, "kN")
    first, second = (
        work(
            f"F_t{axis}",
            0.25 * force * max(1 - work(f"b_0{axis}", b_0, "mm") / work(f"b_1{axis}", b_1, "mm"), 0.0),
            "kN",
            f"0.25·F_d·(1 − b_0{axis}/b_1{axis})",
        )
        for axis, b_0, b_1 in zip("xy", area.loaded, spread_sides(area), strict=True)
    )
    return first, second
