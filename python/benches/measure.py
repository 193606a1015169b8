"""Measures the module beside the command line, and Python heuristics beside the built-in one."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import anystar

# Four stones far from their goals, so that A* with `manhattan` has much to do.
ROOM = """
############
#..  #     #
#..  # $ $ #
#    #  #  #
#      $ $ #
#    #  @  #
#    #     #
############
"""
IMPORT = (
    "import sys, time; began = time.perf_counter(); import anystar; "
    "print(time.perf_counter() - began, 'numpy' in sys.modules)"
)


def with_helper(state: anystar.State) -> float:
    total: float = 0
    for stone in state.stones:
        total += anystar.manhattan(stone.at, stone.goals) * stone.push_cost
    return total


def plain(state: anystar.State) -> int:
    total = 0
    for stone in state.stones:
        x, y = stone.at
        total += min([abs(x - goal.x) + abs(y - goal.y) for goal in stone.goals]) * stone.push_cost
    return total


@anystar.heuristic(admissible=True, batch=True)
def batched(states: anystar.States) -> Any:
    x, y = states.stones.T
    to_each = [abs(x - goal.x) + abs(y - goal.y) for goal in states.level.goals]
    return states.push_costs @ np.minimum.reduce(to_each)


def best_times(rounds: int, jobs: dict[str, Callable[[], object]]) -> dict[str, float]:
    """The jobs take turns, so that a busy moment of the machine spoils none of them alone."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            began = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - began)
    return best


def measure_solve_all(file: str, program: str, rounds: int) -> None:
    def in_python(jobs: int) -> None:
        anystar.solve_all(anystar.load(file), jobs=jobs, threads=jobs)

    command = [program, "solve", file, "--threads", "1", "--format", "jsonl"]
    jobs: dict[str, Callable[[], object]] = {
        "the command line": partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True),
        "solve_all, one job": partial(in_python, 1),
        "solve_all, two jobs": partial(in_python, 2),
    }
    times = best_times(rounds, jobs)
    for name, seconds in times.items():
        print(f"| {name} | {seconds:.3f} s | {seconds / times['the command line']:.2f} |")


def measure_heuristics(nodes: int, rounds: int) -> None:
    trusted = [anystar.heuristic(function, admissible=True) for function in (with_helper, plain)]
    for heuristic in ["manhattan", *trusted, batched]:
        run = partial(anystar.solve, anystar.parse(ROOM), strategy="astar", heuristic=heuristic, nodes=nodes)
        result = min((run() for _ in range(rounds)), key=lambda result: result.seconds)
        name = f"python:{heuristic.name}" if isinstance(heuristic, anystar.Heuristic) else "manhattan"
        rate = result.parts[name]["calls"] / result.seconds
        print(f"| {name} | cost {result.cost} | {result.expanded:,} expanded | {rate:,.0f} states a second |")


def measure_import(rounds: int) -> None:
    lines = [subprocess.check_output([sys.executable, "-c", IMPORT], text=True).split() for _ in range(rounds)]
    print(f"| import anystar | {min(float(line[0]) for line in lines) * 1000:.1f} ms | NumPy loaded: {lines[0][1]} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", help="a file of many easy levels, for solve_all")
    parser.add_argument("--program", default="target/release/anystar", help="the command line's own build")
    parser.add_argument("--rounds", type=int, default=5, help="each figure is the best of so many")
    parser.add_argument("--nodes", type=int, default=10**9, help="where A* stops")
    arguments = parser.parse_args()
    measure_solve_all(arguments.levels, arguments.program, arguments.rounds)
    measure_heuristics(arguments.nodes, arguments.rounds)
    measure_import(arguments.rounds)


if __name__ == "__main__":
    main()
