"""From keywords, a dict, a preset or a file to the engine's configuration, by way of TOML."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError
from ._heuristic import Heuristic

Configuration: TypeAlias = "str | os.PathLike[str] | Mapping[str, Any] | None"

# The keywords that are keys of a table.
_TABLES = {
    **dict.fromkeys(["time", "memory", "nodes", "first", "threads", "seed"], "limits"),
    **dict.fromkeys(["successors", "cycle_checking", "goal_test", "tie_break", "bound", "order"], "search"),
}
# A keyword for one of these tables overrides only the keys that it has.
_MERGED = ("limits", "search")
_KEYWORDS = ["strategy", "heuristic", "guide", "deadlocks", "pruning", "objective", *_TABLES, *_MERGED]


def _quoted(text: str) -> str:
    escaped = (f"\\u{ord(letter):04x}" if letter in '"\\\x7f' or letter < " " else letter for letter in text)
    return f'"{"".join(escaped)}"'


def _key(key: str) -> str:
    return key if key.isascii() and key.replace("-", "_").isidentifier() else _quoted(key)


def toml(value: Any, name_of: Callable[[Any], str] | None = None) -> str:
    """A value in TOML, on one line. `name_of` registers a function."""
    if isinstance(value, str | os.PathLike):
        return _quoted(os.fspath(value))
    if isinstance(value, bool | int | float):
        return str(value).lower()
    if hasattr(value, "tolist"):  # of NumPy
        return toml(value.tolist(), name_of)
    if hasattr(value, "total_seconds"):
        return toml(value.total_seconds())
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_assignments(value, name_of)) + " }"
    if callable(value) and name_of:
        return _quoted(name_of(value))
    if isinstance(value, Iterable):
        return "[" + ", ".join(toml(item, name_of) for item in value) + "]"
    raise TypeError(f"a configuration cannot hold {value!r}")


def _without_none(table: Mapping[str, Any]) -> dict[str, Any]:
    """`None` leaves a key open, but for the time it means no deadline."""
    kept = {key: value for key, value in table.items() if value is not None or key == "time"}
    return {key: "none" if key == "time" and value in (None, float("inf")) else value for key, value in kept.items()}


def _assignments(table: Mapping[str, Any], name_of: Callable[[Any], str] | None) -> list[str]:
    return [f"{_key(str(key))} = {toml(value, name_of)}" for key, value in _without_none(table).items()]


def refuse_unknown(keywords: Iterable[str], known: Sequence[str]) -> None:
    for keyword in keywords:
        if keyword not in known:
            import difflib

            nearest = difflib.get_close_matches(keyword, known, 1)
            advice = f"did you mean `{nearest[0]}`?" if nearest else f"choose from {', '.join(known)}"
            raise InputError(f"unknown keyword `{keyword}`; {advice}")


def configure(config: Configuration, keywords: Mapping[str, Any]) -> _native.Config:
    """The configuration, with each keyword overriding one key as `--set` does."""
    refuse_unknown((keyword for keyword in keywords if "." not in keyword), _KEYWORDS)
    native = _native.Config()
    functions: list[tuple[object, str]] = []

    def name_of(function: Any) -> str:
        for known, name in functions:
            if known is function:
                return name
        declared = function if isinstance(function, Heuristic) else Heuristic(function)
        twins = sum(name.split()[0] == f"python:{declared.name}".split()[0] for _, name in functions)
        own = f"{declared.name} ({twins + 1})" if twins else declared.name
        name = native.add(own, declared._bind, declared.admissible, declared.consistent, declared.batch)
        functions.append((function, name))
        return name

    if isinstance(config, Mapping):
        native.parse("\n".join(_assignments(config, name_of)))
    elif config is not None:
        native.load(config)
    for keyword, value in _without_none(keywords).items():
        path = f"{_TABLES[keyword]}.{keyword}" if keyword in _TABLES else keyword
        if keyword in _MERGED and isinstance(value, Mapping):
            for assignment in _assignments(value, name_of):
                native.set(f"{path}.{assignment}")
        else:
            native.set(f"{path} = {toml(value, name_of)}")
    return native
