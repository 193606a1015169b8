//! The squares that a search has explored.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Playable, Scene};
use crate::Solver;

/// The squares of a [`Scene`] on which a search has expanded a node. [`Solver::explore`] makes one.
#[derive(Clone, Default)]
pub struct Explored {
    unsent: Arc<Mutex<Vec<usize>>>,
}

impl Explored {
    pub(crate) fn watch<L: Playable>(solver: &mut Solver, level: &L) -> Self {
        let (explored, Some(locate)) = (Self::default(), L::LOCATE) else { return Self::default() };
        let (unsent, Scene { width, height, .. }) = (explored.unsent.clone(), level.scene());
        let is_seen: Vec<_> = (0..width * height).map(|_| AtomicBool::new(false)).collect();
        solver.observe::<L::Puzzle>(move |node| {
            let at = locate(node.puzzle, node.state);
            let square = at.y * width + at.x;
            if is_seen.get(square).is_some_and(|seen| !seen.load(Relaxed) && !seen.swap(true, Relaxed)) {
                unsent.lock().unwrap_or_else(PoisonError::into_inner).push(square);
            }
        });
        explored
    }

    /// The squares that were first explored since the last call, in that order.
    pub fn news(&self) -> Vec<usize> {
        std::mem::take(&mut self.unsent.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
