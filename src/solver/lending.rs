//! Lends a heuristic to a search that is not the engine's.

use std::sync::Arc;
use std::time::Duration;

use super::{Solver, memory};
use crate::search::{Aim, Assembly, Estimate, Halt, Heuristic, Puzzle};

impl Solver {
    /// Builds a registered heuristic for use outside any search. Its tables keep within the solver's memory limit, and
    /// no other limit applies. Its estimates are on the scale of the puzzle's moves.
    ///
    /// # Errors
    /// The heuristic is unknown or fails, or its tables do not fit.
    pub fn heuristic<P: Puzzle>(
        &self,
        puzzle: Arc<P>,
        estimate: &Estimate,
    ) -> Result<Box<dyn Heuristic<P>>, Halt> {
        let table_bytes =
            memory::for_tables(memory::limit(self.limits.memory), memory::resident().unwrap_or(0));
        let run = self.run(puzzle, table_bytes, 1, Arc::new(|| Duration::ZERO), drop);
        Assembly::<P>::of(&run).heuristic(estimate, Aim::Goal, &run)
    }
}
