"""Anchorage, laps and mandrels (Lehtonen 2008, chapters 5.1 and 5.2, whose equations are cited)."""

import math
from functools import lru_cache

from msgspec.structs import replace

from pieli.checks.codes.answers import AnchorageLength, Lap
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.members import AnchoredBar, Steel, bar_area
from pieli.checks.codes.national.mechanics import OutOfRangeError
from pieli.checks.codes.sp52 import materials
from pieli.checks.codes.sp52.materials import DATA
from pieli.checks.codes.working import SILENT, Limit, Working, at_least
from pieli.text.messages import say

ANCHORAGE = "SP 52-101 8.3.21"
LAPS = "SP 52-101 8.3.27"
LARGEST_BAR = 40
FREE_SUPPORT = 5
"""Diameters past the face of a free end support, where the concrete alone takes the shear."""


@lru_cache(maxsize=1024)
def mandrel(code: ConcreteRules, steel: Steel, bar: float, link: bool = False) -> Limit:
    """Chapter 5.2.2."""
    diameters, work = ((5.0, 8.0) if materials.steel(steel.name).ribbed else (2.5, 4.0))[bar >= 20], Working()
    value = diameters * work("d_s", bar, "mm")
    return at_least("mandrel", value, "mm", "SP 52-101 8.3.30", f"d_on = {diameters:g}·d_s", work)


def basic_length(bar: AnchoredBar, work: Working = SILENT) -> tuple[float, float]:
    """Eq. 15 and 16: R_bond and l_0,an."""
    grade, d_s = materials.steel(bar.steel.name), work("d_s", bar.diameter, "mm")
    if d_s > LARGEST_BAR:
        raise OutOfRangeError(
            say("The bond rules of SP52 hold for bars up to 40 mm, not {d_s:g} mm.", d_s=d_s)
        )
    if not (grade.ribbed or bar.compression or bar.welded_bar or bar.end in ("hook", "loop")):
        raise OutOfRangeError(
            say("Under SP52 a smooth bar in tension needs a full hook, a loop or a cross bar.")
        )
    eta_1, eta_2 = work("η_1", grade.bond_factor), work("η_2", 1.0 if d_s <= 32 else 0.9)
    r_bt = work("R_bt", bar.concrete.design_tensile_strength, "MPa")
    r_bond = work("R_bond", eta_1 * eta_2 * r_bt, "MPa", "η_1·η_2·R_bt")
    l_0 = work("R_s", grade.design_strength, "MPa") * d_s / (4 * r_bond)
    return r_bond, work("l_0,an", l_0, "mm", "R_s·d_s/(4·R_bond)")


def _share(bar: AnchoredBar, reduction: float, work: Working) -> tuple[float, str]:
    """A_s,cal/A_s,ef, which is the bar's stress over its strength, with any reduction for its end."""
    r_s = bar.steel.design_strength
    share = work("σ_s", r_s if bar.stress is None else bar.stress, "MPa") / r_s
    if not reduction:
        return share, "σ_s/R_s"
    return share * (1 - work("r", reduction)), "σ_s/R_s·(1 − r)"


def anchorage(
    code: ConcreteRules, bar: AnchoredBar, work: Working = SILENT, *, reduction: float = 0.0
) -> AnchorageLength:
    """Eq. 17 and chapter 5.1.2. The code leaves the `reduction`, at most 0.3, to the designer.

    A bent bar has the same length along its centre line, and needs less room by what lies past the bend.
    """
    work.cite(ANCHORAGE)
    (r_bond, l_0), d_s = basic_length(bar, work), bar.diameter
    alpha, (share, formula) = work("α", 0.75 if bar.compression else 1.0), _share(bar, reduction, work)
    l_an = max(alpha * l_0 * share, 0.3 * l_0, 15 * d_s, 200.0)
    work("l_an", l_an, "mm", f"max(α·l_0,an·{formula}, 0.3·l_0,an, 15·d_s, 200)")
    if bar.end == "straight" or bar.compression or reduction:
        return AnchorageLength(r_bond, l_0, l_an, l_an)
    d_on = work("d_on", code.mandrel(bar.steel, d_s).value, "mm")
    tail = 0.0 if bar.end == "loop" else DATA("hook_tails", work)["bar"] * d_s
    gain = math.pi / 4 * (d_on + d_s) + tail - d_on / 2 - d_s
    work("Δl", gain, "mm", say("the length that the bend and its tail add to the room"))
    room = work("l_room", max(l_an - gain, 0.7 * l_an), "mm", "max(l_an − Δl, 0.7·l_an)")
    return AnchorageLength(r_bond, l_0, l_an, room)


def anchored_force(code: ConcreteRules, bar: AnchoredBar, length: float, work: Working = SILENT) -> float:
    """Eq. 21: what one bar holds `length` from its end."""
    l_an = code.anchorage(replace(bar, stress=None), work).design
    a_s = work("A_s1", bar_area(bar.diameter), "mm²")
    force = bar.steel.design_strength * a_s * min(work("l_s", length, "mm") / l_an, 1.0)
    return work("N_s1", force, "kN", "R_s·A_s1·min(l_s/l_an, 1)")


def lap_factor(bar: AnchoredBar, lapped_percent: float, work: Working = SILENT) -> float:
    """In tension 1.2 up to half of the bars, or a quarter of smooth ones, and 2.0 for all of them."""
    if bar.compression:
        return work("α", 0.9)
    free = 50 if materials.steel(bar.steel.name).ribbed else 25
    alpha = 1.2 + 0.8 * max(work("p", lapped_percent) - free, 0) / (100 - free)
    return work("α", alpha, "", f"1.2 + 0.8·max(p − {free}, 0)/{100 - free}")


def lap(
    code: ConcreteRules,
    bar: AnchoredBar,
    lapped_percent: float = 100.0,
    work: Working = SILENT,
    *,
    reduction: float = 0.0,
) -> Lap:
    """Eq. 22. In tension the cross bars along the lap must hold half of the lapped force."""
    work.cite(LAPS)
    if bar.lap_gap > 4 * bar.diameter:
        raise OutOfRangeError(say("Under SP52 the two bars of a lap may be at most four diameters apart."))
    (_, l_0), d_s = basic_length(bar, work), bar.diameter
    alpha, (share, formula) = lap_factor(bar, lapped_percent, work), _share(bar, reduction, work)
    length = max(alpha * l_0 * share, 0.4 * alpha * l_0, 20 * d_s, 250.0)
    work("l_l", length, "mm", f"max(α·l_0,an·{formula}, 0.4·α·l_0,an, 20·d_s, 250)")
    force = bar_area(d_s) * (bar.steel.design_strength if bar.stress is None else bar.stress)
    return Lap(
        alpha, length, 0.0 if bar.compression else force / 2 / materials.steel(bar.steel.name).link_strength
    )


def lap_spacing(bar: float) -> Limit:
    """The least clear distance between neighbouring laps."""
    work = Working()
    return at_least(
        "lap_spacing", max(2 * work("d_s", bar, "mm"), 30), "mm", LAPS, "a = max(2·d_s, 30)", work
    )
