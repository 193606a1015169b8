"""Problems on explicit graphs, and their true costs."""

import heapq
import math
import random
from fractions import Fraction

import anystar

# These end with a proof, given an admissible heuristic.
PROVING = ["ucs", "astar", "idastar", "anytime-astar", "anytime-greedy", "bidirectional", "auto"]
PROVING += ["arastar", "restarting-astar", "anastar", "aees", "rectangle", "dfbnb", "prover"]
# These find a plan if there is one.
COMPLETE = ["bfs", "dfs", "ids", "greedy", "weighted-astar", "focal", "ees", "dps"]
STRATEGIES = [*PROVING, *COMPLETE, "beam", "hill-climbing", "portfolio"]
COSTS = {
    "whole": lambda rng: rng.randrange(6),
    "tenths": lambda rng: rng.randrange(1, 40) / 10,
    "thirds": lambda rng: Fraction(rng.randrange(1, 20), 3),
    "roots": lambda rng: math.sqrt(rng.randrange(1, 50)),
    "large": lambda rng: 1e7 * math.sqrt(rng.randrange(1, 50)),
}


class Graph(anystar.Problem):
    """An action is an edge `(source, target, cost)`."""

    def __init__(self, edges, initial, goal):
        super().__init__(initial, goal, edges=edges)

    def actions(self, state):
        return [edge for edge in self.edges if edge[0] == state]

    def result(self, state, action):
        return action[1]

    def action_cost(self, state, action, after):
        return action[2]

    def predecessors(self, state):
        return [(edge, edge[0]) for edge in self.edges if edge[1] == state]

    def true_costs(self):
        """Dijkstra's algorithm, backwards from the goals."""
        costs, waiting = {}, [(0, goal) for goal in sorted(self.goal_states())]
        while waiting:
            cost, state = heapq.heappop(waiting)
            if state not in costs:
                costs[state] = cost
                for edge, before in self.predecessors(state):
                    heapq.heappush(waiting, (cost + edge[2], before))
        return costs


def random_graph(seed, kind):
    """It has loops, parallel edges and two goals, and sometimes no plan."""
    rng = random.Random(seed)
    edges = [(rng.randrange(12), rng.randrange(12), COSTS[kind](rng)) for _ in range(28)]
    return Graph(edges, 0, {10, 11})


class Count(anystar.Problem):
    """It never runs out of states, nor proves the plan that its first action makes."""

    initial, goal = 0, "done"

    def actions(self, state):
        return ["give up", "count"]

    def result(self, state, action):
        return "done" if action == "give up" else state + 1

    def action_cost(self, state, action, after):
        return 1000 if action == "give up" else 1e-6
