//! Where states live. Every table reserves its memory from the budget before it grows, and nothing is
//! allocated for a single node.

mod block;
mod column;
mod list;
mod novelty;
mod open_list;
mod path_stack;
mod siblings;
mod store;
mod tree;
mod visits;

pub(crate) use block::Block;
pub(crate) use column::Column;
pub(crate) use list::List;
pub(crate) use novelty::Novelty;
pub(crate) use open_list::{Entry, OpenList, Priority};
pub(crate) use path_stack::PathStack;
pub(crate) use siblings::Siblings;
pub(crate) use store::{Id, Seeded, Store, hash};
pub(crate) use tree::Tree;
pub(crate) use visits::Visits;
