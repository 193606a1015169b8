"""Many states of one level, as NumPy arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

if TYPE_CHECKING:
    from collections.abc import Iterator

    import numpy as np
    from numpy.typing import NDArray

    from ._native import State
    from ._view import LevelView


class States:
    """What a heuristic with `batch=True` gets, and `exact_costs` gives. Points are x, then y, along the last axis.

    A number as index gives one `State`. A slice, a mask or an array of numbers gives `States`.
    """

    def __init__(self, level: LevelView, rows: NDArray[np.int32]) -> None:
        self.level = level
        self._rows = rows

    def _need(self, name: str, *puzzles: str) -> None:
        if self.level.puzzle not in puzzles:
            raise AttributeError(f"the states of {self.level.puzzle} have no `{name}`")

    @property
    def player(self) -> NDArray[np.int32]:
        """Sokoban and mazes: of shape (states, 2)."""
        self._need("player", "sokoban", "maze")
        return self._rows[:, :2]

    @property
    def stones(self) -> NDArray[np.int32]:
        """Sokoban: of shape (states, stones, 2)."""
        self._need("stones", "sokoban")
        return self._rows[:, 2:].reshape(len(self), len(self.level._stones), 2)

    @property
    def goals(self) -> NDArray[np.int32]:
        """The goals of Sokoban, or all the dots of a maze: of shape (goals, 2)."""
        import numpy as np

        self._need("goals", "sokoban", "maze")
        return np.array(self.level.goals, np.int32).reshape(-1, 2)

    @property
    def push_costs(self) -> NDArray[np.int64]:
        """Sokoban: what one push of each stone costs, the move included; of shape (stones,)."""
        import numpy as np

        self._need("push_costs", "sokoban")
        return np.array([cost for cost, _ in self.level._stones], np.int64)

    @property
    def allowed(self) -> NDArray[np.bool]:
        """Sokoban: whether a stone may end on a goal; of shape (stones, goals)."""
        import numpy as np

        self._need("allowed", "sokoban")
        level = self.level
        by_set = [[goal in goals for goal in level.goals] for goals in map(set, level._goal_sets)]
        rows = [by_set[goal_set] for _, goal_set in level._stones]
        return np.array(rows, bool).reshape(len(rows), len(level.goals))

    @property
    def dots(self) -> NDArray[np.bool]:
        """Mazes: whether each of the `goals` is left; of shape (states, dots)."""
        self._need("dots", "maze")
        return self._rows[:, 2:].astype(bool)

    @property
    def cars(self) -> NDArray[np.int32]:
        """Rush Hour: the top left square of each car, the red one first; of shape (states, cars, 2)."""
        self._need("cars", "rush-hour")
        return self._rows.reshape(len(self), len(self.level._cars), 2)

    def planes(self) -> NDArray[np.bool]:
        """The boards as pictures for a model, of shape (states, planes, height, width).

        Sokoban has walls, goals, stones and the player. A maze has walls, dots and the player. Rush Hour has walls, the
        red car, the other horizontal cars and the other vertical ones.
        """
        import numpy as np

        level = self.level
        planes = np.zeros((len(self), 3 if level.puzzle == "maze" else 4, level.height, level.width), bool)
        each = np.arange(len(self))[:, None]

        def mark(plane: int, points: NDArray[Any], value: Any = True) -> None:
            planes[each, plane, points[..., 1], points[..., 0]] = value

        mark(0, np.array(level.walls, int).reshape(-1, 2))
        if level.puzzle == "rush-hour":
            for number, (_, length, horizontal) in enumerate(level._cars):
                along = np.arange(length)[:, None] * ([1, 0] if horizontal else [0, 1])
                mark(1 if number == 0 else 2 if horizontal else 3, self.cars[:, number, None] + along)
            return planes
        mark(1, self.goals, self.dots if level.puzzle == "maze" else True)
        mark(-1, self.player[:, None])
        if level.puzzle == "sokoban":
            mark(2, self.stones)
        return planes

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int | np.integer[Any]) -> State: ...
    @overload
    def __getitem__(self, index: slice | list[int] | NDArray[Any]) -> States: ...
    def __getitem__(self, index: Any) -> State | States:
        rows = self._rows[index, :]
        return States(self.level, rows) if rows.ndim == 2 else self.level._view.state(self.level, rows.tolist())

    def __iter__(self) -> Iterator[State]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<{len(self)} States of {self.level.puzzle}>"
