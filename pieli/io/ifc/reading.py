"""Read the files of one project into a `Building`."""

import contextlib
import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import ifcopenshell

from pieli.io.ifc.damage import Damage, take_log
from pieli.io.ifc.frames import NOT_PLANE, Entity, unit_size
from pieli.io.ifc.grids import grids_of, without_repeats
from pieli.io.ifc.kernel import Kernel
from pieli.io.ifc.losses import lost_products
from pieli.io.ifc.materials import text
from pieli.io.ifc.opening import OPEN_MODEL_NAME, count_members, refuse_count, skimmed
from pieli.io.ifc.placements import Placements
from pieli.io.ifc.products import Products, storey_name
from pieli.io.ifc.reinforcement import Reinforcement
from pieli.io.ifc.relations import Relations, attribute
from pieli.io.ifc.shapes import Shapes
from pieli.io.ifc.sharing import read_products
from pieli.io.ifc.sites import origin_of, sites_of
from pieli.io.ifc.spaces import Outlines
from pieli.io.ifc.suitability import refuse_analysis_model, refuse_wrong_unit
from pieli.io.ifc.voids import loose_voids
from pieli.io.text import shown
from pieli.model.building import Building, LooseVoid, Outlined, Product
from pieli.model.errors import InputError
from pieli.model.model_bars import ModelBar, UnreadBar
from pieli.model.settings import Limits, Settings
from pieli.model.structure import Grid, Storey
from pieli.runtime.progress import Progress, silent


class _File(NamedTuple):
    name: str
    where: str
    """What an error calls it."""
    model: ifcopenshell.file
    project: Entity
    millimetres: float
    """The size of its length unit."""
    damage: Damage
    is_callers: bool
    """It came open, and may be kept in a way that does not outlive a fork."""


def read_model(
    sources: Sequence[Path | ifcopenshell.file],
    settings: Settings,
    progress: Progress = silent,
    is_wanted: Callable[[Product], bool] = lambda product: True,
    workers: int = 1,
) -> Building:
    """Read IFC files, or models that are already open. An open model is never changed.

    `is_wanted` sees each product before its geometry is read, and saves that work where it says no.
    """
    products: list[Product] = []
    voids: list[LooseVoid] = []
    spaces: list[Outlined] = []
    fittings: list[Outlined] = []
    grids: list[Grid] = []
    bars: dict[str, list[ModelBar] | UnreadBar] = {}
    storeys: set[Storey] = set()
    unread: Counter[str] = Counter()
    with contextlib.ExitStack() as stack:
        files = _open_all(sources, settings.limits, progress, stack)
        kernel = stack.enter_context(contextlib.closing(Kernel(settings.limits.geometry_timeout_s)))
        sites = sites_of([origin_of(file.name, file.model) for file in files])
        for file, site in zip(files, sites, strict=True):
            take_log()
            shapes = Shapes(file.model, file.project, file.millimetres, site, kernel)
            refuse_wrong_unit(file.where, file.model, file.millimetres, shapes)
            relations = Relations(file.model)
            reader = Products(file.model, file.name, file.millimetres, shapes, relations, file.damage)
            entities = reader.entities()
            read = partial(reader.read, is_wanted=is_wanted)
            found = read_products(read, entities, file.damage, 1 if file.is_callers else workers)
            for done, product in enumerate(stack.enter_context(contextlib.closing(found)), 1):
                products.append(product)
                progress("Reading", done, len(entities))
            stray = {
                name
                for product in products
                if product.file == file.name
                for name in (*product.stray_openings, *product.uncut_openings)
            }
            voids += loose_voids(file.model, relations, shapes, stray)
            outlines = Outlines(file.model, file.millimetres, shapes, relations)
            spaces += outlines.spaces()
            fittings += outlines.fittings()
            products += lost_products(file.model, file.name, file.damage, relations, shapes.placements)
            steel = Reinforcement(file.model, file.millimetres, shapes, relations, file.damage)
            # A GlobalId that an earlier file has too is the same bar.
            bars = _bars(steel, settings, progress) | bars
            grids += grids_of(file.model, shapes.placements, shapes.radians)
            storeys.update(_storeys(file, shapes.placements))
            unread += reader.unread()
        names = [text(attribute(file.project, index)) for file in files for index in (5, 2)]
    return Building(
        project=next(filter(None, names), ""),
        files=tuple(file.name for file in files),
        storeys=tuple(sorted(storeys, key=lambda storey: (storey.elevation_mm, storey.name))),
        grids=without_repeats(grids),
        products=tuple(products),
        voids=tuple(sorted(voids, key=lambda void: (void.global_id, void.points))),
        spaces=tuple(spaces),
        fittings=tuple(fittings),
        bars=tuple(bar for found in bars.values() if isinstance(found, list) for bar in found),
        unread_bars=tuple(found for found in bars.values() if isinstance(found, UnreadBar)),
        unread=tuple(sorted(unread.items())),
    )


