"""Levels and helpers for the tests, which run against the installed wheel."""

import json
import subprocess
import sys
from pathlib import Path

import anystar

PYTHON = Path(__file__).parents[1]
MAPS = PYTHON.parent / "maps"
COMMAND = Path(sys.executable).with_name("anystar")
HALL = "#######\n#@ $ .#\n#######"


def level(name):
    return anystar.load(next(MAPS.glob(f"*/*-{name}.*")))[0]


def command(*arguments, **options):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False, **options)


def last_event(*arguments):
    return json.loads(command("solve", *arguments, "--format", "jsonl").stdout.splitlines()[-1])


def manhattan(state):
    return sum(anystar.manhattan(stone.at, stone.goals) * stone.push_cost for stone in state.stones)


def manhattan_of_all(states):
    import numpy as np

    distances = abs(states.stones[:, :, None] - states.goals).sum(axis=3)
    return np.where(states.allowed, distances, 10**6).min(axis=2) @ states.push_costs


def run_program(code, *, file=None, **options):
    """Runs code as `__main__` of a new interpreter, with `hall` and `depot`. It must end well and in silence."""
    code = f"import anystar\nhall = anystar.parse({HALL!r})\ndepot = anystar.load({level('depot').file!r})[0]\n{code}"
    if file:
        file.write_text(code)
    arguments = [sys.executable, "-Wignore::UserWarning", *([file] if file else ["-c", code])]
    ended = subprocess.run(arguments, capture_output=True, text=True, timeout=120, check=False, **options)
    assert (ended.returncode, ended.stderr) == (0, "")
    return ended.stdout
