"""Route finding on an invented road map: compare strategies, audit two heuristics, and watch A* choose."""

import math

import anystar

# Each town's place, in kilometres east and north.
TOWNS = {
    "Alderby": (0, 20),
    "Brackwell": (14, 34),
    "Cobblemoor": (12, 6),
    "Dunmere": (24, 21),
    "Eastwold": (33, 40),
    "Fenny Cross": (30, 2),
    "Gullhaven": (44, 22),
    "Harrow Tor": (52, 37),
    "Ivelock": (50, 6),
    "Juniper Bay": (66, 20),
}
# No road is shorter than the straight line. The one from Dunmere to Gullhaven winds over a pass.
ROADS = [
    ("Alderby", "Brackwell", 21.5),
    ("Alderby", "Cobblemoor", 19.0),
    ("Alderby", "Dunmere", 25.5),
    ("Brackwell", "Dunmere", 17.0),
    ("Brackwell", "Eastwold", 20.5),
    ("Cobblemoor", "Fenny Cross", 19.5),
    ("Dunmere", "Fenny Cross", 22.0),
    ("Dunmere", "Gullhaven", 41.0),
    ("Eastwold", "Harrow Tor", 20.0),
    ("Fenny Cross", "Ivelock", 20.75),
    ("Gullhaven", "Harrow Tor", 18.5),
    ("Gullhaven", "Juniper Bay", 23.0),
    ("Harrow Tor", "Juniper Bay", 24.5),
    ("Ivelock", "Juniper Bay", 22.0),
]
LENGTHS: dict[str, dict[str, float]] = {town: {} for town in TOWNS}
for one, other, length in ROADS:
    LENGTHS[one][other] = LENGTHS[other][one] = length


class Route(anystar.Problem):
    """A state is a town, and an action is the town to drive to."""

    def actions(self, state: str) -> list[str]:
        return list(LENGTHS[state])

    def result(self, state: str, action: str) -> str:
        return action

    def action_cost(self, state: str, action: str, after: str) -> float:
        return LENGTHS[state][after]

    def predecessors(self, state: str) -> list[tuple[str, str]]:
        return [(state, before) for before in LENGTHS[state]]

    @anystar.heuristic(admissible=True, consistent=True)
    def h(self, state: str) -> float:
        return math.dist(TOWNS[state], TOWNS[self.goal])


def main() -> None:
    route = Route("Alderby", "Juniper Bay")
    for strategy in ("greedy", "ucs", "astar", "bidirectional"):
        result = anystar.solve(route, strategy=strategy)
        print(f"{strategy:13} {result.status:7} {result.cost:5} km, {result.expanded} expanded: {result.plan}")

    def along_the_axes(town: str) -> float:
        return anystar.manhattan(TOWNS[town], TOWNS[route.goal])

    print(f"the straight line is admissible: {anystar.audit(route).admissible}")
    print(anystar.audit(route, heuristic=along_the_axes).counterexample)

    for event in anystar.trace(route, strategy="astar"):
        if event.event == "expand":
            print(f"A* expands {event.state}: g = {event.g}, h = {event.h:.1f}")


if __name__ == "__main__":
    main()
