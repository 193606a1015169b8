//! Where states live. Every table reserves its memory from the budget before it grows, and nothing is
//! allocated for a single node.

mod block;
mod column;
mod open_list;
mod store;
mod tree;

pub(crate) use block::Block;
pub(crate) use column::Column;
pub(crate) use open_list::{Entry, OpenList, Priority};
pub(crate) use store::{Id, Store, hash};
pub(crate) use tree::Tree;
