//! Random grids, with four or eight neighbours, water and dear terrain, and their rules once more.

use anystar::formats::Level;
use anystar::grid_map::{self, Grid};
use anystar::search::Objective;
use fastrand::Rng;

use super::Case;
use super::oracle::{Oracle, Rules};

/// The halves of a straight and of a diagonal step, on any small map.
const HALF_STEPS: [u64; 2] = [195_025, 275_807];

type Square = (i32, i32);

struct Terrain {
    rows: Vec<Vec<char>>,
    goal: Square,
    neighbours: usize,
}

impl Terrain {
    fn at(&self, (x, y): Square) -> char {
        self.rows.get(y as usize).and_then(|row| row.get(x as usize)).copied().unwrap_or('@')
    }

    fn cost(&self, square: Square) -> u64 {
        if self.at(square) == '~' { 5 } else { 1 }
    }
}

impl Rules for Terrain {
    type State = Square;
    const GAP: &'static str = " ";

    fn is_goal(&self, square: &Square) -> bool {
        *square == self.goal
    }

    /// A word of a plan can make any number of steps.
    fn moves(&self, &from: &Square) -> Vec<(String, u64, Square)> {
        let straight = [("E", 1, 0), ("W", -1, 0), ("S", 0, 1), ("N", 0, -1)];
        let diagonal = [("SE", 1, 1), ("SW", -1, 1), ("NE", 1, -1), ("NW", -1, -1)];
        let is_open = |square| self.at(square) != '@' && (self.at(square) == 'W') == (self.at(from) == 'W');
        let mut moves = Vec::new();
        for (name, dx, dy) in straight.into_iter().chain(diagonal).take(self.neighbours) {
            let ((mut x, mut y), mut cost, mut steps) = (from, 0, 0);
            while is_open((x + dx, y + dy)) && is_open((x + dx, y)) && is_open((x, y + dy)) {
                cost += HALF_STEPS[name.len() - 1] * (self.cost((x, y)) + self.cost((x + dx, y + dy)));
                (x, y, steps) = (x + dx, y + dy, steps + 1);
                moves.push((format!("{name}{steps}"), cost, (x, y)));
            }
        }
        moves
    }
}

fn build(text: &str, _: Objective) -> Grid {
    let level: Level = text.parse().unwrap_or_else(|error| panic!("{error} from\n{text}"));
    Grid::new(level.downcast_ref::<grid_map::Level>().unwrap().clone())
}

fn random_case(seed: u64, longest_side: i32, is_uniform: fn(&mut Rng) -> bool) -> Case<Grid> {
    let mut rng = Rng::with_seed(seed);
    loop {
        let (width, height, walls) = (rng.i32(1..=longest_side), rng.i32(2..=longest_side), rng.u8(..35));
        let is_uniform = is_uniform(&mut rng);
        let open: Vec<_> = if is_uniform { "......GS" } else { "......~~~W" }.chars().collect();
        let mut symbol = || if rng.u8(..100) < walls { '@' } else { open[rng.usize(..open.len())] };
        let rows: Vec<Vec<char>> = (0..height).map(|_| (0..width).map(|_| symbol()).collect()).collect();
        let [start, goal] = [(); 2].map(|()| (rng.i32(0..width), rng.i32(0..height)));
        let terrain = Terrain { rows, goal, neighbours: if is_uniform || rng.bool() { 8 } else { 4 } };
        if terrain.at(start) == '@' || terrain.at(goal) == '@' {
            continue;
        }
        let oracle = Oracle::new(&terrain, start, usize::MAX).unwrap();
        if oracle.optimum().is_some() || rng.u8(..4) == 0 {
            let drawn: String = terrain.rows.iter().flat_map(|row| row.iter().chain(&['\n'])).collect();
            let ends = format!("start = {:?}\ngoal = {:?}", <[_; 2]>::from(start), <[_; 2]>::from(goal));
            let text = format!(
                "{ends}\nneighbours = {}\ncosts = {{ '~' = 5 }}\nterrain = '''\n{drawn}'''",
                terrain.neighbours
            );
            return Case { seed, text, objective: Objective::Cost, build, oracle, is_huge: false };
        }
    }
}

pub fn case(seed: u64) -> Case<Grid> {
    random_case(seed, 7, Rng::bool)
}

/// One on which jumps are exact, and large enough for many corners and for lines of more than a word's bits.
pub fn uniform_case(seed: u64) -> Case<Grid> {
    random_case(seed, if seed.is_multiple_of(50) { 70 } else { 16 }, |_| true)
}
