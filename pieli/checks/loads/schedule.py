"""The loads of a building while they are being worked out."""

from collections import defaultdict

from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import DesignCode, Working
from pieli.checks.idealisation.contacts import Node, SlabNode
from pieli.checks.loads.actions import ActionVectors
from pieli.checks.loads.load import Load, Patch
from pieli.model.actions import Action, Array
from pieli.model.checks import Input
from pieli.model.settings import Settings
from pieli.model.structure import Fitting
from pieli.text.messages import say

_FITTING_INPUTS = {
    "curtain_wall": (say("Weight of curtain walls"), "curtain_wall_kPa", "kPa"),
    "railing": (say("Weight of railings"), "railing_kN_m", "kN/m"),
}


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
        self.settings_used: set[tuple[str, str]] = set()
        self.allowances: dict[SlabNode, list[tuple[BaseGeometry, float]]] = defaultdict(list)
        """Where a slab has the finishes of the settings, and their pressure."""
        self.terraces: set[str] = set()
        """The names of the roofs that are taken to be walked on."""
        self.told: set[str] = set()
        self.overruled: set[str] = set()
        """The use categories that spaces gave, and those that they would have given but for the settings."""

    def noted(self, slab: SlabNode, name: str, pressure: float, *keys: str) -> float:
        """Enter a pressure among a slab's inputs. It rests on these keys of the settings' loads."""
        stated = any(slab.settings.source(f"loads.{key}") == "settings" for key in keys)
        self.inputs[slab].append(
            Input(name, round(pressure * 1000, 3), "kPa", "settings" if stated else "default")
        )
        self.use(slab, *keys)
        return pressure

    def use(self, slab: SlabNode, *keys: str) -> None:
        """Load that goes straight into the ground counts for nothing."""
        if not slab.suspended.is_empty:
            stated = {f"loads.{key}" for key in keys} & slab.settings.stated
            self.settings_used |= {(slab.member.key, key) for key in stated}

    def note_fitting(self, node: Node, fitting: Fitting) -> None:
        settings = self.settings.for_member(fitting)
        if fitting.kind in _FITTING_INPUTS:
            name, key, unit = _FITTING_INPUTS[fitting.kind]
            self.inputs[node].append(
                Input(name, getattr(settings.loads, key), unit, settings.source(f"loads.{key}"))
            )

    def note_reduction(self, node: Node, category: str, storeys: int, factor: float) -> None:
        name = say(
            "Reduction α_n for {storeys} floors of category {category}", storeys=storeys, category=category
        )
        self.own_inputs[node].append(Input(name, round(factor, 3), "", "settings"))
