"""Holding a heuristic against the true costs of a level's states."""

from __future__ import annotations

from typing import Any

from . import _native
from ._config import Configuration, configure
from ._errors import InputError, SearchError
from ._level import Level, entry_of


class Counterexample:
    """A state that shows a fault. Of all such, it lies nearest to the goal."""

    level: Level
    """The level that starts in that state."""
    path: str
    """The moves that lead to it."""
    plan: str
    """A plan from there."""
    cost: int
    """The cost of that plan."""
    is_exact: bool
    """Whether no plan is cheaper."""
    remark: str
    """What the heuristic, check or rule made of the state."""
    text: str

    def __init__(self, start: Level, keys: dict[str, Any]) -> None:
        vars(self).update(keys, level=start.after(keys["path"]))

    def __repr__(self) -> str:
        return self.text


class Audit:
    """What an audit found. It prints as `anystar audit` does."""

    admissible: bool | None
    """Whether no estimate was too high in the states that were examined; `None` if a limit cut that short."""
    consistent: bool | None
    """Whether no move lowered the estimate by more than it costs; `None` likewise."""
    complete: bool
    """Whether all that was meant to be examined was."""
    exhaustive: bool
    """Whether that was every state of the level, and not a sample."""
    violations: list[str]
    """The faults of the heuristic, the deadlock checks and the pruning rules."""
    counterexample: Counterexample | None
    """A state that shows the first of them."""
    text: str

    def __init__(self, level: Level, report: str) -> None:
        import json

        keys = json.loads(report)
        example = keys["counterexample"]
        vars(self).update(keys, counterexample=example and Counterexample(level, example))

    def __repr__(self) -> str:
        return self.text.rstrip()


def audit(
    level: Level,
    config: Configuration = None,
    *,
    along: str | None = None,
    states: int | None = None,
    samples: int | None = None,
    **keywords: Any,
) -> Audit:
    """Tests the heuristic, checks and rules of a configuration against exact costs. The keywords are those of `solve`.

    It examines the whole state space if that has up to `states` states, a million by default. Otherwise it examines
    those along a plan, which it finds or `along` gives, and so many `samples` around it. It is evidence about this
    level alone.
    """
    if keywords.get("guide") is not None:
        raise InputError("a guide need not be admissible, and is not audited; give it as the `heuristic`")
    native = configure(config, keywords)
    try:
        report = _native.audit(native, entry_of(level), along, states, samples)
    except SearchError as error:
        failure = native.take_exception() or error
    else:
        return Audit(level, report)
    raise failure
