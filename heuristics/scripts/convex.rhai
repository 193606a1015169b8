// An order, for any puzzle: `order = { script = "convex.rhai" }` under [search].
// The node with the lowest value is expanded first. Weighted A* is `g + weight * h`.
//
// This parabola spends most of the slack that the weight allows
// near the goal, and keeps close to the cheapest path near the start.

fn order(g, h, weight) {
    (g + (2 * weight - 1) * h + sqrt((g - h) * (g - h) + 4 * weight * g * h)) / (2 * weight)
}
