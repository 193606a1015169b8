// Sokoban: a table that is prepared once, beside a built-in heuristic. Admissible.

// Code outside functions runs before the search, and every function sees its variables.
let pushes = table();
for square in level.floor {
    pushes.set(square, push_distance(square, level.goals));
}

fn estimate(state) {
    let total = 0;
    for stone in state.stones {
        total += pushes.get(stone.at) * stone.push_cost;
    }
    // The higher of two admissible estimates is admissible. Their sum need not be.
    max(total, heuristic("bfs-hungarian"))
}
