"""Searches: to the end, plan by plan, or over many levels."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from . import _native
from ._config import Configuration, configure
from ._errors import InputError, SearchError, SearchWarning
from ._level import Level, plan_text, posed
from ._problem import Problem
from ._result import Result, Solution, best_of

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator


Item = TypeVar("Item")


class Run:
    """Levels that are being solved on the engine's threads. A `plan` or a trace is for the only one."""

    def __init__(
        self,
        levels: list[Level | Problem],
        config: Configuration,
        keywords: dict[str, Any],
        *,
        jobs: int = 1,
        plan: Any = None,
        is_traced: bool = False,
    ) -> None:
        self.levels = levels
        self.config = configure(config, keywords, levels)
        self.entries = [posed(level, self.config, keeps_states=is_traced) for level in levels]
        self.error: BaseException | None = None
        text = None if plan is None else plan_text(levels[0], plan)
        self.native = _native.Run(self.config, self.entries, jobs, text, is_traced)

    def finish(self) -> list[Result]:
        """Waits for the end, and raises what has failed."""
        results = None
        while results is None:
            try:
                ended = zip(self.levels, self.entries, self.native.results(), strict=False)
                results = [best_of(level, entry, lines) for level, entry, lines in ended]
            except KeyboardInterrupt:  # between two waits; the engine keeps the results
                self.native.cancel()
            except BaseException as error:  # of another signal's handler
                if self.error:
                    raise
                self.error = error
        failed = next((result for result in results if result.message), None)
        self.error = self.failure() or (SearchError(failed.message) if failed else None)
        if self.error:
            _attach(self.error, failed, results)
            raise self.error
        for warning in dict.fromkeys(warning for result in results for warning in result.warnings):
            warnings.warn(warning, SearchWarning, stacklevel=3)
        return results

    def failure(self) -> BaseException | None:
        """The first exception so far."""
        self.error = self.error or self.config.take_exception()
        return self.error


def _attach(error: BaseException, failed: Result | None, results: list[Result]) -> None:
    """Lets an exception carry what the search had, unless it uses those names itself."""
    if results and isinstance(getattr(error, "result", None), Result | None):
        vars(error).update(result=failed or results[-1], results=results)


class Background(Generic[Item]):
    """A search that runs while its items are iterated over."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._result: Result | None = None

    def _take(self) -> Item | None:
        """Waits for the next item; `None` after the last."""
        raise NotImplementedError

    def __iter__(self) -> Iterator[Item]:
        try:
            while (item := next(self, None)) is not None:
                yield item
        except GeneratorExit:
            # Python would ignore an exception here.
            if error := self._run.failure():
                warnings.warn(f"the search had failed with {error!r}; `wait()` raises it", SearchWarning, stacklevel=2)
            raise
        finally:
            self.stop()

    def __next__(self) -> Item:
        item = self._take()
        if item is None:
            try:
                self.wait()
            except StopIteration as error:
                raise RuntimeError("a heuristic raised StopIteration") from error
            raise StopIteration
        return item

    def stop(self) -> None:
        """Ends the search as Ctrl-C does. Any thread may call this."""
        self._run.native.cancel()

    def wait(self) -> Result:
        """Waits for the end of the search, and returns its result."""
        if self._result is None:
            self._result = self._run.finish()[0]
        return self._result

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.stop()
        if kind is None:
            self.wait()


class Search(Background[Solution]):
    """A search that runs in the background. Iterate over it for each better plan; leaving the loop ends it."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._objective = run.config.objective(run.entries[0].puzzle)

    def _take(self) -> Solution | None:
        line = self._run.native.next_plan()
        return None if line is None else Solution(self._run.levels[0], line, self._objective, self._run.entries[0])


def solve(level: Level | Problem, config: Configuration = None, *, plan: Any = None, **keywords: Any) -> Result:
    """Searches until the level is settled, a limit is reached or Ctrl-C is pressed, and returns the best plan.

    `config` is a preset, a TOML file or a dict of the same keys. Each keyword overrides one key:

    - `strategy`, `heuristic`, `guide`, `deadlocks`, `pruning`, `objective`
    - `time` (seconds, `"2m"` or `None`; a minute by default), `memory`, `nodes`, `first`, `gap`, `threads`, `seed`
    - `successors`, `cycle_checking`, `goal_test`, `tie_break`, `bound`, `order`

    A function can stand wherever a heuristic's name can. If it raises, so does this, with the best plan in the
    exception's `result`. `order` can be a function of `(g, h, weight)` or `(g, h, weight, best)`. `plan` is a known
    plan to improve: a text, or for a `Problem` a list of actions.
    """
    return Run([level], config, keywords, plan=plan).finish()[0]


def search(level: Level | Problem, config: Configuration = None, *, plan: Any = None, **keywords: Any) -> Search:
    """Begins the same search as `solve`, and gives each better plan as it is found.

    The search goes on while the loop's body runs. It ends when the loop is left; `wait()` then has the result.
    """
    return Search(Run([level], config, keywords, plan=plan))


def solve_all(
    levels: Iterable[Level | Problem], config: Configuration = None, *, jobs: int | None = None, **keywords: Any
) -> list[Result]:
    """Solves levels, `jobs` at once or one on each core, and returns their results in order.

    The limits hold for each level; the threads and the memory are shared. After Ctrl-C the list ends with the levels
    that had been begun. The keywords are those of `solve`.
    """
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs < 1:
        raise InputError("`jobs` must be 1 or more")
    return Run(list(levels), config, keywords, jobs=jobs).finish()
