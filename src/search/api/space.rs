//! A level as a graph of packed states.
//!
//! Generic strategies see only [`Space`], so each is compiled once, whatever the puzzle.

use super::Sibling;
use crate::search::runtime::{Cost, Halt};

/// The successors of one state, in a buffer that is used again and again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Successors {
    /// The words in a packed state.
    pub(in crate::search) width: usize,
    pub(in crate::search) words: Vec<u64>,
    pub(in crate::search) edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) cost: Cost,
    pub(crate) is_goal: bool,
}

impl Successors {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub(crate) fn state(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn cost(&self, index: usize) -> Cost {
        self.edges[index].cost
    }

    #[inline]
    pub(crate) fn is_goal(&self, index: usize) -> bool {
        self.edges[index].is_goal
    }
}

/// A cursor on a graph of packed states: [`visit`](Self::visit) one, then ask about it.
///
/// A space books its own work on the effort clock. Without a heuristic, estimates are 0.
pub(crate) trait Space: Send {
    /// The size of a packed state.
    fn bits(&self) -> usize;
    /// A cost that no edge is below.
    fn least_move_cost(&self) -> Cost;
    fn start(&self) -> Vec<u64>;
    fn visit(&mut self, packed: &[u64]);
    fn is_goal(&self) -> bool;
    /// The estimate from nothing, with every deadlock check; `None` for a dead state.
    fn estimate(&mut self) -> Option<Cost>;
    /// The costly checks and the heuristic's second opinion, due before an expansion.
    fn refine(&mut self) -> Option<Cost>;
    /// Whether a space of macro moves gives those, or for now only the single leaps that they are made of.
    fn allow_macros(&mut self, is_allowed: bool);
    /// The successors that the pruning rules and the cheap deadlock checks leave.
    fn expand(&mut self, successors: &mut Successors) -> Result<(), Halt> {
        self.find_moves(&[]);
        self.make_moves(successors)
    }
    /// The first half of `expand`. It leaves out what `siblings` do as cheaply, and says whether any move is left.
    fn find_moves(&mut self, siblings: &[Sibling]) -> bool;
    /// The second half.
    fn make_moves(&mut self, successors: &mut Successors) -> Result<(), Halt>;
    /// The estimate for a successor of the last expansion, until the next `visit`.
    fn estimate_successor(&mut self, index: usize) -> Option<Cost>;
    /// The guide's estimate for such a successor.
    fn guide_successor(&mut self, index: usize) -> Option<Cost>;
    /// Replaces `facts` with those of such a successor.
    fn facts_of_successor(&mut self, index: usize, facts: &mut Vec<u32>);
    /// How many states the heuristic or the guide would like at once.
    fn batch_size(&self) -> usize;
    /// Adds a successor of the last expansion to the batch.
    fn gather(&mut self, index: usize);
    /// Estimates the batch, and empties it. Until the next expansion, its states count as the successors, in the order
    /// in which they were gathered.
    fn estimate_batch(&mut self);
    /// The low bits of a packed state in which siblings differ; 0 if there are no siblings.
    fn player_bits(&self) -> usize;
    fn reaches_sibling(&self, siblings: &[Sibling]) -> bool;
    /// The plan along packed states, from the start on.
    fn plan(&self, path: &[Vec<u64>]) -> String;
}
