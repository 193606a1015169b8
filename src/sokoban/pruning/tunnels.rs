//! A stone in a one-way tunnel is pushed on at once.
//!
//! The stone has walls on both flanks, is off its goals, and cuts the floor in two, so its first move must
//! be away from the player. Making that push first takes nothing from the player's side, and so costs no
//! push. It can cost steps: the plan might have pushed it later, in passing.

use std::sync::Arc;

use crate::grid::Direction;
use crate::search::{Cost, Keeps, Objective, Plugin, PruningRule};
use crate::sokoban::analysis::Sides;
use crate::sokoban::model::{Move, Position, Sokoban, WALL};

struct Tunnels {
    puzzle: Arc<Sokoban>,
    sides: Sides,
}

impl Tunnels {
    fn is_forced(&self, position: &Position, push: Move) -> bool {
        let (cell, ahead) = (push.from, push.direction);
        let is_wall = |direction: Direction| self.puzzle.board.step(cell, direction) == WALL;
        push.is_push()
            && push.is_single
            && is_wall(ahead.turned())
            && is_wall(ahead.turned().opposite())
            && self.sides.stance_beside(cell, ahead) != self.sides.stance_beside(cell, ahead.opposite())
            && !self.puzzle.is_home(position.stone_on(cell), cell)
    }
}

impl PruningRule<Sokoban> for Tunnels {
    fn prune(&mut self, position: &Position, moves: &mut Vec<(Move, Cost)>) {
        if let Some(&(forced, _)) = moves.iter().find(|&&(step, _)| self.is_forced(position, step)) {
            // Any macro move of that stone begins with the forced push.
            moves.retain(|&(step, _)| step.from == forced.from || !step.is_push());
        }
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let (summary, keeps) =
        ("a stone in a one-way tunnel is pushed on at once", Keeps::OptimalPlanFor(&[Objective::Pushes]));
    Plugin::<Sokoban>::pruning("tunnels", summary, keeps, |context| {
        let puzzle = context.puzzle();
        Ok(Tunnels { sides: Sides::new(&puzzle.board, |_| true), puzzle })
    })
    .by_default()
}
