// Rush Hour: the red car must move, and so must each car between it and the exit. Admissible.

fn estimate(state) {
    let red = state.red;
    let exit = level.exit;
    if red.covers(exit) {
        return 0;
    }
    let steps = 0;
    let blockers = 0;
    for x in min(red.at.x, exit.x)..=max(red.at.x, exit.x) {
        for y in min(red.at.y, exit.y)..=max(red.at.y, exit.y) {
            let square = point(x, y);
            if !red.covers(square) {
                steps += 1;
                for car in state.cars {
                    if car.horizontal != red.horizontal && car.covers(square) {
                        blockers += 1;
                    }
                }
            }
        }
    }
    blockers + if level.objective == "steps" { steps } else { 1 }
}
