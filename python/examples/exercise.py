"""A student's exercise: write a heuristic, audit it, mend it, and compare it with others."""

import anystar

SMALL = """
#######
#.  # #
# $   #
## $  #
#.  @ #
#######
"""
LARGER = """
#########
#   #   #
# $   $ #
#  # #  #
# .. .. #
#  # #  #
# $ @ $ #
#   #   #
#########
"""


def pushes(state: anystar.State) -> float:
    """Each stone must be pushed to one of its goals."""
    return sum(state.level.push_distance(stone.at, stone.goals) * stone.push_cost for stone in state.stones)


def walk_to_a_stone(state: anystar.State) -> float:
    return state.level.distance(state.player, [stone.at for stone in state.stones])


def first_try(state: anystar.State) -> float:
    """And before that, the player must walk to a stone."""
    return pushes(state) and pushes(state) + walk_to_a_stone(state)


def second_try(state: anystar.State) -> float:
    """The last step of that walk is a push, and has been counted."""
    return pushes(state) and pushes(state) + walk_to_a_stone(state) - 1


def main() -> None:
    small, larger = anystar.parse(SMALL), anystar.parse(LARGER)
    for function in (first_try, second_try):
        audit = anystar.audit(small, heuristic=function)
        print(f"{function.__name__}: {'admissible here' if audit.admissible else 'not admissible'}")
        if audit.counterexample:
            print(audit.counterexample)

    # An audit is evidence about one level. A proof takes your word.
    mine = anystar.heuristic(second_try, admissible=True)
    print(f"\n{'heuristic':16}{'status':10}{'cost':>6}{'expanded':>10}")
    for name, heuristic in [("zero", "zero"), ("manhattan", "manhattan"), ("second_try", mine)]:
        result = anystar.solve(larger, strategy="astar", heuristic=heuristic)
        print(f"{name:16}{result.status:10}{result.cost:>6}{result.expanded:>10}")


if __name__ == "__main__":
    main()
