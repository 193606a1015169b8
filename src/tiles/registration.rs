//! Sliding tiles as the front ends know them.

use anystar::formats::Entry;
use anystar::playable::anstyle::{AnsiColor, Style};
use anystar::playable::{Field, Floor, Frame, Picture, Piece, Playable, Scene, View, read_letters};
use anystar::search::{Amount, Objective, PlanError, Plugin, Puzzle, Stride, Tally};
use anystar::source::{Source, SourceError};

use super::model::{BLANK, Level, Move, Position, Tiles};

impl Level {
    /// A tile's number, as wide as the highest.
    fn face(&self, tile: u8) -> String {
        let width = (self.tiles().len() - 1).ilog10() as usize + 1;
        format!("{:>width$}", if tile == BLANK { "_".to_owned() } else { tile.to_string() })
    }
}

fn in_a_line(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

impl Playable for Level {
    type Puzzle = Tiles;

    const AUTO: &str = include_str!("../../configs/auto.toml");
    const READS_LAST: bool = true;

    fn puzzle(&self, objective: Objective) -> Tiles {
        Tiles::new(self.clone(), objective)
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let (level, tally, _) = self.play(moves.iter().flat_map(|letter| letter.chars()));
        (level, tally)
    }

    fn rows(&self) -> Vec<String> {
        let row = |row: &[u8]| in_a_line(&row.iter().map(|&tile| self.face(tile)).collect::<Vec<_>>());
        self.tiles().chunks(self.width()).map(row).collect()
    }

    fn read(source: &Source) -> Option<impl Iterator<Item = Result<Entry, SourceError>>> {
        super::reader::read(source)
    }

    fn file_text(&self) -> Option<String> {
        let (goal, weights) = (in_a_line(self.goal()), in_a_line(&self.weights()[1..]));
        // The size tells a single row from a square that is written on one line.
        let size = if self.height() == 1 && self.width() != 2 {
            format!("1 {}\n", self.width())
        } else {
            String::new()
        };
        Some(format!("goal: {goal}\nweights: {weights}\n{size}{}\n", self.rows().join("\n")))
    }

    fn plugins() -> Vec<Plugin<Tiles>> {
        super::strategies::plugins().into_iter().chain(crate::heuristics::tiles::plugins()).collect()
    }

    fn respell(&self, text: &str) -> Result<String, PlanError> {
        read_letters(text)
    }

    fn tally(&self, plan: &str) -> Result<Tally, PlanError> {
        self.replay(plan)
    }

    fn read_moves(tiles: &Tiles, plan: &str, stride: Stride) -> Option<Vec<Move>> {
        let (mut position, mut legal) = (tiles.start(), Vec::new());
        let make = |letter| {
            legal.clear();
            tiles.moves(&position, stride, &mut legal);
            let &(step, _) = legal.iter().find(|(step, _)| step.direction().letter() == letter)?;
            tiles.apply(&mut position, step);
            Some(step)
        };
        (stride == Stride::Steps).then(|| plan.chars().map_while(make).collect())
    }

    fn picture(&self) -> Picture {
        Picture::of_squares(self.width(), self.height(), self.point(self.blank()), |at| {
            let square = at.y * self.width() + at.x;
            let style = match self.tiles()[square] {
                BLANK => Style::new().dimmed(),
                tile if tile == self.goal()[square] => AnsiColor::Green.on_default(),
                _ => Style::new().bold(),
            };
            (format!(" {}", self.face(self.tiles()[square])), style)
        })
    }

    fn caption(&self) -> Option<String> {
        Some(format!("goal: {}", in_a_line(self.goal())))
    }

    /// The piece of the tile `n` has the index `n - 1`.
    fn scene(&self) -> Scene {
        let mut placed: Vec<_> = self.tiles().iter().zip(0..).collect();
        placed.sort_unstable();
        let mut scene = Scene::new(self.width(), self.height());
        scene.pieces = placed[1..]
            .iter()
            .map(|&(tile, square)| Piece::Tile { square, label: tile.to_string() })
            .collect();
        scene
    }

    fn frames(&self, plan: &str, objective: Objective) -> Vec<Frame> {
        let (tiles, mut cost) = (self.puzzle(objective), 0);
        let frame = |step: Move| {
            cost += tiles.cost(step.tile());
            Frame::new(Amount::new(cost, 1), vec![(usize::from(step.tile()) - 1, usize::from(step.to()))])
        };
        Self::read_moves(&tiles, plan, Stride::Steps).into_iter().flatten().map(frame).collect()
    }

    fn view(tiles: &Tiles) -> View {
        let (level, squares) = (tiles.level(), tiles.level().tiles().len());
        let mut view = View::new([Field::Numbers("tiles", squares), Field::Point("blank")]);
        view.floor = Floor::new(level.width(), level.height(), |_| true);
        let mut homes = vec![0; squares];
        level.goal().iter().zip(0..).for_each(|(&tile, square)| homes[usize::from(tile)] = square);
        view.constants = vec![
            (Field::Numbers("goal", squares), level.goal().iter().map(|&tile| tile.into()).collect()),
            (Field::Numbers("homes", squares), homes),
            (
                Field::Numbers("costs", squares),
                (0..squares).map(|tile| tiles.cost(tile as u8) as i32).collect(),
            ),
        ];
        view
    }

    fn write_row(tiles: &Tiles, position: &Position, row: &mut Vec<i32>) {
        let blank = tiles.level().point(position.blank().into());
        row.extend(tiles.tiles(position).iter().map(|&tile| i32::from(tile)));
        row.extend([blank.x as i32, blank.y as i32]);
    }
}
