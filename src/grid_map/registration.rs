//! Grids as the front ends know them.

use std::collections::HashSet;

use anystar::formats::Entry;
use anystar::grid::Point;
use anystar::playable::anstyle::{AnsiColor, Style};
use anystar::playable::{Field, Floor, Frame, Locate, Notation, Picture, Piece, Playable, Scene, View};
use anystar::search::{Objective, PlanError, Plugin, Stride, Tally};
use anystar::source::{Source, SourceError};

use super::model::{Grid, Level, Move, Position, Terrain};

/// A map with a longer side than this is scaled down for the terminal, where it would not fit.
const WIDEST_PICTURE: usize = 72;
/// The squares round the walker that the terminal's player may show.
const WIDEST_WINDOW: usize = 256;
/// A browser cannot draw more squares than this. It gets the terminal's picture.
const MOST_SQUARES_ON_A_PAGE: usize = 1 << 20;

const START: char = 'A';
const GOAL: char = 'B';
const PATH: char = '*';

impl Level {
    fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let (width, height) = (self.map().width(), self.map().height());
        (0..height).flat_map(move |y| (0..width).map(move |x| Point::new(x, y)))
    }

    /// The map with its start, its goal and a path. One character stands for so many squares across, and so many down.
    fn draw(&self, plan: &str, (across, down): (usize, usize)) -> Vec<String> {
        let (map, mut path) = (self.map(), HashSet::new());
        let scaled = |at: Point| Point::new(at.x / across, at.y / down);
        self.play(plan.split_whitespace(), |at, _| _ = path.insert(scaled(at)));
        let symbol = |at: Point| match at {
            _ if at == scaled(self.start()) => START,
            _ if at == scaled(self.goal()) => GOAL,
            _ if path.contains(&at) => PATH,
            _ => map.symbol(Point::new(at.x * across, at.y * down)),
        };
        let row = |y| (0..map.width().div_ceil(across)).map(|x| symbol(Point::new(x, y))).collect();
        (0..map.height().div_ceil(down)).map(row).collect()
    }

    /// A character is about twice as high as it is wide.
    fn scale(&self) -> (usize, usize) {
        match self.map().width().max(self.map().height()).div_ceil(WIDEST_PICTURE) {
            1 => (1, 1),
            across => (across, 2 * across),
        }
    }

    fn style(&self, symbol: char) -> Style {
        match self.map().terrain().0[symbol as usize] {
            _ if [START, GOAL].contains(&symbol) => Style::new().bold(),
            Some(0) => Style::new().dimmed(),
            Some(2..) => AnsiColor::Yellow.on_default(),
            _ => Style::new(),
        }
    }

    fn fits_a_page(&self) -> bool {
        self.map().width() * self.map().height() <= MOST_SQUARES_ON_A_PAGE
    }
}

impl Playable for Level {
    type Puzzle = Grid;

    const OBJECTIVES: &[Objective] = &[Objective::Cost];
    const NOTATION: Notation = Notation::Words;
    const AUTO: &str = include_str!("../../configs/auto.toml");
    const LOCATE: Option<Locate<Grid>> = Some(|_, position| position.point());

    fn puzzle(&self, _: Objective) -> Grid {
        Grid::new(self.clone())
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let (level, tally, _) = self.play(moves.iter().copied(), |_, _| ());
        (level, tally)
    }

    fn rows(&self) -> Vec<String> {
        self.draw("", self.scale())
    }

    fn read(source: &Source) -> Option<impl Iterator<Item = Result<Entry, SourceError>>> {
        super::reader::read(source)
    }

    fn file_text(&self) -> Option<String> {
        let (map, usual) = (self.map(), Terrain::default());
        let costs = (0..128_u8).zip(map.terrain().0).zip(usual.0).filter(|((_, own), usual)| own != usual);
        let costs = costs.filter_map(|((symbol, cost), _)| {
            let cost = cost.map(|cost| if cost == 0 { toml::Value::from("wall") } else { cost.into() })?;
            Some((char::from(symbol).to_string(), cost))
        });
        let row = |y| (0..map.width()).map(move |x| map.symbol(Point::new(x, y))).chain(['\n']);
        let pair = |at: Point| toml::Value::from(vec![at.x as i64, at.y as i64]);
        let keys = [
            ("start", pair(self.start())),
            ("goal", pair(self.goal())),
            ("neighbours", if self.has_diagonals() { 8 } else { 4 }.into()),
            ("terrain", (0..map.height()).flat_map(row).collect::<String>().into()),
            ("costs", costs.collect::<toml::Table>().into()),
        ];
        Some(
            keys.into_iter().map(|(key, value)| (key.to_owned(), value)).collect::<toml::Table>().to_string(),
        )
    }