def _bars(
    steel: Reinforcement, settings: Settings, progress: Progress
) -> dict[str, list[ModelBar] | UnreadBar]:
    """By GlobalId, with a suffix where that repeats."""
    entities = steel.entities(with_pielis=settings.model_bars.verify == "model")
    found, uses = {}, Counter[str]()
    for done, entity in enumerate(entities, 1):
        uses[global_id := text(attribute(entity, 0))] += 1
        found[f"{global_id}~{uses[global_id]}"] = steel.read(entity)
        progress("Reading bars", done, len(entities))
    return found


def _open_all(
    sources: Sequence[Path | ifcopenshell.file],
    limits: Limits,
    progress: Progress,
    stack: contextlib.ExitStack,
) -> list[_File]:
    """The files in the order given, each under a name of its own."""
    if not sources:
        raise InputError("No model was given.")
    files: list[_File] = []
    count, callers_log = 0, take_log()
    for done, source in enumerate(sources):
        progress("Opening", done, len(sources))
        take_log()
        if isinstance(source, ifcopenshell.file):
            model, name, where = source, OPEN_MODEL_NAME, "The open model"
        else:
            model, name, where = (
                stack.enter_context(skimmed(source, limits)),
                shown(source.name),
                shown(source),
            )
        count += count_members(model)
        refuse_count(f"{where}, with the files before it," if files else where, count, limits)
        project = next(iter(model.by_type("IfcProject")), None)
        metres = unit_size(project, "LENGTHUNIT")
        if metres is None:
            raise InputError(f"{where} states no length unit, so its sizes are unknown. Export it again.")
        taken = any(file.name == name for file in files)
        name = f"{name} ({done + 1})" if taken else name
        damage = Damage(model, callers_log if model is source else ())
        refuse_analysis_model(where, model)
        files.append(_File(name, where, model, project, metres * 1000, damage, model is source))
    return files


def _storeys(file: _File, placements: Placements) -> list[Storey]:
    """The storeys at the levels of their placements, or at the stated ones where those tell nothing."""
    entities = file.model.by_type("IfcBuildingStorey")
    levels = [_level(storey, placements, file.millimetres) for storey in entities]
    stated = [attribute(storey, 9) for storey in entities]
    if all(isinstance(elevation, float) and math.isfinite(elevation) for elevation in stated):
        unplaced = all(attribute(storey, 5) is None for storey in entities)
        if unplaced or len(set(levels)) == 1 < len(set(stated)):
            levels = [
                level + elevation * file.millimetres for level, elevation in zip(levels, stated, strict=True)
            ]
    return [
        Storey(storey_name(storey), round(level, 1) + 0.0)
        for storey, level in zip(entities, levels, strict=True)
    ]


def _level(storey: Entity, placements: Placements, millimetres: float) -> float:
    try:
        return placements.frame(storey.ObjectPlacement).origin[2]
    except NOT_PLANE:
        stated = attribute(storey, 9)
        return stated * millimetres if isinstance(stated, float) else 0.0
