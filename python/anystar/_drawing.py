"""Between arrays and the text of a level, which the engine's readers then check."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._view import LevelView

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._native import Entry

# The red car comes first. A lone `x` or `o` would be a wall or an empty square.
_LABELS = "XABCDEFGHIJLMNOPQRSTUVWYZabcdefghijklmnpqstuvwyz"
# For each puzzle: the arrays that it needs, and those that it may have.
_ARRAYS = {
    "Rush Hour": ({"cars"}, {"walls"}),
    "a board of tiles": ({"tiles"}, {"goal", "weights"}),
    "a grid map": ({"walls", "player", "goal"}, {"costs", "neighbours"}),
    "a maze": ({"dots", "walls", "player"}, set()),
    "Sokoban": ({"walls", "goals", "stones", "player"}, {"weights", "allowed"}),
}
# The first of these arrays that is given tells the puzzle.
_TELLING = {
    "cars": "Rush Hour",
    "dots": "a maze",
    "tiles": "a board of tiles",
    "stones": "Sokoban",
    "goal": "a grid map",
}
# A grid map gives these letters to its costs. None has a meaning in the Moving AI format, or in a drawing.
_TERRAINS = "abcdefghijklmnopqrstuvwxyz0123456789CDEFHIJKLMNPQRUVXYZ"
# The letters of a drawn board that stand for each array.
_LETTERS = {
    "sokoban": {"walls": "#", "goals": ".*+", "stones": "$*", "player": "@+"},
    "maze": {"walls": "%", "dots": ".", "player": "P"},
}


def _refuse(cause: str) -> InputError:
    return InputError(f"arrays: {cause}")


def _grids(given: dict[str, Any]) -> dict[str, NDArray[Any]]:
    """The grids among the arguments, with the player and a single goal as grids too."""
    import numpy as np

    grids = {
        name: np.asarray(value)
        for name, value in given.items()
        if name not in ("weights", "allowed", "costs", "neighbours")
    }
    shape = grids["cars" if "cars" in grids else "walls"].shape
    if len(shape) != 2:
        raise _refuse(f"a grid has rows and columns, but the shape is {shape}")
    for name in ("player", "goal"):
        if name in grids and grids[name].shape == (2,):
            x, y = grids[name].tolist()
            if x not in range(shape[1]) or y not in range(shape[0]):
                raise _refuse(f"the {name} at x={x}, y={y} is off the board")
            grids[name] = np.zeros(shape, bool)
            grids[name][int(y), int(x)] = True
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


def _tiles_text(given: dict[str, Any]) -> str:
    import numpy as np

    def line(numbers: Any) -> str:
        return " ".join(map(str, np.ravel(numbers).tolist())) + "\n"

    tiles = np.asarray(given["tiles"])
    if tiles.ndim != 2:
        raise _refuse(f"a grid has rows and columns, but the shape is {tiles.shape}")
    # A goal marks the text as tiles, and a size tells a single row from a square that is written on one line.
    headings = f"goal: {line(given.get('goal', 'blank-last'))}"
    headings += f"weights: {line(given['weights'])}" if "weights" in given else ""
    return headings + (line(tiles.shape) if len(tiles) == 1 and tiles.size != 2 else "") + "".join(map(line, tiles))


def _map_text(grids: dict[str, NDArray[Any]], costs: Any, neighbours: int) -> str:
    import numpy as np

    from ._config import toml

    walls = grids["walls"]
    keys: dict[str, Any] = {"neighbours": neighbours}
    for key, name in [("start", "player"), ("goal", "goal")]:
        if grids[name].sum() != 1:
            raise _refuse(f"`{name}` must mark one square")
        keys[key] = np.argwhere(grids[name])[0, ::-1]
    if np.shape(costs) not in ((), walls.shape):
        raise _refuse(f"`costs` has the shape {np.shape(costs)}, and not {walls.shape}")
    costs = np.where(walls, 1, costs)
    if not ((costs >= 1) & (costs % 1 == 0)).all():
        raise _refuse("`costs` may hold only whole numbers from 1")
    kinds = np.union1d(costs, [1]).astype(int)
    if len(kinds) - 1 > len(_TERRAINS):
        raise _refuse(f"`costs` may hold only {len(_TERRAINS)} different numbers above 1")
    terrain = _draw(np.where(walls, 0, 1 + np.searchsorted(kinds, costs)), f"@.{_TERRAINS}")
    every = {**keys, "costs": dict(zip(_TERRAINS, kinds[1:], strict=False))}
    return "".join(f"{key} = {toml(value)}\n" for key, value in every.items()) + f"terrain = '''\n{terrain}'''\n"


def level_text(**arguments: Any) -> str:
    """The level that the arguments of `Level.from_arrays` describe. A maze is just its rows."""
    from ._config import toml

    given = {name: value for name, value in arguments.items() if value is not None}
    puzzle = next((puzzle for name, puzzle in _TELLING.items() if name in given), "Sokoban")
    needed, optional = _ARRAYS[puzzle]
    for name in sorted(needed - given.keys()):
        raise _refuse(f"{puzzle} needs `{name}`")
    for name in sorted(given.keys() - needed - optional):
        raise _refuse(f"{puzzle} has no `{name}`")
    if puzzle == "a board of tiles":
        return _tiles_text(given)
    grids = _grids(given)
    if puzzle == "a grid map":
        return _map_text(grids, given.get("costs", 1), given.get("neighbours", 8))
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


def _tiles(entry: Entry) -> dict[str, Any]:
    import numpy as np

    level = LevelView(entry.view("cost"))
    shape, weights = (level.height, level.width), [cost - 1 for cost in level.costs[1:]]
    found = {"tiles": np.reshape(level.start.tiles, shape), "goal": np.reshape(level.goal, shape)}
    return {**found, "weights": weights} if any(weights) else found


def _map(entry: Entry) -> dict[str, Any]:
    import numpy as np

    level = LevelView(entry.view("cost"))
    costs, has_water = entry.terrain()
    if has_water:
        raise InputError("arrays cannot hold water, which can be entered only from water")
    grid = np.reshape(costs, (level.height, level.width))
    found = {"walls": grid == 0, "player": level.start.player, "goal": level.goal, "neighbours": level.neighbours}
    return {**found, "costs": grid} if grid.max() > 1 else found


def arrays(entry: Entry) -> dict[str, Any]:
    """The arguments of `Level.from_arrays` for a level."""
    import numpy as np

    if special := {"rush-hour": _cars, "tiles": _tiles, "grid": _map}.get(entry.puzzle):
        return special(entry)
    board = np.array([list(row) for row in entry.board()])
    found: dict[str, Any] = {name: np.isin(board, list(letters)) for name, letters in _LETTERS[entry.puzzle].items()}
    stones = entry.stones
    if any(weight for weight, _ in stones):
        found["weights"] = [weight for weight, _ in stones]
    if any(goals is not None for _, goals in stones):
        every = range(found["goals"].sum())
        found["allowed"] = [[goal + 1 for goal in (every if goals is None else goals)] for _, goals in stones]
    return found
