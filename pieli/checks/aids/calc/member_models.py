"""A member's case as a model of that member alone. It lies along the x axis, with its underside at 0."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec
import shapely
from msgspec.structs import replace

from pieli.checks.aids.calc.ground import require_on_footing
from pieli.checks.aids.calc.member_cases import (
    ColumnCase,
    MemberCase,
    MemberLoad,
    PadCase,
    UprightCase,
    WallCase,
    WallLoad,
)
from pieli.checks.codes.calculations.case import require
from pieli.checks.idealisation.tolerances import LEAST_RETAINED_HEIGHT
from pieli.model.actions import Action
from pieli.model.errors import InputError
from pieli.model.forces import GivenLoad
from pieli.model.geometry import Ring, Run, rectangle, regions_of
from pieli.model.settings import Analysis, Concrete, Fire, Loads, Settings, Soil, Wind
from pieli.model.structure import Column, Footing, Material, Member, Wall
from pieli.text.messages import say

KEY = "member"
_UNIT_WEIGHT = 25e-6
_BASE_REACH = 500.0
_RIGID_GROUND = 1e6
_WIDEST_COLUMN = 4
"""In depths, by EN 1992-1-1 5.3.1(7)."""


class MemberModel(NamedTuple):
    member: Member
    settings: Settings
    loads: tuple[GivenLoad, ...]
    statements: tuple[str, ...]
    """What the case takes for granted."""
    supports: tuple[Member, ...] = ()


def wall_model(case: WallCase, settings: Settings) -> MemberModel:
    length, height, thickness = case.length_mm, case.height_mm, case.thickness_mm
    require(length > thickness, "length_mm must be more than thickness_mm.")
    openings = tuple(_openings(case))
    face = shapely.box(0, 0, length, height).difference(
        shapely.union_all([shapely.Polygon(ring) for ring in openings])
    )
    wall = Wall(
        runs=(_run(length),),
        length=length,
        height=height,
        thickness=thickness,
        overall_thickness=thickness,
        face=regions_of(face),
        openings=openings,
        **_common(case, _plan(length, thickness), height, face.area * thickness),
    )
    edges = {"none": (), "left": (0.0,), "right": (length,), "both": (0.0, length)}[case.held_edges]
    analysis = Analysis(
        held_at_mm=(height,) if case.held_top else (),
        held_along_mm=edges,
        base_joint="auto" if case.held_top else "fixed",
    )
    require(
        not case.soil_height_mm or case.soil_height_mm > LEAST_RETAINED_HEIGHT,
        f"soil_height_mm must be 0, or over {LEAST_RETAINED_HEIGHT:g}.",
    )
    require(
        case.soil == Soil() or case.soil_height_mm > 0 or case.base == "ground",
        'soil needs soil_height_mm, or base = "ground".',
    )
    side = "+Y" if case.soil_height_mm else "none"
    soil = _placed(case.soil, side=side, ground_level_mm=case.soil_height_mm)
    for number, load in enumerate(case.loads, 1):
        _require_carried(load, number, held=(False, case.held_top))
    loads = (row for number, load in enumerate(case.loads, 1) for row in _on_wall(case, load, number))
    held = say("A floor holds its top sideways.") if case.held_top else say("Its top is free to sway.")
    settings = replace(_upright_settings(case, settings), analysis=analysis, soil=soil)
    return _based(MemberModel(wall, settings, tuple(loads), (held,)), case, length, thickness)


def column_model(case: ColumnCase, settings: Settings) -> MemberModel:
    width, depth = case.diameter_mm or case.width_mm, case.diameter_mm or case.depth_mm
    if not (width and depth) or (case.diameter_mm and (case.width_mm or case.depth_mm)):
        raise InputError("give width_mm and depth_mm, or diameter_mm.")
    require(
        max(width, depth) <= _WIDEST_COLUMN * min(width, depth),
        f'width_mm and depth_mm differ over {_WIDEST_COLUMN} times: use kind = "wall".',
    )
    require(case.method.column_ends == "analysis", "method.column_ends is given by ends.")
    height, is_held = case.height_mm, case.ends not in ("cantilever", "sway")
    plan = shapely.Point(width / 2, 0).buffer(width / 2) if case.diameter_mm else _plan(width, depth)
    volume = width * depth * height * (math.pi / 4 if case.diameter_mm else 1.0)
    column = Column(
        run=_run(width),
        width=width,
        depth=depth,
        height=height,
        round=bool(case.diameter_mm),
        **_common(case, plan, height, volume),
    )
    for number, load in enumerate(case.loads, 1):
        _require_carried(load, number, held=(is_held, is_held))
    settings = replace(
        _upright_settings(case, settings),
        analysis=Analysis(held_at_mm=(height,) if is_held else ()),
        method=replace(case.method, column_ends=case.ends),
        soil=_placed(case.soil, ground_level_mm=0),
    )
    require(case.soil == Soil() or case.base == "ground", 'soil needs base = "ground".')
    held = say("A floor holds its top sideways.") if is_held else say("Its top is free to sway.")
    loads = (_given(load, number) for number, load in enumerate(case.loads, 1))
    return _based(MemberModel(column, settings, tuple(loads), (held,)), case, width, depth)


def pad_model(case: PadCase, settings: Settings) -> MemberModel:
    require_on_footing(case.size_mm, case.column_mm, case.column_offset_mm)
    require(bool(case.loads), "loads needs at least one load.")
    (length, width), height, (x, y) = case.size_mm, case.thickness_mm, case.column_offset_mm
    pad = Footing(
        run=_run(length),
        form="pad",
        length=length,
        width=width,
        height=height,
        **_common(case, _plan(length, width), height, length * width * height),
    )
    soil = _placed(case.soil, ground_level_mm=case.depth_mm, founding_depth_mm=case.depth_mm)
    loads = (
        replace(_given(load, number), position=length / 2 + x, offset=-y, size=case.column_mm)
        for number, load in enumerate(case.loads, 1)
    )
    statement = say("The column's starter bars are not designed, since its bars are not known.")
    return MemberModel(pad, replace(_settings(case, settings), soil=soil), tuple(loads), (statement,))


def _based(model: MemberModel, case: UprightCase, length: float, width: float) -> MemberModel:
    """A rigid base is a block that is not checked, on the stiffest ground that there is."""
    if case.base == "ground":
        statement = say("It stands on the ground, on a footing that is only proposed.")
        return model._replace(statements=(*model.statements, statement))
    length, width = length + 2 * _BASE_REACH, width + 2 * _BASE_REACH
    base = Footing(
        key="base",
        global_id="base",
        name="",
        ifc_class="",
        material=Material("concrete"),
        out_of_scope=(statement := say("It stands on a rigid base, which is not checked.")),
        run=Run((-_BASE_REACH, 0.0, -_BASE_REACH), (1.0, 0.0), 0.0, length),
        form="pad",
        length=length,
        width=width,
        height=_BASE_REACH,
        plan=regions_of(shapely.box(-_BASE_REACH, -width / 2, length - _BASE_REACH, width / 2)),
        bottom=-_BASE_REACH,
    )
    analysis = replace(model.settings.analysis, subgrade_modulus_MN_m3=_RIGID_GROUND)
    return model._replace(
        settings=replace(model.settings, analysis=analysis),
        statements=(*model.statements, statement),
        supports=(base,),
    )


def _run(length: float) -> Run:
    return Run((0.0, 0.0, 0.0), (1.0, 0.0), 0.0, length)


def _plan(length: float, width: float) -> shapely.Polygon:
    return shapely.box(0, -width / 2, length, width / 2)


def _common(case: MemberCase, plan: shapely.Polygon, height: float, volume: float) -> dict[str, Any]:
    return {
        "key": KEY,
        "global_id": KEY,
        "name": "",
        "ifc_class": "",
        "material": Material("concrete", source="settings"),
        "precast": case.precast,
        "plan": regions_of(plan),
        "top": height,
        "volume": volume,
        "weight": volume * _UNIT_WEIGHT,
    }


def _openings(case: WallCase) -> Iterator[Ring]:
    earlier: list[shapely.Polygon] = []
    for number, opening in enumerate(case.openings, 1):
        left, bottom = opening.left_mm, opening.bottom_mm
        right, top = left + opening.width_mm, bottom + opening.height_mm
        require(
            left > 0 and right < case.length_mm and top < case.height_mm,
            f"openings[{number}] needs concrete above it and on both sides.",
        )
        box = shapely.box(left, bottom, right, top)
        require(not any(map(box.intersects, earlier)), f"openings[{number}] touches an earlier opening.")
        earlier.append(box)
        yield rectangle(left, bottom, right, top)


def _settings(case: MemberCase, settings: Settings) -> Settings:
    require(not (case.steel and case.bars.grade), "give steel or bars.grade, not both.")
    concrete = Concrete(
        strength_class=case.concrete, exposure=case.exposure, cover_mm=case.cover_mm, precast=case.precast
    )
    return replace(
        settings,
        loads=Loads(use_category=next((load.category for load in case.loads if load.category), "A")),
        concrete=concrete,
        bars=replace(case.bars, grade=case.steel or case.bars.grade),
        reinforcement=case.reinforcement,
        method=case.method,
        wind=Wind(speed_m_s=0),
    )


def _upright_settings(case: UprightCase, settings: Settings) -> Settings:
    settings = _settings(case, settings)
    try:
        fire = msgspec.convert({"resistance": case.fire, "exposed_faces": case.exposed_faces}, Fire)
    except msgspec.ValidationError as error:
        raise InputError(str(error).replace("resistance", "fire", 1)) from None
    creep = {} if case.creep_ratio is None else {"creep_ratio": case.creep_ratio}
    return replace(
        settings,
        concrete=replace(settings.concrete, **creep),
        fire=fire if case.fire else Fire(),
        wind=replace(settings.wind, net_pressure_kPa=case.wind_kPa or None),
    )


def _placed(soil: Soil, **levels: object) -> Soil:
    for key in ("side", "ground_level_mm", "founding_depth_mm"):
        require(getattr(soil, key) == getattr(Soil(), key), f"soil.{key} is for a model, and not for a case.")
    return replace(soil, **levels)


def _require_carried(load: MemberLoad, number: int, held: tuple[bool, bool]) -> None:
    require(
        not any(force and is_held for force, is_held in zip(load.horizontal_kN, held, strict=True)),
        f"loads[{number}].horizontal_kN would go into the floor that holds the top, and not into the member.",
    )


def _given(load: MemberLoad, number: int) -> GivenLoad:
    require(not load.category or load.type == "imposed", f"loads[{number}].category is for an imposed load.")
    category = (load.category or "A") if load.type == "imposed" else ""
    return GivenLoad(
        where=f"loads[{number}]",
        element=KEY,
        action=Action(load.type, category, load.case),
        axial=load.axial_kN * 1e3,
        moment=(load.moment_kNm[0] * 1e6, -load.moment_kNm[1] * 1e6),  # The member's z is the case's -y.
        horizontal=(load.horizontal_kN[0] * 1e3, -load.horizontal_kN[1] * 1e3),
    )


def _on_wall(case: WallCase, load: WallLoad, number: int) -> Iterator[GivenLoad]:
    where, position = f"loads[{number}]", load.position_mm
    require(position is None or position <= case.length_mm, f"{where}.position_mm is past the wall's end.")
    require(position is None or not load.line_kN_m, f"{where}.position_mm is for axial_kN, not line_kN_m.")
    require(position is not None or not load.bearing_mm, f"{where}.bearing_mm needs position_mm.")
    require(
        not load.bearing_mm or load.bearing_mm[1] <= case.thickness_mm,
        f"{where}.bearing_mm is wider than the wall is thick.",
    )
    row = _given(load, number)
    axial = row.axial + load.line_kN_m * case.length_mm
    moment = row.moment[0], row.moment[1] - axial * load.eccentricity_mm
    yield replace(row, axial=axial, moment=moment, position=position, size=load.bearing_mm)
