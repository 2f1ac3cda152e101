"""The axial resistance of a metre of wall, by thickness and height."""

from collections.abc import Callable
from functools import partial

import numpy as np
from msgspec.structs import replace

from pieli.checks.aids.tables.basis import Basis, constant_moment, greatest, rounded_down, squash_bound
from pieli.checks.aids.tables.specimens import standing
from pieli.checks.codes import PlainWall, check_column, check_plain_wall, column_utilisations
from pieli.checks.members.wall.mesh import ReinforcedWall
from pieli.checks.members.wall.plain import verify_plain
from pieli.checks.members.wall.strips import METRE, buckling_length
from pieli.model.aids import Cell, Grid, Request, Topic
from pieli.model.settings import Reinforcement
from pieli.text.messages import say

_THICKNESSES = (120.0, 150.0, 160.0, 180.0, 200.0, 240.0, 300.0)
_HEIGHTS = (2400.0, 2600.0, 2800.0, 3000.0, 3300.0, 3600.0, 4200.0, 5000.0)
_ECCENTRICITIES = (0.0, 25.0)
_MESHES = ("T10 k200",)


def wall_topic(request: Request, basis: Basis) -> Topic:
    thicknesses, heights = request.thicknesses or _THICKNESSES, request.heights or _HEIGHTS
    eccentricities = request.eccentricities or _ECCENTRICITIES
    tables: list[tuple[str, Callable[[float, float], Cell]]] = [
        (say("Plain concrete, e = {e:g} mm: design force in kN/m", e=e), partial(_plain, basis, e))
        for e in eccentricities
    ]
    tables += [
        (
            say("{mesh} both ways at both faces, e = {e:g} mm: design force in kN/m", mesh=mesh, e=e),
            partial(_reinforced, basis, mesh, e),
        )
        for mesh in request.meshes or _MESHES
        for e in eccentricities
    ]
    grids = []
    for done, (title, find) in enumerate(tables):
        basis.progress(say("Walls"), done, len(tables))
        grids.append(
            Grid(
                title=title,
                row_title=say("Clear height, mm"),
                column_title=say("Thickness, mm"),
                rows=heights,
                columns=thicknesses,
                cells=basis.cells([partial(find, t, h) for t in thicknesses] for h in heights),
            )
        )
    notes = (
        say("The greatest design force on a wall that floors hold at its top and base, and no cross wall."),
        say("The first-order eccentricity e is the same over the height, and holds any moment from wind."),
        say("The code's imperfection and buckling are included."),
        *basis.buckling_notes(as_wall=True),
    )
    return Topic(title=say("Walls"), notes=notes, grids=tuple(grids))


def _plain(basis: Basis, e: float, thickness: float, height: float) -> Cell:
    job, part, upright = standing(basis, "wall", (METRE, height, thickness), Reinforcement())
    if objection := basis.objection_to(verify_plain(job, part, upright)):
        return Cell(None, objection)
    length, creep = buckling_length(job, upright, as_wall=True)[0], job.settings.method.creep_eccentricity_mm
    wall = PlainWall(job.materials.concrete, METRE, thickness, length, creep)
    force = rounded_down(job.code.concrete.plain_wall_resistance(wall, np.array([e])).item() / 1e3)
    axial = np.array([max(force, 1.0) * 1e3])
    objection = basis.objection([check_plain_wall(job.code, wall, axial, axial * e, ("",))])
    return Cell(None if objection else force, objection)


def _reinforced(basis: Basis, mesh: str, e: float, thickness: float, height: float) -> Cell:
    given = Reinforcement(wall_vertical=mesh, wall_horizontal=mesh)
    job, part, upright = standing(basis, "wall", (METRE, height, thickness), given)
    if (layers := job.layers()).central:
        return Cell(None, say("too thin for bars at both faces"))
    wall = ReinforcedWall(job, part, upright)
    trial = wall.design(layers, None)
    if objection := basis.objection_to(trial):
        return Cell(None, objection)
    member = job.code, wall._section(trial.mesh, replace(layers, outer=trial.outer)), wall.buckling
    axial = greatest(
        lambda n: column_utilisations(*member, constant_moment(n, n * e)), squash_bound(member[1])
    )
    if objection := basis.objection(check_column(*member, constant_moment(axial, axial * e), ("",)).checks):
        return Cell(None, objection)
    links = trial.mesh.links
    return Cell(rounded_down(axial.item() / 1e3), say("needs links {links}", links=links) if links else "")
