"""Small walls made for a table, in the form that member design takes from a model."""

import numpy as np
from msgspec.structs import asdict, replace

from pieli.checks.aids.tables.basis import INDOORS, Basis
from pieli.checks.members.wall.basis import WallBasis, basis_of
from pieli.model.actions import Action
from pieli.model.forces import LoadedWall, PierForces, Span, WallPart
from pieli.model.geometry import Region, Ring, Run, bounds_of, rectangle
from pieli.model.results import DesignedAs, Role
from pieli.model.settings import Reinforcement
from pieli.model.structure import Wall

PIER = 600.0
"""The length of wall at each side of a lintel's opening."""
_DOOR = 2100.0
ACTIONS = (Action("permanent"),)


def standing(
    basis: Basis, form: DesignedAs, size: tuple[float, float, float], bars: Reinforcement
) -> tuple[WallBasis, WallPart, PierForces]:
    """A wall of this width, height and thickness, held at its top and base, with next to no load."""
    width, height, thickness = size
    force, nothing = np.array([[1e3]]), np.zeros((1, 1))
    upright = PierForces(
        clear_height=height,
        held_top=True,
        held_sides=0,
        held_length=width,
        widths=np.array([width]),
        axial=force,
        top_axial=force,
        top_moment=nothing,
        span_moment=nothing,
        shear=nothing,
        in_plane_moment=nothing,
    )
    outline = rectangle(0.0, 0.0, width, height)
    part = replace(_part("pier", outline, thickness), designed_as=form, upright=upright)
    return _job(basis, outline, (), part, bars), part, upright


def doorway(
    basis: Basis, size: tuple[float, float, float], bars: Reinforcement
) -> tuple[WallBasis, WallPart]:
    """A lintel of this clear span, depth and thickness, and its two piers."""
    clear, depth, thickness = size
    door, whole = (
        rectangle(PIER, 0.0, PIER + clear, _DOOR),
        rectangle(0.0, 0.0, clear + 2 * PIER, _DOOR + depth),
    )
    outline = whole[0], door[0], door[3], door[2], door[1], *whole[1:]
    part = _part("lintel", rectangle(PIER, _DOOR, PIER + clear, _DOOR + depth), thickness)
    return _job(basis, outline, (door,), part, bars), part


def uniformly_loaded(job: WallBasis, lintel: WallPart, design_load: float) -> Span:
    """Simply supported over the effective span, under a permanent load."""
    (x0, y0), _, (x1, y1), _ = lintel.region.outline_mm
    length = job.code.concrete.effective_span(x1 - x0, y1 - y0, (PIER, PIER))
    load, stations = design_load / float(job.ultimate.factors.max()), np.linspace(x0, x1, 3)
    from_middle = stations[:, None] - (x0 + x1) / 2
    return Span(
        x0=x0,
        x1=x1,
        y0=y0,
        y1=y1,
        left_support=PIER,
        right_support=PIER,
        length=length,
        stations=stations,
        moment=load * (length**2 / 8 - from_middle**2 / 2),
        shear=-load * from_middle,
        reactions=np.full((2, 1), load * length / 2),
        hung=np.zeros(1),
    )


def _part(role: Role, outline: Ring, thickness: float) -> WallPart:
    return WallPart(
        id=role,
        role=role,
        designed_as=None,
        region=Region(outline),
        bounds=bounds_of(outline),
        storey_bottom=0.0,
        storey_top=max(y for _, y in outline),
        thickness=thickness,
    )


def _job(
    basis: Basis, outline: Ring, openings: tuple[Ring, ...], part: WallPart, bars: Reinforcement
) -> WallBasis:
    length = max(x for x, _ in outline)
    wall = Wall(
        **asdict(INDOORS),
        runs=(Run((0.0, 0.0, 0.0), (1.0, 0.0), 0.0, length),),
        length=length,
        height=part.storey_top,
        thickness=part.thickness,
        overall_thickness=part.thickness,
        face=(Region(outline),),
        openings=openings,
    )
    settings = replace(basis.settings, reinforcement=bars)
    loads = LoadedWall(reaction=np.zeros(1), parts=(part,), openings=())
    return basis_of(wall, loads, ACTIONS, basis.code, settings)
