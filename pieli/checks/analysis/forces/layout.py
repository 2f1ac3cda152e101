"""Where the effects of each analysis go in the arrays that member design reads.

Those have a column for each action in each analysis. Statics finds only what gravity does, so its columns
take wind and earth from the elastic analysis, but for the pressure across a member's own span.
"""

from collections.abc import Callable, Collection, Mapping

import numpy as np
from msgspec.structs import replace

from pieli.checks.loads import LOCAL_WIND
from pieli.checks.loads.cases import LEANS, TWISTS, LoadCases
from pieli.model.actions import ANALYSES, ROOF_WINDS, STOREYS, WIND_CASES, Action, Array, is_pattern

_SIDEWAYS = ("wind", "earth")


class ActionLayout:
    """`stated` are the types of action that a member takes from statics alone, in both analyses."""

    def __init__(self, statics: tuple[Action, ...], stated: Collection[str] = ()) -> None:
        self._statics, self._stated, self.cases = statics, stated, LoadCases(statics)
        shared = (*TWISTS, *ROOF_WINDS, *LEANS)
        own = [case for case in self.cases.actions if case not in shared]
        doubled = (replace(action, analysis=analysis) for analysis in ANALYSES for action in own)
        found = (action for action in doubled if not (is_pattern(action) and action.analysis == "statics"))
        self.actions = (Action("permanent"), *found, *shared)
        """The first is for the weights that design adds."""
        self._by_statics = self._matrix(statics, self._is_by_statics)
        self._by_elastic = self._matrix(self.cases.actions, self._is_by_elastic)
        self._by_hand = self._matrix(statics, self._is_by_hand)
        self._on_faces = self._matrix(statics, _is_on_face)
        self._in_statics = self._matrix(statics, lambda own, to: to == replace(own, analysis="statics"))

    def stating(self, kept: Array | None) -> "ActionLayout":
        """For a member on which the load table replaces the actions that are not `kept`."""
        if kept is None:
            return self
        types = {action.type for action, share in zip(self._statics, kept, strict=False) if not share}
        return ActionLayout(self._statics, {*self._stated, *types})

    def without_elastic(self) -> "ActionLayout":
        return ActionLayout(self._statics, {action.type for action in self.actions})

    def merged(self, statics: Array | None, elastic: Array | None) -> Array:
        """Either may be missing, where that analysis gives nothing."""
        pairs = (statics, self._by_statics), (elastic, self._by_elastic)
        return np.asarray(sum(effects @ matrix for effects, matrix in pairs if effects is not None))

    def across(self, statics: Array, elastic: Array | None, pressed: Collection[str]) -> Array:
        """For bending across a member's span, where the types of action `pressed` act on its faces."""
        by_hand = self._by_hand * [action.type in pressed for action in self.actions]
        own_load = np.array([action.type == "earth" or action.case in WIND_CASES for action in self.actions])
        replaced = by_hand.any(axis=0) & own_load
        merged = statics @ (self._by_statics + by_hand)
        return np.asarray(merged if elastic is None else merged + elastic @ (self._by_elastic * ~replaced))

    def reduced(self, axial: Array, shares: Mapping[str, float]) -> Array:
        """A merged axial force with the share of each category's imposed load that storeys relieve it of."""
        axial = axial.copy()
        for column, action in enumerate(self.actions):
            if action.type == "relief" and action.case == STOREYS:
                imposed = self.actions.index(Action("imposed", action.category, analysis=action.analysis))
                axial[..., column] = shares.get(action.category, 0.0) * axial[..., imposed]
        return axial

    def in_both(self, statics: Array) -> Array:
        """For a load rather than its effect, which is the same in both analyses."""
        return np.asarray(statics @ self._on_faces)

    def in_statics(self, statics: Array) -> Array:
        return np.asarray(statics @ self._in_statics)

    def _matrix(self, sources: tuple[Action, ...], goes: Callable[[Action, Action], bool]) -> Array:
        return np.array([[goes(source, to) for to in self.actions] for source in sources], dtype=float)

    def _is_by_statics(self, own: Action, to: Action) -> bool:
        if own.type in self._stated:
            return _is_on_face(own, to)
        return own.type not in _SIDEWAYS and to == replace(own, analysis="statics")

    def _is_by_elastic(self, case: Action, to: Action) -> bool:
        if case.type in self._stated:
            return False
        if case in (*TWISTS, *ROOF_WINDS, *LEANS):
            return to == case
        return _is_same(case, to) and (to.analysis == "elastic" or case.type in _SIDEWAYS)

    def _is_by_hand(self, own: Action, to: Action) -> bool:
        is_pressure = own in (LOCAL_WIND, Action("earth")) and own.type not in self._stated
        return is_pressure and to.analysis == "statics" and _is_on_face(own, to)


def _is_same(own: Action, to: Action) -> bool:
    return bool(to.analysis) and replace(to, analysis="") == own


def _is_on_face(own: Action, to: Action) -> bool:
    """The local wind goes with the wind from every direction."""
    if own == LOCAL_WIND:
        return to.type == "wind" and bool(to.analysis) and bool(to.case)
    return _is_same(own, to)
