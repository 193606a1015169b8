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

    def _field(self, name: str) -> NDArray[np.int32]:
        """The columns of the rows that hold a field."""
        first = 0
        for field, kind, length in self.level._view.fields:
            if field == name:
                columns = self._rows[:, first : first + length]
                return columns.reshape(len(self), length // 2, 2) if kind == "points" else columns
            first += length
        raise AttributeError(f"the states of {self.level.puzzle} have no `{name}`")

    @property
    def player(self) -> NDArray[np.int32]:
        """Sokoban, mazes and grids: of shape (states, 2)."""
        return self._field("player")

    @property
    def stones(self) -> NDArray[np.int32]:
        """Sokoban: of shape (states, stones, 2)."""
        return self._field("stones")

    @property
    def goals(self) -> NDArray[np.int32]:
        """The goals of Sokoban or a grid, or all the dots of a maze: of shape (goals, 2)."""
        import numpy as np

        self._need("goals", "sokoban", "maze", "grid")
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
        return self._field("dots").astype(bool)

    @property
    def cars(self) -> NDArray[np.int32]:
        """Rush Hour: the top left square of each car, the red one first; of shape (states, cars, 2)."""
        return self._field("cars")

    @property
    def tiles(self) -> NDArray[np.int32]:
        """Sliding tiles: the tile on each square in reading order, or 0; of shape (states, squares)."""
        return self._field("tiles")

    @property
    def blank(self) -> NDArray[np.int32]:
        """Sliding tiles: of shape (states, 2)."""
        return self._field("blank")

    def planes(self) -> NDArray[np.bool]:
        """The boards as pictures for a model, of shape (states, planes, height, width).

        Sokoban has walls, goals, stones and the player. A maze has walls, dots and the player. Rush Hour has walls, the
        red car, the other horizontal cars and the other vertical ones. A grid has walls, the goal and the player.
        Sliding tiles have a plane for each tile, the blank first.
        """
        import numpy as np

        level = self.level
        if level.puzzle == "tiles":
            boards = self.tiles.reshape(len(self), 1, level.height, level.width)
            return np.equal(boards, np.arange(level.height * level.width)[:, None, None])
        planes = np.zeros((len(self), 3 if level.puzzle in ("maze", "grid") else 4, level.height, level.width), bool)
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
