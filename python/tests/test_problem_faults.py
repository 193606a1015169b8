"""A problem that fails gets a clear error, keeps its best plan, and proves nothing false."""

import itertools
import math
import threading

import pytest
from graphs import STRATEGIES, Count, Graph
from support import PYTHON, run_program

import anystar

pytestmark = pytest.mark.filterwarnings("ignore::anystar.SearchWarning")
HANG = 60
CHAIN = [(0, 9, 20), *((n, n + 1, 1) for n in range(9))]
METHODS = ["actions", "result", "is_goal", "action_cost"]
PRELUDE = f"import sys\nsys.path.append({str(PYTHON / 'tests')!r})\nfrom graphs import *\n"


def faulty(method, fault):
    """A chain whose `method` is `fault` in the state 4, which the cheapest plan passes."""
    graph = Graph(CHAIN, 0, 9)
    sound = getattr(graph, method)
    setattr(graph, method, lambda state, *rest: fault() if state == 4 else sound(state, *rest))
    return graph


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("plan", [None, CHAIN[:1]])
def test_an_exception_proves_nothing_false(strategy, method, plan):
    try:
        result = anystar.solve(faulty(method, lambda: 1 / 0), strategy=strategy, plan=plan, nodes=1000)
    except ZeroDivisionError as error:
        result = error.result
        assert result.stopped == "error"
    else:
        assert strategy not in ("ucs", "astar", "idastar", "auto")
    assert result.status in ("solved", "unknown")
    assert (result.lower_bound or 0) <= 9
    assert plan is None or (result.plan, result.cost) == (plan, 20)


@pytest.mark.parametrize(
    ("method", "value", "kind", "message"),
    [
        ("action_cost", -1, ValueError, r"`action_cost` returned -1 for the action \(4, 5, 1\) in the state 4"),
        ("action_cost", math.nan, ValueError, "returned nan .* a cost must be 0 or more"),
        ("action_cost", None, TypeError, "`action_cost` returned None, and not a number"),
        ("action_cost", 1e300, ValueError, "a path costs more than 1000000000"),
        ("result", [5], TypeError, r"`result` gave the state \[5\], which is not hashable"),
        ("actions", None, TypeError, "`actions` returned None, and not an iterable"),
    ],
)
def test_a_bad_value_is_named(method, value, kind, message):
    with pytest.raises(kind, match=message) as raised:
        anystar.solve(faulty(method, lambda: value), plan=CHAIN[:1])
    assert (raised.value.result.status, raised.value.result.plan) == ("solved", CHAIN[:1])
    for examine in (anystar.audit, anystar.exact_costs):
        with pytest.raises(kind, match=message):
            examine(faulty(method, lambda: value))


def test_a_plan_that_the_search_found_is_kept():
    with pytest.raises(ZeroDivisionError) as raised:
        anystar.solve(faulty("actions", lambda: 1 / 0), heuristic=lambda state: 0 if state == 9 else 50)
    assert raised.value.result.plan == CHAIN[:1]


def test_a_path_cost_that_does_not_add_is_refused():
    class Bottleneck(Count):
        action_cost = anystar.Problem.action_cost

        def path_cost(self, c, state, action, after):
            return max(c, 5)

    with pytest.raises(ValueError, match="gave 5 for 0 and 5 for 1"):
        anystar.solve(Bottleneck())


def test_wrong_predecessors_are_named():
    graph = Graph([*CHAIN, (0, 2, 5)], 0, 9)
    graph.predecessors = lambda state: [(CHAIN[1], 0)]
    with pytest.raises(ValueError, match=r"in the state 0, which does not lead to 9"):
        anystar.solve(graph, strategy="bidirectional")
    graph.predecessors = lambda state: [8]
    with pytest.raises(TypeError, match="not a pair of an action and a state"):
        anystar.solve(graph, strategy="bidirectional")


def test_an_incomplete_problem_is_refused_at_once():
    with pytest.raises(anystar.InputError, match="Problem has no `initial` state"):
        anystar.solve(anystar.Problem())
    with pytest.raises(anystar.InputError, match="no method `actions`"):
        anystar.solve(anystar.Problem(0, 1))
    with pytest.raises(anystar.InputError, match="neither a method `is_goal` nor a `goal`"):
        anystar.solve(Graph([], 0, None))
    with pytest.raises(TypeError, match=r"`initial` state \[0\] is not hashable"):
        anystar.solve(Graph([], [0], 1))
    with pytest.raises(TypeError, match=r"give an instance, as in `Count\(\)`"):
        anystar.solve(Count)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_never_returns_is_stopped(method):
    begun, ended = threading.Event(), threading.Event()

    def spins():
        try:
            begun.set()
            while True:
                pass
        finally:
            ended.set()

    with anystar.search(faulty(method, spins), plan=CHAIN[:1]) as search:
        assert begun.wait(HANG)
    assert (search.wait().status, search.wait().stopped, search.wait().cost) == ("solved", "interrupt", 20)
    assert ended.wait(HANG)


def test_endless_actions_are_stopped():
    problem = Count()
    problem.actions = lambda state: itertools.repeat("count")
    assert anystar.solve(problem, time=0.2).stopped == "time"


@pytest.mark.parametrize("strategy", ["ucs", "ids"])
def test_ctrl_c_ends_a_search_even_if_it_runs_no_more_python(strategy):
    # Without cycle checking, `ids` goes round the two known states for ever.
    problem = "Count()" if strategy == "ucs" else "Graph([(0, 1, 1), (0, 0, 1), (1, 0, 1)], 0, 2)"
    code = f"""{PRELUDE}
import os, signal, threading
problem, asked = {problem}, threading.Event()
actions = problem.actions
problem.actions = lambda state: (state == 1 and asked.set()) or actions(state)
threading.Thread(target=lambda: asked.wait() and os.kill(os.getpid(), signal.SIGINT)).start()
print(anystar.solve(problem, strategy={strategy!r}, cycle_checking="none", time=None).stopped)
"""
    assert run_program(code) == "interrupt\n"


def test_the_memory_limit_counts_the_states():
    code = f"""{PRELUDE}
class Heavy(Count):
    def result(self, state, action):
        return "done" if action == "give up" else random.randbytes(10_000)
print(anystar.solve(Heavy(), memory="200MB", time=None).stopped)
"""
    assert run_program(code) == "memory\n"


def test_the_program_may_end_during_a_search_or_a_trace():
    run_program(f"{PRELUDE}\nkept = anystar.search(Count()), anystar.trace(Count())\nnext(kept[1])")
