"""An anytime search engine. Write a heuristic as a function, or a whole puzzle as a class, and search in Rust.

>>> import anystar
>>> level = anystar.parse("#######\\n#@ $ .#\\n#######")
>>> result = anystar.solve(level, time=8)
>>> result.status, result.cost, result.plan
('optimal', 3, 'rRR')
"""

import atexit

from . import _native
from . import _stopping as _stopping  # The engine uses it, perhaps when it is too late to import.
from ._audit import Audit, Counterexample, audit
from ._errors import Error, InputError, LevelWarning, SearchError, SearchWarning
from ._heuristic import Heuristic, heuristic
from ._labels import Labelled, exact_costs, states_along
from ._level import Level, load, parse
from ._native import State, manhattan, matching
from ._problem import Problem
from ._result import Result, Solution
from ._search import Search, search, solve, solve_all
from ._space import Space, Successor, space
from ._states import States
from ._trace import Trace, TraceEvent, trace
from ._verify import Verdict, verify
from ._view import Car, LevelView, Point, Stone

__version__ = _native.VERSION
__all__ = [
    "Audit",
    "Car",
    "Counterexample",
    "Error",
    "Heuristic",
    "InputError",
    "Labelled",
    "Level",
    "LevelView",
    "LevelWarning",
    "Point",
    "Problem",
    "Result",
    "Search",
    "SearchError",
    "SearchWarning",
    "Solution",
    "Space",
    "State",
    "States",
    "Stone",
    "Successor",
    "Trace",
    "TraceEvent",
    "Verdict",
    "audit",
    "exact_costs",
    "heuristic",
    "load",
    "manhattan",
    "matching",
    "parse",
    "search",
    "solve",
    "solve_all",
    "space",
    "states_along",
    "trace",
    "verify",
]

atexit.register(_native.close)
