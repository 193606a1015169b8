// Rush Hour: the red car must move, and so must each car between it and the exit. Admissible.

fn estimate(state) {
    let red = state.red;
    let front = red.at.x + red.length;
    if front == level.size {
        return 0;
    }
    let moves = if level.objective == "steps" { level.size - front } else { 1 };
    for car in state.cars {
        if car.at.x >= front && car.covers(point(car.at.x, red.at.y)) {
            moves += 1;
        }
    }
    moves
}
