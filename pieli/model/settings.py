"""The engineer's choices. Everything has a default, and every key ends in its unit.

`None` leaves a value to the model or the design code.
"""

import re
import unicodedata
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct

from pieli.model.actions import UseCategory
from pieli.model.checks import Source
from pieli.model.language import Language
from pieli.model.structure import Family, Member

Pressure = Annotated[float, Meta(ge=0, le=10_000)]
Size = Annotated[float, Meta(gt=0, le=1e6)]
Side = Annotated[float, Meta(ge=20, le=200_000)]
Distance = Annotated[float, Meta(ge=0, le=1e6)]
Factor = Annotated[float, Meta(gt=0, le=10)]
UnitWeight = Annotated[float, Meta(gt=0, le=100)]
Angle = Annotated[float, Meta(ge=0, le=50)]
BarSizes = Annotated[tuple[Annotated[float, Meta(ge=5, le=40)], ...], Meta(min_length=1)]
Share = Annotated[float, Meta(ge=0.01, le=1)]
Fixity = Literal["auto", "fixed", "hinged"]
Exposure = str
"""One or more classes of EN 206, such as "XC4, XF1"."""


class Table(Struct, frozen=True, forbid_unknown_fields=True):
    """One table of the settings file."""


class Loads(Table, frozen=True):
    finishes_kPa: Pressure = 1.5
    """On floors, where the model has no finish layers."""
    roof_finishes_kPa: Pressure = 1.0
    """On roofs, where the model has no finish layers."""
    use_category: UseCategory = "A"
    """Sets the imposed load and its combination factors."""
    imposed_kPa: Pressure | None = None
    """The whole imposed floor load; otherwise from the use category."""
    partitions_kPa: Pressure = 0
    """Movable partitions, added to the imposed load indoors."""
    terrace: bool | None = None
    """Whether a slab under the open sky is walked on; otherwise from its name, spaces, doors and railings."""
    storey_reduction: bool = False
    """Reduces the imposed load in walls and columns that carry more than two floors."""
    patterns: bool = True
    """Also puts imposed load on alternate bays, in buildings with inner columns or cantilevers."""
    curtain_wall_kPa: Pressure = 0.75
    """The weight of curtain walls, on their elevation."""
    railing_kN_m: Pressure = 0.5
    """The weight of railings."""
    ground_snow_kPa: Pressure = 2.5
    """Characteristic snow load on the ground."""
    snow_exposure: Literal["windswept", "normal", "sheltered"] = "normal"
    """Sets the exposure coefficient."""
    snow_thermal_factor: Annotated[float, Meta(gt=0, le=1.2)] = 1.0
    """The thermal coefficient."""


class Slabs(Table, frozen=True):
    one_way: tuple[str, ...] = ()
    """GlobalIds or name patterns of slabs that span one way, besides hollow-core slabs."""
    span_direction_deg: Annotated[float, Meta(ge=-360, le=360)] | None = None
    """Of one-way slabs, from the model's x axis; otherwise found from their shape and supports."""
    support_tolerance_mm: Distance = 100
    """How far short of a support a slab or member may stop and still bear on it."""
    assumed_thickness_mm: Annotated[float, Meta(ge=0, le=2000)] | None = None
    """Adds concrete floors and roofs where the model lacks them. Zero says that none is missing."""
    on_ground: bool | None = None
    """Whether a slab at ground level bears on the ground; otherwise it does unless it rests on walls."""


class Wind(Table, frozen=True):
    speed_m_s: Annotated[float, Meta(ge=0, le=100)] | None = None
    """Basic wind velocity; otherwise the code's. Zero turns wind off."""
    terrain: Literal["0", "I", "II", "III", "IV"] = "II"
    """Terrain category."""
    orography_factor: Annotated[float, Meta(ge=1, le=3)] = 1.0
    """On the peak pressure, for a site on a hill or ridge."""
    net_pressure_kPa: Annotated[float, Meta(gt=0, le=20)] | None = None
    """Across a wall or column, either way, in place of the local wind found; meant for an override."""


