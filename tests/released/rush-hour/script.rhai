print([level.puzzle, level.size, level.walls, level.start.red.at]);
print(level.start.cars.map(|car| [car.label, car.at, car.length, car.horizontal, car.squares.len()]));

fn estimate(state) {
    if state.red.at.x + state.red.length < level.size { 1 } else { 0 }
}
