"""Exceptions and warnings."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """What all of anystar's own exceptions derive from."""


class InputError(Error, ValueError):
    """A bad level, plan or configuration. The message is that of the command line."""


class SearchError(Error):
    """A script failed, a heuristic broke its promise, or a limit came before the work was done."""

    result: Result | None = None
    """How far the search had come, with its best plan."""


class LevelWarning(UserWarning):
    """A level was read, but perhaps not as it was meant; or it was skipped."""


class SearchWarning(UserWarning):
    """A choice had no effect on the search."""
