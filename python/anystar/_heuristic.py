"""Python functions as heuristics."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from types import FunctionType
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from ._errors import InputError
from ._problem import Problem
from ._rules import on_states
from ._states import States
from ._view import LevelView

if TYPE_CHECKING:
    from ._native import View

# More states a call spread its cost further, and have more nodes expanded out of turn.
_USUAL_BATCH = 1024
# Older protocols would pickle the heuristic itself to reach one of its attributes.
_PROTOCOL_WITH_DOTTED_NAMES = 4


class Heuristic:
    """A function, with what you say of it. `heuristic` makes one, and calling it calls the function."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        admissible: bool = False,
        batch: bool | int = False,
        consistent: bool = False,
        name: str | None = None,
    ) -> None:
        if not callable(function):
            raise TypeError(f"a heuristic must be a function, not {function!r}")
        if consistent and not admissible:
            raise InputError("`consistent` needs `admissible` too")
        if batch < 0:
            raise InputError("`batch` must be True, False or the most states for one call")
        if isinstance(function, Heuristic):
            batch = batch or function.batch
            function = function.function
        self.function: Callable[[Any], Any] = function
        self.admissible = bool(admissible)
        self.consistent = bool(consistent)
        self.batch: int = _USUAL_BATCH if batch is True else int(batch)
        self.name = name or str(getattr(self.function, "__name__", type(self.function).__name__))

    def __call__(self, state: Any) -> Any:
        return self.function(state)

    def __repr__(self) -> str:
        return f"heuristic({self.name}, admissible={self.admissible}, batch={self.batch or False})"

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        declared = self.admissible, self.batch, self.consistent, self.name
        # A decorated function's name leads to its heuristic, so the function itself cannot be pickled by that name.
        module, name = getattr(self.function, "__module__", ""), getattr(self.function, "__qualname__", "")
        owner = _loaded(module, name)
        if not isinstance(owner, Heuristic) or owner.function is not self.function:
            return Heuristic, (self.function, *declared)
        if owner is not self:
            return Heuristic, (owner, *declared)
        if isinstance(self.function, FunctionType) and int(protocol) >= _PROTOCOL_WITH_DOTTED_NAMES:
            return _of_alias, (self._alias, *declared)
        return _named, (module, name)

    @cached_property
    def _alias(self) -> FunctionType:
        """A copy of the decorated function, with a name that leads to it.

        That leaves the choice to the pickler. `pickle` stores the name. `cloudpickle` stores the code of a function in
        `__main__`, since the workers of joblib have another `__main__`.
        """
        function = self.function
        assert isinstance(function, FunctionType)
        alias = FunctionType(
            function.__code__, function.__globals__, function.__name__, function.__defaults__, function.__closure__
        )
        alias.__module__, alias.__qualname__ = function.__module__, f"{function.__qualname__}._alias"
        alias.__doc__, alias.__kwdefaults__ = function.__doc__, function.__kwdefaults__
        alias.__dict__ = function.__dict__
        return alias

    def _bind(self, subject: View | Problem) -> Any:
        """What the engine calls in one search."""
        if not isinstance(subject, Problem):
            return self._bind_level(subject)
        return on_states(self.function, subject, bool(self.batch))

    def _bind_level(self, view: View) -> tuple[Callable[..., Any], LevelView]:
        """The function, and the level that its states show."""
        level = LevelView(view)
        if not self.batch:
            return self.function, level
        import numpy as np

        def on_bytes(rows: bytearray, count: int) -> bytes:
            returned = self.function(States(level, np.frombuffer(rows, np.int32).reshape(count, -1)))
            values = np.asarray(returned)
            if values.dtype.kind not in "biuf":
                raise TypeError(f"`{self.name}` returned {type(returned).__name__}, and not an array of numbers")
            if values.shape not in ((count,), (count, 1)):
                raise ValueError(f"`{self.name}` returned the shape {values.shape} for {count} states")
            return values.astype(np.float64).tobytes()

        return on_bytes, level


class _OwnHeuristic(Heuristic):
    """The method `h` of whichever problem is being searched."""

    def _bind(self, subject: View | Problem) -> Any:
        assert isinstance(subject, Problem)
        own = Heuristic(method) if callable(method := getattr(subject, "h", None)) else Heuristic(lambda _: 0)
        function = own._bind(subject)
        if bool(own.batch) == bool(self.batch):
            return function
        return lambda state: function([state])[0]


def heuristic_of(problems: Sequence[Problem]) -> Heuristic | None:
    """The default heuristic, if any of these problems has a method `h`. It promises only what they all do."""
    methods = [getattr(problem, "h", None) for problem in problems]
    declared = [it if isinstance(it, Heuristic) else Heuristic(it) for it in methods if callable(it)]
    if not declared:
        return None
    batch = min(it.batch for it in declared) if len(declared) == len(problems) else 0
    admissible, consistent = all(it.admissible for it in declared), all(it.consistent for it in declared)
    return _OwnHeuristic(declared[0].function, admissible, batch, consistent, "h")


def _loaded(module: str, name: str) -> Any:
    """What a dotted name leads to in a module that is loaded, or `None`."""
    return reduce(lambda parent, part: getattr(parent, part, None), name.split("."), sys.modules.get(module))


# Stored pickles call the next two functions, so their names and parameters must stay.
def _named(module: str, name: str) -> Any:
    return reduce(getattr, name.split("."), importlib.import_module(module))


def _of_alias(alias: FunctionType, admissible: bool, batch: int, consistent: bool, name: str) -> Heuristic:
    owner = _loaded(alias.__module__, alias.__qualname__.removesuffix("._alias"))
    if isinstance(owner, Heuristic) and vars(owner).get("_alias") is alias:
        return owner
    return Heuristic(alias, admissible, batch, consistent, name)


@overload
def heuristic(
    function: Callable[[Any], Any],
    admissible: bool = False,
    batch: bool | int = False,
    *,
    consistent: bool = False,
    name: str | None = None,
) -> Heuristic: ...
@overload
def heuristic(
    *, admissible: bool = False, batch: bool | int = False, consistent: bool = False, name: str | None = None
) -> Callable[[Callable[..., Any]], Heuristic]: ...
def heuristic(
    function: Callable[[Any], Any] | None = None,
    admissible: bool = False,
    batch: bool | int = False,
    *,
    consistent: bool = False,
    name: str | None = None,
) -> Heuristic | Callable[[Callable[..., Any]], Heuristic]:
    """Says more about a function that is to be a heuristic. It works as a decorator too.

    The function gets a `State`, and returns a number that is 0 or more. With `batch` it gets `States`, up to 1,024 or
    as many as `batch` says, and returns an array with a number for each. On a `Problem` it gets one of the
    problem's own states, or with `batch` a list of them.

    `admissible` is your word that it never overestimates: proofs then rest on it, and `math.inf` discards a state.
    `consistent` is your word that no move lowers it by more than the move costs.
    """
    if function is None:
        return lambda function: Heuristic(function, admissible, batch, consistent, name)
    return Heuristic(function, admissible, batch, consistent, name)
