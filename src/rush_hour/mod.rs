//! Rush Hour.

mod level;

pub(crate) use level::split_move;
pub use level::{Car, Level};
