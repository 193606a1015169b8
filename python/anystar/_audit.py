"""Holding a heuristic against the true costs of a level's states."""

from __future__ import annotations

from typing import Any

from . import _native
from ._config import Configuration, configure
from ._errors import InputError, SearchError
from ._level import Level, plan_text, posed
from ._problem import Problem
from ._rules import cost_of, starting_from, steps_of


class Counterexample:
    """A state that shows a fault. Of all such, it lies nearest to the goal."""

    level: Level | Any
    """The level that starts in that state, or a copy of the problem with it as `initial`."""
    path: str | Any
    """The moves that lead to it; for a problem, a list of actions."""
    plan: str | Any
    """A plan from there."""
    cost: float
    """The cost of that plan."""
    is_exact: bool
    """Whether no plan is cheaper."""
    remark: str
    """What the heuristic, check or rule made of the state."""
    text: str

    def __init__(self, start: Level | Problem, entry: _native.Entry, keys: dict[str, Any]) -> None:
        vars(self).update(keys)
        if not isinstance(start, Problem):
            self.level = start.after(self.path)
            return
        steps, length = steps_of(entry, f"{self.path} {self.plan}".strip()), len(self.path.split())
        self.level = starting_from(start, steps[length - 1].after if length else start.initial)
        self.path, self.plan = [step.action for step in steps[:length]], [step.action for step in steps[length:]]
        self.cost = cost_of(steps[length:])
        lines = [
            f"state: {self.level.initial!r}",
            self.text.splitlines()[0].strip(),
            f"plan: {self.plan or 'none is needed, the state is a goal'}",
            f"reached from the start by: {self.path}" if length else "this is the start",
        ]
        self.text = "".join(f"    {line}\n" for line in lines)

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

    def __init__(self, level: Level | Problem, entry: _native.Entry, report: str) -> None:
        import json

        keys = json.loads(report)
        found = keys.pop("examples")
        examples = [Counterexample(level, entry, example) for example in found]
        vars(self).update(keys, counterexample=next(iter(examples), None))
        # The engine cannot show the states and the actions of a problem.
        for before, example in zip(found, examples, strict=True):
            self.text = self.text.replace(before["text"], example.text)

    def __repr__(self) -> str:
        return self.text.rstrip()


def audit(
    level: Level | Problem,
    config: Configuration = None,
    *,
    along: Any = None,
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
    native = configure(config, keywords, [level])
    entry = posed(level, native)
    failure: BaseException | None
    try:
        report = _native.audit(native, entry, None if along is None else plan_text(level, along), states, samples)
    except SearchError as error:
        failure = native.take_exception() or error
    else:
        failure = native.take_exception()
        if failure is None:
            return Audit(level, entry, report)
    raise failure
