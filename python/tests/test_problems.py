"""Puzzles that are written in Python get true answers."""

import json
import math
import pickle
import random
from fractions import Fraction

import pytest
from graphs import COMPLETE, COSTS, PROVING, STRATEGIES, Count, Graph, random_graph
from support import level

import anystar

pytestmark = pytest.mark.filterwarnings("ignore::anystar.SearchWarning")
DETOUR = Graph([("a", "z", 10), ("a", "b", 1.5), ("b", "c", 2.25), ("c", "z", 3)], "a", "z")


def close(value):
    return pytest.approx(value, rel=1e-13, abs=1e-7)


def test_every_generic_strategy_is_on_trial():
    with pytest.raises(anystar.InputError, match="choose from") as raised:
        anystar.solve(DETOUR, strategy="unheard-of")
    assert sorted(str(raised.value).splitlines()[0].split("choose from ")[1].split(", ")) == sorted(STRATEGIES)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("kind", COSTS)
def test_a_strategy_agrees_with_dijkstra(strategy, kind):
    for seed in range(12):
        graph, rng = random_graph(seed, kind), random.Random(seed)
        costs = graph.true_costs()
        # A perfect estimate leaves rounding no room, and a random share of it is not consistent.
        shares = {state: rng.random() if seed % 2 else 1 for state in costs}
        estimates = {state: cost * shares[state] for state, cost in costs.items()}
        h = anystar.heuristic(lambda state, it=estimates: it.get(state, math.inf), True, consistent=seed % 2 == 0)
        result = anystar.solve(graph, strategy=strategy, heuristic=h, nodes=20_000)
        if 0 not in costs:
            assert result.plan is None
            assert result.status == "unsolvable" or strategy not in PROVING
            continue
        assert result.status != "unsolvable"
        assert result.status == "optimal" or strategy not in PROVING
        assert result.plan is not None or strategy not in PROVING + COMPLETE
        assert (result.lower_bound or 0) <= costs[0] * (1 + 1e-13) + 1e-7
        if result.plan is not None:
            assert result.cost == anystar.verify(graph, result.plan).cost == sum(edge[2] for edge in result.plan)
            assert result.states == [0, *(edge[1] for edge in result.plan)]
        if result.status == "optimal":
            assert result.cost == result.lower_bound == close(costs[0])


@pytest.mark.parametrize("kind", COSTS)
def test_an_audit_and_exact_costs_agree_with_dijkstra(kind):
    for seed in range(8):
        graph = random_graph(seed, kind)
        costs = graph.true_costs()
        states, found = anystar.exact_costs(graph)
        assert states[0] == 0
        assert list(found) == [close(float(costs.get(state, math.inf))) for state in states]
        if 0 in costs:
            audit = anystar.audit(graph, heuristic=lambda state, it=costs: it.get(state, math.inf))
            assert (audit.admissible, audit.exhaustive) == (True, True)
            assert audit.consistent or kind == "large"


def test_a_counterexample_has_the_problems_own_states_and_actions():
    audit = anystar.audit(DETOUR, heuristic=lambda state: 5.5 if state == "b" else 0)
    example = audit.counterexample
    assert (audit.admissible, example.level.initial, example.cost, DETOUR.initial) == (False, "b", 5.25, "a")
    assert (example.path, example.plan) == (DETOUR.edges[1:2], DETOUR.edges[2:])
    assert "    state: 'b'\n" in audit.text
    assert "the true cost is 5.25\n    plan: [('b', 'c', 2.25), ('c', 'z', 3)]" in audit.text
    assert anystar.audit(DETOUR, heuristic=lambda state: 11, along=DETOUR.edges[:1]).admissible is False


def test_a_heuristic_gives_a_proof_only_on_the_users_word():
    misleading = {"b": 99}
    result = anystar.solve(DETOUR, strategy="astar", heuristic=lambda state: misleading.get(state, 0))
    assert (result.status, result.cost) == ("solved", 10)
    assert (result.lower_bound or 0) <= 6.75
    result = anystar.solve(DETOUR, heuristic=lambda state: misleading.get(state, 0))
    assert (result.status, result.cost) == ("optimal", 6.75)
    assert not any("your word" in note for note in result.notes)


def test_costs_keep_their_type():
    thirds = Graph([(n, n + 1, Fraction(1, 3)) for n in range(4)], 0, 4)
    result = anystar.solve(thirds)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", Fraction(4, 3), Fraction(4, 3))
    assert json.loads(json.dumps(result.as_dict(), default=str))["cost"] == 4 / 3
    assert anystar.solve(Graph([(0, 1, math.inf)], 0, 1)).status == "unsolvable"
    solved = anystar.solve(Graph([], 0, 0))
    assert (solved.status, solved.cost, solved.plan, solved.states) == ("optimal", 0, [], [0])


