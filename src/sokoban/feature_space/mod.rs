//! The data structures of a feature-space search. Both `fess` and the backward search of `packing` are built on them.
//!
//! A [`SearchTree`] holds the positions that were expanded, each with its untried moves. Those moves wait in the `cells`
//! of the feature space. An [`ExpandedState`] is the one position that is being worked on. On a large board, a
//! [`MoveSample`] spares a search most of that position's moves.

mod cells;
mod move_sample;
mod state;
mod tree;

pub(crate) use move_sample::MoveSample;
pub(crate) use state::{
    Arrangement, ColouredStone, ExpandedState, ZobristHash, player_key, scatter, stone_key,
};
pub(crate) use tree::{Candidate, NO_PARENT, SearchTree, TreeNode, Untried};
