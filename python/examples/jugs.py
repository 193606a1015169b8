"""The water jugs: measure four litres with a jug of five and a jug of three, and waste as little water as possible."""

from collections.abc import Iterator

import anystar

Levels = tuple[int, ...]
Action = tuple[str, int] | tuple[str, int, int]


class Jugs(anystar.Problem):
    """A state has the litres in each jug. Every action costs 1."""

    def __init__(self, sizes: Levels, wanted: int) -> None:
        self.sizes, self.wanted = sizes, wanted
        self.initial = (0,) * len(sizes)

    def actions(self, state: Levels) -> Iterator[Action]:
        for jug, litres in enumerate(state):
            if litres < self.sizes[jug]:
                yield "fill", jug
            if litres > 0:
                yield "empty", jug
                yield from (("pour", jug, other) for other in range(len(state)) if other != jug)

    def result(self, state: Levels, action: Action) -> Levels:
        after = list(state)
        match action:
            case "fill", jug:
                after[jug] = self.sizes[jug]
            case "empty", jug:
                after[jug] = 0
            case "pour", jug, other:
                poured = min(state[jug], self.sizes[other] - state[other])
                after[jug] -= poured
                after[other] += poured
        return tuple(after)

    def is_goal(self, state: Levels) -> bool:
        return self.wanted in state


class ThriftyJugs(Jugs):
    """The same puzzle, where only the water from the tap costs anything."""

    def action_cost(self, state: Levels, action: Action, after: Levels) -> int:
        return max(sum(after) - sum(state), 0)


def main() -> None:
    quickest = anystar.solve(Jugs((5, 3), 4), strategy="bfs")
    print(f"{quickest.status}: {quickest.cost} actions")
    for action, state in zip(quickest.plan or [], (quickest.states or [])[1:], strict=True):
        print(f"  {action} leaves {state}")

    thriftiest = anystar.solve(ThriftyJugs((5, 3), 4))
    print(f"{thriftiest.status}: {thriftiest.cost} litres")

    print(f"{anystar.solve(Jugs((6, 4), 3)).status}: an odd amount from even jugs")


if __name__ == "__main__":
    main()
