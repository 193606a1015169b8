//! A source of plans, good or not.

use crate::search::Halt;
use crate::search::effort::Slice;
use crate::sokoban::model::Move;

pub(super) enum FindStatus {
    Going,
    Found(Vec<Move>),
    /// It has nothing left to try. That proves nothing.
    Over,
}

pub(super) trait Finder: Send {
    /// Searches until `slice` is over or it has a plan. After a plan it starts afresh, for another.
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt>;
}
