//! Random Rush Hour boards, and their rules once more, on a grid of letters.

use anystar::formats::Level;
use anystar::rush_hour::RushHour;
use anystar::search::Objective;
use fastrand::Rng;

use super::Case;
use super::oracle::{Oracle, Rules};

struct Game {
    width: usize,
    height: usize,
    /// One of `LURD`.
    exit: char,
    objective: Objective,
}

impl Game {
    fn step(&self, square: usize, way: char) -> Option<usize> {
        let (y, x) = (square / self.width, square % self.width);
        match way {
            'L' => (x > 0).then(|| square - 1),
            'U' => (y > 0).then(|| square - self.width),
            'R' => (x + 1 < self.width).then_some(square + 1),
            _ => (y + 1 < self.height).then_some(square + self.width),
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
        let mut grid = vec![b'.'; self.width * self.height];
        let (x, y, back) = (rng.usize(..self.width), rng.usize(..self.height), rng.usize(..2));
        let (x, y) = match self.exit {
            'L' => (self.width - 1 - back, y),
            'U' => (x, self.height - 1 - back),
            'R' => (back, y),
            _ => (x, back),
        };
        let rear = y * self.width + x;
        grid[rear] = b'X';
        grid[self.step(rear, self.exit).unwrap()] = b'X';
        let mut labels = (b'A'..=b'W').filter(|&label| label != b'K').peekable();
        for _ in 0..tries {
            let (way, length) =
                (if rng.bool() { 'R' } else { 'D' }, [1, 2, 2, 2, 2, 2, 3, 3][rng.usize(..8)]);
            let squares = std::iter::successors(Some(rng.usize(..grid.len())), |&at| self.step(at, way));
            let body: Vec<usize> = squares.take(length).filter(|&at| grid[at] == b'.').collect();
            if body.len() == length && (self.is_usual() || length > 1 && labels.peek().is_some()) {
                let label = labels.next_if(|_| length > 1).unwrap_or(b'x');
                for square in body {
                    grid[square] = label;
                }
            }
        }
        grid
    }

    fn is_usual(&self) -> bool {
        self.exit == 'R' && self.width == self.height
    }

    fn text(&self, grid: &[u8]) -> String {
        let mut rows: Vec<_> =
            grid.chunks(self.width).map(|row| String::from_utf8_lossy(row).into_owned()).collect();
        if self.is_usual() {
            return rows.join("\n");
        }
        let red = grid.iter().position(|&square| square == b'X').unwrap();
        let mark = " ".repeat(red % self.width) + "K";
        match self.exit {
            'L' => rows[red / self.width].insert(0, 'K'),
            'U' => rows.insert(0, mark),
            'R' => rows[red / self.width].push('K'),
            _ => rows.push(mark),
        }
        format!("{} {}\n{}\nred: X", self.height, self.width, rows.join("\n"))
    }
}

impl Rules for Game {
    type State = Vec<u8>;
    const GAP: &'static str = " ";

    fn is_goal(&self, grid: &Vec<u8>) -> bool {
        (0..grid.len()).any(|square| grid[square] == b'X' && self.step(square, self.exit).is_none())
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
    let shapes = [
        (size, size, 'R'),
        (size, size - 1, 'L'),
        (size - 1, size, 'U'),
        (size, size - 1, 'D'),
        (size - 1, size, 'R'),
    ];
    let (width, height, exit) = if rng.u8(..3) == 0 { shapes[0] } else { shapes[rng.usize(1..shapes.len())] };
    let game = Game { width, height, exit, objective };
    loop {
        let grid = game.any_grid(tries, &mut rng);
        let Some(oracle) = Oracle::new(&game, grid.clone(), 300) else { continue };
        if oracle.optimum().is_some_and(|cost| cost > 2) || rng.u8(..60) == 0 {
            let text = game.text(&grid);
            return Case { seed, text, objective, build, oracle, is_huge: false };
        }
    }
}
