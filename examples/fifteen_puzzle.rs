//! A whole new puzzle, through the public API alone: the 15-puzzle, with a heuristic of its own.
//!
//!     cargo run --release --example fifteen_puzzle [STRATEGY]

use std::time::Duration;

use anystar::grid::{Direction, Point};
use anystar::search::{Admissible, Cost, PlanError, Plugin, Puzzle, Setup, Stride, Tally};
use anystar::{Event, Solver};

/// The tile on each square, in reading order. 0 is the gap, and tile `n` belongs on square `n`.
type Tiles = [u8; 16];

struct Fifteen(Tiles);

fn point(square: usize) -> Point {
    Point::new(square % 4, square / 4)
}

/// The tiles after the gap has moved, unless it would leave the frame.
fn slide(mut tiles: Tiles, direction: Direction) -> Option<Tiles> {
    let gap = tiles.iter().position(|&tile| tile == 0)?;
    let to = point(gap).step(direction).filter(|to| to.x < 4 && to.y < 4)?;
    tiles.swap(gap, to.y * 4 + to.x);
    Some(tiles)
}

impl Puzzle for Fifteen {
    const NAME: &'static str = "fifteen";
    type State = Tiles;
    type Move = Direction;

    fn start(&self) -> Tiles {
        self.0
    }

    fn is_goal(&self, tiles: &Tiles) -> bool {
        tiles.is_sorted()
    }

    fn moves(&self, tiles: &Tiles, _: Stride, moves: &mut Vec<(Direction, Cost)>) {
        moves.extend(
            Direction::ALL.into_iter().filter(|&way| slide(*tiles, way).is_some()).map(|way| (way, 1)),
        );
    }

    fn apply(&self, tiles: &mut Tiles, direction: Direction) {
        *tiles = slide(*tiles, direction).expect("only legal moves are applied");
    }

    fn packed_bits(&self) -> usize {
        64
    }

    fn pack(&self, tiles: &Tiles, _: Stride, words: &mut [u64]) {
        words[0] = tiles.iter().rfold(0, |word, &tile| word << 4 | u64::from(tile));
    }

    fn unpack(&self, words: &[u64], tiles: &mut Tiles) {
        *tiles = std::array::from_fn(|square| (words[0] >> (4 * square)) as u8 & 15);
    }

    fn write_plan(&self, moves: &[Direction]) -> String {
        moves.iter().map(|direction| direction.letter()).collect()
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let end = plan.chars().zip(1..).try_fold(self.0, |tiles, (letter, number)| {
            let next = Direction::from_letter(letter).and_then(|direction| slide(tiles, direction));
            next.ok_or_else(|| PlanError::Illegal { number, reason: "slides no tile".to_owned() })
        })?;
        let tally = self.is_goal(&end).then(|| Tally::of_moves(plan.len() as u64));
        tally.ok_or_else(|| PlanError::Unfinished("tiles are out of place".to_owned()))
    }
}

fn manhattan(tiles: &Tiles) -> Cost {
    let placed = tiles.iter().enumerate().filter(|&(_, &tile)| tile != 0);
    placed.map(|(square, &tile)| point(square).manhattan(point(tile.into())) as Cost).sum()
}

fn main() {
    let strategy = std::env::args().nth(1).unwrap_or("anytime-astar".to_owned());
    let mut solver = Solver::new(Setup::new(strategy.as_str()).with_heuristic("manhattan"));
    solver.registry.add(Plugin::<Fifteen>::heuristic(
        "manhattan",
        "each tile's distance from its square",
        Admissible::Always,
        |_| Ok(|tiles: &Tiles| Some(manhattan(tiles))),
    ));

    // Any thread can end the search, as a Stop button would. The best plan so far is kept.
    let cancel = solver.cancel.clone();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_secs(5));
        cancel.cancel();
    });

    // A random walk from the goal, so that there is a way back.
    let (mut tiles, mut random) = (std::array::from_fn(|square| square as u8), fastrand::Rng::with_seed(1));
    for _ in 0..300 {
        tiles = slide(tiles, Direction::ALL[random.usize(..4)]).unwrap_or(tiles);
    }

    let outcome = solver.solve(Fifteen(tiles), |event| {
        if let Event::Solution(solution) = event {
            println!("{:>4} moves after {:.1?}: {}", solution.cost, solution.elapsed, solution.plan);
        }
    });
    match outcome.error {
        Some(error) => eprintln!("{error}"),
        None => println!("{} (stopped: {})", outcome.status.name(), outcome.stopped.name()),
    }
}
