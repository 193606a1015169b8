"""An anytime search engine for Sokoban, mazes and Rush Hour. Write a heuristic as a function, and search in Rust.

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
from ._result import Result, Solution
from ._search import Search, search, solve, solve_all
from ._states import States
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
    "Result",
    "Search",
    "SearchError",
    "SearchWarning",
    "Solution",
    "State",
    "States",
    "Stone",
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
    "states_along",
    "verify",
]

atexit.register(_native.close)
