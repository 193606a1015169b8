//! Inputs of any size, for the tests and the benchmark alike.

/// A square room with a stone beside a goal in every 4x4 squares: 3,844 of them at a side of 250.
pub fn board(side: usize) -> String {
    let square = |x: usize, y: usize| match (x % 4, y % 4) {
        _ if [x, y].iter().any(|&at| at == 0 || at == side - 1) => '#',
        _ if (x, y) == (1, 1) => '@',
        (3, 3) if x + 2 < side => '$',
        (0, 3) => '.',
        _ => ' ',
    };
    (0..side).flat_map(|y| (0..side).map(move |x| square(x, y)).chain(['\n'])).collect()
}

/// This many copies of a level whose best plan is `RR`.
pub fn collection(levels: usize) -> String {
    "######\n#@$ .#\n######\n\n".repeat(levels)
}

/// A plan of this even number of moves for a level of [`collection`].
pub fn plan(moves: usize) -> String {
    format!("R{}R", "lr".repeat(moves / 2 - 1))
}