class SoilLayer(Table, frozen=True):
    thickness_mm: Size
    unit_weight_kN_m3: UnitWeight
    modulus_number: Annotated[float, Meta(gt=0, le=1e5)]
    stress_exponent: Annotated[float, Meta(ge=-1, le=1)] = 0.5
    consolidation_m2_year: Annotated[float, Meta(gt=0, le=1e6)] | None = None


class Soil(Table, frozen=True):
    approach: Literal["DA2", "DA2*"] = "DA2*"
    """The design approach of EN 1997."""
    bearing_resistance_kPa: Annotated[float, Meta(gt=0, le=50_000)] | None = None
    """The design value of a soil report, on the effective area; otherwise found from the soil's strength."""
    rock: bool = False
    """The footings stand on rock, which does not settle."""
    friction_angle_deg: Angle = 34
    """Effective angle of friction."""
    cohesion_kPa: Pressure = 0
    """Effective cohesion."""
    undrained_strength_kPa: Annotated[float, Meta(gt=0, le=10_000)] | None = None
    """Makes bearing and sliding undrained."""
    base_friction_angle_deg: Angle | None = None
    """Between footing and soil; otherwise the angle of friction, or two thirds of it if precast."""
    unit_weight_kN_m3: UnitWeight = 18
    """Above groundwater."""
    submerged_unit_weight_kN_m3: UnitWeight = 11
    """Effective, below groundwater."""
    groundwater_depth_mm: Distance | None = None
    """Below ground level; otherwise at the underside of each footing."""
    base_tilt_deg: Annotated[float, Meta(ge=0, le=30)] = 0
    """The tilt of the footing's underside."""
    ground_level_mm: Annotated[float, Meta(ge=-1e8, le=1e8)] | None = None
    """In the model's z; otherwise found from the storeys and the walls."""
    side: Literal["auto", "none", "+X", "-X", "+Y", "-Y"] = "auto"
    """The model's direction in which the soil that a wall retains lies; meant for an override."""
    founding_depth_mm: Distance | None = None
    """From the ground down to a footing's underside; otherwise from the model."""
    surcharge_kPa: Pressure = 5
    """On the ground beside basement walls."""
    settlement_limit_mm: Size = 40
    """The most that a footing may settle."""
    layers: tuple[SoilLayer, ...] = ()
    """From ground level down, with effective weights, for settlement; otherwise medium dense sand."""


class Piles(Table, frozen=True):
    resistance_kN: Annotated[float, Meta(gt=0, le=100_000)] | None = None
    """The design value for one pile. With it, what has no footing gets a proposal on piles."""
    tension_resistance_kN: Annotated[float, Meta(ge=0, le=100_000)] = 0
    """The design value for one pile, with its anchorage in the cap."""
    lateral_resistance_kN: Annotated[float, Meta(gt=0, le=100_000)] | None = None
    """The design value for one pile; otherwise its horizontal force is only stated."""
    moment_resistance_kNm: Annotated[float, Meta(gt=0, le=100_000)] | None = None
    """Of a pile that is fixed in its cap; otherwise the resultant must stay on the pile's head."""
    tolerance_mm: Annotated[float, Meta(ge=0, le=500)] = 100
    """How far a pile may stand from its place."""
    size_mm: Annotated[float, Meta(ge=75, le=3000)] = 300
    """The side of the square piles in a proposal."""


class Concrete(Table, frozen=True):
    strength_class: str | None = None
    """Replaces the model's strength class."""
    default_strength_class: str = "C25/30"
    """Where the model names none."""
    exposure: Exposure | None = None
    """One or more classes; otherwise the model's, or XC1 indoors, XC3 outdoors and XC2 in the ground."""
    cover_mm: Annotated[float, Meta(ge=10, le=150)] | None = None
    """Nominal cover to the outermost bar; otherwise the model's, or from the exposure."""
    working_life_years: Literal[50, 100] = 50
    """Sets the cover."""
    aggregate_mm: Annotated[float, Meta(ge=4, le=64)] = 16
    """The largest aggregate."""
    precast: bool = False
    """Precast rather than cast in place."""
    creep_ratio: Annotated[float, Meta(ge=0, le=6)] = 1.5
    """The effective creep ratio of slender members."""
    pour_length_mm: Annotated[float, Meta(ge=1000, le=1e6)] | None = None
    """The most that a wall is cast between pour joints; otherwise its whole length."""


