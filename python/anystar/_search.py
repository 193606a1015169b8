"""Searches: to the end, plan by plan, or over many levels."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._config import Configuration, configure
from ._errors import InputError, SearchError, SearchWarning
from ._level import Level, entry_of
from ._result import Result, Solution, best_of

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator


class _Run:
    """Levels that are being solved on the engine's threads."""

    def __init__(self, levels: list[Level], config: _native.Config, jobs: int, plan: str | None) -> None:
        self.levels = levels
        self.config = config
        self.error: BaseException | None = None
        self.native = _native.Run(config, [entry_of(level) for level in levels], jobs, plan)

    def finish(self) -> list[Result]:
        """Waits for the end, and raises what has failed."""
        results = None
        while results is None:
            try:
                ended = zip(self.levels, self.native.results(), strict=False)
                results = [best_of(level, lines) for level, lines in ended]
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


class Search:
    """A search that runs in the background. Iterate over it for each better plan; leaving the loop ends it."""

    def __init__(self, level: Level, config: _native.Config, plan: str | None) -> None:
        self._run = _Run([level], config, 1, plan)
        self._objective = config.objective(level.puzzle)
        self._result: Result | None = None

    def __iter__(self) -> Iterator[Solution]:
        try:
            while (solution := next(self, None)) is not None:
                yield solution
        except GeneratorExit:
            # Python would ignore an exception here.
            if error := self._run.failure():
                warnings.warn(f"the search had failed with {error!r}; `wait()` raises it", SearchWarning, stacklevel=2)
            raise
        finally:
            self.stop()

    def __next__(self) -> Solution:
        line = self._run.native.next_plan()
        if line is None:
            try:
                self.wait()
            except StopIteration as error:
                raise RuntimeError("a heuristic raised StopIteration") from error
            raise StopIteration
        return Solution(self._run.levels[0], line, self._objective)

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


def solve(level: Level, config: Configuration = None, *, plan: str | None = None, **keywords: Any) -> Result:
    """Searches until the level is settled, a limit is reached or Ctrl-C is pressed, and returns the best plan.

    `config` is a preset, a TOML file or a dict of the same keys. Each keyword overrides one key:

    - `strategy`, `heuristic`, `guide`, `deadlocks`, `pruning`, `objective`
    - `time` (seconds, `"2m"` or `None`; a minute by default), `memory`, `nodes`, `first`, `threads`, `seed`
    - `successors`, `cycle_checking`, `goal_test`, `tie_break`, `bound`, `order`

    A function can stand wherever a heuristic's name can. If it raises, so does this, with the best plan in the
    exception's `result`. `plan` is a known plan to improve.
    """
    return _Run([level], configure(config, keywords), 1, plan).finish()[0]


def search(level: Level, config: Configuration = None, *, plan: str | None = None, **keywords: Any) -> Search:
    """Begins the same search as `solve`, and gives each better plan as it is found.

    The search goes on while the loop's body runs. It ends when the loop is left; `wait()` then has the result.
    """
    return Search(level, configure(config, keywords), plan)


def solve_all(
    levels: Iterable[Level], config: Configuration = None, *, jobs: int | None = None, **keywords: Any
) -> list[Result]:
    """Solves levels, `jobs` at once or one on each core, and returns their results in order.

    The limits hold for each level; the threads and the memory are shared. After Ctrl-C the list ends with the levels
    that had been begun. The keywords are those of `solve`.
    """
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs < 1:
        raise InputError("`jobs` must be 1 or more")
    return _Run(list(levels), configure(config, keywords), jobs, None).finish()
