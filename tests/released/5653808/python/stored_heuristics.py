"""The module that `heuristics.pickle` refers to."""

import anystar


def astray(state: anystar.State) -> int:
    return sum(not stone.is_home for stone in state.stones)


@anystar.heuristic(admissible=True, batch=8)
def decorated(states: anystar.States) -> list[int]:
    return [0] * len(states)
