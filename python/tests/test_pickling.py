"""Heuristics reach other processes, whoever pickles them."""

import copy
import pickle

import pytest
from support import run_program

import anystar

PROGRAM = """
import functools, multiprocessing, pickle
import cloudpickle, joblib

FACTOR = 1

def passed_on(function):
    @functools.wraps(function)
    def wrapper(state):
        return function(state)
    return wrapper

@anystar.heuristic(admissible=True, consistent=True, name="named")
def plain(state, least=0, *, most=9):
    return min(most, max(least, FACTOR * sum(not stone.is_home for stone in state.stones)))

@anystar.heuristic(admissible=True, batch=5)
def batched(states):
    return [0] * len(states)

@anystar.heuristic
def recursive(state):
    return 0 if state is None else recursive(None)

@anystar.heuristic
@passed_on
def wrapped(state):
    return plain(state)

class Mine:
    @anystar.heuristic(admissible=True)
    def nested(state):
        return 0

def use(heuristic):
    result = anystar.solve(hall, strategy="astar", heuristic=heuristic)
    return repr(heuristic), heuristic.consistent, result.status, result.cost, result.parts, result.level

if __name__ == "__main__":
    heuristics = [plain, batched, recursive, wrapped, Mine.nested, anystar.heuristic(recursive, admissible=True)]
    expected = list(map(use, heuristics))
"""
WAYS = {
    "pickle": "map(use, pickle.loads(pickle.dumps(heuristics)))",
    "cloudpickle": "map(use, pickle.loads(cloudpickle.dumps(pickle.loads(cloudpickle.dumps(heuristics)))))",
    "joblib": "joblib.Parallel(2)(map(joblib.delayed(use), heuristics))",
    "joblib, as a global": "joblib.Parallel(2)(joblib.delayed(lambda n: use(heuristics[n]))(n) for n in range(6))",
    "spawn": "multiprocessing.get_context('spawn').Pool(1).map(use, heuristics)",
}


@pytest.mark.parametrize("way", WAYS)
def test_a_decorated_heuristic_of_the_main_program_is_the_same_elsewhere(way, tmp_path):
    # Without a file, as in a notebook, no other process can import the program.
    file = tmp_path / "program.py" if way == "spawn" else None
    run_program(f"{PROGRAM}    assert list({WAYS[way]}) == expected", file=file)


@anystar.heuristic
def decorated(state):
    return 0


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_decorated_heuristic_of_a_module_stays_itself(protocol):
    assert pickle.loads(pickle.dumps(decorated, protocol)) is copy.deepcopy(decorated) is decorated
    assert pickle.loads(pickle.dumps(anystar.heuristic(decorated, True), protocol)).function is decorated.function
