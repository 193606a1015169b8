//! Mazes as the front ends know them.

use anstyle::Style;

use super::{Level, Maze, Move, Position};
use crate::playable::picture::{DOUBTFUL, FAINT, STRONG};
use crate::playable::{Field, Floor, Locate, Picture, Piece, Playable, Scene, View, follow_letters};
use crate::search::{Diagnose, Objective, PlanError, Plugin, Puzzle, Stride, Tally};

impl Playable for Level {
    type Puzzle = Maze;

    const AUTO: &str = include_str!("../../configs/auto.toml");
    const DIAGNOSE: Option<Diagnose> = Some(super::diagnosis::diagnose);
    const LOCATE: Option<Locate<Maze>> = Some(Maze::player);

    fn puzzle(&self, _: Objective) -> Maze {
        Maze::new(self.clone())
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let position = self.start().after(moves.iter().flat_map(|letter| letter.chars()));
        (position.level(), Tally::of_moves(position.moves as u64))
    }

    fn rows(&self) -> Vec<String> {
        self.draw("", 0)
    }

    fn plugins() -> Vec<Plugin<Maze>> {
        super::strategies::plugins().into_iter().chain(crate::heuristics::maze::plugins()).collect()
    }

    fn respell(&self, text: &str) -> Result<String, PlanError> {
        crate::playable::read_letters(text)
    }

    fn tally(&self, plan: &str) -> Result<Tally, PlanError> {
        self.replay(plan)
    }

    fn read_moves(maze: &Maze, plan: &str, stride: Stride) -> Option<Vec<Move>> {
        (stride == Stride::Steps).then(|| follow_letters(maze, plan, Maze::player))
    }

    fn picture(&self) -> Picture {
        Picture::of_text(&self.rows(), |_, symbol| match symbol {
            '%' => FAINT,
            'P' => STRONG,
            '.' => DOUBTFUL,
            _ => Style::new(),
        })
    }

    fn picture_after(&self, moves: &[&str]) -> Picture {
        let (now, _) = self.after(moves);
        Picture::of_squares(now.width(), now.height(), now.player(), |at| match at {
            _ if now.is_wall(at) => ("██".into(), FAINT),
            _ if at == now.player() => ("()".into(), STRONG),
            _ if now.dots().binary_search(&at).is_ok() => ("• ".into(), DOUBTFUL),
            _ => ("  ".into(), Style::new()),
        })
    }

    fn plan_drawings(&self, plan: &str) -> Vec<(&'static str, Vec<String>)> {
        let order = self.draw_order(plan).map(|rows| ("Order", rows));
        [("Path", self.draw_path(plan))].into_iter().chain(order).collect()
    }

    fn fault_mark(_: char) -> (char, &'static str) {
        ('?', "dot")
    }

    fn scene(&self) -> Scene {
        let mut scene = Scene::walled(self.width(), &self.walls, self.player());
        for &dot in self.dots() {
            scene.pieces.push(Piece::Dot { square: scene.square(dot) });
        }
        scene
    }

    fn view(maze: &Maze) -> View {
        let (level, mut view) = (maze.level(), View::new([Field::Point("player"), Field::Dots]));
        view.floor =
            Floor::new(level.width(), level.height(), |at| !level.is_wall(at)).around(level.player());
        (view.goals, view.walk_cost) = (maze.dots(&maze.start()).collect(), 1);
        view
    }

    fn write_row(maze: &Maze, position: &Position, row: &mut Vec<i32>) {
        let player = maze.player(position);
        row.extend([player.x as i32, player.y as i32]);
        row.extend((0..maze.graph.dots.len()).map(|dot| i32::from(position.dots.contains(dot))));
    }
}
