"""Python functions as heuristics, one state at a time and in batches."""

import math
import pickle
import traceback

import numpy as np
import pytest
from support import HALL, level, manhattan, manhattan_of_all

import anystar

TRUSTED = anystar.heuristic(manhattan, admissible=True)
BATCHED = anystar.heuristic(manhattan_of_all, admissible=True, batch=True)
STRATEGIES = "greedy astar weighted-astar anytime-greedy anytime-astar idastar beam hill-climbing bidirectional fess"


def first_state(name, look):
    """What `look` makes of the start, during the call."""
    seen = []
    anystar.solve(level(name), strategy="astar", nodes=1, heuristic=lambda state: seen.append(look(state)) or 0)
    return seen[0]


@pytest.mark.parametrize("objective", ["cost", "pushes", "moves-pushes"])
@pytest.mark.parametrize("name", ["heavy-and-light", "deliveries", "spare-room"])
def test_a_function_gives_the_proof_of_the_built_in(name, objective):
    ours, built_in = (
        anystar.solve(level(name), strategy="astar", heuristic=each, objective=objective)
        for each in (TRUSTED, "manhattan")
    )
    assert (ours.status, ours.cost, ours.pushes) == ("optimal", built_in.cost, built_in.pushes)
    assert "your word" in ours.notes[0]
    if objective != "moves-pushes":
        assert ours.expanded == built_in.expanded
        assert ours.parts["python:manhattan"] == built_in.parts["manhattan"]


def test_nothing_is_proved_without_the_users_word():
    result = anystar.solve(level("corner"), strategy="astar", heuristic=lambda state: 5 * manhattan(state))
    assert result.status == "solved"
    assert any("not known to be admissible" in note for note in result.notes)


@pytest.mark.parametrize(("admissible", "status"), [(False, "solved"), (True, "unsolvable")])
def test_infinity_discards_a_state_only_on_the_users_word(admissible, status):
    never = anystar.heuristic(lambda state: math.inf, admissible)
    assert anystar.solve(level("corner"), strategy="greedy", heuristic=never).status == status


@pytest.mark.parametrize("heuristic", [TRUSTED, BATCHED], ids=repr)
@pytest.mark.parametrize("strategy", [*STRATEGIES.split(), "improve", "auto"])
def test_every_strategy_that_takes_a_heuristic_asks_the_function(strategy, heuristic):
    result = anystar.solve(level("heavy-and-light"), strategy=strategy, heuristic=heuristic, first=True, threads=1)
    assert result.parts[f"python:{heuristic.name}"]["calls"] > 0
    assert anystar.verify(result.level, result.plan).cost == result.cost


def test_functions_go_into_combinators_and_guide_without_costing_the_proof():
    optimum = anystar.solve(level("spare-room")).cost
    for guide in (lambda state: 1, anystar.heuristic(lambda states: np.ones(len(states)), batch=True)):
        result = anystar.solve(
            level("spare-room"),
            strategy="anytime-astar",
            heuristic={"max": ["misplaced", TRUSTED, {"scale": 0.5, "of": BATCHED}]},
            guide={"sum": [guide, lambda state: 2]},
        )
        assert (result.status, result.cost) == ("optimal", optimum)
        assert sum(name.startswith("python:") for name in result.parts) == 4


@pytest.mark.parametrize("strategy", ["astar", "anytime-astar", "beam"])
def test_batches_are_gathered_and_the_proof_holds(strategy):
    sizes = []

    @anystar.heuristic(admissible=True, batch=50)
    def counted(states):
        sizes.append(len(states))
        return manhattan_of_all(states).astype(np.float32)[:, None]

    result = anystar.solve(level("courtyard"), strategy=strategy, heuristic=counted)
    assert (result.status, result.cost) == ("optimal", anystar.solve(level("courtyard")).cost)
    assert max(sizes) == 50
    assert sum(sizes) == result.parts["python:counted"]["calls"]


def test_the_state_of_sokoban_is_that_of_scripts():
    state, estimate = first_state("deliveries", lambda state: (state, state.heuristic("manhattan")))
    view, arrays = state.level, level("deliveries").to_arrays()
    assert estimate == manhattan(state) == manhattan(view.start)
    assert arrays["player"][state.player.y, state.player.x]
    assert {stone.at[::-1] for stone in state.stones} == set(map(tuple, np.argwhere(arrays["stones"])))
    assert any(set(stone.goals) < set(view.goals) for stone in state.stones)
    assert (view.puzzle, view.objective, view.walk_cost) == ("sokoban", "cost", 1)
    assert view.is_wall((0, 0))
    assert view.is_wall((-1, 900))
    assert not view.is_wall(state.player)
    with pytest.raises(RuntimeError, match="only during the call"):
        state.heuristic("manhattan")
    with pytest.raises(AttributeError, match="sokoban has no `cars`"):
        _ = state.cars


