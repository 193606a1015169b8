"""Plans and results, with the keys of JSON Lines as attributes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _notebook

if TYPE_CHECKING:
    from collections.abc import Sequence

    from ._level import Level


class Solution:
    """A better plan, as `search` yields it."""

    level: Level
    """The level itself; `as_dict()` has its number."""
    file: str
    cost: int | None
    """In the objective; of a pair, the first count. `None` only in a `Result` without a plan."""
    plan: str | None
    lower_bound: int | None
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

    def __init__(self, level: Level, line: str, objective: str | None = None) -> None:
        import json

        self._keys: dict[str, Any] = json.loads(line)
        vars(self).update({"objective": objective, **self._keys, "level": level})

    def as_dict(self) -> dict[str, Any]:
        """The object that `--format jsonl` writes."""
        return dict(self._keys)

    def _verdict(self) -> str:
        return f"cost {self.cost}"

    def html(self) -> str:
        """The page that `anystar replay --html` writes: a player that needs no network."""
        return self.level._entry.page(self.level._heading(), self.objective, self.plan, self._verdict())

    def _repr_html_(self) -> str:
        return _notebook.frame(self.html())

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, lower bound {self.lower_bound}, after {self.seconds:.3g} s>"


class Result(Solution):
    """How a search ended, with its best plan."""

    status: str
    """`"optimal"`, `"solved"`, `"unsolvable"` or `"unknown"`."""
    stopped: str
    """`"finished"`, `"first"`, `"time"`, `"memory"`, `"nodes"`, `"interrupt"` or `"error"`."""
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

    def __init__(self, level: Level, line: str) -> None:
        self.warnings = []
        super().__init__(level, line)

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


def best_of(level: Level, lines: list[str]) -> Result:
    """The result for a level, from that of each strategy."""
    runs = tuple(Result(level, line) for line in lines)
    if len(runs) == 1:
        return runs[0]
    best = Result(level, min(zip(runs, lines, strict=True), key=lambda run: run[0]._rank())[1])
    best.runs = runs
    # The last one says whether the whole was cut short.
    if runs[-1].stopped in ("interrupt", "error"):
        best.stopped, best.message = runs[-1].stopped, runs[-1].message
    return best
