"""A four-storey block of flats, three bays long, with a colonnade along the south side."""

import ifcopenshell

from pieli.model.geometry import Point2, rectangle
from pieli.plugin.demo.builder import Builder, Layers, WallOpening

NARROW_PIER_WALL = "Lobby wall with a narrow pier"

_CONCRETE = "Concrete C30/37"
_EXTERNAL: Layers = ((_CONCRETE, 200), ("Mineral wool", 200), ("Render", 10))
_INTERNAL: Layers = ((_CONCRETE, 200),)
_HALF = 100
"""Of every core."""

_STOREYS = ("Ground floor", "First floor", "Second floor", "Third floor")
_STOREY_HEIGHT, _SLAB = 3000, 240
_WALL_LEVELS = 0, _STOREY_HEIGHT - _SLAB
_BAY, _BAYS = 6400, 3
_LENGTH, _DEPTH, _SPINE = _BAY * _BAYS, 11_000, 5500
_ARCADE = 2000
"""How far the ground floor's south wall stands behind the columns."""
_COLUMN, _BEAM_DEPTH, _FOOTING_DEPTH = 380, 400, 500
_STRIP = 900
"""Half the width of the strip footings."""

_LIVING_ROOM = WallOpening(700, 700, 2100, 1600), WallOpening(4100, 900, 1500, 1400)
_BEDROOMS = WallOpening(900, 900, 1500, 1400), WallOpening(4000, 900, 1500, 1400)
_SHOP_FRONT = WallOpening(800, 0, 1200, 2200), WallOpening(3200, 600, 2200, 1600)
_DOOR = (WallOpening(2600, 0, 1000, 2100),)
_GABLE_WINDOW = (WallOpening(2100, 900, 1200, 1400),)
_LOBBY = WallOpening(1740, 0, 1400, 2200), WallOpening(3260, 0, 1400, 2200)


def block_of_flats() -> ifcopenshell.file:
    model = Builder("Demo block of flats")
    for level, name in enumerate(_STOREYS):
        model.storey(name, level * _STOREY_HEIGHT)
        if level == 0:
            _colonnade(model)
        for wall in _walls(level):
            model.wall(
                wall[0], wall[1], wall[2], _WALL_LEVELS, wall[3], wall[4], external=wall[3] is _EXTERNAL
            )
        roof = level == len(_STOREYS) - 1
        plan = rectangle(-_HALF, -_HALF, _LENGTH + _HALF, _DEPTH + _HALF)
        kind, title = ("ROOF", "Roof slab") if roof else ("FLOOR", "Floor slab")
        model.prism("IfcSlab", kind, title, plan, (_WALL_LEVELS[1], _STOREY_HEIGHT), _CONCRETE)
    return model.finish()


def _walls(level: int) -> list[tuple[str, Point2, Point2, Layers, tuple[WallOpening, ...]]]:
    """External walls run anticlockwise, which puts their insulation outside."""
    south = 0 if level else _ARCADE
    walls: list[tuple[str, Point2, Point2, Layers, tuple[WallOpening, ...]]] = []
    for bay in range(_BAYS):
        west, east = bay * _BAY, (bay + 1) * _BAY
        lobby = level == 0 and bay == 1
        spine = NARROW_PIER_WALL if lobby else "Spine wall"
        walls += [
            ("South wall", (west, south), (east, south), _EXTERNAL, _LIVING_ROOM if level else _SHOP_FRONT),
            ("North wall", (east, _DEPTH), (west, _DEPTH), _EXTERNAL, _BEDROOMS),
            (spine, (west, _SPINE), (east, _SPINE), _INTERNAL, _LOBBY if lobby else _DOOR),
        ]
    for near, far in ((south + _HALF, _SPINE - _HALF), (_SPINE + _HALF, _DEPTH - _HALF)):
        windows = _GABLE_WINDOW if near > _SPINE else ()
        walls += [
            ("West gable", (0, far), (0, near), _EXTERNAL, windows),
            ("East gable", (_LENGTH, near), (_LENGTH, far), _EXTERNAL, windows),
            *(
                ("Party wall", (bay * _BAY, near), (bay * _BAY, far), _INTERNAL, ())
                for bay in range(1, _BAYS)
            ),
        ]
    return walls


def _colonnade(model: Builder) -> None:
    """Columns on pads under a beam, and strips under the ground floor's walls."""
    soffit, half = _WALL_LEVELS[1] - _BEAM_DEPTH, _COLUMN / 2
    founding = -_FOOTING_DEPTH, 0
    for x in range(0, _LENGTH + 1, _BAY // 2):
        model.prism(
            "IfcColumn",
            "COLUMN",
            "Colonnade column",
            rectangle(x - half, -half, x + half, half),
            (0, soffit),
            _CONCRETE,
        )
        model.prism(
            "IfcFooting", "PAD_FOOTING", "Pad", rectangle(x - 900, -900, x + 900, 900), founding, _CONCRETE
        )
    beam = rectangle(-half, -half, _LENGTH + half, half)
    model.prism("IfcBeam", "BEAM", "Colonnade beam", beam, (soffit, _WALL_LEVELS[1]), _CONCRETE)
    strips = [rectangle(-_STRIP, y - _STRIP, _LENGTH + _STRIP, y + _STRIP) for y in (_ARCADE, _SPINE, _DEPTH)]
    for x in range(0, _LENGTH + 1, _BAY):
        strips += [
            rectangle(x - _STRIP, near + _STRIP, x + _STRIP, far - _STRIP)
            for near, far in ((_ARCADE, _SPINE), (_SPINE, _DEPTH))
        ]
    for plan in strips:
        model.prism("IfcFooting", "STRIP_FOOTING", "Strip", plan, founding, _CONCRETE)
