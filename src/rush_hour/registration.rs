//! Rush Hour as the front ends know it.

use anstyle::Style;

use super::{Car, EXIT_MARK, Level, Move, Position, RED, RushHour, split_move};
use crate::formats::typed_plans;
use crate::grid::{Direction, Point};
use crate::playable::picture::{BAD, FAINT, colour};
use crate::playable::{Field, Floor, Notation, Picture, Piece, Playable, Scene, View, follow};
use crate::search::{Objective, PlanError, Plugin, Puzzle, Stride, Tally};

/// How many colours of the palette the other cars take. The fourth is red, which is kept for the red car.
const COLOURS: usize = 3;

impl Playable for Level {
    type Puzzle = RushHour;

    const OBJECTIVES: &[Objective] = &[Objective::Cost, Objective::Moves, Objective::Steps];
    const NOTATION: Notation = Notation::Words;
    const AUTO: &str = include_str!("../../configs/auto.toml");

    fn puzzle(&self, objective: Objective) -> RushHour {
        RushHour::new(self.clone(), objective)
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let position = self.start().after(moves.iter().copied());
        (position.level(), position.tally)
    }

    fn rows(&self) -> Vec<String> {
        self.draw("", 0)
    }

    fn plugins() -> Vec<Plugin<RushHour>> {
        super::strategies::plugins().into_iter().chain(crate::heuristics::rush_hour::plugins()).collect()
    }

    fn respell(&self, text: &str) -> Result<String, PlanError> {
        typed_plans::read_slides(self, text)
    }

    fn tally(&self, plan: &str) -> Result<Tally, PlanError> {
        self.replay(plan)
    }

    fn read_moves(puzzle: &RushHour, plan: &str, stride: Stride) -> Option<Vec<Move>> {
        let slides =
            plan.split_whitespace().filter_map(split_move).flat_map(|(label, direction, squares)| {
                let car = puzzle.level().cars().iter().take_while(|car| car.label != label).count();
                let length = if puzzle.objective() == Objective::Steps { 1 } else { squares };
                std::iter::repeat_n((car, direction, length), squares / length)
            });
        (stride == Stride::Steps)
            .then(|| follow(puzzle, slides, |position, car| puzzle.cars(position).nth(car)))
    }

    fn picture(&self) -> Picture {
        Picture::of_text(&self.rows(), |_, symbol| match symbol {
            ' ' => Style::new(),
            '.' | 'x' | '#' | '%' => FAINT,
            EXIT_MARK if self.exit() != Direction::Right => BAD,
            _ if self.cars()[RED].label.chars().eq([symbol]) => BAD,
            _ => colour(symbol as usize % COLOURS),
        })
    }

    fn picture_after(&self, moves: &[&str]) -> Picture {
        let (now, _) = self.after(moves);
        Picture::of_squares(now.width() + 2, now.height() + 2, now.cars()[RED].at, |at| square(&now, at))
    }

    fn scene(&self) -> Scene {
        let mut scene = Scene { exit: Some(self.exit().letter()), ..Scene::new(self.width(), self.height()) };
        scene.walls = self.walls().iter().map(|&wall| scene.square(wall)).collect();
        for Car { label, at, length, horizontal } in self.cars().iter().cloned() {
            scene.pieces.push(Piece::Car { square: scene.square(at), label, length, horizontal });
        }
        scene
    }

    fn view(puzzle: &RushHour) -> View {
        let (level, mut view) = (puzzle.level(), View::new([Field::Cars]));
        view.floor = Floor::new(level.width(), level.height(), |point| !level.is_wall(point));
        (view.cars, view.exit) = (level.cars().to_vec(), Some(level.exit_square()));
        view
    }

    fn write_row(puzzle: &RushHour, position: &Position, row: &mut Vec<i32>) {
        row.extend(puzzle.cars(position).flat_map(|car| [car.x as i32, car.y as i32]));
    }
}

/// A square that is three columns wide. `framed` counts the rim around the board.
fn square(level: &Level, framed: Point) -> (String, Style) {
    let red = level.cars()[RED].at;
    let (x, y, arrow) = match level.exit() {
        Direction::Left => (0, red.y + 1, " < "),
        Direction::Up => (red.x + 1, 0, " ^ "),
        Direction::Right => (level.width() + 1, red.y + 1, " > "),
        Direction::Down => (red.x + 1, level.height() + 1, " v "),
    };
    if framed == Point::new(x, y) {
        return (arrow.into(), BAD);
    }
    let at = Point::new(framed.x.wrapping_sub(1), framed.y.wrapping_sub(1));
    match level.cars().iter().enumerate().find(|(_, car)| car.squares().any(|square| square == at)) {
        Some((index, car)) => {
            (format!("{:^3}", car.label), if index == RED { BAD } else { colour(index % COLOURS) }.invert())
        }
        None if level.is_wall(at) => ("███".into(), FAINT),
        None => (" · ".into(), FAINT),
    }
}