class Fire(Table, frozen=True):
    resistance: str | None = None
    """Such as "R60" or "REI 120", or "none"; otherwise the model's FireRating."""
    exposed_faces: Literal["auto", "one", "all"] = "auto"
    """`auto` heats one face of an outer or basement wall, and every face of anything else."""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"none|(R|RE|REI|REI-M) ?[1-9]\d\d?", self.resistance or "none", re.IGNORECASE):
            raise ValueError(
                f'resistance must be like "R60" or "REI 120", or "none", not {self.resistance!r}'
            )


class Precast(Table, frozen=True):
    early_strength_class: str = "C16/20"
    """What a unit has reached when it is first lifted."""
    loop_capacity_kN: Annotated[float, Meta(gt=0, le=5000)] | None = None
    """The maker's safe load on one lifting loop; otherwise the sheets give only the force in each."""
    sling_angle_deg: Annotated[float, Meta(ge=0, le=60)] = 30
    """The most that a sling leans from the vertical."""
    dynamic_factor: Annotated[float, Meta(ge=1, le=4)] = 1.3
    """On the weight of a unit that is lifted."""
    adhesion_kPa: Annotated[float, Meta(ge=0, le=10)] = 1.0
    """Between a unit and its mould."""
    tilting_table: bool = True
    """The factory has one, for walls that would crack if their loops raised them from flat."""
    least_wall_mesh: str | None = None
    """On each face of every precast wall, such as "T8 k200"; otherwise only where it needs one."""


class Bars(Table, frozen=True):
    grade: str | None = None
    """Otherwise the code's usual grade."""
    main_mm: BarSizes = (10, 12, 16, 20, 25, 32)
    """Stock sizes for main bars."""
    mesh_mm: BarSizes = (8, 10, 12, 16, 20)
    """Stock sizes for wall mesh."""
    link_mm: BarSizes = (6, 8, 10, 12)
    """Stock sizes for links."""
    stock_length_mm: Annotated[float, Meta(ge=3000, le=24_000)] = 12_000
    """Longer bars are lapped."""
    stock_meshes: tuple[str, ...] = ("#5-150", "#6-150", "#6-200", "#8-150", "#8-200", "#10-150", "#10-200")
    """The welded meshes that can be had."""
    mesh_sheet_mm: tuple[
        Annotated[float, Meta(ge=2000, le=4000)], Annotated[float, Meta(ge=3000, le=12_000)]
    ] = (2350, 5000)
    """The width and length of a sheet of them."""
    least_wall_mesh: str | None = None
    """On each face of every cast wall and both ways, such as "T8 k200"; otherwise a wall may be plain."""
    spacings_mm: Annotated[tuple[Annotated[float, Meta(ge=50, le=400)], ...], Meta(min_length=1)] | None = (
        None
    )
    """The spacings to choose from in the mesh of walls and strip footings; otherwise the usual ones."""


class Reinforcement(Table, frozen=True):
    """Given bars, such as "2T16" or "T8 k200". They are verified as given."""

    wall_vertical: str | None = None
    """On each face, such as "T10 k200"."""
    wall_horizontal: str | None = None
    """On each face."""
    pier_bars: str | None = None
    """All the bars of a pier designed as a column, such as "4T12"."""
    pier_links: str | None = None
    """Such as "T6 k150"."""
    lintel_bottom: str | None = None
    """Such as "2T16"."""
    lintel_top: str | None = None
    """Such as "2T10"."""
    lintel_links: str | None = None
    """Such as "T8 k200"."""
    column_bars: str | None = None
    """All the bars, such as "8T20"."""
    column_links: str | None = None
    """Such as "T8 k250"."""
    footing_x: str | None = None
    """Along a footing's length, such as "12T16" or "T16 k150"."""
    footing_y: str | None = None
    """Across it."""
    wall_mesh: str | None = None
    """Welded mesh on each face, such as "#8-150", in place of `wall_vertical` and `wall_horizontal`."""


