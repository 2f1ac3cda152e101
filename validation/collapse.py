"""Walls that Pieli passes, against their plastic collapse load: `python -m validation.collapse [COUNT]`.

Each is one or two storeys with awkward openings, notches and recesses, on a strip, on pads or on columns. It
gets nearly the most load that it passes under, and the bars that Pieli draws for that. Shapes and loads are
made here, and of Pieli's model only the places where the wall is supported are used. The floors are held
sideways in both programs, so the wall's own plane decides and not the sway of the small building round it.
"""

import random
import sys
from multiprocessing import Pool

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.affinity import translate

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.checks.idealisation.contacts import Graph, buildings_of
from pieli.checks.idealisation.contacts.plan import without
from pieli.checks.recognition.outlines import regions
from pieli.checks.recognition.wall_openings import openings_of
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.geometry import rectangle
from pieli.model.settings import Analysis, Settings
from pieli.model.structure import Recess
from tests.support.structures import UNIT_WEIGHT, column, footing, slab, structure, wall
from validation import plastic
from validation.spread import report

SETTINGS = Settings(analysis=Analysis(braced_by_others=True))
FACTOR, PATCH, FIRST_SEED = 1.35, 200, 14000
LINE_LOADS = 15 * 1.35 ** np.arange(18)


class Case:
    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.length, self.height = rng.randrange(2500, 7500, 10), rng.randrange(2600, 3400, 50)
        self.thickness, count = rng.choice([180, 200, 250, 300]), rng.choice([1, 1, 2])
        self.walls = [self._wall(level, count) for level in range(count)]
        self.rows = [
            (level, None, self.length) for level in range(count) if level or rng.random() < 1.5 / count
        ]
        self.rows += [
            (rng.randrange(count), rng.randrange(100, self.length - 100, 10), rng.choice([500, 1500, 4000]))
            for _ in range(rng.choice([0, 0, 1, 2]))
        ]
        """The storey, the x of a point load, and the length of line load that it equals."""
        self.kind, supports = self._supports()
        members = [*self.walls, *supports]
        for level in range(count):
            top, plan = (level + 1) * self.height, (0, self.thickness / 2, self.length, 1400)
            members.append(
                wall(
                    f"B{level}", (0, 1500), (self.length, 1500), height=self.height, bottom=top - self.height
                )
            )
            members.append(slab(f"S{level}", plan, bottom=top - 150, thickness=150))
        levels = {
            min(member.bottom for member in members),
            *(level * self.height for level in range(count + 1)),
        }
        self.structure = structure(*members, storeys=sorted(levels))

    def _wall(self, level, count):
        length, height, rng = self.length, self.height, self.rng
        while True:
            voids = self._apart([], self._openings())
            # A low notch where two walls meet is room for the floor, which the other program does not have.
            voids = self._apart(voids, self._notches(at_base=level == 0, at_top=level == count - 1))
            face = shapely.box(0, 0, length, height).difference(shapely.union_all(voids))
            if face.geom_type == "Polygon" and face.bounds == (0, 0, length, height):
                break
        sizes = [
            (rng.choice([150, 400, 1000]), rng.choice([250, 800, height]))
            for _ in range(rng.choice([0, 0, 1]))
        ]
        pockets = self._apart(voids, [self._box(size, y=rng.choice([0, height - size[1]])) for size in sizes])
        recesses = [
            Recess(rectangle(*pocket.bounds), self.thickness - rng.choice([40, 100]))
            for pocket in pockets[len(voids) :]
        ]
        member = wall(
            f"W{level}", (0, 0), (length, 0), height=height, bottom=level * height, thickness=self.thickness
        )
        volume, outline = face.area * self.thickness, regions(face)
        return replace(
            member,
            face=outline,
            openings=openings_of(outline, length, height),
            recesses=tuple(recesses),
            volume=volume,
            weight=volume * UNIT_WEIGHT,
        )

    def _box(self, size, x=None, y=None):
        x = self.rng.randrange(0, self.length - size[0], 10) if x is None else x
        y = self.rng.randrange(30, self.height - size[1] - 30, 10) if y is None else y
        return shapely.box(x, y, x + size[0], y + size[1])

    def _openings(self):
        rng = self.rng
        for _ in range(rng.randint(0, 3)):
            size = rng.choice([700, 1000, 1500, 2400]), rng.choice([400, 900, 1400, 2100])
            yield self._box(size, x=rng.choice([0, None, None, None]), y=rng.choice([0, None]))
        for _ in range(rng.choice([0, 0, 1, 3])):
            yield self._box((rng.choice([100, 200, 400, 550]), rng.choice([100, 300, 700])))

    def _notches(self, *, at_base, at_top):
        rng = self.rng
        for _ in range(rng.randint(0, 2)):
            width, depth = size = (
                rng.choice([120, 190, 280, 600, 1200]),
                rng.choice([100, 250, 550, 700, 1500]),
            )
            ys = [None, *[0] * (at_base or depth > 550), *[self.height - depth] * (at_top or depth > 550)]
            yield self._box(size, x=rng.choice([0, self.length - width, None]), y=rng.choice(ys))

    @staticmethod
    def _apart(kept, boxes):
        for box in boxes:
            if all(box.distance(other) > 20 for other in kept):
                kept = [*kept, box]
        return kept

    def _supports(self):
        rng, length = self.rng, self.length
        kind, size = rng.choice(["a strip", "a strip", "pads", "columns"]), rng.choice([300, 400, 600])
        xs = [
            size / 2 + rng.choice([0, 0, 200, 700]),
            length - size / 2,
            *[length / 2] * (rng.random() < 0.3),
        ]
        behind = footing("FB", (length / 2, 1500), length=length, width=600, form="strip")
        if kind == "columns":
            return kind, [
                behind,
                *(column(f"C{x}", (x, 0), bottom=-3000, height=3000, width=size) for x in xs),
            ]
        if kind == "pads":
            return kind, [behind, *(footing(f"F{x}", (x, 0), length=size, width=800) for x in xs)]
        return kind, [behind, footing("F", (length / 2, 0), length=length, width=800, form="strip")]

    def designed(self, line_load):
        given = [
            GivenLoad(
                where="", element=f"W{level}", action=Action("permanent"), axial=line_load * n, position=x
            )
            for level, x, n in self.rows
        ]
        keys = [member.key for member in self.walls]
        results = assess(self.structure, SETTINGS, design_code(SETTINGS), given=given, select=keys)
        return sorted(
            (element for element in results.elements if element.key in keys), key=lambda element: element.key
        )

    def most_passed(self):
        """The line load and the walls, by bisection from the lightest load. None if that does not pass."""
        best, step, passed, failed = None, 0, -1, len(LINE_LOADS)
        while failed - passed > 1:
            elements = self.designed(LINE_LOADS.item(step))
            if all(element.status == "pass" for element in elements):
                best, passed = (LINE_LOADS.item(step), elements), step
            else:
                failed = step
            step = (passed + failed) // 2
        return best

    def plastic_wall(self, line_load, elements):
        """Without its own weight."""
        faces = [member.face[0].polygon() for member in self.walls]
        loads = []
        for level, x, n in self.rows:
            top, force = (level + 1) * self.height, FACTOR * line_load * n
            if x is None:
                stretches = self._under_line_load(level)
                loads += [(plastic.Stretch(*stretch, top), force / self.length) for stretch in stretches]
            else:
                loads.append((plastic.Stretch(x - PATCH / 2, x + PATCH / 2, top), force / PATCH))
        return plastic.Wall(
            face=shapely.union_all(
                [translate(face, 0, member.bottom) for face, member in zip(faces, self.walls, strict=True)]
            ),
            thickness=self.thickness,
            recesses=[
                (
                    translate(shapely.Polygon(recess.outline_mm), 0, member.bottom),
                    self.thickness - recess.remaining_mm,
                )
                for member in self.walls
                for recess in member.recesses
            ],
            bars=[
                (bars, member.bottom)
                for element, member in zip(elements, self.walls, strict=True)
                for bars in element.bars
            ],
            supports=self._rests(),
            floors=[member.top for member in self.walls],
            loads=loads,
        )

    def _under_line_load(self, level):
        """What brings it spans a narrow void close under it, and leaves room for a point load."""
        member, stretches = self.walls[level], [(0, self.length)]
        near_top = shapely.box(0, self.height - 300, self.length, self.height)
        gaps = shapely.get_parts(near_top.difference(member.face[0].polygon()))
        recesses = [shapely.Polygon(recess.outline_mm) for recess in member.recesses]
        for gap in (*gaps, *recesses):
            x0, _, x1, _ = gap.bounds
            if x1 - x0 < 600 and gap.intersects(near_top):
                stretches = without(stretches, x0, x1)
        for x in (x for storey, x, _ in self.rows if storey == level and x is not None):
            stretches = without(stretches, x - PATCH / 2, x + PATCH / 2)
        return stretches

    def _rests(self):
        """Whatever Pieli finds, nothing bears in a notch of the base that is higher than the tolerance."""
        graph = Graph(self.structure, buildings_of(self.structure), SETTINGS)
        own = [node for node in graph.walls if node.member.key.startswith("W")]
        supports = [support for node in own for support in node.supports if support.bearer not in own]
        notch = SETTINGS.slabs.support_tolerance_mm + 1, self.height - 1
        return [plastic.Stretch(r.x0, r.x1, r.level) for r in supports if not notch[0] < r.level < notch[1]]


def collapse_factor(seed):
    """What the wall stands on, and its collapse load over the design load. None if it never passes."""
    case = Case(seed)
    passed = case.most_passed()
    return passed and (case.kind, plastic.collapse_factor(case.plastic_wall(*passed)))


def main(count=1200):
    found, seeds = {}, range(FIRST_SEED, FIRST_SEED + count)
    with Pool() as pool:
        for seed, result in zip(seeds, pool.imap(collapse_factor, seeds), strict=True):
            if result:
                kind, factor = result
                found.setdefault(f"walls on {kind}", []).append(factor)
                if factor < 1:
                    print(f"Seed {seed}, on {kind}: {factor:.2f}", flush=True)
    report(found)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
