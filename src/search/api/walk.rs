//! A depth-first walk that makes and takes back its moves on one state.

use super::Sealed;
use crate::search::runtime::effort::Slice;
use crate::search::runtime::{Cost, Halt};

/// A node of a depth-first search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathNode {
    /// The cost of the path to it.
    pub g: Cost,
    /// The estimate of the cost from it to the goal.
    pub h: Cost,
    /// The number of moves on that path.
    pub depth: usize,
}

/// A level as a tree, for a depth-first search that stores no states. [`Space::into_walk`](super::Space::into_walk) makes one.
///
/// It packs nothing and looks nothing up, which makes it several times faster for each node than a [`Space`](super::Space).
/// The price is that it recognises no repeated state but a node's parent.
pub trait Walk: Send + Sealed {
    /// Goes back to the start, and gives its node unless that has no plan. The start is then the only node that waits.
    fn restart(&mut self) -> Option<PathNode>;

    /// Goes on to the node that has waited for the shortest time, and says whether that ends a plan.
    fn next(&mut self) -> Option<(PathNode, bool)>;

    /// Generates the children of the present node. Those that `admits` accepts wait for their turn.
    ///
    /// # Errors
    /// A limit has been reached.
    fn expand(&mut self, admits: &mut dyn FnMut(PathNode) -> bool) -> Result<(), Halt>;

    /// A shortcut for a search that admits exactly the nodes whose g + h is at most `limit`. It goes on to one such node
    /// after another and expands it, and gives their number. `beyond` is told how many children had which higher g + h.
    ///
    /// It may stop at any node, or do nothing at all, and it stops before a goal. Go on with [`next`](Self::next).
    fn expand_within(&mut self, limit: Cost, slice: Slice, beyond: &mut dyn FnMut(Cost, u64)) -> u64;

    /// The text of the plan that leads to the present node.
    fn plan(&self) -> String;
}
