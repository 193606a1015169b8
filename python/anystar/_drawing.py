"""Between arrays and the text of a level, which the engine's readers then check."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._native import Entry

# The red car comes first. A lone `x` or `o` would be a wall or an empty square.
_LABELS = "XABCDEFGHIJLMNOPQRSTUVWYZabcdefghijklmnpqstuvwyz"
# For each puzzle: the arrays that it needs, and those that it may have.
_ARRAYS = {
    "Rush Hour": ({"cars"}, {"walls"}),
    "a maze": ({"dots", "walls", "player"}, set()),
    "Sokoban": ({"walls", "goals", "stones", "player"}, {"weights", "allowed"}),
}
# The letters of a drawn board that stand for each array.
_LETTERS = {
    "sokoban": {"walls": "#", "goals": ".*+", "stones": "$*", "player": "@+"},
    "maze": {"walls": "%", "dots": ".", "player": "P"},
}


def _refuse(cause: str) -> InputError:
    return InputError(f"arrays: {cause}")


def _grids(given: dict[str, Any]) -> dict[str, NDArray[Any]]:
    """The grids among the arguments, with the player as one too."""
    import numpy as np

    grids = {name: np.asarray(value) for name, value in given.items() if name not in ("weights", "allowed")}
    shape = grids["cars" if "cars" in grids else "walls"].shape
    if len(shape) != 2:
        raise _refuse(f"a grid has rows and columns, but the shape is {shape}")
    if "player" in grids and grids["player"].shape == (2,):
        x, y = grids["player"].tolist()
        if x not in range(shape[1]) or y not in range(shape[0]):
            raise _refuse(f"the player at x={x}, y={y} is off the board")
        grids["player"] = np.zeros(shape, bool)
        grids["player"][int(y), int(x)] = True
    for name, grid in grids.items():
        if grid.shape != shape:
            raise _refuse(f"`{name}` has the shape {grid.shape}, and not {shape}")
        highest = len(_LABELS) if name == "cars" else 1
        if not np.isin(grid, range(highest + 1)).all():
            raise _refuse(f"`{name}` may hold only whole numbers from 0 to {highest}")
    for first, second in [*(("walls", name) for name in grids if name != "walls"), ("player", "stones")]:
        if first in grids and second in grids:
            for y, x in np.argwhere(np.logical_and(grids[first], grids[second]))[:1]:
                raise _refuse(f"x={x}, y={y} is in both `{first}` and `{second}`")
    return {name: grid.astype(int) for name, grid in grids.items()}


def _draw(numbers: NDArray[Any], letters: str) -> str:
    return "".join("".join(letters[number] for number in row) + "\n" for row in numbers.tolist())


def _goal_numbers(goals: Any) -> list[Any]:
    """The goals of one stone, from their numbers or from a mask."""
    listed = list(goals.tolist() if hasattr(goals, "tolist") else goals)
    if listed and all(isinstance(goal, bool) for goal in listed):
        return [number for number, is_allowed in enumerate(listed, 1) if is_allowed]
    if len(set(listed)) < len(listed):
        raise _refuse(f"`allowed` names a goal twice in {listed}; a mask must hold True and False")
    return listed


def level_text(**arguments: Any) -> str:
    """The level that the arguments of `Level.from_arrays` describe. A maze is just its rows."""
    from ._config import toml

    given = {name: value for name, value in arguments.items() if value is not None}
    puzzle = "Rush Hour" if "cars" in given else "a maze" if "dots" in given else "Sokoban"
    needed, optional = _ARRAYS[puzzle]
    for name in sorted(needed - given.keys()):
        raise _refuse(f"{puzzle} needs `{name}`")
    for name in sorted(given.keys() - needed - optional):
        raise _refuse(f"{puzzle} has no `{name}`")
    grids = _grids(given)
    if puzzle == "Rush Hour":
        if not (grids["cars"] == 1).any():
            raise _refuse("there is no red car, whose number is 1")
        return _draw(grids["cars"] - grids.get("walls", 0), f".{_LABELS}x")
    if puzzle == "a maze":
        # A dot under the player has been visited.
        return _draw(grids["walls"] + 2 * grids["dots"] + 4 * grids["player"], " %.?P?P")
    board = _draw(grids["goals"] + 2 * grids["stones"] + 4 * grids["player"] + 6 * grids["walls"], "-.$*@+#")
    keys = {name: given[name] for name in optional & given.keys()}
    if "allowed" in keys:
        keys["allowed"] = [_goal_numbers(goals) for goals in keys["allowed"]]
    return "".join(f"{name} = {toml(value)}\n" for name, value in keys.items()) + f"board = '''\n{board}'''\n"


def _cars(entry: Entry) -> dict[str, Any]:
    import numpy as np

    width, height, exits_right, walls, cars = entry.lot
    if width != height or not exits_right or len(cars) > len(_LABELS):
        raise InputError(f"arrays hold only a square board of up to {len(_LABELS)} cars, with its exit on the right")
    grids = {"cars": np.zeros((height, width), int), "walls": np.zeros((height, width), bool)}
    for x, y in walls:
        grids["walls"][y, x] = True
    for number, squares in enumerate(cars, 1):
        for x, y in squares:
            grids["cars"][y, x] = number
    return grids


def arrays(entry: Entry) -> dict[str, Any]:
    """The arguments of `Level.from_arrays` for a level."""
    import numpy as np

    if entry.puzzle == "rush-hour":
        return _cars(entry)
    board = np.array([list(row) for row in entry.board()])
    found: dict[str, Any] = {name: np.isin(board, list(letters)) for name, letters in _LETTERS[entry.puzzle].items()}
    stones = entry.stones
    if any(weight for weight, _ in stones):
        found["weights"] = [weight for weight, _ in stones]
    if any(goals is not None for _, goals in stones):
        every = range(found["goals"].sum())
        found["allowed"] = [[goal + 1 for goal in (every if goals is None else goals)] for _, goals in stones]
    return found
