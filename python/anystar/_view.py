"""A level and its pieces, as a heuristic sees them. The names are those that scripts have."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from ._level import Level
    from ._native import State, View

Targets: TypeAlias = Sequence[int] | Iterable[Sequence[int]]


class Point(NamedTuple):
    """A square, counted from 0 at the top left."""

    x: int
    y: int


class Stone(NamedTuple):
    """A stone where it stands."""

    at: Point
    goals: tuple[Point, ...]
    """Those that it may end on."""
    push_cost: int
    """What one push costs in the objective, the move included."""
    is_home: bool
    """Whether it stands on one of its goals."""


class Car(NamedTuple):
    """A car where it stands."""

    label: str
    at: Point
    """Its top left square."""
    length: int
    horizontal: bool
    squares: tuple[Point, ...]

    def covers(self, point: Sequence[int]) -> bool:
        """Whether it stands on that square."""
        return tuple(point) in self.squares


def _points(pairs: Iterable[tuple[int, int]]) -> tuple[Point, ...]:
    return tuple(Point(*pair) for pair in pairs)


class LevelView:
    """What stays the same while a level is searched: `state.level`.

    There is one for each search and thread, so it can be the key of a cache. Stones that can never move count as walls.
    """

    puzzle: str
    objective: str
    """Of a pair, the first count."""
    width: int
    height: int
    walk_cost: int
    """Of a step without a push: 0 under `pushes`, and else 1."""
    goal: Any
    """Sliding tiles: the tile that belongs on each square, in reading order. Grids: the point to reach."""
    homes: tuple[int, ...]
    """Sliding tiles: the square that each tile belongs on, counted in reading order."""
    costs: tuple[int, ...]
    """Sliding tiles: what a move of each tile costs in the objective."""
    neighbours: int
    """Grids: 4 or 8."""
    lowest_cost: int
    """Grids: the cost of the cheapest terrain."""

    def __init__(self, view: View, level: Level | None = None) -> None:
        self._view = view
        self._level = level
        self.puzzle, self.objective, self.width, self.height, self.walk_cost = view.basics
        self._stones = view.stones
        self._cars = view.cars
        self._goal_sets = [_points(goals) for goals in view.goal_sets]
        for name, kind, numbers in view.constants:
            setattr(
                self, name, numbers[0] if kind == "number" else Point(*numbers) if kind == "point" else tuple(numbers)
            )

    @cached_property
    def floor(self) -> tuple[Point, ...]:
        """The squares where something can stand."""
        return _points(self._view.floor)

    @cached_property
    def walls(self) -> tuple[Point, ...]:
        """All the other squares."""
        squares = (Point(x, y) for y in range(self.height) for x in range(self.width))
        return tuple(filter(self.is_wall, squares))

    @cached_property
    def goals(self) -> tuple[Point, ...]:
        """In Sokoban the goals, in a maze all the dots, and on a grid its one goal."""
        return _points(self._view.goals)

    @cached_property
    def exit(self) -> Point:
        """In Rush Hour, the square that the red car must cover."""
        if self._view.exit is None:
            raise AttributeError(f"a level of {self.puzzle} has no `exit`")
        return Point(*self._view.exit)

    @property
    def size(self) -> int:
        """The larger of the width and the height."""
        return max(self.width, self.height)

    @property
    def start(self) -> State:
        """The state that plans start from."""
        return self._view.state(self, self._view.start)

    @cached_property
    def _open(self) -> frozenset[Point]:
        return frozenset(self.floor)

    def is_wall(self, point: Sequence[int]) -> bool:
        """Whether nothing can ever stand there."""
        return tuple(point) not in self._open

    def distance(self, start: Sequence[int], to: Targets) -> float:
        """The straight steps round the walls to a point, or to the nearest of several; `math.inf` without a way."""
        return self._with_floor().distance(start, to)

    def push_distance(self, start: Sequence[int], to: Targets) -> float:
        """The same for the pushes of a lone stone."""
        return self._with_floor().push_distance(start, to)

    def _with_floor(self) -> View:
        if self._cars:
            raise AttributeError("Rush Hour has no distances but `anystar.manhattan`")
        return self._view

    def _piece(self, number: int | None, x: int, y: int) -> Any:
        """The stone or the car of a number on a square, or without one the point. The engine keeps it."""
        at = Point(x, y)
        if number is None:
            return at
        if self._cars:
            label, length, horizontal = self._cars[number]
            squares = ((x + step, y) if horizontal else (x, y + step) for step in range(length))
            return Car(label, at, length, horizontal, _points(squares))
        push_cost, goal_set = self._stones[number]
        goals = self._goal_sets[goal_set]
        return Stone(at, goals, push_cost, at in goals)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._level is None:
            raise TypeError("the level of a running search cannot be pickled; keep the arrays of its states")
        return view_of, (self._level, self.objective)

    def __repr__(self) -> str:
        return f"<LevelView of {self.puzzle}, {self.width}x{self.height}, objective {self.objective}>"


def view_of(level: Level, objective: str) -> LevelView:
    return LevelView(level._entry.view(objective), level)
