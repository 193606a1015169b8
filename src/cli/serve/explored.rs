//! The squares of a maze that a search has explored.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Solver;
use crate::formats::Level;
use crate::maze::Maze;

#[derive(Default)]
pub(super) struct Explored {
    /// By square, in reading order.
    is_seen: Vec<AtomicBool>,
    unsent: Mutex<Vec<usize>>,
}

impl Explored {
    /// Makes `solver` record its search of `level`, if that is a maze.
    pub(super) fn watch(solver: &mut Solver, level: &Level) -> Arc<Self> {
        let Level::Maze(level) = level else { return Arc::default() };
        let is_seen = (0..level.width() * level.height()).map(|_| AtomicBool::new(false)).collect();
        let explored = Arc::new(Self { is_seen, unsent: Mutex::default() });
        let shared = explored.clone();
        solver.observe::<Maze>(move |node| {
            let at = node.puzzle.player(node.state);
            shared.note(at.y * node.puzzle.level().width() + at.x);
        });
        explored
    }

    fn note(&self, square: usize) {
        let is_seen = &self.is_seen[square];
        if !is_seen.load(Relaxed) && !is_seen.swap(true, Relaxed) {
            self.unsent.lock().unwrap_or_else(PoisonError::into_inner).push(square);
        }
    }

    /// The squares that were first explored since the last call, in that order.
    pub(super) fn news(&self) -> Vec<usize> {
        std::mem::take(&mut self.unsent.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
