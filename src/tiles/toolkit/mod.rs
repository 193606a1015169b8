//! What heuristics for sliding tiles are built from: [`Distances`] to each tile's home, the [`PatternTable`]s of a
//! [`Partition`], and a measure of [`Disorder`].

mod disorder;
mod distances;
mod partition;
mod pattern_table;

pub use disorder::Disorder;
pub(super) use disorder::PARTS;
pub use distances::Distances;
pub use partition::Partition;
pub use pattern_table::PatternTable;
