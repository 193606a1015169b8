print([level.puzzle, level.width, level.height, level.floor.len(), level.start.player, level.start.dots]);

fn estimate(state) {
    if state.dots.is_empty() { 0 } else { distance(state.player, state.dots) }
}
