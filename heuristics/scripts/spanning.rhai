// Mazes: the walk to the nearest dot, plus the lightest tree that joins all the dots. Admissible.

// The tree does not depend on the player, so each is worked out once.
let trees = table();

// Prim's algorithm.
fn tree(dots) {
    let joined = [dots.pop()];
    let weight = 0;
    while !dots.is_empty() {
        let gaps = dots.map(|dot| distance(dot, joined));
        let gap = gaps.reduce(|least, gap| min(least, gap), gaps[0]);
        joined.push(dots.remove(gaps.index_of(gap)));
        weight += gap;
    }
    weight
}

fn estimate(state) {
    if state.dots.is_empty() {
        return 0;
    }
    if trees.get(state.dots) == () {
        trees.set(state.dots, tree(state.dots));
    }
    distance(state.player, state.dots) + trees.get(state.dots)
}
