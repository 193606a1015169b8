"""A learned heuristic: label generated levels, fit a small model, and compare its nodes on other levels.

It needs scikit-learn. The model may overestimate, so its plans are set beside the optimal ones.
"""

import argparse
import random
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import anystar

SIDE = 8
STONES = 3
# Levels with shorter plans have little to teach.
LEAST_COST = 20
# What counts as the distance where there is no way.
FAR = 20
# More states of each level fit a better model, more slowly.
STATES_A_LEVEL = 400


def random_level(rng: random.Random) -> anystar.Level:
    """A walled room with some pillars. Many such have no plan."""
    inner = [(y, x) for y in range(1, SIDE - 1) for x in range(1, SIDE - 1)]
    rng.shuffle(inner)
    middle = [square for square in inner if all(1 < axis < SIDE - 2 for axis in square)]
    stones = middle[:STONES]
    player, *others = (square for square in inner if square not in stones)

    def grid(squares: list[tuple[int, int]]) -> NDArray[np.bool]:
        marked = np.zeros((SIDE, SIDE), bool)
        marked[tuple(zip(*squares, strict=True))] = True
        return marked

    walls = ~grid(inner) | grid(others[STONES : STONES + 6])
    return anystar.Level.from_arrays(walls, grid(others[:STONES]), grid(stones), grid([player]))


def generate(count: int, seed: int) -> list[anystar.Level]:
    rng = random.Random(seed)
    levels: list[anystar.Level] = []
    while len(levels) < count:
        results = anystar.solve_all([random_level(rng) for _ in range(count)], threads=1)
        levels += [result.level for result in results if (result.cost or 0) >= LEAST_COST]
    return levels[:count]


@lru_cache(maxsize=4)
def tables(level: anystar.LevelView) -> tuple[NDArray[Any], NDArray[Any]]:
    """By the x and y of two squares: the steps from one to the other, and the pushes."""
    steps, pushes = np.full((2, SIDE, SIDE, SIDE, SIDE), FAR)
    for start in level.floor:
        for to in level.floor:
            steps[(*start, *to)] = min(level.distance(start, to), FAR)
            pushes[(*start, *to)] = min(level.push_distance(start, to), FAR)
    return steps, pushes


def features(states: anystar.States) -> NDArray[Any]:
    """Distances among the player, the stones and the goals, in an order that does not depend on their numbers."""
    steps, pushes = tables(states.level)
    x, y = states.stones[..., 0], states.stones[..., 1]
    to_goals = pushes[x[:, :, None], y[:, :, None], states.goals[:, 0], states.goals[:, 1]]
    nearest_goal = to_goals.min(axis=2)
    from_player = steps[states.player[:, :1], states.player[:, 1:], x, y]
    between = steps[x[:, :, None], y[:, :, None], x[:, None], y[:, None]]
    is_astray = nearest_goal > 0
    groups = [
        nearest_goal,
        to_goals.min(axis=1),
        to_goals.sum(axis=2),
        from_player * is_astray,
        (between * is_astray[:, None] * is_astray[:, :, None]).sum(axis=2),
    ]
    return np.hstack([np.sort(group, axis=1) for group in groups])


def fit(levels: list[anystar.Level]) -> Any:
    rng = np.random.default_rng(0)
    inputs, labels = [], []
    for level in levels:
        states, costs = anystar.exact_costs(level)
        chosen = rng.permutation(np.flatnonzero(np.isfinite(costs)))[:STATES_A_LEVEL]
        inputs.append(features(states[chosen]))
        labels.append(costs[chosen])
    print(f"fitting {sum(map(len, labels))} states of {len(levels)} levels")
    network = MLPRegressor(
        hidden_layer_sizes=(32, 32), early_stopping=True, tol=1e-3, learning_rate_init=0.01, random_state=0
    )
    return make_pipeline(StandardScaler(), network).fit(np.vstack(inputs), np.concatenate(labels))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--levels", type=int, default=60, help="how many to learn from, and how many to test on")
    count = parser.parse_args().levels
    model = fit(generate(count, seed=1))

    @anystar.heuristic(batch=True)
    def learned(states: anystar.States) -> Any:
        return model.predict(features(states)).clip(min=0)

    others = generate(count, seed=2)
    print(f"{'heuristic':16}{'expanded':>10}{'cost':>8}{'seconds':>9}   on {count} other levels")
    for name, heuristic in [("bfs-hungarian", "bfs-hungarian"), ("learned", learned)]:
        results = anystar.solve_all(others, jobs=1, strategy="astar", heuristic=heuristic)
        expanded = sum(result.expanded for result in results)
        cost = sum(result.cost or 0 for result in results)
        print(f"{name:16}{expanded:>10}{cost:>8}{sum(result.seconds for result in results):>9.2f}")


if __name__ == "__main__":
    main()
