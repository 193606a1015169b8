//! What heuristics for sliding tiles are built from: [`Distances`] to each tile's home, and the [`PatternTable`]s of a
//! [`Partition`].

mod distances;
mod partition;
mod pattern_table;

pub use distances::Distances;
pub use partition::Partition;
pub use pattern_table::PatternTable;
