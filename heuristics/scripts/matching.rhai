// Sokoban: the cheapest way to give each stone a goal of its own, by the pushes that it would need alone.
// Admissible. Where no such way exists, the matching is INFINITY: the state is dead.

fn estimate(state) {
    let costs = [];
    for stone in state.stones {
        let allowed = stone.goals;
        let row = [];
        for goal in level.goals {
            row.push(if goal in allowed { push_distance(stone.at, goal) * stone.push_cost } else { INFINITY });
        }
        costs.push(row);
    }
    matching(costs)
}
