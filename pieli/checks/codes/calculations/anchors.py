"""The kind anchorage: straight bars, bends, welded cross bars, plates and links."""

import math
from typing import Annotated, ClassVar, Literal

from msgspec import Meta
from msgspec.structs import replace

from pieli.checks.codes import (
    AnchoredBar,
    DesignCode,
    Working,
    bar_area,
)
from pieli.checks.codes.calculations.bars import BarCase, anchored_bar
from pieli.checks.codes.calculations.bearing import loaded_area, splitting
from pieli.checks.codes.calculations.case import (
    CalculationSheet,
    Diameter,
    Distance,
    Kind,
    Magnitude,
    Size,
    blaming,
    require,
)
from pieli.text.messages import say

_TURNS = {"bend": math.pi / 2, "hook": 5 * math.pi / 6, "loop": math.pi / 2}
"""The least that each end turns. One leg of a loop runs to its middle."""
_CROSS_BARS = {"single": 1.0, "in_line": 1.4, "opposite": 2.0}


class AnchorageCase(BarCase, frozen=True, kw_only=True):
    member: Literal["beam", "slab"] = "beam"
    mandrel_mm: Size | None = None
    tail_mm: Distance | None = None
    welded_bar_mm: Diameter | None = None
    welded_length_mm: Size | None = None
    weld_strength_kN: Magnitude | None = None
    welded_bars: Literal["single", "in_line", "opposite"] = "single"
    plate_mm: tuple[Size, Size] | None = None
    spread_area_mm: tuple[Size, Size] | None = None
    link_hook_deg: Annotated[float, Meta(ge=90, le=180)] | None = None
    link_cross_bars: Literal[1, 2] | None = None

    needs: ClassVar[dict[str, str]] = {
        "welded_length_mm": "welded_bar_mm",
        "weld_strength_kN": "welded_length_mm",
        "welded_bars": "welded_length_mm",
        "plate_mm": "spread_area_mm",
        "spread_area_mm": "plate_mm",
    }


def anchorage(case: AnchorageCase, sheet: CalculationSheet) -> None:
    bar = replace(
        anchored_bar(case, sheet), in_slab=case.member == "slab", welded_bar=case.welded_bar_mm or 0.0
    )
    if case.plate_mm and case.spread_area_mm:
        require(case.available_length_mm is None, "give either plate_mm or available_length_mm, not both.")
        _plate(bar, case.plate_mm, case.spread_area_mm, sheet)
    bar, held = _cross_bars(case, bar, sheet)
    with sheet.working() as work:
        length = sheet.code.concrete.anchorage(bar, work)
    sheet.values |= {
        "bond_strength_MPa": length.bond_strength,
        "basic_length_mm": length.basic,
        "design_length_mm": length.design,
    }
    if case.end != "straight":
        sheet.values["equivalent_length_mm"] = length.projected
    mandrel = 0.0
    if case.end != "straight" or case.link_hook_deg:
        mandrel = _mandrel(case, bar, sheet)
    else:
        require(case.mandrel_mm is None and case.tail_mm is None, "mandrel_mm and tail_mm need a bent end.")
    with sheet.optional():
        _link_end(case, sheet)
    if case.available_length_mm:
        _room(case, bar, case.available_length_mm, mandrel, held, sheet)


def _link_end(case: AnchorageCase, sheet: CalculationSheet) -> None:
    if case.link_hook_deg:
        tail = sheet.code.concrete.link_tail(case.bar_mm, case.link_hook_deg)
        sheet.limit("link_tail_mm", tail, case.tail_mm)
    if case.link_cross_bars:
        least = sheet.code.concrete.link_cross_bar(case.bar_mm, case.link_cross_bars)
        sheet.limit("link_cross_bar_mm", least, case.welded_bar_mm)
        sheet.notes.append(say("The cover to a welded link must be at least 3 link diameters and 50 mm."))


def _stress(bar: AnchoredBar) -> float:
    return bar.steel.design_strength if bar.stress is None else bar.stress