    fn plugins() -> Vec<Plugin<Grid>> {
        let summary = "jump point search is exact: the land has one cost, and a square eight neighbours";
        let uniform = Plugin::<Grid>::condition("uniform", summary, |grid, _| grid.can_jump());
        crate::heuristics::grid::plugins().into_iter().chain([uniform]).collect()
    }

    fn respell(&self, text: &str) -> Result<String, PlanError> {
        Ok(super::reader::respell(text))
    }

    fn read_moves(_: &Grid, plan: &str, stride: Stride) -> Option<Vec<Move>> {
        (stride == Stride::Steps).then(|| Move::steps_of(plan))
    }

    fn picture(&self) -> Picture {
        Picture::of_text(&self.rows(), |_, symbol| self.style(symbol))
    }

    fn picture_after(&self, moves: &[&str]) -> Picture {
        let (map, mut path) = (self.map(), HashSet::new());
        let walker = self.play(moves.iter().copied(), |at, _| _ = path.insert(at)).0.start();
        let (width, height) = (map.width().min(WIDEST_WINDOW), map.height().min(WIDEST_WINDOW));
        let left = walker.x.saturating_sub(width / 2).min(map.width() - width);
        let top = walker.y.saturating_sub(height / 2).min(map.height() - height);
        Picture::of_squares(width, height, Point::new(walker.x - left, walker.y - top), |shown| {
            let at = Point::new(left + shown.x, top + shown.y);
            match map.symbol(at) {
                _ if at == walker => ("()".into(), self.style(START)),
                _ if at == self.goal() => ("[]".into(), self.style(GOAL)),
                _ if path.contains(&at) => ("• ".into(), AnsiColor::Green.on_default()),
                symbol if map.cost(at).is_none() => ("██".into(), self.style(symbol)),
                '.' => ("  ".into(), Style::new()),
                symbol => (format!("{symbol} "), self.style(symbol)),
            }
        })
    }

    fn plan_drawings(&self, plan: &str) -> Vec<(&'static str, Vec<String>)> {
        vec![("Path", self.draw(plan, self.scale()))]
    }

    fn caption(&self) -> Option<String> {
        let (start, goal) = (self.start(), self.goal());
        Some(format!(
            "{START} is ({}, {}), and the goal {GOAL} is ({}, {})",
            start.x, start.y, goal.x, goal.y
        ))
    }

    fn scene(&self) -> Scene {
        if !self.fits_a_page() {
            return Scene::of_text(self.rows());
        }
        let (map, mut scene) = (self.map(), Scene::new(self.map().width(), self.map().height()));
        scene.floor.clear();
        for (square, at) in self.points().enumerate() {
            let Some(cost) = map.cost(at) else {
                scene.walls.push(square);
                continue;
            };
            scene.floor.push(square);
            if cost > map.lowest_cost() {
                scene.rough.push((square, (100 * cost / map.highest_cost()) as u8));
            }
        }
        scene.goals.push(scene.square(self.goal()));
        scene.pieces.push(Piece::Player { square: scene.square(self.start()) });
        scene
    }

    /// A frame for each step, and not for each word.
    fn frames(&self, plan: &str, _: Objective) -> Vec<Frame> {
        let (mut frames, width) = (Vec::new(), self.map().width());
        self.play(plan.split_whitespace(), |at, cost| {
            frames.push(Frame::new(
                cost,
                self.fits_a_page().then_some((0, at.y * width + at.x)).into_iter().collect(),
            ));
        });
        if let Some(last) = frames.last_mut().filter(|_| !self.fits_a_page()) {
            last.text = self.draw(plan, self.scale());
        }
        frames
    }

    fn view(grid: &Grid) -> View {
        let (level, map, mut view) = (grid.level(), grid.level().map(), View::new([Field::Point("player")]));
        view.floor = Floor::new(map.width(), map.height(), |at| map.cost(at).is_some());
        view.goals = vec![level.goal()];
        view.constants = vec![
            (Field::Point("goal"), vec![level.goal().x as i32, level.goal().y as i32]),
            (Field::Number("neighbours"), vec![if level.has_diagonals() { 8 } else { 4 }]),
            (Field::Number("lowest_cost"), vec![map.lowest_cost() as i32]),
        ];
        view
    }

    fn write_row(_: &Grid, position: &Position, row: &mut Vec<i32>) {
        row.extend([position.point().x as i32, position.point().y as i32]);
    }
}
