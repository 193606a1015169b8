"""The moves and the heuristics of a level, for a search of your own."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from . import _native
from ._config import configure
from ._level import Level, entry_of
from ._native import State
from ._view import LevelView


class Successor(NamedTuple):
    """A move, with the state that it leads to and its cost."""

    move: str
    """As a plan spells it. `verify` takes the moves of a path, joined by blanks."""
    state: State
    cost: float


class Space:
    """The state space of a level. Its states are those that a heuristic gets, and can be hashed and ordered."""

    start: State
    """The state that plans start from."""

    def __init__(self, level: Level, config: _native.Config) -> None:
        self._native = _native.Space(config, entry_of(level), lambda view: LevelView(view, level))
        self.start = self._native.start()

    def is_goal(self, state: State) -> bool:
        """Whether a state ends a plan."""
        return self._native.is_goal(state)

    def successors(self, state: State) -> list[Successor]:
        """Every legal move from a state. None is pruned, so some may lead to a deadlock."""
        return list(map(Successor._make, self._native.successors(state)))

    def heuristic(self, name: str) -> Callable[[State], float]:
        """A built-in heuristic, as a function of a state. It gives `math.inf` where it sees that there is no plan."""
        return self._native.heuristic(name)

    def __repr__(self) -> str:
        return f"<Space of {self.start.level.puzzle}, objective {self.start.level.objective}>"


def space(
    level: Level,
    *,
    objective: str | None = None,
    successors: Literal["steps", "pushes", "macros", "jumps"] = "steps",
) -> Space:
    """Lends a level's moves and heuristics to a search that you write yourself.

    Costs are in the `objective`. A move is a single step, unless `successors` names longer ones.
    """
    entry_of(level)
    return Space(level, configure(None, {"objective": objective, "successors": successors}))
