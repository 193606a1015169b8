// Sokoban: the pushes, plus the walk to the nearest stone that is off its goals.
// It sounds admissible. `anystar audit` shows a board on which it is not.

fn estimate(state) {
    let pushes = 0;
    let astray = [];
    for stone in state.stones.filter(|stone| !stone.is_home) {
        pushes += distance(stone.at, stone.goals) * stone.push_cost;
        astray.push(stone.at);
    }
    if astray.is_empty() { 0 } else { pushes + distance(state.player, astray) * level.walk_cost }
}