def _plate(
    bar: AnchoredBar, plate: tuple[float, float], spread: tuple[float, float], sheet: CalculationSheet
) -> None:
    """A plate on each bar anchors all of its force by bearing."""
    area = loaded_area(bar.concrete, plate, spread, None, "plate_mm")
    require(min(plate) > bar.diameter, "plate_mm must be larger than bar_mm.")
    with sheet.optional():
        work = Working()
        gross = work("F_gross", sheet.code.concrete.bearing_resistance(area, work), "kN")
        a_s, a_p = work("A_s", bar_area(bar.diameter), "mm²"), work("A_p", math.prod(plate), "mm²")
        # The bar's own section bears on nothing.
        resistance = work("F_net", gross * (1 - a_s / a_p), "kN", "F_gross·(1 − A_s/A_p)")
        force = _stress(bar) * a_s
        sheet.checks.append(work.check("bearing", force, resistance, "kN"))
        sheet.values["plate_resistance_kN"] = resistance / 1e3
        splitting(area, force, bar.steel, sheet)


def _cross_bars(case: AnchorageCase, bar: AnchoredBar, sheet: CalculationSheet) -> tuple[AnchoredBar, float]:
    """The bar that bond must anchor beyond what welded cross bars hold, and the stress that they hold."""
    if case.welded_length_mm is None:
        return bar, 0.0
    area = bar_area(case.bar_mm)
    weld = (
        area * bar.steel.design_strength / 2 if case.weld_strength_kN is None else case.weld_strength_kN * 1e3
    )
    held = 0.0
    with sheet.optional(), sheet.working() as work, blaming("welded_bar_mm"):
        held = _CROSS_BARS[case.welded_bars] * sheet.code.concrete.welded_bar_resistance(
            bar, case.welded_length_mm, weld, work
        )
        sheet.values["cross_bar_resistance_kN"] = held / 1e3
    return replace(bar, welded_bar=0.0, stress=max(_stress(bar) - held / area, 0.0)), held / area


def _tail(case: AnchorageCase) -> float:
    if case.end == "loop":
        return 0.0
    return 5 * case.bar_mm if case.tail_mm is None else case.tail_mm


def _mandrel(case: AnchorageCase, bar: AnchoredBar, sheet: CalculationSheet) -> float:
    """Only a loop, or a tail longer than the standard one, can crush the concrete inside the bend."""
    if case.link_hook_deg or (case.end != "loop" and _tail(case) <= 5 * case.bar_mm):
        least = sheet.code.concrete.mandrel(bar.steel, case.bar_mm, link=bool(case.link_hook_deg))
    else:
        least = sheet.code.concrete.bend_mandrel(bar)
    sheet.limit("minimum_mandrel_mm", least, case.mandrel_mm)
    return case.mandrel_mm or least.value


def _room(
    case: AnchorageCase, bar: AnchoredBar, room: float, mandrel: float, held: float, sheet: CalculationSheet
) -> None:
    """The bar is anchored if its room takes the equivalent length, or its centre line the design length."""
    phi, along, standard = case.bar_mm, room, case.end == "loop" or _tail(case) >= 5 * case.bar_mm
    if case.end != "straight" and not bar.compression:
        require(room >= mandrel / 2 + phi, "available_length_mm is too short to hold the bend.")
        along = room - mandrel / 2 - phi + _TURNS[case.end] * (mandrel + phi) / 2 + _tail(case)
        sheet.values["centre_line_length_mm"] = along
    if not standard:
        bar = replace(bar, end="straight")
    work = Working()
    length = sheet.code.concrete.anchorage(bar, work)
    pairs = [(length.design, along), *[(length.projected, room)] * standard]
    sheet.checks.append(work.check("anchorage", *min(pairs, key=lambda pair: pair[0] / pair[1]), "mm"))
    stress = min(_anchored_stress(sheet.code, bar, room, along) + held, bar.steel.design_strength)
    sheet.values["anchored_force_kN"] = case.bars * bar_area(phi) * stress / 1e3


def _anchored_stress(code: DesignCode, bar: AnchoredBar, room: float, along: float) -> float:
    low, high = 0.0, bar.steel.design_strength
    for _ in range(40):
        middle = (low + high) / 2
        length = code.concrete.anchorage(replace(bar, stress=middle))
        low, high = (middle, high) if length.design <= along or length.projected <= room else (low, middle)
    return low


KINDS = {"anchorage": Kind(AnchorageCase, anchorage)}
