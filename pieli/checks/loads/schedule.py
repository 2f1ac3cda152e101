"""The loads of a building while they are being worked out."""

from collections import defaultdict

from pieli.checks.codes import DesignCode, Working
from pieli.checks.idealisation.contacts import Node, SlabNode
from pieli.checks.loads.actions import ActionVectors
from pieli.checks.loads.load import Load, Patch
from pieli.model.actions import Action, Array
from pieli.model.checks import Input
from pieli.model.settings import Settings


class Schedule(ActionVectors):
    """Gathers what `BuildingLoads` holds under the same names."""

    def __init__(self, actions: tuple[Action, ...], settings: Settings, code: DesignCode) -> None:
        super().__init__(actions)
        self.settings, self.code, self.work = settings, code, Working()
        self.finishes = code.actions.finishes()
        self.patches: dict[SlabNode, list[Patch]] = defaultdict(list)
        self.table: dict[Node, list[Load]] = defaultdict(list)
        self.kept: dict[Node, Array] = {}
        self.inputs: dict[Node, list[Input]] = defaultdict(list)
        self.own_inputs: dict[Node, list[Input]] = defaultdict(list)