class Method(Table, frozen=True):
    lintel_span: Literal["code", "bearing"] = "code"
    """`bearing` takes the lesser of 1.05 clear spans and the distance between support centres."""
    lintel_slab_depth_mm: Distance = 0
    """How much of the slab above counts in a lintel's depth."""
    creep_eccentricity_mm: Distance = 0
    """Added in plain walls, as EN 1992-1-1 A1:2014 does."""
    column_ends: Literal["analysis", "pinned", "fixed", "fixed_pinned", "cantilever", "sway"] = "analysis"
    """Sets the joints and the buckling length of columns. `analysis` finds them from what a column meets."""
    buckling_factor: Factor | None = None
    """Replaces the buckling length factor of walls, piers and columns."""
    punching: Literal["code", "B4"] = "code"
    """`B4` checks the punching of footings by RakMK B4 under the Eurocodes too."""
    max_utilisation: Annotated[float, Meta(ge=0.3, le=1)] = 1.0
    """Bars are chosen to stay under this. An element that passes above it is a finding."""
    tie_class: Literal["auto", "1", "2a", "2b", "3a", "3b"] = "auto"
    """The building's class for ties (EN 1991-1-7). `auto` follows its consequence class and height."""

    @property
    def stated_ends(self) -> Literal["pinned", "fixed", "fixed_pinned", "cantilever", "sway"]:
        """The ends of a member whose joints the analysis does not tell, such as a pier."""
        return "pinned" if self.column_ends == "analysis" else self.column_ends


class Analysis(Table, frozen=True):
    braced_by_others: bool = False
    """True for a part of a building: its floors are then held sideways, and every output says so."""
    braces: bool = True
    """False keeps a wall or column from taking the floors' horizontal force; meant for an override."""
    base_joint: Fixity = "auto"
    """Between a member and what it bears on; meant for an override."""
    top_joint: Fixity = "auto"
    """Between a wall or column and the slabs and beams on it; meant for an override."""
    side_joints: Literal["auto", "fixed", "hinged", "sliding", "open"] = "auto"
    """Between a wall and the walls beside it; meant for an override."""
    held_at_mm: tuple[Size, ...] = ()
    """Heights above a member's underside at which a floor holds it sideways; meant for an override."""
    held_along_mm: tuple[Distance, ...] = ()
    """Places along a wall at which another wall holds it; meant for an override."""
    wall_stiffness: Share = 0.5
    """Of the uncracked stiffness of a concrete wall in its plane."""
    wall_bending_stiffness: Share = 0.35
    """Of that across its thickness."""
    lintel_stiffness: Share = 0.15
    """Of that of a lintel in its plane."""
    column_stiffness: Share = 0.5
    """Of that of a concrete column."""
    slab_stiffness: Share = 0.35
    """Of that of a concrete slab or beam in bending."""
    subgrade_modulus_MN_m3: Annotated[float, Meta(ge=1, le=1e6)] | None = None
    """The ground pressure for a unit of settlement; otherwise it follows the soil."""
    sway_limit: Annotated[float, Meta(ge=50, le=5000)] | None = None
    """Height over sway; otherwise 150 for one or two floors and 400 for more."""


class OpeningSize(Table, frozen=True):
    at_mm: tuple[float, float]
    """A point in or near the model's opening: along the wall as on its drawing, and up from its underside."""
    left_mm: Distance | None = None
    bottom_mm: Distance | None = None
    width_mm: Side | None = None
    height_mm: Side | None = None


class Sizes(Table, frozen=True):
    """Sizes to try in place of the model's. Only an override has them."""

    thickness_mm: Side | None = None
    """Of a wall's core, a slab or a footing."""
    length_mm: Side | None = None
    """Of a footing."""
    width_mm: Side | None = None
    """Of a footing, or of a column along its x axis."""
    depth_mm: Side | None = None
    """Of a column."""
    diameter_mm: Side | None = None
    """Makes a column round."""
    openings: tuple[OpeningSize, ...] = ()
    """Those of a wall that are moved or resized."""
    footing_width_mm: Side | None = None
    """Adds a footing under a wall or column that has none."""
    footing_length_mm: Side | None = None
    """Otherwise that of the wall, or the footing's width."""
    footing_thickness_mm: Side | None = None
    """Of the footing that is added."""


