//! Sets of cells as machine words. Nothing here knows a level.
//!
//! [`Bits`] is a set, and [`Terrain`] moves whole sets a step at once: flood fills, pushes and the freeze test.
//! `flood` has the fills themselves, and `vector` runs them in vector registers. [`Patterns`] is a trie of small sets
//! of stones.

mod bits;
mod flood;
mod patterns;
mod terrain;
mod vector;

pub(crate) use bits::{Bits, Cell, WIDTHS, with_width};
pub(crate) use patterns::{DeadPattern, Origin, Patterns};
pub(crate) use terrain::{SearchDirection, Terrain};
pub(crate) use vector::vectorised;
