"""Pieli's solids against OpenCASCADE's: `python -m validation.geometry --models DIR`.

Each element that Pieli cuts by plane arithmetic is meshed by `ifcopenshell.geom` from the whole file, and the
two are compared by volume and by their bounds in world coordinates. Where either mesh is open, only the
bounds count. Where the two differ and the exporter's own NetVolume is Pieli's, OpenCASCADE is overruled.
"""

import argparse
import contextlib
from dataclasses import dataclass, field
from pathlib import Path

import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.unit
import numpy as np

from pieli.io.ifc import open_model
from pieli.io.ifc.damage import Damage
from pieli.io.ifc.frames import CoordinateFrame, unit_size
from pieli.io.ifc.kernel import KernelError
from pieli.io.ifc.products import Products
from pieli.io.ifc.relations import Relations
from pieli.io.ifc.shapes import Shapes, body_of
from pieli.model.errors import InputError
from pieli.model.settings import Limits
from pieli.model.solids import Solid

VOLUME_TOLERANCE = 0.01
BOUNDS_TOLERANCE_MM = 2.0


@dataclass
class Comparison:
    by_kernel: int = 0
    """Elements that Pieli leaves to OpenCASCADE."""
    unmeshed: int = 0
    """Elements that only Pieli reads."""
    overruled: list[str] = field(default_factory=list)
    volumes: list[float] = field(default_factory=list)
    """Differences, as shares of OpenCASCADE's volume."""
    bounds: list[float] = field(default_factory=list)
    differing: list[str] = field(default_factory=list)


class _NoKernel:
    """Notes that arithmetic was not enough."""

    asked = False

    def mesh(self, *_: object) -> None:
        self.asked = True
        raise KernelError


def meshed(element: ifcopenshell.entity_instance) -> tuple[np.ndarray, float | None] | None:
    """Its points by OpenCASCADE in mm, and its volume unless the mesh is open."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", 1e-4)
    settings.set("mesher-angular-deflection", 0.2)
    with contextlib.suppress(RuntimeError):
        shape = ifcopenshell.geom.create_shape(settings, element)
        points = 1000 * np.reshape(shape.geometry.verts, (-1, 3))
        if len(shape.geometry.faces):
            triangles = points[np.reshape(shape.geometry.faces, (-1, 3))]
            areas = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
            # The divergence theorem gives the volume once for each axis, and the same only if it is closed.
            volumes = ((triangles.mean(axis=1) - points.min(axis=0) + 100) * areas).sum(axis=0)
            volume = abs(float(volumes.mean()))
            return triangles.reshape(-1, 3), volume if np.ptp(volumes) < 1e-3 * volume else None
    return None


def stated_volume(model: ifcopenshell.file, element: ifcopenshell.entity_instance) -> float:
    """The exporter's NetVolume in mm³, or zero."""
    scale = 1e9 * ifcopenshell.util.unit.calculate_unit_scale(model, "VOLUMEUNIT")
    quantities = ifcopenshell.util.element.get_psets(element, qtos_only=True).values()
    return scale * next((quantity["NetVolume"] for quantity in quantities if quantity.get("NetVolume")), 0.0)


def compare(path: Path) -> Comparison:
    model, kernel, found = open_model(path, Limits()), _NoKernel(), Comparison()
    project, relations = model.by_type("IfcProject")[0], Relations(model)
    millimetres = 1000 * unit_size(project, "LENGTHUNIT")
    shapes = Shapes(model, project, millimetres, CoordinateFrame(), kernel)
    wholes = Products(model, path.name, millimetres, shapes, relations, Damage(model)).entities()
    for product in model.by_type("IfcElement"):
        product.Name = product.Name or ""  # create_shape raises where the name is *.
    parts = [part for whole in wholes for part in relations.children.get(whole.id(), ())]
    for element in {product.id(): product for product in (*wholes, *parts)}.values():
        if (body := body_of(element)) is None:
            continue
        own, inherited = relations.openings_of(element)
        kernel.asked = False
        solids = [solid for _, solid in shapes.read(element, body, [*own, *inherited]).solids]
        if kernel.asked:
            found.by_kernel += 1
        elif (reference := meshed(element)) is None:
            found.unmeshed += bool(solids)
        else:
            _record(found, model, element, solids, *reference)
    return found


def _record(
    found: Comparison,
    model: ifcopenshell.file,
    element: ifcopenshell.entity_instance,
    solids: list[Solid],
    points: np.ndarray,
    volume: float | None,
) -> None:
    name = f"{element.is_a()} {element.GlobalId}"
    if not solids:
        found.differing.append(f"{name}: only OpenCASCADE reads it")
        return
    own = np.array([point for solid in solids for point in solid.points])
    bounds = float(np.abs([own.min(axis=0) - points.min(axis=0), own.max(axis=0) - points.max(axis=0)]).max())
    own_volume = sum(solid.volume for solid in solids)
    is_closed = volume is not None and all(solid.closed for solid in solids)
    share = own_volume / volume - 1 if is_closed else 0.0
    note = f"{name}: volume {share:+.2%}, bounds {bounds:.1f} mm"
    if abs(share) > VOLUME_TOLERANCE and abs(stated_volume(model, element) - own_volume) < 1e-3 * own_volume:
        found.overruled.append(note)
        return
    found.bounds.append(bounds)
    if is_closed:
        found.volumes.append(abs(share))
    if abs(share) > VOLUME_TOLERANCE or bounds > BOUNDS_TOLERANCE_MM:
        found.differing.append(note)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=Path, required=True, help="a folder of IFC files")
    notes, failed = [], False
    paths = sorted(parser.parse_args().models.glob("*.[iI][fF][cC]*"))
    print("| Model | Compared | Open | By kernel | Only Pieli | Overruled | Differing | Volume | Bounds |")
    print("|---" * 9 + "|")
    for path in paths:
        try:
            found = compare(path)
        except InputError as error:
            notes.append(str(error))
            continue
        print(
            f"| {path.stem} | {len(found.bounds)} | {len(found.bounds) - len(found.volumes)} "
            f"| {found.by_kernel} | {found.unmeshed} "
            f"| {len(found.overruled)} | {len(found.differing)} "
            f"| {max(found.volumes, default=0):.2%} | {max(found.bounds, default=0):.1f} mm |",
            flush=True,
        )
        notes += [f"{path.stem}, {name}" for name in found.differing]
        notes += [f"{path.stem}, {name} (overruled)" for name in found.overruled]
        failed |= bool(found.differing)
    print("", *notes, sep="\n")
    return int(failed or not paths)


if __name__ == "__main__":
    raise SystemExit(main())
