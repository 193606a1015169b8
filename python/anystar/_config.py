"""From keywords, a dict, a preset or a file to the engine's configuration, by way of TOML."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError
from ._heuristic import Heuristic, heuristic_of
from ._problem import Problem

Configuration: TypeAlias = "str | os.PathLike[str] | Mapping[str, Any] | None"

# The keywords that are keys of a table.
_TABLES = {
    **dict.fromkeys(["time", "memory", "nodes", "first", "gap", "threads", "seed"], "limits"),
    **dict.fromkeys(["successors", "cycle_checking", "goal_test", "tie_break", "bound", "order"], "search"),
}
# A keyword for one of these tables overrides only the keys that it has.
_MERGED = ("limits", "search")
_KEYWORDS = ["strategy", "heuristic", "guide", "deadlocks", "pruning", "objective", *_TABLES, *_MERGED]


class _Functions:
    """Registers the functions of one configuration as plugins, and gives their names."""

    def __init__(self, native: _native.Config) -> None:
        self.native = native
        self.names: list[tuple[object, str]] = []

    def heuristic(self, function: Any, is_default: bool = False) -> str:
        for known, name in self.names:
            if known is function:
                return name
        it = function if isinstance(function, Heuristic) else Heuristic(function)
        twins = sum(name.split()[0] == f"python:{it.name}".split()[0] for _, name in self.names)
        own = f"{it.name} ({twins + 1})" if twins else it.name
        name = self.native.add(own, it._bind, it.admissible, it.consistent, it.batch, is_default)
        self.names.append((function, name))
        return name

    def order(self, function: Callable[..., Any]) -> str:
        name = str(getattr(function, "__name__", type(function).__name__))
        own = f"{name} ({len(self.names) + 1})" if any(it == f"python:{name}" for _, it in self.names) else name
        self.names.append((None, self.native.add_order(own, function, _takes_best(function, name))))
        return self.names[-1][1]


def _takes_best(order: Callable[..., Any], name: str) -> bool:
    """Whether an order has a fourth parameter. One with a default gets the best cost only if it is called `best`."""
    import inspect

    try:
        signature = inspect.signature(order)
    except ValueError:  # Some built-in functions have none.
        return False
    for count in (4, 3) if "best" in signature.parameters else (3, 4):
        with contextlib.suppress(TypeError):
            signature.bind(*range(count))
            return count == 4
    raise TypeError(f"the order `{name}` must take (g, h, weight) or (g, h, weight, best), and not {signature}")


def _quoted(text: str) -> str:
    escaped = (f"\\u{ord(letter):04x}" if letter in '"\\\x7f' or letter < " " else letter for letter in text)
    return f'"{"".join(escaped)}"'


def _key(key: str) -> str:
    return key if key.isascii() and key.replace("-", "_").isidentifier() else _quoted(key)


def toml(value: Any, functions: _Functions | None = None, key: str = "") -> str:
    """The value of a `key` in TOML, on one line. A function in it is registered with `functions`."""
    if isinstance(value, str | os.PathLike):
        return _quoted(os.fspath(value))
    if isinstance(value, bool | int | float):
        return str(value).lower()
    if hasattr(value, "tolist"):  # of NumPy
        return toml(value.tolist(), functions)
    if hasattr(value, "total_seconds"):
        return toml(value.total_seconds())
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_assignments(value, functions)) + " }"
    if callable(value) and functions:
        return _quoted(functions.order(value) if key.split(".")[-1] == "order" else functions.heuristic(value))
    if isinstance(value, Iterable):
        return "[" + ", ".join(toml(item, functions) for item in value) + "]"
    raise TypeError(f"a configuration cannot hold {value!r}")


def _without_none(table: Mapping[str, Any]) -> dict[str, Any]:
    """`None` leaves a key open, but for the time it means no deadline."""
    kept = {key: value for key, value in table.items() if value is not None or key == "time"}
    return {key: "none" if key == "time" and value in (None, float("inf")) else value for key, value in kept.items()}


def _assignments(table: Mapping[str, Any], functions: _Functions | None) -> list[str]:
    return [f"{_key(str(key))} = {toml(value, functions, str(key))}" for key, value in _without_none(table).items()]


def refuse_unknown(keywords: Iterable[str], known: Sequence[str]) -> None:
    for keyword in keywords:
        if keyword not in known:
            import difflib

            nearest = difflib.get_close_matches(keyword, known, 1)
            advice = f"did you mean `{nearest[0]}`?" if nearest else f"choose from {', '.join(known)}"
            raise InputError(f"unknown keyword `{keyword}`; {advice}")


def configure(config: Configuration, keywords: Mapping[str, Any], levels: Iterable[object] = ()) -> _native.Config:
    """The configuration, with each keyword overriding one key as `--set` does. It suits any problems among `levels`."""
    refuse_unknown((keyword for keyword in keywords if "." not in keyword), _KEYWORDS)
    problems = [level for level in levels if isinstance(level, Problem)]
    native = _native.Config(bool(problems))
    functions = _Functions(native)
    if isinstance(config, Mapping):
        native.parse("\n".join(_assignments(config, functions)))
    elif config is not None:
        native.load(config)
    for keyword, value in _without_none(keywords).items():
        path = f"{_TABLES[keyword]}.{keyword}" if keyword in _TABLES else keyword
        if keyword in _MERGED and isinstance(value, Mapping):
            for assignment in _assignments(value, functions):
                native.set(f"{path}.{assignment}")
        else:
            native.set(f"{path} = {toml(value, functions, path)}")
    if default := heuristic_of(problems):
        functions.heuristic(default, is_default=True)
    return native
