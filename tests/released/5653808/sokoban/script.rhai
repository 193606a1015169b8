let stone = level.start.stones[0];
print([level.puzzle, level.objective, level.width, level.height, level.walk_cost, level.floor.len(), level.goals]);
print([level.start.player, stone.at.x, stone.at.y, stone.push_cost, stone.goals, stone.is_home, is_wall(point(0, 0))]);
print([manhattan(stone.at, point(1, 1)), distance(stone.at, level.goals), push_distance(stone.at, point(1, 1))]);
print(heuristic("misplaced"));

let known = table();

fn estimate(state) {
    let key = state.stones.map(|stone| stone.at);
    if known.get(key) == () {
        let goals = level.goals;
        let costs = state.stones.map(|stone| goals.map(|goal| push_distance(stone.at, goal) * stone.push_cost));
        known.set(key, matching(costs));
    }
    known.get(key)
}
