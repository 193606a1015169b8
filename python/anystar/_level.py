"""Levels from files, text and arrays."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any, Literal

from . import _drawing, _native, _notebook
from ._errors import InputError, LevelWarning
from ._problem import Problem
from ._rules import Rules

if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from numpy.typing import ArrayLike


class Level:
    """A level of any puzzle. It comes from `load`, `parse` or `Level.from_arrays`, and cannot change."""

    def __init__(self, entry: _native.Entry) -> None:
        self._entry = entry

    @staticmethod
    def from_arrays(
        walls: ArrayLike | None = None,
        goals: ArrayLike | None = None,
        stones: ArrayLike | None = None,
        player: ArrayLike | None = None,
        *,
        weights: Sequence[int] | None = None,
        allowed: Iterable[Iterable[int]] | None = None,
        dots: ArrayLike | None = None,
        cars: ArrayLike | None = None,
        tiles: ArrayLike | None = None,
        goal: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        neighbours: int | None = None,
    ) -> Level:
        """A level from grids of one shape, which are indexed by row and then by column.

        Sokoban takes `walls`, `goals` and `stones`, true where there is one, and a maze `walls` and `dots`. The
        `player` is such a grid too, or `(x, y)`. `weights` and `allowed` have an entry for each stone in reading
        order: its weight, and the numbers of its goals from 1 or a boolean mask over them. Rush Hour takes a square
        grid of `cars`, with 0 for an empty square, 1 for the red car and a higher number for each other, and `walls`.

        Sliding tiles take `tiles` and perhaps a `goal`, with 0 for the blank, and the `weights` of the tiles 1, 2 and
        so on. A grid map takes `walls`, a `player` and a `goal` like it, and perhaps the `costs` of its squares and
        its `neighbours`.
        """
        text = _drawing.level_text(
            walls=walls,
            goals=goals,
            stones=stones,
            player=player,
            weights=weights,
            allowed=allowed,
            dots=dots,
            cars=cars,
            tiles=tiles,
            goal=goal,
            costs=costs,
            neighbours=neighbours,
        )
        if dots is not None:
            return Level(_native.maze(text.splitlines()))
        return _read(_native.parse("arrays", text, None, {}), "raise")[0]

    def to_arrays(self) -> dict[str, Any]:
        """The keywords that make `from_arrays` give this level again. Cars and terrains lose their letters."""
        return _drawing.arrays(self._entry)

    @property
    def puzzle(self) -> str:
        """`"sokoban"`, `"maze"`, `"rush-hour"`, `"tiles"` or `"grid"`."""
        return self._entry.puzzle

    @property
    def file(self) -> str:
        """The name of the file that it came from."""
        return self._entry.file

    @property
    def number(self) -> int:
        """Its position in that file, from 1."""
        return self._entry.number

    @property
    def title(self) -> str | None:
        """Its title there."""
        return self._entry.title

    @property
    def plans(self) -> list[tuple[str, str]]:
        """The heading and the moves of each plan that is saved with it, not yet checked."""
        return self._entry.plans

    @property
    def text(self) -> str:
        """The level with all its rules, such as weights and restrictions, as `parse` reads it."""
        return self._entry.text()

    def after(self, moves: str) -> Level:
        """The level that these moves leave."""
        return Level(self._entry.after(moves))

    def _heading(self) -> str:
        return self.title or f"{os.path.basename(self.file)}, level {self.number}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Level) and self._entry.is_same(other._entry)

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return "\n".join(row.rstrip() for row in self._entry.board())

    def __repr__(self) -> str:
        return f"<Level of {self.puzzle}: {self._heading()!r}>"

    def _repr_html_(self) -> str:
        return _notebook.frame(self._entry.page(self._heading(), "cost", None, ""))

    def __reduce__(self) -> tuple[Any, ...]:
        # As text, a maze with open edges would get a wall around it.
        return _restore, (
            self._entry.board() if self.puzzle == "maze" else self.text,
            self.file,
            self.number,
            self.title,
        )


def _restore(text: str | list[str], file: str, number: int, title: str | None) -> Level:
    entry, error = _native.parse(file, text, None, {})[0] if isinstance(text, str) else (_native.maze(text), None)
    if entry is None:
        raise InputError(error)
    return Level(entry.placed(file, number, title))


def _read(readings: list[tuple[_native.Entry | None, str | None]], errors: str) -> list[Level]:
    if errors not in ("raise", "skip"):
        raise InputError(f'`errors` must be "raise" or "skip", not {errors!r}')
    levels = []
    for entry, error in readings:
        if entry is None and errors == "raise":
            raise InputError(error)
        for warning in [str(error)] if entry is None else entry.warnings:
            warnings.warn(warning, LevelWarning, stacklevel=3)
        if entry is not None:
            levels.append(Level(entry))
    return levels


def _settings(goal: str | ArrayLike | None, neighbours: int | None) -> dict[str, str]:
    """What the flags of these names would tell a reader."""
    if goal is not None and not isinstance(goal, str):
        import numpy as np

        goal = " ".join(map(str, np.ravel(goal).tolist()))
    return {key: str(value) for key, value in [("goal", goal), ("neighbours", neighbours)] if value is not None}


def load(
    path: str | os.PathLike[str],
    *,
    symbols: str | None = None,
    encoding: str | None = None,
    errors: Literal["raise", "skip"] = "raise",
    goal: str | ArrayLike | None = None,
    neighbours: Literal[4, 8] | None = None,
) -> list[Level]:
    """The levels of a file, in any format that the command line reads.

    `symbols` names the file's own letters, as in `"wall=X,stone=*"`, and `encoding` its code page. A bad level raises
    `InputError`, or with `errors="skip"` is left out with a warning.

    `goal` is that of sliding tiles: `"blank-first"`, `"blank-last"` or the numbers. `neighbours` is for grid maps.
    Both override the file.
    """
    return _read(_native.load(path, symbols, encoding, _settings(goal, neighbours)), errors)


def parse(
    text: str,
    *,
    symbols: str | None = None,
    level: int | None = None,
    goal: str | ArrayLike | None = None,
    neighbours: Literal[4, 8] | None = None,
) -> Level:
    """The level in a text of any format. If there are several, `level` says which, from 1. See `load` for the rest."""
    readings = _native.parse("text", text, symbols, _settings(goal, neighbours))
    if level is None and len(readings) > 1:
        raise InputError(f"text: there are {len(readings)} levels; choose one with `level=`")
    if level is not None and not 1 <= level <= len(readings):
        raise InputError(f"text: there is no level {level}: the last is level {len(readings)}")
    return _read([readings[(level or 1) - 1]], "raise")[0]


def entry_of(level: Level) -> _native.Entry:
    """The engine's own level, or an error that says where levels come from."""
    if not isinstance(level, Level):
        hint = "see `load` and `parse`"
        if isinstance(level, list):
            hint = "`load` returns a list, so take one of its levels"
        elif isinstance(level, type) and issubclass(level, Problem):
            hint = f"give an instance, as in `{level.__name__}()`"
        elif isinstance(level, Problem):
            hint = "a problem has its own `actions` and `result`"
        elif hasattr(level, "actions"):
            hint = "a problem must derive from `anystar.Problem`"
        raise TypeError(f"expected a Level, not {type(level).__name__}: {hint}")
    return level._entry


def posed(level: Level | Problem, config: _native.Config, keeps_states: bool = False) -> _native.Entry:
    """The same for a level or a problem. With `keeps_states`, it can tell a problem's states from their rows."""
    return Rules(level).pose(config, keeps_states) if isinstance(level, Problem) else entry_of(level)


def plan_text(level: Level | Problem, plan: Any) -> Any:
    """A plan as the engine reads it."""
    return Rules(level).replay(plan)[0] if isinstance(level, Problem) else plan
