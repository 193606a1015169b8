//! Sokoban as the front ends know it.

use super::model::plan::pushes;
use super::{Level, Move, Position, Sokoban, pictures};
use crate::formats::typed_plans;
use crate::playable::{Field, Floor, Picture, Playable, Scene, StoneView, View, follow_letters};
use crate::search::{Diagnose, Objective, PlanError, Plugin, Puzzle, Stride, Tally};

impl Playable for Level {
    type Puzzle = Sokoban;

    const OBJECTIVES: &[Objective] = &[
        Objective::Cost,
        Objective::Moves,
        Objective::Pushes,
        Objective::MovesPushes,
        Objective::PushesMoves,
    ];
    const AUTO: &str = include_str!("../../configs/auto.toml");
    const DIAGNOSE: Option<Diagnose> = Some(super::diagnose);

    fn puzzle(&self, objective: Objective) -> Sokoban {
        Sokoban::new(self.clone(), objective)
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let position = self.start().after(moves.iter().flat_map(|letter| letter.chars()));
        (position.level(), position.tally)
    }

    fn rows(&self) -> Vec<String> {
        self.draw("", 0)
    }

    fn plugins() -> Vec<Plugin<Sokoban>> {
        super::plugins().into_iter().chain(crate::heuristics::sokoban::plugins()).collect()
    }

    fn respell(&self, text: &str) -> Result<String, PlanError> {
        typed_plans::mark_pushes(self, typed_plans::read_letters(text)?)
    }

    fn tally(&self, plan: &str) -> Result<Tally, PlanError> {
        self.replay(plan)
    }

    fn read_moves(puzzle: &Sokoban, plan: &str, stride: Stride) -> Option<Vec<Move>> {
        match stride {
            Stride::Steps => Some(follow_letters(puzzle, plan, Sokoban::player)),
            Stride::Leaps => Some(pushes(puzzle, plan)),
            Stride::Macros | Stride::Jumps => None,
        }
    }

    fn picture(&self) -> Picture {
        pictures::in_symbols(self)
    }

    fn picture_after(&self, moves: &[&str]) -> Picture {
        pictures::in_squares(self, &moves.concat())
    }

    fn caption(&self) -> Option<String> {
        pictures::weights_and_goals(self)
    }

    fn fault_mark(symbol: char) -> (char, &'static str) {
        if matches!(symbol, '$' | '*') { ('!', "stone") } else { ('?', "goal") }
    }

    fn scene(&self) -> Scene {
        pictures::scene(self)
    }

    fn view(puzzle: &Sokoban) -> View {
        let (level, scale) = (puzzle.level(), puzzle.objective().scale());
        let goal = |number: usize| puzzle.board.point(puzzle.goals[number]);
        let mut view = View::new([Field::Point("player"), Field::Stones]);
        // Stones that can never move are no part of a state, and so count as walls.
        view.floor = Floor::new(level.width(), level.height(), |point| puzzle.board.cell(point).is_some())
            .around(level.player());
        view.goals = (0..puzzle.goals.len()).map(goal).collect();
        view.goal_sets = puzzle.colours.iter().map(|it| it.allows.iter_ones().map(goal).collect()).collect();
        view.stones = (puzzle.traits.iter())
            .map(|traits| StoneView { push_cost: traits.push_cost / scale, goal_set: traits.colour })
            .collect();
        view.walk_cost = puzzle.walk_cost() / scale;
        view
    }

    fn write_row(puzzle: &Sokoban, position: &Position, row: &mut Vec<i32>) {
        for point in [puzzle.player(position)].into_iter().chain(puzzle.stones(position)) {
            row.extend([point.x as i32, point.y as i32]);
        }
    }
}
