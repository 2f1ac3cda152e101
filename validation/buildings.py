"""Whole buildings in Pieli and in OpenSees: `python -m validation.buildings [count]`.

The forces are those of the elastic analysis as design receives them, to the first order. One matters if, in
either program, it is at least a fifth of the greatest of its kind in that building and load case. Each case
is compared by itself, and so is their envelope, and the greatest stresses that this gives in each pier and
lintel. A lintel's moment is about its slab, as design takes it.

With `--finer`, OpenSees is compared with itself on a mesh half the size. Pieli's mesh was chosen on the seeds
below `FIRST_SEED`, so those are left out unless `--first` asks for them.
"""

import argparse
from collections import defaultdict
from multiprocessing import Pool
from unittest import mock

import msgspec
import numpy as np

from pieli.checks.analysis import analyser
from pieli.checks.codes import design_code
from pieli.checks.idealisation import tolerances
from pieli.model.actions import Action, label_of
from pieli.model.forces import GivenLoad
from pieli.model.settings import Settings
from tests.support import structures
from validation.opensees import reference_forces
from validation.random_buildings import (
    CASES,
    FINISHES,
    FOOTING_HEIGHT,
    PAD_WIDTH,
    STOREY_HEIGHT,
    STRIP_WIDTH,
    random_building,
)

MATTERS = 0.2
FIRST_SEED = 60
_HEADINGS = "Count | Least | 5 % | Median | 95 % | Greatest | Within 10 % | Under 0.9"
_STRESSES = {
    "pier axial force": "pier, mean compression",
    "pier edge": "pier, compression at an end",
    "pier shear": "pier, shear",
    "lintel moment": "lintel, bending",
    "lintel shear": "lintel, shear",
}
FACTORS = {"gravity": 1.15, "push": 1.5, "twist": 1.5}
SETTINGS = msgspec.convert(
    {
        "loads": {"finishes_kPa": 1e3 * FINISHES, "roof_finishes_kPa": 1e3 * FINISHES},
        "overrides": [{"element": "C*", "analysis": {"side_joints": "open"}}],
    },
    Settings,
)
"""Columns are not tied to the walls that pass near them, since the buildings are described without that."""
ACTIONS = {"gravity": Action("permanent"), "push": Action("imposed", "B"), "twist": Action("imposed", "F")}
"""The pushes go under categories of use that no floor has, which keeps them apart from every other load."""


def structure_of(building):
    members, height = [], building.clear_height
    for wall in building.walls:
        openings = [(x0 - wall.start, y0, x1 - wall.start, y1) for x0, y0, x1, y1 in wall.openings]
        ends, bottom = (wall.point(wall.start), wall.point(wall.end)), wall.storey * STOREY_HEIGHT
        size = {"height": height, "thickness": building.wall_thickness}
        members.append(structures.wall(wall.key, *ends, bottom=bottom, openings=openings, **size))
    for storey in range(building.storeys):
        bottom, width = storey * STOREY_HEIGHT, building.column_width
        members += [
            structures.column(
                f"C{number}.{storey}", centre, bottom=bottom, height=height, width=width, depth=width
            )
            for number, centre in enumerate(building.columns)
        ]
        size = {"thickness": building.slab_thickness, "holes": building.shafts}
        members.append(structures.slab(f"slab.{storey}", building.floor, bottom=bottom + height, **size))
    for strip in building.strips:
        centre = strip.point((strip.start + strip.end) / 2)
        size = {"length": strip.end - strip.start, "width": STRIP_WIDTH, "height": FOOTING_HEIGHT}
        members.append(
            structures.footing(strip.name, centre, angle=90 * strip.axis, form="strip", precast=True, **size)
        )
    members += [
        structures.footing(f"P{number}", centre, length=PAD_WIDTH, width=PAD_WIDTH, height=FOOTING_HEIGHT)
        for number, centre in enumerate(building.columns)
    ]
    levels = range(0, building.storeys * STOREY_HEIGHT, STOREY_HEIGHT)
    return structures.moved(structures.structure(*members, storeys=levels), building.turn)


def pieli_forces(building):
    """Keyed as `reference_forces` are."""
    structure = structure_of(building)
    given = [
        GivenLoad(where=case, element=wall.key, action=ACTIONS[case], horizontal=(force, 0.0))
        for case in CASES
        for wall, force in building.pushes(case).items()
    ]
    # With no load acting through the drift, the second order adds nothing. No bearing lifts, as none does in
    # OpenSees. The footings keep their elastic forces, which design would share out again as friction does.
    with (
        mock.patch.multiple(tolerances, CURVATURE_FACTOR=0.0, LIFTING_FORCE=np.inf),
        mock.patch.object(analyser, "tied_by_walls", lambda footings, *_: dict(footings)),
    ):
        path = analyser.Analyser(structure, SETTINGS, design_code(SETTINGS), given).analyse(structure)
    effects = dict((*_wall_effects(path), *_column_effects(path), *_footing_effects(path, building)))
    forces = {}
    for case, action in ACTIONS.items():
        index = path.actions.index(msgspec.structs.replace(action, analysis="elastic"))
        forces[case] = {key: values[index] for key, values in effects.items()}
        forces[case] |= _sways(path, action) if case != "gravity" else {}
    return forces


