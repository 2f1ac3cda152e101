"""The cap or ground beam that passes with the fewest piles, and then the least thickness."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

import numpy as np
import shapely
from msgspec.structs import asdict, replace

from pieli.checks.members.footing.basis import UNMODELLED, FootingBasis
from pieli.checks.members.footing.carried import centred_on
from pieli.checks.members.footing.joints import StemJoint
from pieli.checks.members.footing.piled.analysis import PiledAnalysis
from pieli.checks.members.footing.piled.design import with_bars
from pieli.checks.members.footing.piled.piles import PileLoads
from pieli.checks.members.footing.proposal import USUAL_DEPTH, centre_of
from pieli.checks.members.shared import all_hold, round_down, round_up, worst_of
from pieli.model.checks import Check
from pieli.model.forces import FootingLoad, LoadedFooting
from pieli.model.geometry import Point2, Run, regions_of
from pieli.model.results import Design, Proposal
from pieli.model.structure import Footing, Member, Pile

_GRIDS = ((1, 1), (2, 1), (1, 2), (2, 2), (3, 2), (2, 3), (3, 3), (4, 3), (3, 4), (4, 4), (5, 4), (5, 5))
_SPACING = 3.0
"""In sizes of a pile, between their centres."""
_EDGE = 150.0
"""From a pile that has missed its place to the edge."""
_LONGEST_SPAN = 4000.0
_THICKNESSES = (500.0, 600.0, 700.0, 800.0, 900.0, 1000.0, 1200.0, 1400.0, 1600.0, 1800.0, 2000.0)
_MOST_TRIED = 4
"""Layouts whose piles hold. If no thickness serves on those, more piles will not help."""
_PILE_LENGTH = 10_000.0


class PiledSizing:
    """Piles on a grid under columns, and in one or two rows under a wall."""

    def __init__(
        self,
        basis: FootingBasis,
        loads: Sequence[FootingLoad],
        designs: Mapping[str, Design],
        members: Mapping[str, Member],
        run: Run | None = None,
    ) -> None:
        self._basis, self._given = basis, basis.settings.piles
        self._edge = round_up(self._given.size_mm / 2 + self._given.tolerance_mm + _EDGE, 50)
        self._spacing = round_up(_SPACING * self._given.size_mm, 50)
        extent = np.ptp([load.x + side * load.length / 2 for load in loads for side in (-1, 1)])
        self._is_beam = bool(extent > 2 * self._edge + self._spacing) and any(load.is_wall for load in loads)
        lasting = basis.combinations("quasi_permanent").factors[0]
        centre = centre_of(loads, lasting, "strip" if self._is_beam else "pad")
        self._stems, above = centred_on(centre, loads, designs, members, run)
        self._joints = [StemJoint(basis, stem, above[stem.key]) for stem in self._stems]
        self._covered = np.max([2 * np.abs(stem.centre) + stem.size for stem in self._stems], axis=0)
        self._load = float(
            (basis.rules.ultimate.factors @ np.sum([load.axial for load in loads], axis=0)).max()
        )

    def smallest(self) -> Proposal | None:
        enough = (
            places
            for places in self._layouts()
            if all_hold(self._of_piles(self._analysis(places, _THICKNESSES[0])))
        )
        for places in islice(enough, _MOST_TRIED):
            for thickness in _THICKNESSES:
                analysis = self._analysis(places, thickness)
                checks = self._of_piles(analysis)
                if not all_hold(checks):
                    break
                choice, unchecked = with_bars(analysis, self._joints, (None, None)), list[str]()
                checks += choice.concrete_checks(unchecked)[0]
                if (worst := worst_of(checks)) and worst.holds and not unchecked:
                    figures = analysis.body.size, thickness, choice.summary, worst.utilisation
                    return Proposal(
                        "ground_beam" if self._is_beam else "pile_cap",
                        *figures,
                        tuple(places),
                        self._given.size_mm,
                    )
        return None

    def _of_piles(self, analysis: PiledAnalysis) -> list[Check]:
        return list(PileLoads(self._basis, analysis.group).checks([]))

    def _layouts(self) -> Iterator[list[Point2]]:
        """By the number of piles, from the fewest that could carry the load."""
        grids = [(along, across, self._spacing) for along, across in _GRIDS]
        if self._is_beam:
            reach = self._covered[0] - 2 * self._edge
            counts = range(math.ceil(reach / _LONGEST_SPAN) + 1, math.floor(reach / self._spacing) + 2)
            grids = [(count, rows, round_down(reach / (count - 1))) for rows in (1, 2) for count in counts]
        for along, across, spacing in sorted(grids, key=lambda grid: grid[0] * grid[1]):
            if along * across * 1e3 * (self._given.resistance_kN or 0.0) >= self._load:
                xs, zs = (np.arange(count) - (count - 1) / 2 for count in (along, across))
                yield list(product((xs * spacing).tolist(), (zs * self._spacing).tolist()))

    def _analysis(self, places: Sequence[Point2], thickness: float) -> PiledAnalysis:
        least = self._covered + np.array((0.0 if self._is_beam else 2 * _EDGE, 2 * _EDGE))
        sides = np.maximum(np.ptp(places, axis=0) + 2 * self._edge, least).tolist()
        length, width = round_up(sides[0], 10 if self._is_beam else 50), round_up(sides[1], 50)
        plan = regions_of(shapely.box(-length / 2, -width / 2, length / 2, width / 2))
        footing = Footing(
            **asdict(replace(UNMODELLED, plan=plan, top=thickness)),
            run=Run((-length / 2, 0.0, 0.0), (1.0, 0.0), 0.0, length),
            form="ground_beam" if self._is_beam else "pile_cap",
            length=length,
            width=width,
            height=thickness,
            piles=tuple(
                Pile("", "", (x, -z), self._given.size_mm, False, 0.0, _PILE_LENGTH) for x, z in places
            ),
        )
        seats = tuple(
            replace(own, x=own.x + length / 2) for stem in self._stems for own in stem.footing_loads
        )
        depth = self._basis.settings.soil.founding_depth_mm or max(USUAL_DEPTH, thickness)
        loaded = LoadedFooting(reaction=seats[0].axial, seats=seats, depth=depth)
        return PiledAnalysis.of(self._basis, footing, loaded, self._stems)
