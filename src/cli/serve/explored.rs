//! The squares of a maze that a search has explored.
//!
//! A costly deadlock check is asked about every state just before it is expanded. One that never
//! objects sees them all, under any strategy, and changes nothing.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Solver;
use crate::formats::Level;
use crate::maze::{Maze, Position};
use crate::search::{DeadlockCheck, Plugin};

const NAME: &str = "explored";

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
        let recorder = Plugin::<Maze>::deadlock(NAME, "records where the player has stood", move |context| {
            Ok(Recorder { maze: context.puzzle(), explored: shared.clone() })
        });
        solver.registry.add(recorder.by_default());
        if let Some(chosen) = &mut solver.setup.deadlocks {
            chosen.push(NAME.into());
        }
        explored
    }

    /// The squares that were first explored since the last call, in that order.
    pub(super) fn news(&self) -> Vec<usize> {
        std::mem::take(&mut self.unsent.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

struct Recorder {
    maze: Arc<Maze>,
    explored: Arc<Explored>,
}

impl DeadlockCheck<Maze> for Recorder {
    fn is_dead(&mut self, position: &Position) -> bool {
        let at = self.maze.player(position);
        let square = at.y * self.maze.level().width() + at.x;
        let is_seen = &self.explored.is_seen[square];
        if !is_seen.load(Relaxed) && !is_seen.swap(true, Relaxed) {
            self.explored.unsent.lock().unwrap_or_else(PoisonError::into_inner).push(square);
        }
        false
    }

    fn is_costly(&self) -> bool {
        true
    }
}
