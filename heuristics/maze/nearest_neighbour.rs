//! The length of the tour that always goes on to the nearest dot. It is a real walk, so never too low.

use anystar::maze::toolkit::Distances;
use anystar::maze::{Maze, Position};
use anystar::search::{Admissible, Cost, Plugin, effort};

fn greedy_tour(walks: &Distances, position: &Position) -> Cost {
    let mut dots: Vec<usize> = position.dot_numbers().collect();
    let (mut distances, mut length) = (walks.at_player(position), 0);
    // Each pair of dots takes about a nanosecond.
    effort::spend(dots.len() * dots.len());
    while let Some(nearest) = (0..dots.len()).min_by_key(|&place| distances[dots[place]]) {
        let dot = dots.remove(nearest);
        length += Cost::from(distances[dot]);
        distances = walks.at_dot(dot);
    }
    length
}

pub(super) fn plugin() -> Plugin<Maze> {
    let summary = "the length of the tour that always goes to the nearest dot";
    Plugin::<Maze>::heuristic("nearest-neighbour", summary, Admissible::Never, |context| {
        let walks = Distances::of_walks(&context.puzzle(), context.budget())?;
        Ok(move |position: &Position| Some(greedy_tour(&walks, position)))
    })
}
