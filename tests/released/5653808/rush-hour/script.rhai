print([level.puzzle, level.objective, level.width, level.height, level.size, level.walls, level.exit]);
print([is_wall(point(5, 5)), manhattan(level.start.red.at, level.exit), heuristic("blockers")]);

fn estimate(state) {
    if state.red.covers(level.exit) { 0 } else { 1 }
}
