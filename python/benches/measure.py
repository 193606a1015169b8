"""Measures the module beside the command line, heuristics beside the built-in one, and a Problem beside heapq."""

import argparse
import heapq
import subprocess
import sys
import threading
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

# The two boards of the 8-puzzle that lie farthest from the goal, at 31 moves.
FARTHEST = [(8, 6, 7, 2, 5, 4, 3, 0, 1), (6, 4, 7, 8, 5, 0, 3, 2, 1)]
Board = tuple[int, ...]
APART = [[abs(a // 3 - b // 3) + abs(a % 3 - b % 3) for b in range(9)] for a in range(9)]
BESIDE = [[b for b in range(9) if APART[a][b] == 1] for a in range(9)]


class Eight(anystar.Problem):
    """An action is the square that the blank goes to. The methods are quick, so that the search is what counts."""

    def actions(self, state: Board) -> list[int]:
        return BESIDE[state.index(0)]

    def result(self, state: Board, action: int) -> Board:
        after = list(state)
        after[state.index(0)], after[action] = state[action], 0
        return tuple(after)

    def is_goal(self, state: Board) -> bool:
        return state == (1, 2, 3, 4, 5, 6, 7, 8, 0)


def tile_distances(state: Board) -> int:
    total = 0
    for square, tile in enumerate(state):
        if tile:
            total += APART[square][tile - 1]
    return total


def plain_astar(problem: Eight) -> tuple[int, int]:
    """The cost and the expansions. Like ours, it breaks ties towards a low estimate and can retrace its plan."""
    start = problem.initial
    waiting, reached, expanded = [(tile_distances(start), 0, 0, start)], {start: (0, start)}, 0
    while True:
        _, _, g, state = heapq.heappop(waiting)
        if problem.is_goal(state):
            return g, expanded
        if g == reached[state][0]:
            expanded += 1
            for action in problem.actions(state):
                after = problem.result(state, action)
                if (known := reached.get(after)) is None or g + 1 < known[0]:
                    reached[after], h = (g + 1, state), tile_distances(after)
                    heapq.heappush(waiting, (g + 1 + h, h, g + 1, after))


def our_astar(problem: Eight) -> tuple[float | None, int]:
    trusted = anystar.heuristic(tile_distances, admissible=True, consistent=True)
    result = anystar.solve(problem, strategy="astar", heuristic=trusted)
    return result.cost, result.expanded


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


def measure_problem(rounds: int) -> None:
    def on_each_board(search: Callable[[Eight], object]) -> list[object]:
        return [search(Eight(board)) for board in FARTHEST]

    def compare(remark: str) -> None:
        times = best_times(rounds, jobs)
        for name, seconds in times.items():
            print(f"| 8-puzzle, {name}{remark} | {found[name]} | {seconds:.4f} s | {seconds / times['heapq']:.2f} |")

    def spin() -> None:
        while not is_over.is_set():
            pass

    jobs: dict[str, Callable[[], object]] = {
        "heapq": partial(on_each_board, plain_astar),
        "Problem": partial(on_each_board, our_astar),
    }
    found, is_over = {name: job() for name, job in jobs.items()}, threading.Event()
    compare("")
    threading.Thread(target=spin, daemon=True).start()
    compare(", beside a busy thread")
    is_over.set()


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
    measure_problem(arguments.rounds)
    measure_import(arguments.rounds)


if __name__ == "__main__":
    main()
