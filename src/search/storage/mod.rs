//! Tables for a strategy to build on. Each reserves its memory from the budget before it grows, so the memory limit holds,
//! and nothing is allocated for a single node.
//!
//! A best-first search needs a [`Tree`] and an [`OpenList`]. A depth-first one needs a [`PathStack`], and perhaps [`Visits`].

mod block;
mod column;
mod list;
mod node_heap;
mod novelty;
mod open_list;
mod path_stack;
mod siblings;
mod store;
mod tree;
mod visits;

pub(crate) use block::Block;
pub(crate) use column::Column;
pub use list::List;
pub use novelty::Novelty;
pub use open_list::{Entry, OpenList, Priority};
pub use path_stack::PathStack;
pub use siblings::Siblings;
pub use store::{Id, Store};
pub(crate) use store::{Seeded, hash};
pub use tree::{Sifted, Tree};
pub use visits::Visits;
