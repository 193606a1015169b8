"""Spaces, orders and traces."""

import heapq
import itertools
import json
import math
import threading

import pytest
from graphs import Count, Graph
from support import HALL, command, level, manhattan

import anystar


def astar(space, h):
    """A student's own, which lets the states break ties."""
    waiting, seen = [(0, 0, space.start, ())], set()
    while waiting:
        _, g, state, moves = heapq.heappop(waiting)
        if space.is_goal(state):
            return g, " ".join(moves)
        if state not in seen:
            seen.add(state)
            for move, after, cost in space.successors(state):
                if h(after) < math.inf:
                    heapq.heappush(waiting, (g + cost + h(after), g + cost, after, (*moves, move)))
    return None, None


@pytest.mark.parametrize(
    ("name", "heuristic", "keywords"),
    [
        ("corner", "bfs-hungarian", {}),
        ("heavy-and-light", "push-hungarian", {"successors": "pushes"}),
        ("corner", "manhattan", {"successors": "macros", "objective": "pushes"}),
        ("four-posts", "mst", {}),
        ("four-posts", "mst", {"successors": "pushes"}),
        ("side-street", "blockers", {}),
        ("side-street", "zero", {"objective": "steps"}),
        ("eight", "linear-conflict", {}),
        ("marsh", "octile", {}),
        ("garden", "octile", {"successors": "jumps"}),
    ],
)
def test_a_search_of_ones_own_finds_the_optimum(name, heuristic, keywords):
    space, objective = anystar.space(level(name), **keywords), keywords.get("objective")
    cost, plan = astar(space, space.heuristic(heuristic))
    assert cost == pytest.approx(anystar.solve(level(name), objective=objective).cost)
    assert cost == pytest.approx(anystar.verify(level(name), plan, objective=objective).cost)


def test_the_states_of_a_space_are_those_of_a_heuristic():
    space = anystar.space(anystar.parse(HALL))
    ((move, state, cost),) = space.successors(space.start)
    assert (move, state.player, cost, manhattan(state), state.heuristic("manhattan")) == ("r", (2, 1), 1, 2, 2)
    back = {it.move: it.state for it in space.successors(state)}["l"]
    assert back == space.start == state.level.start != state
    assert len({back, space.start, state}) == 2


def test_a_space_refuses_what_is_not_its_own():
    space, other = (anystar.space(anystar.parse(HALL)) for _ in range(2))
    with pytest.raises(anystar.InputError, match="does not come from this space"):
        space.successors(other.start)
    with pytest.raises(anystar.InputError, match="sokoban has no heuristic `mst`"):
        space.heuristic("mst")
    with pytest.raises(anystar.InputError, match="counts two"):
        anystar.space(level("corner"), objective="moves-pushes")
    with pytest.raises(TypeError, match="its own `actions`"):
        anystar.space(Count())


def test_an_order_sets_the_priorities():
    def run(**keywords):
        result = anystar.solve(level("eight"), heuristic="manhattan", **keywords)
        return result.cost, result.expanded

    assert run(strategy="astar", order=lambda g, h, weight: g + h) == run(strategy="astar")
    weighted = {"name": "weighted-astar", "weight": 3}
    assert run(strategy=weighted, config={"search": {"order": lambda g, h, weight: g + weight * h}}) == run(
        strategy=weighted
    )
    assert run(strategy="astar", order=lambda g, h, weight: h, first=True)[0] > run(strategy="astar")[0]


def test_an_order_sees_whole_units_and_the_best_cost():
    graph, seen = Graph([(0, 2, 9.5), (0, 1, 0.25), (1, 2, 1)], 0, 2), set()

    def order(g, h, weight, best):
        seen.add((g, h, best))
        return g

    assert anystar.solve(graph, strategy="astar", order=order).cost == 1.25
    assert (0.25, 0, math.inf) in seen
    anystar.solve(graph, strategy="astar", order=order, plan=graph.edges[:1])
    assert (0.25, 0, 9.5) in seen


def test_a_bad_order_is_named():
    with pytest.raises(TypeError, match=r"must take \(g, h, weight\)"):
        anystar.solve(level("corner"), strategy="astar", order=lambda g, h: g)
    with pytest.raises(ValueError, match="returned NaN"):
        anystar.solve(level("corner"), strategy="astar", order=lambda g, h, weight: math.nan)
    with pytest.raises(ZeroDivisionError):
        anystar.solve(level("corner"), strategy="astar", order=lambda g, h, weight: g / 0)


@pytest.mark.parametrize(("name", "strategy"), [("corner", "astar"), ("eight", "idastar"), ("marsh", "arastar")])
def test_a_trace_is_that_of_the_command_line(name, strategy, tmp_path):
    command("solve", level(name).file, "-s", strategy, "--trace", tmp_path / "trace")
    trace = anystar.trace(level(name), strategy=strategy)
    events = [event.as_dict() for event in trace]
    assert events == [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()[1:]]
    assert sum(event["event"] == "expand" for event in events) == trace.wait().expanded > 0


def test_the_trace_of_a_problem_has_its_own_states():
    graph = Graph([("a", "z", 9.5), ("a", "b", 0.25), ("b", "a", 1), ("b", "z", 1)], "a", "z")
    events = [(it.event, it.state, it.g, it.priority, it.fate) for it in anystar.trace(graph, strategy="ucs")]
    assert events == [
        ("expand", "a", 0, 0, None),
        ("generate", "z", 9.5, 9.5, "open"),
        ("generate", "b", 0.25, 0.25, "open"),
        ("expand", "b", 0.25, 0.25, None),
        ("generate", "a", 1.25, None, "duplicate"),
        ("generate", "z", 1.25, 1.25, "open"),
    ]


def test_a_trace_waits_for_its_reader_and_ends_with_the_loop():
    problem, is_far_ahead = Count(), threading.Event()
    problem.actions = lambda state: (state > 2000 and is_far_ahead.set()) or ["count"]
    trace = anystar.trace(problem, strategy="ucs")
    for event in trace:
        if event.state == 1000:
            assert not is_far_ahead.wait(0.3)
            break
    assert trace.wait().stopped == "interrupt"
    assert trace.wait().expanded >= 1000
    assert list(itertools.islice(trace, 1)) == []


def test_a_trace_keeps_to_its_limits_and_raises_at_its_end():
    assert sum(event.event == "expand" for event in anystar.trace(Count(), strategy="ucs", nodes=700)) == 700
    with pytest.raises(ZeroDivisionError):
        list(anystar.trace(level("corner"), strategy="astar", heuristic=lambda state: 1 / 0))


def test_a_gap_ends_a_search():
    result = anystar.solve(level("fifteen"), strategy="arastar", heuristic="manhattan", gap=0.6)
    assert (result.status, result.stopped) == ("solved", "gap")
    assert result.cost - result.lower_bound <= 0.6 * result.cost
