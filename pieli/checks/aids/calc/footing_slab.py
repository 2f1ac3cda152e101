"""The kind footing_slab: the concrete and bars of a pad under one column."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from msgspec import Meta

from pieli.checks.aids.calc.ground import Offset, require_on_footing
from pieli.checks.codes.calculations.case import (
    CalculationSheet,
    Case,
    Diameter,
    Force,
    Kind,
    Magnitude,
    Size,
    require,
)
from pieli.checks.codes.punching import offers_punching
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.basis import UNMODELLED, FootingBasis
from pieli.checks.members.footing.ground import PERMANENT
from pieli.checks.members.footing.ground.sweep import Sweep
from pieli.checks.members.footing.loading import FootingBody, Stem
from pieli.checks.members.footing.mat import GivenBars, PlacedLayer, choose_mat
from pieli.checks.members.shared import Materials, Notation, specify
from pieli.model.actions import Array, Combinations, LimitState
from pieli.model.checks import Check
from pieli.model.forces import FootingLoad
from pieli.model.settings import Bars, Concrete, Exposure, Method, Settings
from pieli.text.messages import say

Cover = Annotated[float, Meta(ge=10, le=200)]
Row = Annotated[int, Meta(ge=2, le=1000)]

_STATES: tuple[LimitState, ...] = ("ultimate", "quasi_permanent", "characteristic")


class FootingSlabCase(Case, frozen=True, kw_only=True):
    needs: ClassVar[dict[str, str]] = {
        "long_term_moment_kNm": "long_term_kN",
        "characteristic_kN": "long_term_kN",
        "characteristic_moment_kNm": "characteristic_kN",
    }

    concrete: str
    steel: str | None = None
    size_mm: tuple[Size, Size]
    thickness_mm: Size
    column_mm: tuple[Size, Size]
    column_offset_mm: tuple[Offset, Offset] = (0, 0)
    round_column: bool = False
    cover_mm: Cover
    side_cover_mm: Cover | None = None
    bar_mm: Diameter
    bars: tuple[Row, Row] | None = None
    spacing_mm: tuple[Size, Size] | None = None
    axial_kN: Magnitude
    moment_kNm: tuple[Force, Force] = (0, 0)
    punching: Literal["code", "EC2", "B4"] = "code"
    exposure: Exposure = "XC2"
    long_term_kN: Magnitude | None = None
    long_term_moment_kNm: tuple[Force, Force] = (0, 0)
    characteristic_kN: Magnitude | None = None
    characteristic_moment_kNm: tuple[Force, Force] = (0, 0)


class _AsGiven(FootingBasis):
    """Covers as given, and loads that are combined already: one column of forces for each limit state."""

    adds_weight = False

    def __init__(self, materials: Materials, settings: Settings, case: FootingSlabCase) -> None:
        super().__init__(materials, (PERMANENT,) * len(_STATES), settings)
        self.has_service_loads, self._underside = case.long_term_kN is not None, case.cover_mm

    def combinations(self, state: LimitState) -> Combinations:
        return Combinations(("",), np.array([[float(state == column_state) for column_state in _STATES]]))

    def cover(self, bar: float, underside: bool = False) -> float:
        return self._underside if underside else self.materials.cover


def footing_slab(case: FootingSlabCase, sheet: CalculationSheet) -> None:
    _validate(case, sheet)
    concrete, steel = sheet.materials(case.concrete, case.steel)
    settings = Settings(
        concrete=Concrete(
            concrete.name, exposure=case.exposure, cover_mm=case.side_cover_mm or case.cover_mm
        ),
        bars=Bars(steel.name, main_mm=(case.bar_mm,)),
        method=Method(punching="B4" if case.punching == "B4" else "code"),
    )
    context = _AsGiven(specify(UNMODELLED, sheet.code, settings), settings, case)
    block = FootingBody(case.size_mm, case.thickness_mm, 0.0)
    analysis = FootingAnalysis(context, block, [Stem((_seat(case),))], is_strip=False)
    if (outside := _resultant_check(case)).utilisation > 1:
        sheet.checks.append(outside.check())
        return
    mat = choose_mat(analysis, _given(case))
    sheet.checks += mat.checks
    for name, directions in zip("xy", analysis.directions, strict=True):
        sheet.values[f"face_moment_{name}_kNm"] = directions[0].sagging[0].value / 1e6
    for laid in mat.layers:
        sheet.values |= {} if laid.place.top else _layer_values(laid, sheet)
    sheet.values |= {
        key: value for check in mat.punching[:1] for key, value in _punching_values(check).items()
    }
    sheet.notes.append(say("The bars are {summary}.", summary=mat.summary))
    if not context.has_service_loads:
        sheet.notes.append(say("Crack widths need long_term_kN."))


def _validate(case: FootingSlabCase, sheet: CalculationSheet) -> None:
    require_on_footing(case.size_mm, case.column_mm, case.column_offset_mm)
    require(None in (case.bars, case.spacing_mm), "give either bars or spacing_mm, not both.")
    require(
        not case.round_column or len(set(case.column_mm)) == 1,
        "column_mm of a round column is its diameter twice.",
    )
    side = case.side_cover_mm or case.cover_mm
    fits = case.cover_mm + 2 * case.bar_mm + side <= case.thickness_mm
    require(fits, "thickness_mm has no room for two layers of bar_mm inside cover_mm.")
    require(min(case.size_mm) > 2 * (side + case.bar_mm), "size_mm has no room for bar_mm inside cover_mm.")
    require(min(case.spacing_mm or (1e6,)) > case.bar_mm, "spacing_mm must be more than bar_mm.")
    for count, breadth in zip(case.bars or (), case.size_mm[::-1], strict=False):
        require(
            count * case.bar_mm <= breadth - 2 * side, "bars of bar_mm do not fit side by side in size_mm."
        )
    require(
        offers_punching(sheet.code, case.punching) or sheet.converts,
        f"punching cannot be 'EC2' under {sheet.code.name}.",
    )


def _seat(case: FootingSlabCase) -> FootingLoad:
    """Without characteristic forces the design ones stand for them, so the section counts as cracked."""
    forces = [
        (case.axial_kN, case.moment_kNm),
        (case.long_term_kN or 0.0, case.long_term_moment_kNm),
        (case.axial_kN, case.moment_kNm)
        if case.characteristic_kN is None
        else (case.characteristic_kN, case.characteristic_moment_kNm),
    ]
    axial: Array = np.array([force for force, _ in forces]) * 1e3
    moment: Array = np.array([pair for _, pair in forces]).T * 1e6
    (x, z), (length, width) = case.column_offset_mm, case.column_mm
    return FootingLoad(
        key="",
        x=x,
        z=z,
        length=length,
        width=width,
        round=case.round_column,
        axial=axial,
        moment=moment,
        horizontal=np.zeros_like(moment),
    )


def _resultant_check(case: FootingSlabCase) -> Sweep:
    """No pressure balances a resultant past an edge, and none that is finite one at it."""
    force = max(case.axial_kN, 1e-6)
    levers = np.abs(np.array(case.moment_kNm) * 1e3 / force + case.column_offset_mm)[:, None]
    halves = np.array(case.size_mm)[:, None] / 2
    terms = [("N_Ed", force * 1e3, "kN"), ("e", levers, "mm")]
    note = say("The resultant is outside the footing.")
    return Sweep("eccentricity", "EN 1997-1 6.5.4", ("",), levers, 0.99 * halves, "mm", terms, note)


def _given(case: FootingSlabCase) -> GivenBars:
    if case.bars:
        return Notation(case.bar_mm, case.bars[0]), Notation(case.bar_mm, case.bars[1])
    if case.spacing_mm:
        return Notation(case.bar_mm, spacing=case.spacing_mm[0]), Notation(
            case.bar_mm, spacing=case.spacing_mm[1]
        )
    return None, None


def _layer_values(laid: PlacedLayer, sheet: CalculationSheet) -> dict[str, float]:
    place, layer, _ = laid
    name = "xy"[place.axis]
    values = {f"bars_{name}": float(layer.count), f"bent_leg_{name}_mm": layer.leg}
    for duty in place.duties:
        tier, moment = duty.moments[0]
        section = duty.section(layer, tier)
        values |= {
            f"effective_depth_{name}_mm": section.effective_depth,
            f"required_steel_{name}_mm2": sheet.code.concrete.required_steel(section, moment.value),
            f"minimum_steel_{name}_mm2": sheet.code.concrete.footing_rules(section).min_steel.value,
            f"steel_{name}_mm2": section.area,
        }
        for long_term in duty.long_term_moments:
            cracking = sheet.code.concrete.cracking(section, long_term)
            values |= {
                f"cracking_moment_{name}_kNm": cracking.cracking_moment / 1e6,
                f"steel_stress_{name}_MPa": cracking.steel_stress,
                f"crack_width_{name}_mm": cracking.width,
            }
    return values


def _punching_values(check: Check) -> dict[str, float]:
    """EN 1992 compares stresses, which are forces on the perimeter that governs."""
    inputs = {step.symbol: step.value for step in check.inputs}
    area = inputs["u"] * inputs["d"] / 1e3 if check.unit == "MPa" else 1.0
    return {
        "punching_load_kN": check.demand * area,
        "punching_resistance_kN": check.capacity * area,
        "punching_utilisation": check.utilisation,
    }


KINDS = {"footing_slab": Kind(FootingSlabCase, footing_slab)}
