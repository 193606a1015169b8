//! A level as a graph of packed states.
//!
//! Generic strategies see only [`Space`], so each is compiled once, whatever the puzzle.

use super::{Sibling, Walk};
use crate::search::runtime::{Cost, Halt};

/// The successors of one state, in a buffer that is used again and again.
#[derive(Clone, Debug, Default)]
pub struct Successors {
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

/// Each successor is known by its index, from 0 up to [`len`](Self::len). A method panics on any other.
impl Successors {
    /// How many there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// The packed state.
    #[inline]
    pub fn state(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    /// The cost of the move that leads to it.
    #[inline]
    pub fn cost(&self, index: usize) -> Cost {
        self.edges[index].cost
    }

    /// Whether it ends a plan.
    #[inline]
    pub fn is_goal(&self, index: usize) -> bool {
        self.edges[index].is_goal
    }
}

/// Keeps other crates from implementing [`Space`], so that it can gain methods.
pub trait Sealed {}

/// A level with the parts that the user chose, as a strategy sees it. [`Run`](super::Run) makes one.
///
/// A state is a few packed words, which a strategy stores and compares but need not understand. A space is a cursor:
/// [`visit`](Self::visit) a state, then ask about it. An estimate of `None` means that the state has no plan. Without a
/// heuristic, every estimate is 0.
///
/// The space counts the nodes, polls the limits and books its work on the [effort clock](crate::search::effort). Most
/// strategies need only the methods down to [`plan`](Self::plan).
pub trait Space: Send + Sealed {
    /// The state that plans start from.
    fn start(&self) -> Vec<u64>;

    /// Makes `state` the one that the next calls are about.
    fn visit(&mut self, state: &[u64]);

    /// Whether the visited state ends a plan.
    fn is_goal(&self) -> bool;

    /// The estimate for the visited state, worked out afresh and with every deadlock check. Use it for the start.
    fn estimate(&mut self) -> Option<Cost>;

    /// Runs what is too slow for every successor: the costly deadlock checks, and the heuristic's second opinion. Call it
    /// before an expansion. The answer may be lower than the first estimate, and is 0 where there is no second opinion.
    fn refine(&mut self) -> Option<Cost>;

    /// Fills `successors` with those of the visited state that the pruning rules and the cheap deadlock checks leave.
    ///
    /// # Errors
    /// A limit has been reached.
    fn expand(&mut self, successors: &mut Successors) -> Result<(), Halt> {
        self.find_moves(&[]);
        self.make_moves(successors)
    }

    /// The estimate for a successor of the last expansion. It can be asked until the next `visit`.
    fn estimate_successor(&mut self, index: usize) -> Option<Cost>;

    /// The text of the plan that leads along these states, of which the first is the start.
    fn plan(&self, path: &[Vec<u64>]) -> String;

    /// The size of a packed state.
    fn bits(&self) -> usize;

    /// A cost that no move is below.
    fn least_move_cost(&self) -> Cost;

    /// The puzzle's [unit](super::Puzzle::unit).
    fn unit(&self) -> Cost;

    /// Whether the puzzle has [few cycles](super::Puzzle::has_few_cycles).
    fn has_few_cycles(&self) -> bool;

    /// The same level and parts, for a depth-first search that makes its moves in place.
    fn into_walk(self: Box<Self>) -> Box<dyn Walk>;

    /// The states that end a plan, if the puzzle [can name them](super::Puzzle::goal_states).
    fn goal_states(&self) -> Option<Vec<Vec<u64>>>;

    /// Fills `predecessors` with the states from which a step leads to the visited one. It counts as an expansion.
    ///
    /// # Errors
    /// A limit has been reached.
    fn expand_backward(&mut self, predecessors: &mut Successors) -> Result<(), Halt>;

    /// The estimate of the cost from the start to the visited state. It is 0 unless the heuristic is
    /// [reversible](super::Plugin::reversible) and the space was made [for both ways](super::Needs::BOTH_WAYS).
    fn estimate_from_start(&mut self) -> Option<Cost>;

    /// The estimate of the user's `guide` for a successor, in a space that was [asked for one](super::Needs::with_guide).
    fn guide_successor(&mut self, index: usize) -> Option<Cost>;

    /// The puzzle's estimate of the [moves to go](super::Puzzle::moves_to_go), from a successor or else from the visited state.
    fn moves_to_go(&mut self, successor: Option<usize>) -> Option<u64>;

    /// The estimate of the `guide` for the visited state.
    fn guide(&mut self) -> Option<Cost>;

    /// Whether the user has asked for a [trace](crate::search::TraceEvent). The next two methods do nothing otherwise.
    ///
    /// A strategy need not call them. The trace then has no priorities, and takes a successor for a duplicate if its state
    /// has been generated as cheaply before.
    fn is_traced(&self) -> bool;

    /// Tells the trace about the node that is about to be expanded.
    fn trace_expansion(&mut self, g: Cost, h: Cost, priority: f64);

    /// Tells the trace that the priorities are no costs, but counts or ratios. It otherwise shows them as it does g and h,
    /// in whole units.
    fn trace_plain_priorities(&mut self);

    /// Tells the trace that a successor of the last expansion is kept, with this estimate and priority.
    fn trace_kept(&mut self, index: usize, h: Cost, priority: f64);

    /// Replaces `facts` with the [facts](super::Puzzle::facts) of a successor.
    fn facts_of_successor(&mut self, index: usize, facts: &mut Vec<u32>);

    /// Whether a space of macro moves gives those, or for now only the single leaps that they are made of.
    fn allow_macros(&mut self, is_allowed: bool);

    /// How many states the heuristic or the guide would like to be asked about at once, as a neural network does.
    fn batch_size(&self) -> usize;

    /// Adds a successor of the last expansion to the batch.
    fn gather(&mut self, index: usize);

    /// Estimates the batch, and empties it. Until the next expansion, its states count as the successors, in the order
    /// in which they were gathered.
    fn estimate_batch(&mut self);

    /// The low bits of a packed state that say only where the player stands. States that differ in nothing else are
    /// [siblings](Sibling). It is 0 if there are none.
    fn player_bits(&self) -> usize;

    /// Whether the player of the visited state can walk to that of any of its `siblings`.
    fn reaches_sibling(&self, siblings: &[Sibling]) -> bool;

    /// The first half of `expand`. It leaves out the moves that `siblings` make as cheaply, and says whether any is left.
    fn find_moves(&mut self, siblings: &[Sibling]) -> bool;

    /// Whether a state has [fewer moves](super::Puzzle::moves_onward) to try once its parent is known.
    fn has_moves_onward(&self) -> bool;

    /// The first half of `expand` in such a space, for a state whose cheapest known path comes from `parent`.
    fn find_moves_onward(&mut self, parent: &[u64]);

    /// The second half of `expand`, and the one that counts as an expansion.
    ///
    /// # Errors
    /// A limit has been reached.
    fn make_moves(&mut self, successors: &mut Successors) -> Result<(), Halt>;
}
