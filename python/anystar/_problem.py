"""A puzzle of your own, as Russell and Norvig define one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any


class Problem:
    """A search problem. A subclass gives `initial`, `actions`, `result`, and either `is_goal` or a `goal`.

    A state is any hashable value that does not change, and an action is anything at all. The methods must give the
    same answer whenever they get the same arguments, because a search asks only once about each state.

    The names of the textbook's older code work too: `goal_test(state)`, and `path_cost(c, state, action, after)`,
    which must add to `c` what the action costs. A method `h(node)` is the default heuristic. It finds the state in
    `node.state`, or gets the state itself if its parameter is called `state`.
    """

    initial: Any
    """The state that plans start from."""
    goal: Any = None
    """The goal state, or a list or a set of several, for a class that has no `is_goal` of its own."""

    def __init__(self, initial: Any = None, goal: Any = None, **attributes: Any) -> None:
        """Sets the attributes that are given. The others may come from the class."""
        given = {name: value for name, value in [("initial", initial), ("goal", goal)] if value is not None}
        vars(self).update(given, **attributes)

    def actions(self, state: Any) -> Iterable[Any]:
        """The actions that can be taken in a state."""
        raise NotImplementedError(f"{type(self).__name__} has no method `actions`")

    def result(self, state: Any, action: Any) -> Any:
        """The state that an action leads to."""
        raise NotImplementedError(f"{type(self).__name__} has no method `result`")

    def is_goal(self, state: Any) -> bool:
        """Whether a state ends a plan."""
        return state in self.goal if isinstance(self.goal, list | set) else bool(state == self.goal)

    def action_cost(self, state: Any, action: Any, after: Any) -> Any:
        """What an action costs: a number that is 0 or more, and 1 by default. `math.inf` rules the action out."""
        return 1

    def predecessors(self, state: Any) -> Iterable[tuple[Any, Any]]:
        """For `bidirectional`: every `(action, before)` for which `result(before, action)` is this state."""
        raise NotImplementedError(f"{type(self).__name__} has no method `predecessors`")

    def goal_states(self) -> Iterable[Any]:
        """For `bidirectional`: every state that ends a plan. By default they are those of `goal`."""
        return self.goal if isinstance(self.goal, list | set) else [self.goal]
