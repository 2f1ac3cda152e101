"""How the workers share a model: small buildings whole, and a large one member by member."""

from collections.abc import Callable, Sequence, Set

from msgspec import Struct

from pieli.checks._assessment.judging import Judged, judge
from pieli.checks._assessment.verdicts import checkable
from pieli.checks._codes import DesignCode
from pieli.checks._review import wall_proportions
from pieli.checks._takedown import Takedown
from pieli.model._forces import LoadPath
from pieli.model._progress import Progress
from pieli.model._settings import Settings
from pieli.model._structure import Finding, Member, Structure, Wall
from pieli.model._workers import FORKS, map_in_order

_FEWEST_ISLANDS = 8
_TURNS = 2
"""A worker takes an island whole if it would have time for this many of that size."""


class Batch(Struct, frozen=True):
    """Some members, judged."""

    judged: list[Judged]
    findings: list[Finding]
    paths: list[LoadPath]
    """Of their islands, without the forces."""


class Assessor:
    def __init__(
        self,
        structure: Structure,
        takedown: Takedown,
        selected: Set[str],
        code: DesignCode,
        settings: Settings,
    ) -> None:
        self.takedown, self.selected, self.code, self.settings = takedown, selected, code, settings
        self.members = {member.key: member for member in checkable(structure)}

    def batches(self, workers: int, progress: Progress) -> list[Batch]:
        """Every wall, column and footing is in one of them."""
        takedown, shared, done = self.takedown, self._shared(workers), 0

        def advance(count: int) -> None:
            nonlocal done
            progress("Designing", done := done + count, len(self.members))

        paths = [takedown.carry(i, progress) for i in sorted({*range(len(takedown.islands))} - {*shared})]
        taken = frozenset[str]().union(*(takedown.islands[i] for i in shared))
        rest = [member for key, member in self.members.items() if key not in taken]
        batches = [self._batch(rest, paths, workers, advance)]
        for batch in map_in_order(self._island, shared, workers):
            batches.append(batch)
            advance(len(batch.judged))
        return batches

    def _shared(self, workers: int) -> list[int]:
        """The largest first. Only a forked worker can take loads down: the graph is too deep to pickle."""
        sizes = [len(keys) for keys in self.takedown.islands]
        most = sum(sizes) / (_TURNS * workers)
        small = sorted((i for i, size in enumerate(sizes) if size <= most), key=lambda i: -sizes[i])
        return small if (FORKS or workers == 1) and len(small) >= _FEWEST_ISLANDS else []

    def _island(self, index: int) -> Batch:
        members = [self.members[key] for key in sorted(self.takedown.islands[index]) if key in self.members]
        return self._batch(members, [self.takedown.carry(index)], 1, lambda _: None)

    def _batch(
        self, members: Sequence[Member], paths: list[LoadPath], workers: int, advance: Callable[[int], None]
    ) -> Batch:
        path, judged = self.takedown.joined(paths), []
        for each in judge(members, path, self.selected, self.code, self.settings, workers):
            judged.append(each)
            advance(1)
        walls = [member for member in members if isinstance(member, Wall)]
        findings = list(wall_proportions(walls, path, self.settings))
        return Batch(judged, findings, [each.without_forces() for each in paths])
