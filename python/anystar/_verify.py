"""Replaying a plan with the plain rules."""

from __future__ import annotations

from typing import Any, NamedTuple

from ._config import configure
from ._errors import InputError
from ._level import Level, entry_of
from ._problem import Problem
from ._rules import Rules, cost_of


class Verdict(NamedTuple):
    """What a replay found. It is true if the plan solves its level."""

    valid: bool
    message: str
    """The first illegal move, or what is left to do; else `"valid"`."""
    plan: str | Any | None = None
    """In canonical form."""
    cost: float | None = None
    moves: int | None = None
    pushes: int | None = None
    steps: int | None = None
    weight: int | None = None

    def __bool__(self) -> bool:
        return self.valid


def _verify_actions(rules: Rules, plan: Any) -> Verdict:
    try:
        _, steps = rules.replay(plan)
    except InputError as error:
        return Verdict(False, str(error))
    return Verdict(True, "valid", [step.action for step in steps], cost_of(steps), len(steps), weight=0)


def verify(level: Level | Problem, plan: Any, *, objective: str | None = None) -> Verdict:
    """Replays a plan, which may be wrapped, run-length encoded or all in one case. That of a problem is its actions."""
    if isinstance(level, Problem):
        configure(None, {"objective": objective}, [level]).objective("problem")
        return _verify_actions(Rules(level), plan)
    entry = entry_of(level)
    name = configure(None, {"objective": objective}).objective(level.puzzle)
    try:
        return Verdict(True, "valid", *entry.replay(plan, name))
    except InputError as error:
        return Verdict(False, str(error))
