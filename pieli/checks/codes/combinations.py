"""Every combination of a set of actions, from the factors that a code gives."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product

import numpy as np
from msgspec import Struct

from pieli.model.actions import Action, ActionType, Combinations
from pieli.model.errors import InputError
from pieli.text.messages import arranged, joined

_SYMBOLS = {"permanent": "G", "earth": "E", "imposed": "Q", "roof": "H", "snow": "S", "wind": "W"}
VARIABLE: tuple[ActionType, ...] = ("imposed", "roof", "snow", "wind")
_MOST_SEPARATE_CATEGORIES = 3
_MOST_SETS = 5000


class Expression(Struct, frozen=True):
    """One formula for combining actions, such as 6.10b of EN 1990."""

    name: str
    factors: Callable[[Action], tuple[float, float]]
    """Unfavourable and favourable for a permanent action; leading and accompanying for a variable one."""
    leaders: tuple[tuple[ActionType, ...], ...] = (VARIABLE,)
    """One type of each group leads. Imposed loads of all categories lead together (EN 1991-1-1 3.3.1)."""


def combine(actions: tuple[Action, ...], expressions: Iterable[Expression]) -> Combinations:
    """Each variable action leads, accompanies or is absent. Equal rows are given once."""
    bases = [Action(action.type, action.category, action.case) for action in actions]
    distinct = sorted(set(bases), key=lambda action: (list(_SYMBOLS).index(action.type), action))
    rows: dict[tuple[float, ...], str] = {}
    for expression in expressions:
        for factors, favourable in _rows(distinct, expression):
            row = tuple(
                0.0 if favourable and action.surplus else round(factors.get(base, 0.0), 9)
                for action, base in zip(actions, bases, strict=True)
            )
            if row not in rows:
                rows[row] = arranged("{name}: {terms}", name=expression.name, terms=_terms(distinct, factors))
    matrix = np.array(list(rows), dtype=float).reshape(len(rows), len(actions))
    matrix.flags.writeable = False
    return Combinations(tuple(rows.values()), matrix)


def _rows(actions: list[Action], expression: Expression) -> Iterator[tuple[dict[Action, float], bool]]:
    """The factors of each combination, and whether permanent load is favourable in it."""
    pairs = {action: expression.factors(action) for action in actions}
    for weight, earth, present in product((0, 1), (0, 1), _present(actions)):
        lasting = {action: pairs[action][weight] for action in actions if action.type == "permanent"}
        lasting |= {action: pairs[action][earth] for action in actions if action.type == "earth"}
        types = {action.type for action in present}
        groups = ([leader for leader in group if leader in types] for group in expression.leaders)
        for leaders in product(*filter(None, groups)):
            yield (
                lasting | {action: pairs[action][action.type not in leaders] for action in present},
                bool(weight),
            )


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
