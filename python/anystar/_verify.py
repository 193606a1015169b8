"""Replaying a plan with the plain rules."""

from __future__ import annotations

from typing import NamedTuple

from ._config import configure
from ._errors import InputError
from ._level import Level, entry_of


class Verdict(NamedTuple):
    """What a replay found. It is true if the plan solves its level."""

    valid: bool
    message: str
    """The first illegal move, or what is left to do; else `"valid"`."""
    plan: str | None = None
    """In canonical form."""
    cost: int | None = None
    moves: int | None = None
    pushes: int | None = None
    steps: int | None = None
    weight: int | None = None

    def __bool__(self) -> bool:
        return self.valid


def verify(level: Level, plan: str, *, objective: str | None = None) -> Verdict:
    """Replays a plan, which may be wrapped, run-length encoded or all in one case."""
    entry = entry_of(level)
    name = configure(None, {"objective": objective}).objective(level.puzzle)
    try:
        return Verdict(True, "valid", *entry.replay(plan, name))
    except InputError as error:
        return Verdict(False, str(error))
