"""What the released module exported is still there, and what it pickled still opens."""

import importlib
import json
import pickle

import api
import numpy as np
import pytest
from support import HALL, PYTHON

import anystar

RELEASE = PYTHON.parent / "tests/released/5653808"
LEVELS = [("sokoban/level.toml", 18), ("maze/level.toml", 7), ("rush-hour/level.txt", 3)]
RELEASED_API = json.loads((RELEASE / "python/api.json").read_text())


def accepts_the_calls_of(now, then):
    """Whether every call that fits the parameters of `then` means the same to those of `now`."""
    by_position = [each for each in then if each[1].startswith("POSITIONAL")]
    added = [each for each in now if each not in then]
    return (
        now[: len(by_position)] == by_position
        and all(each in now for each in then)
        and all(default or kind.startswith("VAR_") for _, kind, *default in added)
    )


def test_every_public_name_is_still_there_with_its_parameters():
    now = api.describe()
    assert RELEASED_API.keys() - now.keys() == set()
    for name, then in RELEASED_API.items():
        assert now[name] is None if then is None else accepts_the_calls_of(now[name], then), name


@pytest.mark.filterwarnings("ignore::anystar.SearchWarning")
def test_every_keyword_is_still_known():
    hall = anystar.parse(HALL)
    parts = {
        "strategy": "astar",
        "heuristic": "zero",
        "guide": "misplaced",
        "deadlocks": [],
        "pruning": [],
        "objective": "cost",
    }
    limits = {"time": 60, "memory": "8GB", "nodes": 99, "first": False, "threads": 1, "seed": 1, "limits": {}}
    search = {
        "successors": "steps",
        "cycle_checking": "full",
        "goal_test": "late",
        "tie_break": "fifo",
        "bound": {"g": 9},
    }
    assert (
        anystar.solve(hall, **parts, **limits, **search, order={"script": RELEASE / "order.rhai"}, search={}).cost == 3
    )
    assert anystar.exact_costs(hall, objective="cost", successors="steps", time=60, memory="8GB").costs[0] == 3


@pytest.fixture
def stored(monkeypatch):
    monkeypatch.syspath_prepend(RELEASE / "python")
    return lambda name: pickle.loads((RELEASE / f"python/{name}.pickle").read_bytes())


def read_all(thing):
    """Reads each attribute that its class had in the release, and shows it."""
    prefix = f"{type(thing).__name__}."
    for name in RELEASED_API:
        if name.startswith(prefix):
            getattr(thing, name.removeprefix(prefix))
    assert repr(thing)


def test_levels_and_results_open(stored):
    for result, (file, cost) in zip(stored("results"), LEVELS, strict=True):
        level = anystar.load(RELEASE / file)[0]
        assert (result.level, result.level.title, result.level.file) == (level, level.title, file)
        assert (result.status, result.cost, anystar.verify(result.level, result.plan).cost) == ("optimal", cost, cost)
        assert [run.strategy for run in result.runs] == ["bfs", "astar"]
        assert result.as_dict()["plan"] in result.html()
        read_all(result)
        read_all(result.level)


def test_an_old_result_has_every_attribute_of_a_new_one(stored):
    old = stored("results")[0]
    assert [name for name in api.describe() if name.startswith("Result.") and not hasattr(old, name[7:])] == []


def test_plans_verdicts_and_audits_open(stored):
    solution, valid, invalid, audit = stored("findings")
    assert anystar.verify(solution.level, solution.plan) == valid
    assert (valid.cost, bool(invalid), audit.admissible) == (solution.cost, False, False)
    assert anystar.solve(audit.counterexample.level).cost == audit.counterexample.cost
    for each in (solution, valid, invalid, audit, audit.counterexample):
        read_all(each)


def test_labelled_states_and_their_pieces_open(stored):
    labelled, (point, stone, car) = stored("states")
    for (states, costs), result in zip(labelled, stored("results"), strict=True):
        now = anystar.states_along(result)
        assert np.array_equal(costs, now.costs)
        assert np.array_equal(states.planes(), now.states.planes())
        assert states[0] == states.level.start
    sokoban, _, rush_hour = (each.states[0] for each in labelled)
    assert (point, stone, car) == (sokoban.player, sokoban.stones[0], rush_hour.red)


def test_heuristics_open(stored):
    plain, decorated = stored("heuristics")
    assert decorated is importlib.import_module("stored_heuristics").decorated
    assert (plain.name, plain.admissible, plain.consistent, plain.batch) == ("mine", True, True, 0)
    for heuristic in (plain, decorated):
        assert anystar.solve(anystar.parse(HALL), strategy="astar", heuristic=heuristic).status == "optimal"


def test_exceptions_and_warnings_open(stored):
    failure, *others = stored("errors")
    assert (type(failure), failure.result.cost, failure.results[0].stopped) == (anystar.SearchError, 18, "error")
    kinds = [anystar.Error, anystar.InputError, anystar.LevelWarning, anystar.SearchWarning]
    assert [(type(each), str(each)) for each in others] == [(kind, "the cause") for kind in kinds]
