fn order(g, h, weight) { g + weight * h }
