"""Every combination of a set of actions, from the factors that a code gives."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.model.actions import (
    ANALYSES,
    ROOF_WINDS,
    TWIST,
    WIND_CASES,
    Action,
    ActionType,
    Array,
    Combinations,
    LimitState,
    is_pattern,
)
from pieli.model.errors import InputError
from pieli.text.messages import Message, arranged, joined

_SYMBOLS = {"permanent": "G", "earth": "E", "imposed": "Q", "roof": "H", "snow": "S", "wind": "W"}
VARIABLE: tuple[ActionType, ...] = ("imposed", "roof", "snow", "wind")
_MOST_SEPARATE_CATEGORIES = 2
_MOST_SETS = 5000


class Expression(Struct, frozen=True):
    """One formula for combining actions, such as 6.10b of EN 1990."""

    name: str
    factors: Callable[[Action], tuple[float, float]]
    """Unfavourable and favourable for a permanent action; leading and accompanying for a variable one."""
    leaders: tuple[tuple[ActionType, ...], ...] = (VARIABLE,)
    """One type of each group leads. Imposed loads of all categories lead together (EN 1991-1-1 3.3.1)."""


def combine(
    actions: tuple[Action, ...], expressions: Iterable[Expression], state: LimitState
) -> Combinations:
    """Each variable action leads, accompanies or is absent. Equal rows are given once."""
    bases = [replace(action, analysis="") for action in actions]
    distinct = sorted(
        {base for base in bases if base.type not in ("imperfection", "relief") and base.category != TWIST}
        - set(ROOF_WINDS),
        key=lambda action: (list(_SYMBOLS).index(action.type), action),
    )
    leans = state in ("ultimate", "equilibrium") and any(base.type == "imperfection" for base in bases)
    twists = any(base.category == TWIST for base in bases)
    reliefs = sorted(
        {base for base in bases if base.type == "relief" and state in ("ultimate", "equilibrium")}
    )
    rows: dict[tuple[float, ...], str] = {}
    for expression in expressions:
        for factors, is_light in _rows(distinct, expression):
            storeys = _storeys(factors, reliefs, expression) if state == "ultimate" else _ALONE
            terms, patterns = _terms(distinct, factors), _patterns(factors, distinct, reliefs)
            roof = _on_roofs(factors, bases, is_light)
            for pattern, twist, lean in product(patterns, _twists(factors, twists), _leans(factors, leans)):
                whole = (
                    factors | storeys.factors | pattern.factors | twist.factors | roof.factors | lean.factors
                )
                row = tuple(round(whole.get(base, 0.0), 9) + 0.0 for base in bases)
                if row not in rows:
                    added = filter(None, (storeys.term, pattern.term, twist.term, roof.term, lean.term))
                    rows[row] = joined("", (expression.name, ": ", terms, *added))
    factors_of_all = np.array(list(rows), dtype=float).reshape(len(rows), len(actions))
    return _for_each_analysis(actions, tuple(rows.values()), factors_of_all)


def analysis_of(combination: str) -> str:
    """The analysis whose effects a named combination takes, or nothing where there is only one."""
    return combination.values.get("analysis", "") if isinstance(combination, Message) else ""


def is_variable(action: Action) -> bool:
    return action.type in (*VARIABLE, "relief") or (
        action.type == "imperfection" and action.category == "variable"
    )


def _for_each_analysis(actions: tuple[Action, ...], names: tuple[str, ...], factors: Array) -> Combinations:
    """No row takes the effects of two analyses, and only the elastic one has alternate bays."""
    if analyses := [name for name in ANALYSES if any(action.analysis == name for action in actions)]:
        own = [[action.analysis in ("", analysis) for action in actions] for analysis in analyses]
        patterned = factors[:, [is_pattern(action) for action in actions]].any(axis=1)
        rows = [np.flatnonzero(~patterned | (analysis == "elastic")) for analysis in analyses]
        factors = np.concatenate([factors[kept] * columns for kept, columns in zip(rows, own, strict=True)])
        names = tuple(
            arranged("{name}", name=names[row], analysis=analysis)
            for analysis, kept in zip(analyses, rows, strict=True)
            for row in kept
        )
    factors.flags.writeable = False
    return Combinations(names, factors)


def _rows(actions: list[Action], expression: Expression) -> Iterator[tuple[dict[Action, float], bool]]:
    """The factors of each combination, and whether weight is favourable in it."""
    pairs = {action: expression.factors(action) for action in actions}
    for weight, earth, present in product((0, 1), (0, 1), _present(actions)):
        lasting = {action: pairs[action][weight] for action in actions if action.type == "permanent"}
        lasting |= {action: pairs[action][earth] for action in actions if action.type == "earth"}
        types = {action.type for action in present}
        groups = ([leader for leader in group if leader in types] for group in expression.leaders)
        for leaders in product(*filter(None, groups)):
            variable = {action: pairs[action][action.type not in leaders] for action in present}
            yield lasting | variable, bool(weight)


class _Companion(NamedTuple):
    """What goes with the actions of a combination and takes its factors from them."""

    factors: dict[Action, float]
    term: str


_ALONE = _Companion({}, "")


def _patterns(factors: dict[Action, float], actions: list[Action], reliefs: list[Action]) -> list[_Companion]:
    """Where every category acts, it lies on all bays or is taken off a set of alternate ones."""
    imposed = (factors.get(action, 0.0) for action in actions if action.type == "imposed" and not action.case)
    factor = min(imposed, default=0.0)
    return [
        _ALONE,
        *(
            _Companion(
                {relief: -factor}, arranged(" − {factor:.4g} Q({bays})", factor=factor, bays=relief.case)
            )
            for relief in reliefs
            if factor and is_pattern(relief)
        ),
    ]


def _storeys(factors: dict[Action, float], reliefs: list[Action], expression: Expression) -> _Companion:
    """The reduction α_n goes only with a load that is not reduced by ψ, EN 1991-1-1 3.3.2(2)."""
    taken_off = {}
    for relief in (relief for relief in reliefs if not is_pattern(relief)):
        imposed = Action("imposed", relief.category)
        leading, accompanying = expression.factors(imposed)
        if factors.get(imposed) == leading > accompanying:
            taken_off[relief] = -leading
    factor = -min(taken_off.values(), default=0.0)
    return (
        _Companion(taken_off, arranged(" − {factor:.4g} (1 − α_n) Q", factor=factor)) if taken_off else _ALONE
    )


def _building_wind(factors: dict[Action, float]) -> tuple[str, float] | None:
    """The way that it blows, and its factor."""
    winds = ((case, factors.get(Action("wind", case=case), 0.0)) for case in WIND_CASES)
    return next((wind for wind in winds if wind[1]), None)


def _twists(factors: dict[Action, float], wanted: bool) -> list[_Companion]:
    """The wind twists the building in either sense."""
    if not wanted or (wind := _building_wind(factors)) is None:
        return [_ALONE]
    case, factor = wind
    axis = case[-1]
    term = arranged("{factor:.4g} T({axis})", factor=factor, axis=axis)
    return [
        _Companion({Action("wind", TWIST, axis): sense * factor}, joined("", (sign, term)))
        for sense, sign in ((1, " + "), (-1, " − "))
    ]


def _on_roofs(factors: dict[Action, float], actions: list[Action], is_light: bool) -> _Companion:
    """The wind lifts the roofs of a building that is taken as light, and presses on those of a heavy one."""
    action, wind = ROOF_WINDS[not is_light], _building_wind(factors)
    if wind is None or action not in actions:
        return _ALONE
    term = arranged(" + {factor:.4g} W({way})", factor=wind[1], way="↑" if is_light else "↓")
    return _Companion({action: wind[1]}, term)


def _leans(factors: dict[Action, float], wanted: bool) -> list[_Companion]:
    """The building leans with the wind, or without it any way. A load's lean has that load's factor."""
    if not wanted:
        return [_ALONE]
    weights = {
        category: max((factors[action] for action in factors if action.type in types), default=0.0)
        for category, types in (("permanent", ("permanent",)), ("variable", ("imposed", "roof", "snow")))
    }
    wind = _building_wind(factors)
    return [
        _Companion(
            {
                Action("imperfection", category, axis): factor if sign == "+" else -factor
                for category, factor in weights.items()
            },
            f" + I({sign}{axis})",
        )
        for sign, axis in map(tuple, wind[:1] if wind else WIND_CASES)
    ]


def _present(actions: list[Action]) -> Iterator[list[Action]]:
    """The sets of variable actions that can act together, the fullest first."""
    groups: dict[tuple[str, str], dict[str, list[Action]]] = {}
    variable = [action for action in actions if action.type in VARIABLE]
    many = (
        len({action.category for action in variable if action.type == "imposed"}) > _MOST_SEPARATE_CATEGORIES
    )
    for action in variable:
        # Many categories come and go together, or the number of combinations would explode.
        together = many and action.type == "imposed" and not action.case
        group = groups.setdefault((action.type, "*" if together else action.category), {})
        group.setdefault(action.case, []).append(action)
    winds = groups.get(("wind", ""), {})
    for case in winds.keys() & WIND_CASES:
        # Wind that is given with no case acts whichever way the building's own blows.
        winds[case] += winds.get("", [])
    if math.prod(len(cases) + 1 for cases in groups.values()) > _MOST_SETS:
        raise InputError(f"The cases of the actions can meet in over {_MOST_SETS} ways. Use fewer cases.")
    for choice in product(*([*cases.values(), []] for cases in groups.values())):
        present = [action for case in choice for action in case]
        if not {"roof", "snow"} <= {action.type for action in present}:
            yield present


def _terms(actions: list[Action], factors: dict[Action, float]) -> str:
    terms = []
    for action in actions:
        if factor := factors.get(action):
            several = len({other.category for other in actions if other.type == action.type}) > 1
            symbol = _SYMBOLS[action.type]
            if labels := joined(", ", filter(None, (action.category if several else "", action.case))):
                symbol = arranged("{symbol}({labels})", symbol=symbol, labels=labels)
            terms.append(arranged("{factor:.4g} {symbol}", factor=factor, symbol=symbol))
    return joined(" + ", terms) or "0"
