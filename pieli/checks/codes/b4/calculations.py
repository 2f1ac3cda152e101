"""What B4 adds to the kinds anchorage, lap, shear and cracking."""

import math

from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar, Working
from pieli.checks.codes.b4 import beams, bond, service
from pieli.checks.codes.calculations import anchors, bars, cracks, sections
from pieli.checks.codes.calculations.case import CalculationSheet, Kind, Magnitude, require
from pieli.checks.codes.national.calculations import check_lap_spacing, note_unused
from pieli.text.messages import say

_FULL_HOOK_DEG = 150


class B4ShearCase(sections.ShearCase, frozen=True, kw_only=True):
    moment_kNm: Magnitude | None = None
    greatest_moment_kNm: Magnitude | None = None


def anchorage(case: anchors.AnchorageCase, sheet: CalculationSheet) -> None:
    note_unused(case, sheet, "transverse_steel_mm2", "transverse_position", "member")
    if case.welded_length_mm is None:
        note_unused(case, sheet, "welded_bar_mm")
    else:
        require(case.weld_strength_kN is not None, "under B4 a welded cross bar needs weld_strength_kN.")
    bar = bars.anchored_bar(case, CalculationSheet(sheet.code, sheet.converts))
    bent = case.end != "straight" and not bar.compression
    anchors.anchorage(_with_standard_end(case, bar, sheet) if bent else case, sheet)
    sheet.values.pop("centre_line_length_mm", None)
    if bent and case.end == "loop":
        force = bond.loop_resistance(sheet.code.concrete, bar)
        sheet.values |= {
            "loop_resistance_kN": force / 1e3,
            "loop_splitting_kN": bond.loop_splitting(bar) / 1e3,
        }
        sheet.not_checked.append(say("The cross bars that hold the splitting force of the loop."))
    if case.link_hook_deg:
        hooked = replace(bar, end="hook" if case.link_hook_deg >= _FULL_HOOK_DEG else "bend")
        sheet.values["link_hook_force_kN"] = bond.link_hook_resistance(sheet.code.concrete, hooked) / 1e3
        sheet.notes.append(
            say("A link's hook counts twice, for a bar at least as thick that lies inside it.")
        )


def _with_standard_end(
    case: anchors.AnchorageCase, bar: AnchoredBar, sheet: CalculationSheet
) -> anchors.AnchorageCase:
    """A hook is worth a fixed length: a longer tail adds nothing, and a wider bend shortens the straight."""
    room, tail = case.available_length_mm, case.tail_mm
    if room and case.mandrel_mm:
        room -= max(case.mandrel_mm - sheet.code.concrete.mandrel(bar.steel, bar.diameter).value, 0.0)
        require(room >= 1, "available_length_mm is too short to hold the bend.")
    if tail is not None and case.end != "loop" and not case.link_hook_deg:
        sheet.checks += bond.hook_tail(bar).checks(tail)
        tail = None
    return replace(case, available_length_mm=room, tail_mm=tail)


def lap(case: bars.LapCase, sheet: CalculationSheet) -> None:
    note_unused(case, sheet, "transverse_steel_mm2")
    bars.lap(case, sheet)
    check_lap_spacing(bond.lap_spacing(case.bar_mm), case, sheet)
    sheet.values["stagger_mm"] = sheet.values["lap_length_mm"] + 20 * case.bar_mm


def shear(case: B4ShearCase, sheet: CalculationSheet) -> None:
    sections.shear(case, sheet)
    if case.moment_kNm is None:
        require(case.greatest_moment_kNm is None, "greatest_moment_kNm needs moment_kNm.")
        return
    greatest = math.inf if case.greatest_moment_kNm is None else case.greatest_moment_kNm
    require(greatest >= case.moment_kNm, "greatest_moment_kNm must be at least moment_kNm.")
    added, pull = sheet.values["support_tension_kN"] * 1e3, max(-case.axial_kN, 0.0) * 1e3
    with sheet.working() as work:
        force = beams.bar_force(
            case.effective_depth_mm, case.moment_kNm * 1e6, greatest * 1e6, added, pull, work
        )
    sheet.values["tension_force_kN"] = force / 1e3


def cracking(case: cracks.CrackingCase, sheet: CalculationSheet) -> None:
    """With no exposure class, the limit is that of a dry interior."""
    section, axial = cracks.crack_width(case, sheet), case.axial_kN * 1e3
    moment = abs(case.moment_kNm) * 1e6
    total = max(abs(case.total_moment_kNm or 0.0) * 1e6, moment)
    work = Working()
    sheet.values |= {
        "cracking_force_kN": service.cracking_force(section) / 1e3,
        "cracking_ratio": service.cracking_ratio(section, total, axial, work),
    }
    sheet.unconfirmed |= work.unconfirmed
    sheet.checks += service.crack_checks(
        sheet.code.concrete, section, case.exposure or "XC1", moment, total, "", axial
    )


KINDS = {
    "anchorage": Kind(anchors.AnchorageCase, anchorage),
    "lap": Kind(bars.LapCase, lap),
    "shear": Kind(B4ShearCase, shear),
    "cracking": Kind(cracks.CrackingCase, cracking),
}
