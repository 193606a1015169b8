"""Between a `Problem` and the engine: its methods under one set of names, and its plans in both forms."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable, Sequence
from types import MethodType
from typing import Any, NamedTuple

from . import _native
from ._errors import InputError
from ._problem import Problem

# `path_cost` is called twice for so many actions, to see that it adds. More catches rarer faults, and takes longer.
_CHECKED_COSTS = 100


class Step(NamedTuple):
    """One action of a plan."""

    action: Any
    after: Any
    cost: Any


class Node(NamedTuple):
    """What the textbook's `h` expects."""

    state: Any


def _own(problem: Problem, name: str) -> Any:
    """The method of this name, unless it is missing or only that of `Problem` itself."""
    method = getattr(problem, name, None)
    return None if getattr(method, "__func__", method) is vars(Problem).get(name) else method


def _from_path_cost(path_cost: Callable[..., Any]) -> Callable[..., Any]:
    """The cost of one action, from the older method that adds it to that of a path."""
    checks = iter(range(_CHECKED_COSTS))

    def action_cost(*step: Any) -> Any:
        cost = path_cost(0, *step)
        is_checked = next(checks, None) is not None and isinstance(cost, int | float) and not math.isnan(cost)
        if is_checked and not math.isclose(longer := path_cost(1, *step), cost + 1):
            raise ValueError(f"`path_cost` must add an action's cost to `c`, but gave {cost} for 0 and {longer} for 1")
        return cost

    return action_cost


class Rules:
    """The methods of a problem, whichever names its class has for them. The engine reads these attributes."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.name = type(problem).__name__
        if not hasattr(problem, "initial"):
            raise InputError(f"{self.name} has no `initial` state")
        self.initial = problem.initial
        for name in ("actions", "result"):
            if not _own(problem, name):
                raise InputError(f"{self.name} has no method `{name}`")
        self.actions, self.result = problem.actions, problem.result

        own_test = _own(problem, "is_goal") or _own(problem, "goal_test")
        if not own_test and problem.goal is None:
            raise InputError(f"{self.name} has neither a method `is_goal` nor a `goal`")
        self.is_goal = own_test or problem.is_goal

        self.cost, self.cost_name = _own(problem, "action_cost"), "action_cost"
        if not self.cost and (path_cost := _own(problem, "path_cost")):
            self.cost, self.cost_name = _from_path_cost(path_cost), "path_cost"

        # Under a test of its own, `goal` need not be all the goals, and a backward search from it would prove too much.
        knows_goals = _own(problem, "goal_states") or not own_test
        self.predecessors = _own(problem, "predecessors") if knows_goals else None
        self.goal_states = problem.goal_states if self.predecessors else None

    def pose(self, config: _native.Config, keeps_states: bool = False) -> _native.Entry:
        """The problem as a level of the engine."""
        try:
            hash(self.initial)
        except TypeError as error:
            advice = "use tuples and frozensets in place of lists, sets and dicts"
            raise TypeError(f"the `initial` state {self.initial!r} is not hashable; {advice}") from error
        return _native.pose(config, self.name, self, [self.initial] if keeps_states else None)

    def replay(self, plan: Iterable[Any]) -> tuple[str, list[Step]]:
        """The engine's text for a plan that solves the problem, and its steps. Any other raises `InputError`."""
        state, positions, steps = self.initial, [], []
        for number, action in enumerate(plan, 1):
            actions = list(self.actions(state))
            if action not in actions:
                raise InputError(f"action {number}, {action!r}, is not among those of the state {state!r}")
            after = self.result(state, action)
            cost = self.cost(state, action, after) if self.cost else 1
            if not 0 <= cost < math.inf:
                raise InputError(f"action {number}, {action!r}, costs {cost!r} in the state {state!r}")
            positions.append(str(actions.index(action)))
            steps.append(Step(action, after, cost))
            state = after
        if not self.is_goal(state):
            raise InputError(f"the plan ends too soon: {state!r} is no goal")
        return " ".join(positions), steps


def steps_of(entry: _native.Entry, text: str) -> list[Step]:
    """The steps of a plan that the engine has replayed."""
    return [Step(action, after, 1 if cost is None else cost) for action, after, cost in entry.steps(text)]


def cost_of(steps: Sequence[Step]) -> Any:
    """The sum of the problem's own costs, in their own type."""
    return sum(step.cost for step in steps)


def starting_from(problem: Problem, state: Any) -> Problem:
    moved = copy.copy(problem)
    vars(moved)["initial"] = state
    return moved


def on_states(function: Callable[..., Any], problem: Problem, takes_batches: bool) -> Callable[[Any], Any]:
    """A heuristic as a function of a state. Only the problem's own method `h` may want a node, or lack its `self`."""
    method = getattr(problem, "h", None)
    is_own = getattr(method, "function", method) == function
    if not is_own:
        return function
    import inspect

    # A decorator in the class has left the plain function there.
    if method != function and "h" not in vars(problem):
        function = MethodType(function, problem)
    if takes_batches or next(iter(inspect.signature(function).parameters), None) == "state":
        return function
    return lambda state: function(Node(state))
