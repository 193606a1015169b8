"""States and their costs as arrays."""

import pickle

import numpy as np
import pytest
from support import HALL, level

import anystar


def test_a_hall_has_three_states_by_pushes():
    states, costs = anystar.exact_costs(anystar.parse(f"4\n{HALL}"))
    assert states.stones.tolist() == [[[3, 1]], [[4, 1]], [[5, 1]]]
    assert states.player.tolist() == [[1, 1], [3, 1], [4, 1]]
    assert (costs.tolist(), states.push_costs.tolist()) == ([11, 5, 0], [5])
    assert len(anystar.exact_costs(anystar.parse(HALL), successors="steps").costs) == 6


@pytest.mark.parametrize("objective", ["cost", "pushes"])
def test_each_cost_is_that_of_the_level_that_starts_there(objective):
    states, costs = anystar.exact_costs(level("corner"), objective=objective)
    assert np.isinf(costs).any()
    for planes, cost in list(zip(states.planes(), costs, strict=True))[::17]:
        if cost > 0:
            found = anystar.solve(anystar.Level.from_arrays(*planes), objective=objective).cost
            assert cost == (np.inf if found is None else found)


@pytest.mark.parametrize("name", ["heavy-and-light", "four-posts", "roadworks"])
def test_the_states_along_an_optimal_plan_run_down_to_the_goal(name):
    result = anystar.solve(level(name))
    states, costs = anystar.states_along(result, successors="steps")
    assert (len(states), costs[0], costs[-1]) == (result.moves + 1, result.cost, 0)
    assert (np.diff(costs) < 0).all()
    assert anystar.exact_costs(level(name)).costs[0] == result.cost
    assert repr(states[0]) == repr(states.level.start)
    assert len(states[costs > 0]) == result.moves


def test_planes_draw_mazes_and_rush_hour():
    maze, lot = level("four-posts").to_arrays(), level("roadworks").to_arrays()
    _, dots, player = anystar.exact_costs(level("four-posts")).states.planes()[0]
    assert (dots == maze["dots"]).all()
    assert (player == maze["player"]).all()
    walls, red, across, down = anystar.exact_costs(level("roadworks")).states.planes()[0]
    assert (walls == lot["walls"]).all()
    assert (red == (lot["cars"] == 1)).all()
    assert (across ^ down == (lot["cars"] > 1)).all()


def test_too_many_states_are_an_error_and_not_a_part():
    with pytest.raises(anystar.SearchError, match="more than 100 states"):
        anystar.exact_costs(level("courtyard"), limit=100)
    with pytest.raises(anystar.InputError, match="no plan"):
        anystar.states_along(anystar.solve(level("no-way-round")))


def test_labelled_states_can_be_pickled_and_compared():
    original = anystar.exact_costs(level("heavy-and-light"), objective="pushes", limit=1e6)
    states, costs = pickle.loads(pickle.dumps(original))
    assert (states.planes() == original.states.planes()).all()
    assert (costs == original.costs).all()
    assert states.push_costs.tolist() == [1] * len(states[0].stones)
    assert len({*states[:50], *states[:50]}) == 50
