"""The tables of the kinds that design a whole member: wall, column and pad."""

from typing import Annotated, Literal

from msgspec import Meta

from pieli.checks.codes.calculations.case import Case, Force
from pieli.model.actions import UseCategory
from pieli.model.settings import Bars, Method, Reinforcement, Soil

Length = Annotated[float, Meta(ge=200, le=30_000)]
Height = Annotated[float, Meta(ge=300, le=15_000)]
Thickness = Annotated[float, Meta(ge=60, le=3000)]
Extent = Annotated[float, Meta(ge=20, le=30_000)]
Place = Annotated[float, Meta(ge=0, le=30_000)]
Offset = Annotated[float, Meta(ge=-15_000, le=15_000)]
WindPressure = Annotated[float, Meta(ge=0, le=20)]


class MemberLoad(Case, frozen=True, kw_only=True):
    """Characteristic, on the member's top. Pairs are along the member and across it."""

    type: Literal["permanent", "imposed", "roof", "snow", "wind", "earth"]
    category: UseCategory | None = None
    case: str = ""
    axial_kN: Force = 0
    horizontal_kN: tuple[Force, Force] = (0, 0)
    moment_kNm: tuple[Force, Force] = (0, 0)


class WallLoad(MemberLoad, frozen=True, kw_only=True):
    line_kN_m: Force = 0
    position_mm: Place | None = None
    bearing_mm: tuple[Extent, Extent] | None = None
    eccentricity_mm: Offset = 0


class CaseOpening(Case, frozen=True, kw_only=True):
    left_mm: Place
    bottom_mm: Place = 0
    width_mm: Extent
    height_mm: Extent


class MemberCase(Case, frozen=True, kw_only=True):
    concrete: str
    loads: Annotated[tuple[MemberLoad, ...], Meta(max_length=40)]
    steel: str | None = None
    exposure: str | None = None
    cover_mm: Annotated[float, Meta(ge=10, le=150)] | None = None
    precast: bool = False
    reinforcement: Reinforcement = Reinforcement()
    bars: Bars = Bars()
    method: Method = Method()
    soil: Soil = Soil()


class UprightCase(MemberCase, frozen=True, kw_only=True):
    height_mm: Height
    base: Literal["rigid", "ground"] = "rigid"
    fire: str | None = None
    exposed_faces: Literal["one", "all"] = "all"
    creep_ratio: Annotated[float, Meta(ge=0, le=6)] | None = None
    wind_kPa: WindPressure = 0


class WallCase(UprightCase, frozen=True, kw_only=True):
    length_mm: Length
    thickness_mm: Thickness
    held_top: bool = True
    held_edges: Literal["none", "left", "right", "both"] = "none"
    soil_height_mm: Place = 0
    openings: Annotated[tuple[CaseOpening, ...], Meta(max_length=30)] = ()
    loads: Annotated[tuple[WallLoad, ...], Meta(max_length=40)] = ()


class ColumnCase(UprightCase, frozen=True, kw_only=True):
    width_mm: Thickness | None = None
    depth_mm: Thickness | None = None
    diameter_mm: Thickness | None = None
    ends: Literal["pinned", "fixed", "fixed_pinned", "cantilever", "sway"] = "pinned"


class PadCase(MemberCase, frozen=True, kw_only=True):
    size_mm: tuple[Length, Length]
    thickness_mm: Thickness
    depth_mm: Place
    column_mm: tuple[Thickness, Thickness]
    column_offset_mm: tuple[Offset, Offset] = (0, 0)
