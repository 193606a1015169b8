"""States with their costs to the goal, to learn from."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._config import configure, refuse_unknown
from ._errors import InputError, SearchError
from ._level import Level, plan_text, posed
from ._problem import Problem
from ._result import Solution
from ._states import States
from ._view import LevelView

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_USUAL_LIMIT = 10_000_000
_KEYWORDS = ("objective", "successors", "time", "memory")


class Labelled(NamedTuple):
    """States, and the cost from each to the goal."""

    states: States | Any
    """For a problem, a list of its own states."""
    costs: NDArray[np.float64]
    """`inf` for a state that has no plan."""


def _label(level: Level | Problem, plan: Any, limit: int, keywords: dict[str, Any]) -> Labelled:
    import numpy as np

    refuse_unknown(keywords, _KEYWORDS)
    native = configure(None, keywords, [level])
    entry = posed(level, native, keeps_states=True)
    try:
        view, numbers, costs = _native.label(
            native, entry, None if plan is None else plan_text(level, plan), int(limit)
        )
    except SearchError as error:
        failure = native.take_exception() or error
        raise failure from failure.__cause__
    labels = np.frombuffer(costs, np.float64)
    rows = np.frombuffer(numbers, np.int32).reshape(len(labels), -1)
    if isinstance(level, Problem):
        return Labelled([entry.state(*row) for row in rows.tolist()], labels)
    return Labelled(States(LevelView(view, level), rows), labels)


def exact_costs(level: Level | Problem, *, limit: int = _USUAL_LIMIT, **keywords: Any) -> Labelled:
    """Every state that the start leads to, the start first, with its true cost.

    The keywords are `objective`, `successors`, `time` and `memory`. In Sokoban the states are those after a push, or
    with `successors="steps"` after any move. More than `limit` states, or too little time or memory, raise
    `SearchError`.
    """
    return _label(level, None, limit, keywords)


def states_along(level: Level | Problem | Solution, plan: Any = None, **keywords: Any) -> Labelled:
    """The states of a plan, from the start to the goal, each with the cost of the rest.

    Give a level and a plan, or a result. Along an optimal plan the costs are exact. The keywords are those of
    `exact_costs`.
    """
    if isinstance(level, Solution):
        keywords.setdefault("objective", level.objective)
        plan = level.plan if plan is None else plan
        level = level.level
    if plan is None:
        raise InputError("there is no plan to go along")
    return _label(level, plan, 0, keywords)
