"""A search, node by node."""

from __future__ import annotations

from typing import Any, NamedTuple

from ._config import Configuration
from ._level import Level
from ._problem import Problem
from ._search import Background, Run


class TraceEvent(NamedTuple):
    """A node that is expanded or generated. It has the keys of a line of `--trace`."""

    event: str
    """`"expand"` or `"generate"`."""
    id: int
    """A node is expanded under the id with which it was generated."""
    parent: int | None
    g: float | None
    h: float | None
    priority: float | None
    state: Any
    """The fields of a level's state, as a dict; or the state of a `Problem` itself."""
    strategy: str
    fate: str | None = None
    """Of a generated node: `"open"`, `"reopened"`, `"duplicate"`, or the check or bound that removed it."""

    def as_dict(self) -> dict[str, Any]:
        """The object that `--trace` writes."""
        return {key: value for key, value in self._asdict().items() if key != "fate" or value is not None}


class Trace(Background[TraceEvent]):
    """A search that waits for its events to be read. Iterate over it for each one; leaving the loop ends it."""

    def _take(self) -> TraceEvent | None:
        import json

        line = self._run.native.next_event()
        if line is None:
            return None
        keys = json.loads(line)
        if keys["state"] is not None and isinstance(self._run.levels[0], Problem):
            keys["state"] = self._run.entries[0].state(**keys["state"])
        return TraceEvent(**{key: keys.get(key) for key in TraceEvent._fields})


def trace(level: Level | Problem, config: Configuration = None, *, plan: Any = None, **keywords: Any) -> Trace:
    """Begins the same search as `solve`, and gives an event for each node that it expands or generates.

    The search is at most a few hundred events ahead of the loop. Since the loop sets the pace, there is no deadline
    unless you give a `time`, `limits` or a `config`. After the loop, `wait()` has the result.
    """
    if config is None and not any(keyword.startswith("limits") for keyword in keywords):
        keywords.setdefault("time", None)
    return Trace(Run([level], config, keywords, plan=plan, is_traced=True))
