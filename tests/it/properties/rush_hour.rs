//! Random Rush Hour boards, and their rules once more, on a grid of letters.

use anystar::formats::Level;
use anystar::rush_hour::RushHour;
use anystar::search::Objective;
use fastrand::Rng;

use super::Case;
use super::oracle::{Oracle, Rules};

struct Game {
    size: usize,
    objective: Objective,
}

impl Game {
    fn step(&self, square: usize, way: char) -> Option<usize> {
        let (y, x) = (square / self.size, square % self.size);
        match way {
            'L' => (x > 0).then(|| square - 1),
            'U' => (y > 0).then(|| square - self.size),
            'R' => (x + 1 < self.size).then_some(square + 1),
            _ => (y + 1 < self.size).then_some(square + self.size),
        }
    }

    /// The grid after a car has moved by one square.
    fn nudge(&self, grid: &[u8], car: u8, way: char) -> Option<Vec<u8>> {
        let body: Vec<usize> = (0..grid.len()).filter(|&square| grid[square] == car).collect();
        let mut next: Vec<u8> = grid.iter().map(|&own| if own == car { b'.' } else { own }).collect();
        for &square in &body {
            next[self.step(square, way).filter(|&to| grid[to] == b'.' || grid[to] == car)?] = car;
        }
        ((body[0] + 1 == body[1]) == "LR".contains(way)).then_some(next)
    }

    /// A board with as many cars as fit in so many tries. Walls take the place of some.
    fn any_grid(&self, tries: u8, rng: &mut Rng) -> Vec<u8> {
        let mut grid = vec![b'.'; self.size * self.size];
        let red = rng.usize(..self.size) * self.size + rng.usize(..2);
        grid[red..red + 2].fill(b'X');
        let mut labels = (b'A'..=b'W').peekable();
        for _ in 0..tries {
            let (way, length) =
                (if rng.bool() { 'R' } else { 'D' }, [1, 2, 2, 2, 2, 2, 3, 3][rng.usize(..8)]);
            let squares = std::iter::successors(Some(rng.usize(..grid.len())), |&at| self.step(at, way));
            let body: Vec<usize> = squares.take(length).filter(|&at| grid[at] == b'.').collect();
            if body.len() == length {
                let label = labels.next_if(|_| length > 1).unwrap_or(b'x');
                for square in body {
                    grid[square] = label;
                }
            }
        }
        grid
    }
}

impl Rules for Game {
    type State = Vec<u8>;
    const GAP: &'static str = " ";

    fn is_goal(&self, grid: &Vec<u8>) -> bool {
        grid.chunks(self.size).any(|row| row.ends_with(b"X"))
    }

    fn moves(&self, grid: &Vec<u8>) -> Vec<(String, u64, Vec<u8>)> {
        let mut moves = Vec::new();
        for car in (b'A'..=b'X').filter(|car| grid.contains(car)) {
            for way in "LURD".chars() {
                let slides = std::iter::successors(self.nudge(grid, car, way), |at| self.nudge(at, car, way));
                moves.extend(slides.zip(1..).map(|(next, cells)| {
                    let cost = if self.objective == Objective::Steps { cells } else { 1 };
                    (format!("{}{way}{cells}", char::from(car)), cost, next)
                }));
            }
        }
        moves
    }
}

fn build(text: &str, objective: Objective) -> RushHour {
    match text.parse() {
        Ok(Level::RushHour(level)) => RushHour::new(level, objective),
        other => panic!("{other:?} from\n{text}"),
    }
}

pub fn case(seed: u64) -> Case<RushHour> {
    let mut rng = Rng::with_seed(seed);
    let objective = [Objective::Moves, Objective::Steps][seed as usize % 2];
    // From 7 squares a side, `auto` brings in its searches for large boards.
    let (size, tries) = [(4, 12), (5, 25), (5, 35), (6, 50), (7, 110)][seed as usize % 5];
    let game = Game { size, objective };
    loop {
        let grid = game.any_grid(tries, &mut rng);
        let Some(oracle) = Oracle::new(&game, grid.clone(), 300) else { continue };
        if oracle.optimum().is_some_and(|cost| cost > 2) || rng.u8(..60) == 0 {
            let text = grid.chunks(size).map(|row| String::from_utf8_lossy(row) + "\n").collect();
            return Case { seed, text, objective, build, oracle, is_huge: false };
        }
    }
}
