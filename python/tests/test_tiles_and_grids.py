"""Sliding tiles and grids work wherever the other puzzles do."""

import math
import pickle

import numpy as np
import pytest
from support import MAPS, level

import anystar

SMALL = "1 2 3\n4 0 5"
FIELD = 'start = [0, 0]\ngoal = [3, 1]\nterrain = """\n....\n....\n"""'


def tile_distances(state):
    level = state.level
    places = [(divmod(at, level.width), tile) for at, tile in enumerate(state.tiles) if tile]
    return sum(anystar.manhattan(at, divmod(level.homes[tile], level.width)) * level.costs[tile] for at, tile in places)


def tile_distances_of_all(states):
    level = states.level
    homes, squares = np.array(level.homes)[states.tiles], np.arange(len(level.homes))
    apart = abs(homes // level.width - squares // level.width) + abs(homes % level.width - squares % level.width)
    return (apart * np.array(level.costs)[states.tiles] * (states.tiles > 0)).sum(axis=1)


def octile(state):
    across, down = (abs(a - b) for a, b in zip(state.player, state.level.goal, strict=True))
    return state.level.lowest_cost * (max(across, down) + (math.sqrt(2) - 1) * min(across, down))


def octile_of_all(states):
    apart = abs(states.player - states.goals)
    return apart.max(axis=1) + (math.sqrt(2) - 1) * apart.min(axis=1)


def test_a_goal_and_the_neighbours_can_be_chosen():
    assert anystar.solve(anystar.parse(SMALL)).plan == "r"
    for goal in ("1 2 3 0 4 5", [[1, 2, 3], [0, 4, 5]]):
        assert anystar.solve(anystar.parse(SMALL, goal=goal)).plan == "l"
    assert anystar.space(anystar.load(level("eight").file, goal="blank-first")[0]).start.level.goal == tuple(range(9))
    assert anystar.solve(anystar.parse(FIELD)).cost == pytest.approx(2 + math.sqrt(2))
    assert anystar.solve(anystar.parse(FIELD, neighbours=4)).cost == 4
    with pytest.raises(anystar.InputError, match="4 or 8 neighbours"):
        anystar.parse(FIELD, neighbours=6)
    assert anystar.solve(level("swapped")).status == "unsolvable"


@pytest.mark.parametrize(
    ("name", "built_in", "function", "batched"),
    [
        ("eight", "manhattan", tile_distances, tile_distances_of_all),
        ("heavy", "manhattan", tile_distances, tile_distances_of_all),
        ("garden", "octile", octile, octile_of_all),
        ("marsh", "octile", octile, octile_of_all),
    ],
)
def test_a_function_does_what_the_built_in_heuristic_does(name, built_in, function, batched):
    def checked(state):
        assert state.heuristic(built_in) == pytest.approx(function(state))
        return function(state)

    ours = anystar.solve(level(name), strategy="astar", heuristic=built_in)
    theirs = anystar.solve(level(name), strategy="astar", heuristic=anystar.heuristic(checked, True, consistent=True))
    assert (theirs.status, theirs.cost, theirs.expanded) == ("optimal", ours.cost, ours.expanded)
    theirs = anystar.solve(level(name), strategy="astar", heuristic=anystar.heuristic(batched, True, True))
    assert (theirs.status, theirs.cost) == ("optimal", ours.cost)
    assert anystar.verify(level(name), ours.plan).cost == ours.cost == list(anystar.search(level(name)))[-1].cost
    assert anystar.states_along(ours).costs[0] == ours.cost


def test_audits_count_in_fractions():
    audit = anystar.audit(level("garden"), heuristic=octile)
    assert (audit.admissible, audit.consistent) == (True, True)
    audit = anystar.audit(
        anystar.parse(FIELD), heuristic=lambda state: anystar.manhattan(state.player, state.level.goal)
    )
    example = audit.counterexample
    assert (audit.admissible, example.plan, example.cost) == (False, "SE1", pytest.approx(math.sqrt(2)))
    assert anystar.solve(example.level).cost == example.cost
    assert anystar.audit(anystar.parse(SMALL), heuristic=tile_distances).admissible


def test_exact_costs_and_planes():
    states, costs = anystar.exact_costs(anystar.parse(SMALL))
    assert (len(states), costs[0], costs.max()) == (360, 1, 21)
    assert (states[0].tiles, states[0].blank, states.blank[0].tolist()) == ((1, 2, 3, 4, 0, 5), (1, 1), [1, 1])
    assert np.array_equal(states.planes().argmax(axis=1).reshape(360, 6), states.tiles)
    with pytest.raises(AttributeError, match="tiles have no `player`"):
        _ = states.player
    states, costs = anystar.exact_costs(anystar.parse(FIELD))
    assert costs == pytest.approx(octile_of_all(states))
    assert np.argwhere(states.planes()[0]).tolist() == [[1, 1, 3], [2, 0, 0]]
    assert np.array_equal(pickle.loads(pickle.dumps(states)).planes(), states.planes())


def test_distances_reach_across_a_wide_map():
    wide = anystar.Level.from_arrays(np.zeros((2, 600)), player=(0, 0), goal=(599, 1), neighbours=4)
    start = anystar.space(wide).start
    assert start.level.distance(start.player, start.level.goal) == 600


@pytest.mark.parametrize(
    "file", ["tiles/01-eight.txt", "tiles/02-heavy.txt", "grid/02-marsh.toml", "grid/04-town.map.scen"]
)
def test_a_level_survives_pickles_text_and_arrays(file):
    original = anystar.load(MAPS / file)[-1]
    copy, result = pickle.loads(pickle.dumps(original)), anystar.solve(original)
    assert copy == original == anystar.parse(original.text)
    assert (copy.title, copy.number, hash(copy)) == (original.title, original.number, hash(original))
    assert anystar.solve(anystar.Level.from_arrays(**original.to_arrays())).cost == result.cost
    assert anystar.solve(original.after(result.plan)).cost == 0
    assert "<iframe" in original._repr_html_()
    assert result.plan in result.html()


def test_levels_are_drawn():
    assert (str(anystar.parse(SMALL)), str(anystar.parse(FIELD))) == ("1 2 3\n4 _ 5", "A...\n...B")
    assert anystar.Level.from_arrays(tiles=[[1, 2, 3], [4, 0, 5]]) == anystar.parse(SMALL)
    assert anystar.solve(anystar.Level.from_arrays(tiles=[[0, 1, 2, 3]])).plan == "rrr"
    with pytest.raises(anystar.InputError, match="water"):
        level("island").to_arrays()
