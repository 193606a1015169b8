"""Plans and results, with the keys of JSON Lines as attributes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _notebook
from ._errors import InputError
from ._problem import Problem
from ._rules import cost_of, steps_of

if TYPE_CHECKING:
    from collections.abc import Sequence

    from ._level import Level
    from ._native import Entry


class Solution:
    """A better plan, as `search` yields it."""

    level: Level | Any
    """The level or the problem itself; `as_dict()` has its number."""
    file: str
    cost: float | None
    """In the objective; of a pair, the first count. `None` only in a `Result` without a plan."""
    plan: str | Any | None
    """The moves as text, or for a problem the list of its actions."""
    states: list[Any] | None = None
    """For a problem: the states along the plan, from the initial one to the goal."""
    lower_bound: float | None
    """No plan costs less. `None` where nothing is proved."""
    moves: int | None
    pushes: int | None = None
    steps: int | None = None
    weight: int | None
    objective: str
    strategy: str
    found_by: str | None
    """The strategy, or the member of a portfolio, that found the plan."""
    seconds: float

    def __init__(
        self, level: Level | Problem, line: str, objective: str | None = None, entry: Entry | None = None
    ) -> None:
        import json

        self._keys: dict[str, Any] = json.loads(line)
        vars(self).update({"objective": objective, **self._keys, "level": level})
        if isinstance(level, Problem) and entry and self.plan is not None:
            self._translate(level, entry, self.plan)

    def _translate(self, problem: Problem, entry: Entry, text: str) -> None:
        """Puts the problem's own actions and costs in the place of the engine's numbers."""
        steps, is_proved = steps_of(entry, text), self.lower_bound == self.cost
        cost = self.cost = cost_of(steps)
        self.plan = self._keys["plan"] = [step.action for step in steps]
        self.states = [problem.initial, *(step.after for step in steps)]
        if self.lower_bound is not None:
            self.lower_bound = cost if is_proved else min(self.lower_bound, cost)
        for key in ("cost", "lower_bound"):
            value = getattr(self, key)
            self._keys[key] = value if value is None or isinstance(value, int) else float(value)

    def as_dict(self) -> dict[str, Any]:
        """The object that `--format jsonl` writes."""
        return dict(self._keys)

    def _verdict(self) -> str:
        return f"cost {self.cost}"

    def html(self) -> str:
        """The page that `anystar replay --html` writes: a player that needs no network."""
        if isinstance(self.level, Problem):
            raise InputError("a problem has no board to play its plan on")
        return self.level._entry.page(self.level._heading(), self.objective, self.plan, self._verdict())

    def _repr_html_(self) -> str | None:
        return None if isinstance(self.level, Problem) else _notebook.frame(self.html())

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, lower bound {self.lower_bound}, after {self.seconds:.3g} s>"


class Result(Solution):
    """How a search ended, with its best plan."""

    status: str
    """`"optimal"`, `"solved"`, `"unsolvable"` or `"unknown"`."""
    stopped: str
    """`"finished"`, `"first"`, `"time"`, `"memory"`, `"nodes"`, `"gap"`, `"interrupt"` or `"error"`."""
    title: str | None
    proved_by: str | None
    expanded: int
    generated: int
    stored: int
    effort: float
    pruned: dict[str, int]
    parts: dict[str, dict[str, int]]
    """The `calls` of each heuristic, check and rule, and what it `removed`. A function is `python:` and its name."""
    setup: dict[str, Any] | None = None
    """What ran, as a configuration would write it. `None` only in a result that an earlier version pickled."""
    ignored: Sequence[str] = ()
    """The parts and switches that were chosen and had no effect."""
    at_fault: Sequence[dict[str, int]] = ()
    """On a level with no plan, the `row` and `column` of each square that the first note is about, counted from 1."""
    peak_mb: float | None
    notes: list[str]
    """Why there is no plan, what a proof takes on trust, or what forbade one."""
    warnings: list[str]
    message: str | None = None
    """What went wrong, if it stopped with an error."""
    runs: tuple[Result, ...] = ()
    """If the configuration has several strategies: the result of each, of which this is the best."""

    def __init__(self, level: Level | Problem, line: str, entry: Entry | None = None) -> None:
        self.warnings = []
        super().__init__(level, line, entry=entry)

    def _verdict(self) -> str:
        return self.status if self.cost is None else f"{self.status}, cost {self.cost}"

    def _rank(self) -> tuple[float, int, bool]:
        """The best result is the lowest."""
        second = {"moves-pushes": self.pushes, "pushes-moves": self.moves}.get(self.objective)
        is_proved = self.status in ("optimal", "unsolvable")
        return float("inf") if self.cost is None else self.cost, second or 0, not is_proved

    def __repr__(self) -> str:
        return (
            f"<Result: {self._verdict()}, lower bound {self.lower_bound}, "
            f"{self.expanded} expanded in {self.seconds:.3g} s, stopped {self.stopped!r}>"
        )


def best_of(level: Level | Problem, entry: Entry, lines: list[str]) -> Result:
    """The result for a level, from that of each strategy."""
    runs = tuple(Result(level, line, entry) for line in lines)
    if len(runs) == 1:
        return runs[0]
    best = Result(level, min(zip(runs, lines, strict=True), key=lambda run: run[0]._rank())[1], entry)
    best.runs = runs
    # The last one says whether the whole was cut short.
    if runs[-1].stopped in ("interrupt", "error"):
        best.stopped, best.message = runs[-1].stopped, runs[-1].message
    return best
