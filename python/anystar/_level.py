"""Levels from files, text and arrays."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any, Literal

from . import _drawing, _native, _notebook
from ._errors import InputError, LevelWarning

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
    ) -> Level:
        """A level from grids of one shape, which are indexed by row and then by column.

        Sokoban takes `walls`, `goals` and `stones`, true where there is one, and a maze `walls` and `dots`. The
        `player` is such a grid too, or `(x, y)`. `weights` and `allowed` have an entry for each stone in reading
        order: its weight, and the numbers of its goals from 1 or a boolean mask over them. Rush Hour takes a square
        grid of `cars`, with 0 for an empty square, 1 for the red car and a higher number for each other, and `walls`.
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
        )
        if dots is not None:
            return Level(_native.maze(text.splitlines()))
        return _read(_native.parse("arrays", text, None), "raise")[0]

    def to_arrays(self) -> dict[str, Any]:
        """The keywords that make `from_arrays` give this level again. Rush Hour loses its labels."""
        return _drawing.arrays(self._entry)

    @property
    def puzzle(self) -> str:
        """`"sokoban"`, `"maze"` or `"rush-hour"`."""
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
        """The level with its title, weights and restrictions, as `parse` reads it."""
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
    entry, error = _native.parse(file, text, None)[0] if isinstance(text, str) else (_native.maze(text), None)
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


def load(
    path: str | os.PathLike[str],
    *,
    symbols: str | None = None,
    encoding: str | None = None,
    errors: Literal["raise", "skip"] = "raise",
) -> list[Level]:
    """The levels of a file, in any format that the command line reads.

    `symbols` names the file's own letters, as in `"wall=X,stone=*"`, and `encoding` its code page. A bad level raises
    `InputError`, or with `errors="skip"` is left out with a warning.
    """
    return _read(_native.load(path, symbols, encoding), errors)


def parse(text: str, *, symbols: str | None = None, level: int | None = None) -> Level:
    """The level in a text of any format. If there are several, `level` says which, from 1."""
    readings = _native.parse("text", text, symbols)
    if level is None and len(readings) > 1:
        raise InputError(f"text: there are {len(readings)} levels; choose one with `level=`")
    if level is not None and not 1 <= level <= len(readings):
        raise InputError(f"text: there is no level {level}: the last is level {len(readings)}")
    return _read([readings[(level or 1) - 1]], "raise")[0]


def entry_of(level: Level) -> _native.Entry:
    """The engine's own level, or an error that says where levels come from."""
    if not isinstance(level, Level):
        hint = (
            "`load` returns a list, so take one of its levels" if isinstance(level, list) else "see `load` and `parse`"
        )
        raise TypeError(f"expected a Level, not {type(level).__name__}: {hint}")
    return level._entry