class Acceptance(Table, frozen=True):
    """An element or part that does not pass, and that the engineer answers for."""

    element: str
    reason: Annotated[str, Meta(pattern=r"\S")]
    part: str | None = None
    fingerprint: str = ""
    """Of the member when it was accepted. With this or `forces`, the acceptance lapses on a change."""
    forces: dict[str, float] = {}


class Recognition(Table, frozen=True):
    assume_concrete: bool = False
    """Treat every wall, column and footing as load-bearing concrete."""
    material: Family | None = None
    """Replaces what the model says; meant for an override."""
    load_bearing: bool | None = None
    """Replaces what the evidence says; meant for an override."""
    materials: dict[str, str] = {}
    """Material name pattern = a family such as "masonry", or a strength class such as "C30/37"."""
    vocabulary: dict[str, tuple[str, ...]] = {}
    """More words for each list of the vocabulary, such as concrete = ["betoon"]."""
    unit_weights_kN_m3: dict[str, UnitWeight] = {}
    """Family or material name pattern = its unit weight."""


class Waiver(Table, frozen=True):
    code: str
    reason: Annotated[str, Meta(min_length=1)]
    element: str = "*"


class ModelBars(Table, frozen=True):
    verify: Literal["auto", "model", "design"] = "auto"
    """Whose bars to verify. auto takes the model's where a member has any that Pieli did not write."""
    scheduled: bool = False
    """List the model's bars in the bending list and the BVBS file too."""


class Review(Table, frozen=True):
    min_pier_width_mm: Distance = 300
    """A narrower pier is a finding."""
    min_lintel_depth_mm: Distance = 200
    """A shallower lintel is a finding."""
    min_wall_thickness_mm: Distance = 120
    """A thinner concrete wall is a finding."""
    max_wall_slenderness: Annotated[float, Meta(gt=0, le=1000)] = 25
    """Storey height over thickness."""
    max_offset_mm: Distance = 50
    """Between a wall or column and the one below, or a column and the centre of its pad."""
    max_precast_height_mm: Size = 3600
    """Of a precast wall unit."""
    max_precast_length_mm: Size = 9000
    """Of a precast wall unit."""
    max_precast_mass_kg: Size = 10_000
    """Of a precast wall unit."""
    waivers: tuple[Waiver, ...] = ()
    """Findings that are accepted: a code, a reason, and a GlobalId or name pattern."""


class Limits(Table, frozen=True):
    file_size_MB: Size = 4096
    """A larger file is refused."""
    unpacked_size_MB: Size = 4096
    """An ifcZIP that unpacks to more is refused."""
    elements: Annotated[int, Meta(gt=0)] = 500_000
    """A model with more walls, columns, footings, slabs and beams is refused."""
    geometry_timeout_s: Size = 60
    """An element whose geometry takes longer is not checked."""
    unknowns: Annotated[int, Meta(gt=0)] = 3_000_000
    """A building whose elastic analysis needs more is not checked."""


class TitleBlock(Table, frozen=True):
    project: str = ""
    """Otherwise the model's project name."""
    number: str = ""
    """The project number."""
    company: str = ""
    """The design office."""
    designer: str = ""
    """Who answers for the design."""
    checker: str = ""
    """Who checks it."""
    date: str = ""
    """The date of issue."""
    revision: str = ""
    """The revision letter."""


class Override(Table, frozen=True):
    """Other values for the elements that match every one of `storey` and `element` that is given."""

    storey: str | None = None
    element: str | None = None
    loads: dict[str, Any] = {}
    slabs: dict[str, Any] = {}
    wind: dict[str, Any] = {}
    soil: dict[str, Any] = {}
    piles: dict[str, Any] = {}
    concrete: dict[str, Any] = {}
    fire: dict[str, Any] = {}
    precast: dict[str, Any] = {}
    bars: dict[str, Any] = {}
    reinforcement: dict[str, Any] = {}
    method: dict[str, Any] = {}
    recognition: dict[str, Any] = {}
    analysis: dict[str, Any] = {}
    geometry: dict[str, Any] = {}

    def tables(self) -> dict[str, dict[str, Any]]:
        return {name: table for name in self.__struct_fields__[2:] if (table := getattr(self, name))}

    def applies(self, global_id: str, name: str, storey: str) -> bool:
        return (self.storey is None or name_matches(self.storey, storey)) and (
            self.element is None or matches(self.element, global_id, name)
        )


