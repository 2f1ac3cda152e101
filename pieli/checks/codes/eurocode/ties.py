"""Ties against accidental collapse: EN 1992-1-1 9.10, with the classes of EN 1991-1-7 annex A."""

import numpy as np

from pieli.checks.codes.eurocode.annex import Annexed
from pieli.checks.codes.working import SILENT, Working
from pieli.model.forces import TiedBuilding, TiedFloor
from pieli.text.messages import say

_LIGHT_AND_HEAVY = (2e-3, 3e-3)
"""MPa. The forces are interpolated for a floor whose weight is between these."""


def tie_class(code: Annexed, building: TiedBuilding) -> str:
    if building.stated_class != "auto":
        return building.stated_class
    if building.storeys > 15 or (building.consequence_class == "CC3" and building.storeys <= 8):
        return "3b"
    if building.storeys > 8:
        return "3a"
    if building.storeys > 4 or building.height > 16_000:
        return "2b"
    return "1" if building.consequence_class == "CC1" and building.storeys <= 2 else "2a"


def vertical_tie(code: Annexed, building: TiedBuilding, storey_load: float, work: Working = SILENT) -> float:
    """From class 2b, what the member takes from one storey."""
    work.cite("EN 1992-1-1 9.10.2.5")
    name = _noted_class(code, building, work)
    return 0.0 if name in ("1", "2a") else work("F_tie", work("N_acc", storey_load, "kN"), "kN", "N_acc")


def tie_to_floor(
    code: Annexed,
    building: TiedBuilding,
    floor: TiedFloor,
    width: float,
    is_column: bool,
    work: Working = SILENT,
) -> float:
    work.cite("EN 1992-1-1 9.10.2.4")
    level, s = _level(code, building, work), work("s", width, "m")
    if level == "1":
        return 0.0
    if level == "3":
        f_t, h = _class_3_force(code, building, work), work("h", floor.storey_height, "m")
        return work("F_tie", f_t * min(h / 2500, 2.0) * s, "kN", "F_t·min(h/(2.5 m), 2)·s")
    f_tie = work("f_tie", _by_weight(code, "kN_per_m", floor, work), "kN/m")
    if not is_column:
        return work("F_tie", f_tie * s, "kN", "f_tie·s")
    most = work("F_max", code.choice("ties.column_most_kN", work) * 1e3, "kN")
    return work("F_tie", min(f_tie * s, most), "kN", "min(f_tie·s, F_max)")


def ties_in_floor(
    code: Annexed, building: TiedBuilding, floor: TiedFloor, work: Working = SILENT
) -> tuple[float, float]:
    """The peripheral tie serves half a span."""
    work.cite("EN 1992-1-1 9.10.2.2")
    level, z = _level(code, building, work), work("z", floor.span, "m")
    if level == "1":
        return 0.0, 0.0
    if level == "3":
        f_t, least = _class_3_force(code, building, work), code.choice("ties.least_kN", work)
        load = work("g_k", floor.permanent, "kPa") + work("q_acc", floor.imposed, "kPa")
        f_tie = f_t * max(0.8 * load / 6e-3 * z / 5000, 1.0)
        work("f_tie", f_tie, "kN/m", "F_t·max(0.8·(g_k + q_acc)/(6 kPa)·z/(5 m), 1)")
    else:
        f_tie = work("f_tie", _by_weight(code, "kN_per_m", floor, work), "kN/m")
        least = _by_weight(code, "least_kN", floor, work)
    f_min = work("F_min", least * 1e3, "kN")
    return work("F_tie", max(f_tie * z / 2, f_min), "kN", "max(f_tie·z/2, F_min)"), f_tie


def _noted_class(code: Annexed, building: TiedBuilding, work: Working) -> str:
    name = tie_class(code, building)
    work.note(say("The building is in class {name} of EN 1991-1-7.", name=name))
    return name


def _level(code: Annexed, building: TiedBuilding, work: Working) -> str:
    """The figure of its class, or that of class 2 under an annex that makes no difference."""
    return _noted_class(code, building, work)[0] if code.choices["ties.by_class"] else "2"


def _by_weight(code: Annexed, key: str, floor: TiedFloor, work: Working) -> float:
    g_k, heavy = work("g_k", floor.permanent, "kPa"), code.choice(f"ties.{key}", work)
    if g_k >= _LIGHT_AND_HEAVY[1]:
        return heavy
    return float(np.interp(g_k, _LIGHT_AND_HEAVY, (code.choice(f"ties.light_{key}", work), heavy)))


def _class_3_force(code: Annexed, building: TiedBuilding, work: Working) -> float:
    f_0, f_1, f_max = (
        work(symbol, code.choice(f"ties.class_3_{key}_kN_per_m", work), "kN/m")
        for symbol, key in (("f_0", "base"), ("f_1", "storey"), ("f_max", "most"))
    )
    n_s = work("n_s", float(building.storeys))
    return work("F_t", min(f_0 + f_1 * n_s, f_max), "kN/m", "min(f_0 + f_1·n_s, f_max)")
