"""What the engine needs to stop a call of a heuristic whose search has ended."""

import sys

from . import _native


class SearchEnded(BaseException):
    """Raised in such a call. Like `KeyboardInterrupt`, it passes `except Exception`."""

    __init__ = staticmethod(_native.insist)


def is_importing(thread: int) -> bool:
    frame = sys._current_frames().get(thread)
    while frame is not None and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None


def listen() -> None:
    """Does nothing, but Python delivers a pending exception as it enters any function."""
