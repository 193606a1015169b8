//! The data structures of a feature-space search. Both `fess` and the backward search of `packing` are built on them.
//!
//! A [`SearchTree`] holds the positions that were expanded, each with its untried moves. Those moves wait in the `cells`
//! of the feature space. An [`ExpandedState`] is the one position that is being worked on.

mod cells;
mod state;
mod tree;

pub(crate) use state::{
    Arrangement, ColouredStone, ExpandedState, ZobristHash, player_key, scatter, stone_key,
};
pub(crate) use tree::{Candidate, NO_PARENT, SearchTree, TreeNode, Untried};