def test_distances_take_a_point_or_the_nearest_of_several():
    view = anystar.exact_costs(anystar.parse(HALL)).states.level
    assert view.distance((1, 1), (5, 1)) == view.distance([1, 1], np.array([5, 1])) == 4
    assert view.distance((1, 1), [(5, 1), (3, 1), (0, 0), (-1, 1)]) == 2
    assert (view.push_distance((2, 1), (5, 1)), view.push_distance((1, 1), (5, 1))) == (3, math.inf)
    assert anystar.manhattan((1, 1), ((x, 3) for x in (4, 2))) == 3
    assert anystar.manhattan((1, 1), []) == math.inf
    assert anystar.matching([[1, 2], [1, math.inf]]) == 3
    assert anystar.matching([[1], [1]]) == math.inf
    with pytest.raises(ValueError, match="rows of equal length"):
        anystar.matching([[1, 2], [1]])


def test_mazes_and_rush_hour_have_their_own_pieces():
    def farthest(state):
        return max((state.level.distance(state.player, dot) for dot in state.dots), default=0)

    def is_away(state):
        return not state.red.covers(state.level.exit)

    for name, function in [("four-posts", farthest), ("roadworks", is_away)]:
        result = anystar.solve(level(name), strategy="astar", heuristic=anystar.heuristic(function, True))
        assert (result.status, result.cost) == ("optimal", anystar.solve(level(name)).cost)
    cars = first_state("roadworks", lambda state: state.cars)
    assert all(len(car.squares) == car.length and car.squares[0] == car.at for car in cars)


def test_an_exception_is_raised_again_with_its_traceback_and_the_best_plan():
    known = anystar.solve(level("courtyard"), strategy="dfs")

    def fragile(state):
        return {}["oops"]

    for run in (anystar.solve, lambda *level, **keywords: list(anystar.search(*level, **keywords))):
        with pytest.raises(KeyError, match="oops") as caught:
            run(level("courtyard"), strategy="astar", heuristic=fragile, plan=known.plan)
        assert traceback.extract_tb(caught.tb)[-1].name == "fragile"
        assert (caught.value.result.plan, caught.value.result.stopped) == (known.plan, "error")
    with pytest.raises(KeyError):
        anystar.audit(level("corner"), heuristic=fragile)
    with pytest.raises(KeyError) as caught:
        anystar.solve_all([level("corner")] * 9, jobs=1, strategy="astar", heuristic=fragile)
    assert len(caught.value.results) == 1


@pytest.mark.parametrize(
    ("value", "batch", "error", "cause"),
    [
        (None, False, TypeError, "None, and not a number"),
        (-1, False, ValueError, "0 or more"),
        (math.nan, False, ValueError, "NaN"),
        (None, True, TypeError, "not an array of numbers"),
        ([1, 2], True, ValueError, "shape"),
        ([-0.5], True, ValueError, "0 or more"),
    ],
)
def test_a_bad_value_ends_the_search(value, batch, error, cause):
    with pytest.raises(error, match=cause):
        anystar.solve(level("corner"), strategy="astar", heuristic=anystar.heuristic(lambda _: value, batch=batch))


def test_an_audit_shows_the_counterexample():
    audit = anystar.audit(level("corner"), heuristic=lambda state: 2 * manhattan(state))
    example = audit.counterexample
    assert (audit.admissible, audit.complete) == (False, True)
    assert anystar.solve(example.level).cost == example.cost == 1
    assert example.remark == "the estimate is 2"
    assert str(example) in str(audit)


@pytest.mark.parametrize("heuristic", [manhattan, BATCHED, "manhattan"], ids=["plain", "batch", "built-in"])
def test_an_audit_passes_what_is_admissible(heuristic):
    audit = anystar.audit(level("corner"), heuristic=heuristic)
    assert (audit.admissible, audit.consistent, audit.violations, audit.counterexample) == (
        True,
        True,
        [],
        None,
    )


def test_an_audit_that_is_cut_short_does_not_pass():
    audit = anystar.audit(level("courtyard"), heuristic=manhattan, nodes=5)
    assert (audit.admissible, audit.complete) == (None, False)


def test_an_audit_says_whether_it_saw_every_state_and_takes_no_guide():
    assert anystar.audit(level("corner"), heuristic=manhattan).exhaustive
    assert not anystar.audit(level("corner"), heuristic=manhattan, states=10).exhaustive
    with pytest.raises(anystar.InputError, match="give it as the `heuristic`"):
        anystar.audit(level("corner"), guide=manhattan)


def test_no_exception_passes_for_the_end_of_a_loop():
    with pytest.raises(RuntimeError, match="StopIteration"):
        list(anystar.search(level("corner"), strategy="astar", heuristic=lambda state: next(iter(()))))


def test_a_failure_is_shown_though_the_loop_is_left():
    plan = anystar.solve(level("corner")).plan
    search = anystar.search(level("corner"), strategy="astar", heuristic=lambda state: 1 / 0, plan=plan)
    loop = iter(search)
    next(loop)
    with pytest.raises(ZeroDivisionError):
        search.wait()
    with pytest.warns(anystar.SearchWarning, match="ZeroDivisionError"):
        loop.close()
    with pytest.raises(ZeroDivisionError), search:
        pass


@anystar.heuristic(batch=7)
def decorated(states):
    return np.zeros(len(states))


def test_a_heuristic_can_be_pickled_and_declared_again():
    assert pickle.loads(pickle.dumps(decorated)) is decorated
    assert repr(pickle.loads(pickle.dumps(BATCHED))) == repr(BATCHED)
    assert anystar.heuristic(decorated, admissible=True).batch == 7
