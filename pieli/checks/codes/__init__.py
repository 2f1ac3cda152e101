"""Design codes behind one interface. Start at `interface.py`."""

from importlib import import_module

from pieli.checks.codes.answers import (
    AnchorageLength,
    BeamRules,
    ColumnMoments,
    ColumnRules,
    ColumnVerdict,
    Cracking,
    Drift,
    GroundSets,
    Lap,
    MeshRules,
    ShearResistance,
    WindZones,
)
from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.members import (
    AnchoredBar,
    BeamSection,
    Buckling,
    ColumnLoads,
    ColumnSection,
    Concrete,
    Links,
    LoadedArea,
    PlainWall,
    PunchedSlab,
    ShearOptions,
    Steel,
    bar_area,
    mesh_bars,
    rectangle_bars,
    ring_bars,
)
from pieli.checks.codes.verify import (
    check_bearing,
    check_bending,
    check_column,
    check_plain_wall,
    check_shear,
    column_utilisations,
    plain_wall_utilisations,
)
from pieli.checks.codes.working import SILENT, Limit, Working
from pieli.model.errors import InputError
from pieli.model.settings import Settings

__all__ = [
    "CODES",
    "SILENT",
    "AnchorageLength",
    "AnchoredBar",
    "BeamRules",
    "BeamSection",
    "Buckling",
    "ColumnLoads",
    "ColumnMoments",
    "ColumnRules",
    "ColumnSection",
    "ColumnVerdict",
    "Concrete",
    "Cracking",
    "DesignCode",
    "Drift",
    "GroundSets",
    "Lap",
    "Limit",
    "Links",
    "LoadedArea",
    "MeshRules",
    "PlainWall",
    "PunchedSlab",
    "ShearOptions",
    "ShearResistance",
    "Steel",
    "WindZones",
    "Working",
    "bar_area",
    "check_bearing",
    "check_bending",
    "check_column",
    "check_plain_wall",
    "check_shear",
    "column_utilisations",
    "design_code",
    "mesh_bars",
    "plain_wall_utilisations",
    "rectangle_bars",
    "ring_bars",
]

_PACKAGES = {"EC2-FI": "eurocode", "EC2": "eurocode", "B4": "b4", "SP52": "sp52"}
CODES = tuple(_PACKAGES)


def design_code(settings: Settings) -> DesignCode:
    """The code that the settings name. Each code's package has a `build(name, settings)`."""
    name = settings.code.strip().upper()
    if name not in _PACKAGES:
        raise InputError(f"code: {settings.code!r} is unknown. Choose one of {', '.join(CODES)}.")
    code: DesignCode = import_module(f"{__name__}.{_PACKAGES[name]}").build(name, settings)
    return code