def _wall_effects(path):
    for key, wall in path.walls.items():
        for part in wall.parts:
            for cut in part.upright.cuts if part.upright else ():
                place = key, round(cut.x0), round(cut.y)
                yield ("pier axial force", *place), cut.axial
                yield ("pier shear", *place), cut.shear
                yield ("pier moment", *place), cut.moment
            for span in part.spans if part.role == "lintel" else ():
                places = {"left": span.x0, "middle": (span.x0 + span.x1) / 2, "right": span.x1}
                moment = span.moment - span.axial * (span.y1 - span.y0 + span.slab_depth) / 2
                for name, x in places.items():
                    for kind, values in (("lintel shear", span.shear), ("lintel moment", moment)):
                        there = [np.interp(x, span.stations, column) for column in values.T]
                        yield (kind, key, round(span.x0), name), there


def _column_effects(path):
    """A member's own z is the building's −Y."""
    for key, column in path.columns.items():
        (lift,) = column.lifts
        yield ("column axial force", key), lift.axial
        for end, (along, across) in (("foot", lift.bottom_moment), ("head", lift.top_moment)):
            yield ("column moment", key, end, "X"), along
            yield ("column moment", key, end, "Y"), -across


def _footing_effects(path, building):
    along_y = {strip.name for strip in building.strips if strip.axis}
    for key, footing in path.footings.items():
        along, across = sum(seat.horizontal for seat in footing.seats)
        yield ("footing vertical force", key), sum(seat.axial for seat in footing.seats)
        for axis, force in zip("XY", (across, along) if key in along_y else (along, -across), strict=True):
            yield ("footing horizontal force", key, axis), force


def _sways(path, action):
    (stability,) = path.stability
    shape = next(shape for shape in stability.shapes if (shape.action, shape.case) == label_of(action))
    keys = np.array([member.key for member in stability.members for _ in member.points_mm])
    distances = np.hypot(*np.reshape(shape.displacements_mm, (-1, 3))[:, :2].T)
    for key in np.unique(keys).tolist():
        yield ("sway", key), distances[keys == key].max()


def with_envelope(forces):
    """With the greatest size of each force when the cases act together, each in either sense."""
    envelope = {
        key: sum(factor * abs(forces[case].get(key, 0.0)) for case, factor in FACTORS.items())
        for key in forces["push"]
    }
    return forces | {"envelope": envelope}


def with_stresses(building, forces):
    """With the greatest nominal stresses of each pier and lintel under that envelope."""
    walls, thickness, stresses = {wall.key: wall for wall in building.walls}, building.wall_thickness, {}
    for (kind, key, *place), force in forces["envelope"].items():
        if kind.startswith("pier"):
            wall, x = walls[key], walls[key].start + place[0]
            depth = min([wall.end, *(opening.start for opening in wall.openings if opening.start > x)]) - x
        elif kind.startswith("lintel"):
            depth = building.clear_height - walls[key].openings[0].head
        else:
            continue
        if kind == "pier moment":
            kind, force = "pier edge", 6 * force / depth + forces["envelope"]["pier axial force", key, *place]
        elif kind == "lintel moment":
            force *= 6 / depth
        part = _STRESSES[kind], key, place[0]
        stresses[part] = max(stresses.get(part, 0.0), force / (thickness * depth))
    return forces | {"stresses": stresses}


def ratios_of(building, found, reference):
    """The first force over the second, and its share of the greatest, by case, kind, member and place."""
    found, reference = (with_stresses(building, with_envelope(forces)) for forces in (found, reference))
    ratios = {}
    for case, forces in reference.items():
        sizes = {key: max(abs(force), abs(found[case][key])) for key, force in forces.items()}
        greatest = defaultdict(float)
        for key, size in sizes.items():
            greatest[key[0]] = max(greatest[key[0]], size)
        for key, size in sizes.items():
            if size >= MATTERS * greatest[key[0]]:
                ratios[case, *key] = found[case][key] / forces[key], size / greatest[key[0]]
    return ratios


def compared(seed):
    building = random_building(seed)
    return ratios_of(building, pieli_forces(building), reference_forces(building))


def refined(seed):
    building = random_building(seed)
    return ratios_of(building, reference_forces(building), reference_forces(building, refinement=2))


def report(buildings):
    """`buildings` are the ratios of each. Below one, Pieli's force is the smaller."""
    for cases in (["envelope"], ["stresses"], CASES):
        rows, missed = defaultdict(list), []
        for ratios in buildings:
            for (case, kind, *_), (ratio, share) in ratios.items():
                if case in cases:
                    rows[kind].append(ratio)
                    missed += [share] * bool(abs(ratio - 1) > 0.1)
        rows = dict(sorted(rows.items())) | {"all": [ratio for row in rows.values() for ratio in row]}
        print(f"\n| {', '.join(cases).capitalize()} | {_HEADINGS} |")
        print("|---" * 9 + "|")
        for kind, values in rows.items():
            figures = [f"{value:.2f}" for value in np.percentile(values, (0, 5, 50, 95, 100))]
            shares = np.mean(abs(np.subtract(values, 1)) <= 0.1), np.mean(np.less(values, 0.9))
            figures += [f"{100 * share:.1f} %" for share in shares]
            print(f"| {kind.capitalize()} | {len(values)} | {' | '.join(figures)} |")
        largest = max(missed, default=0.0)
        print(f"\n{len(missed)} are out by more, none over {largest:.2f} of the greatest of its kind.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=30)
    parser.add_argument("--first", type=int, default=FIRST_SEED)
    parser.add_argument("--finer", action="store_true")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    with Pool() as pool:
        report(pool.map(refined if options.finer else compared, seeds, chunksize=1))