def test_states_with_one_hash_stay_apart():
    assert hash(-1) == hash(-2)
    assert anystar.solve(Graph([(0, -1, 1), (0, -2, 5), (-2, 7, 1), (-1, -2, 2), (-2, -1, 0)], 0, 7)).cost == 4


class Doubling(anystar.Problem):
    """It has the textbook's older names."""

    def actions(self, state):
        return ["add", "double"]

    def result(self, state, action):
        return state + 1 if action == "add" else 2 * state

    def goal_test(self, state):
        return state == self.wanted

    def path_cost(self, c, state, action, after):
        return c + (2.5 if action == "double" else 1)

    def h(self, node):
        return 0 if node.state <= self.wanted else math.inf


def test_the_older_names_work_and_h_is_the_default():
    problem = Doubling(1, wanted=20)
    result = anystar.solve(problem, strategy="astar")
    assert (result.cost, result.states[-3:], result.setup["heuristic"]) == (9, [5, 10, 20], "python:h")
    trusted = anystar.heuristic(problem.h, admissible=True)
    assert anystar.solve(Doubling(1, wanted=20), strategy="ucs").status == "optimal"
    assert anystar.solve(problem, strategy="idastar", heuristic=trusted).status == "optimal"
    assert anystar.solve(problem, strategy="astar", heuristic="zero").setup["heuristic"] == "zero"


def test_auto_steers_by_the_heuristic():
    class Plane(anystar.Problem):
        def actions(self, state):
            return [1, -1, 1j, -1j]

        def result(self, state, action):
            return state + action

        @anystar.heuristic(admissible=True)
        def h(self, state):
            return abs((self.goal - state).real) + abs((self.goal - state).imag)

    results = anystar.solve_all([Plane(0j, 30 + 20j), level("corner"), Plane(0j, -7j)], jobs=2)
    assert [(it.status, it.cost, it.expanded) for it in results[::2]] == [("optimal", 50, 50), ("optimal", 7, 7)]
    assert results[1].status == "optimal"
    assert anystar.solve(Plane(0j, 3j), strategy="bfs").status == "optimal"


def test_bidirectional_needs_predecessors_and_all_the_goals():
    class OwnTest(Graph):
        def is_goal(self, state):
            return state in "cz"

    assert anystar.solve(DETOUR, strategy="bidirectional").found_by == "bidirectional"
    with pytest.warns(anystar.SearchWarning, match="runs `astar` here"):
        assert anystar.solve(OwnTest(DETOUR.edges, "a", "z"), strategy="bidirectional").cost == 3.75


def test_batches_are_lists_of_states():
    graph, sizes = random_graph(1, "tenths"), []
    costs = graph.true_costs()

    @anystar.heuristic(admissible=True, batch=True)
    def halves(states):
        sizes.append(len(states))
        return [costs.get(state, 0) / 2 for state in states]

    assert anystar.solve(graph, strategy="astar", heuristic=halves).cost == close(costs[0])
    assert max(sizes) > 1


def test_limits_and_bounds_hold():
    result = anystar.solve(Count(), strategy="astar", nodes=5000)
    assert (result.status, result.stopped, result.expanded) == ("unknown", "nodes", 5000)
    assert 0 < result.lower_bound <= 5000e-6
    result = anystar.solve(Count(), plan=["give up"], time=0.2)
    assert (result.status, result.stopped, result.plan) == ("solved", "time", ["give up"])
    assert anystar.solve(DETOUR, strategy="dfs", first=True).plan is not None
    assert anystar.solve(DETOUR, strategy="astar", bound={"g": 6}).plan is None
    assert anystar.solve(DETOUR, strategy="astar", bound={"g": 7}).cost == 6.75
    nearly = anystar.heuristic(lambda state: 0 if state == "done" else 960, admissible=True)
    result = anystar.solve(Count(), heuristic=nearly, plan=["give up"], gap="5%")
    assert (result.stopped, result.cost, result.lower_bound) == ("gap", 1000, 960)


def test_search_gives_each_better_plan():
    found = [(it.cost, it.plan) for it in anystar.search(DETOUR, plan=DETOUR.edges[:1])]
    assert found == [(10, DETOUR.edges[:1]), (6.75, DETOUR.edges[1:])]
    assert [run.cost for run in anystar.solve(DETOUR, strategy=["bfs", "ucs"]).runs] == [10, 6.75]


def test_a_plan_is_verified_and_a_result_pickled():
    assert "action 1, ('c', 'z', 3), is not among" in anystar.verify(DETOUR, DETOUR.edges[3:]).message
    assert "ends too soon: 'b'" in anystar.verify(DETOUR, DETOUR.edges[1:2]).message
    result = pickle.loads(pickle.dumps(anystar.solve(DETOUR)))
    assert (result.plan, result.level.edges, result._repr_html_()) == (DETOUR.edges[1:], DETOUR.edges, None)
    states, costs = anystar.states_along(result)
    assert (states, list(costs)) == (list("abcz"), [6.75, 5.25, 3, 0])
