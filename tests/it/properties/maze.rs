//! Random mazes, from trees to open rooms, and their rules once more.

use std::collections::BTreeSet;

use anystar::formats::Level;
use anystar::maze::Maze;
use anystar::search::Objective;
use fastrand::Rng;

use super::Case;
use super::oracle::{Oracle, Rules};

type Square = (usize, usize);

struct Floor(BTreeSet<Square>);

impl Rules for Floor {
    type State = (Square, BTreeSet<Square>);
    const GAP: &'static str = "";

    fn is_goal(&self, (_, dots): &Self::State) -> bool {
        dots.is_empty()
    }

    fn moves(&self, ((y, x), dots): &Self::State) -> Vec<(String, u64, Self::State)> {
        let ways = [("l", (*y, x - 1)), ("u", (y - 1, *x)), ("r", (*y, x + 1)), ("d", (y + 1, *x))];
        let open = ways.into_iter().filter(|(_, to)| self.0.contains(to));
        open.map(|(letter, to)| (letter.to_owned(), 1, (to, dots - &BTreeSet::from([to])))).collect()
    }
}

fn build(text: &str, _: Objective) -> Maze {
    match text.parse() {
        Ok(Level::Maze(level)) => Maze::new(level),
        other => panic!("{other:?} from\n{text}"),
    }
}

pub fn case(seed: u64) -> Case<Maze> {
    let mut rng = Rng::with_seed(seed);
    loop {
        let (height, width, walls) = (rng.usize(1..=6), rng.usize(2..=7), rng.u8(..40));
        let squares = (1..=height).flat_map(|y| (1..=width).map(move |x| (y, x)));
        let mut squares: Vec<Square> = squares.filter(|_| rng.u8(..100) >= walls).collect();
        rng.shuffle(&mut squares);
        let floor = Floor(squares.iter().copied().collect());
        let Some(player) = squares.pop().filter(|_| !squares.is_empty()) else { continue };
        let dots: BTreeSet<Square> = squares.into_iter().take(rng.usize(1..=7)).collect();
        let Some(oracle) = Oracle::new(&floor, (player, dots.clone()), 2000) else { continue };
        let symbol = |square| match square {
            _ if square == player => 'P',
            _ if dots.contains(&square) => '.',
            _ if floor.0.contains(&square) => ' ',
            _ => '%',
        };
        let row = |y| (0..width + 2).map(|x| symbol((y, x))).chain(['\n']).collect::<String>();
        if oracle.optimum().is_some() || rng.u8(..4) == 0 {
            let text = (0..height + 2).map(row).collect();
            return Case { seed, text, objective: Objective::Moves, build, oracle, is_huge: false };
        }
    }
}