class Settings(Struct, frozen=True, forbid_unknown_fields=True, dict=True):
    """All the settings of a run."""

    code: str = "EC2-FI"
    """EC2-FI, EC2, B4 or SP52."""
    annex: dict[str, Any] = {}
    """National choices that replace the code's own."""
    consequence_class: Literal["CC1", "CC2", "CC3"] = "CC2"
    """Sets the load factor K_FI."""
    language: Language = "en"
    """Of the drawings, the schedule and the report."""
    loads: Loads = Loads()
    slabs: Slabs = Slabs()
    wind: Wind = Wind()
    soil: Soil = Soil()
    piles: Piles = Piles()
    concrete: Concrete = Concrete()
    fire: Fire = Fire()
    precast: Precast = Precast()
    bars: Bars = Bars()
    reinforcement: Reinforcement = Reinforcement()
    model_bars: ModelBars = ModelBars()
    method: Method = Method()
    analysis: Analysis = Analysis()
    recognition: Recognition = Recognition()
    review: Review = Review()
    limits: Limits = Limits()
    title_block: TitleBlock = TitleBlock()
    geometry: Sizes = Sizes()
    overrides: tuple[Override, ...] = ()
    accepted: tuple[Acceptance, ...] = ()
    stated: frozenset[str] = frozenset()
    """The dotted keys that the user wrote, even where they equal the default."""

    def source(self, key: str) -> Source:
        """Where the value of a dotted key such as "loads.imposed_kPa" came from."""
        value, default = self, _DEFAULTS
        for name in key.split("."):
            value, default = getattr(value, name), getattr(default, name)
        return "settings" if key in self.stated or value != default else "default"

    def for_member(self, member: Member) -> "Settings":
        return self.for_element(member.global_id, member.name, member.storey)

    def for_element(self, global_id: str, name: str, storey: str) -> "Settings":
        """With the overrides applied: those by storey first, then those by element, each in file order."""
        chosen = tuple(
            i for i, override in enumerate(self.overrides) if override.applies(global_id, name, storey)
        )
        if not chosen:
            return self
        if chosen not in self._resolved:
            settings = msgspec.structs.replace(self, overrides=())
            for i in sorted(chosen, key=lambda i: self.overrides[i].element is not None):
                settings = settings.overridden(self.overrides[i])
            self._resolved[chosen] = settings
        return self._resolved[chosen]

    def overridden(self, override: Override) -> "Settings":
        changes: dict[str, Any] = {"stated": self.stated}
        for name, table in override.tables().items():
            current = getattr(self, name)
            changes[name] = msgspec.convert(msgspec.to_builtins(current) | table, type(current))
            changes["stated"] |= {f"{name}.{key}" for key in table}
        return msgspec.structs.replace(self, **changes)

    @cached_property
    def _resolved(self) -> dict[tuple[int, ...], "Settings"]:
        return {}


_DEFAULTS = Settings()
_GLOBAL_ID_LENGTH = 22


@lru_cache(maxsize=1 << 14)  # Every row of a load table is matched against every member.
def _as_seen(name: str) -> str:
    """The name without the differences that a reader does not mind: spacing, case, and how ä is stored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def name_matches(pattern: str, name: str) -> bool:
    """`*` and `?` are wildcards, letter case does not matter, and brackets are only brackets."""
    return fnmatchcase(_as_seen(name), _as_seen(pattern).replace("[", "[[]"))


def matches(pattern: str, global_id: str, name: str) -> bool:
    """Whether the pattern is this GlobalId, or a list of them that has it, or fits this name."""
    is_listed = len(global_id) == _GLOBAL_ID_LENGTH and global_id in pattern and global_id in pattern.split()
    return is_listed or pattern.strip() == global_id or name_matches(pattern, name)
