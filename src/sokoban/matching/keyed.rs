//! A matching that follows a search from position to position.
//!
//! Two positions in a row usually differ in one or two stones. So each row remembers a *key*, which stands for all that
//! its costs depend on, and only the rows whose keys have changed are written and matched again.

use super::hungarian::{Hungarian, Number};
use crate::search::Cost;

#[derive(Clone)]
pub(crate) struct KeyedMatching<K, T = i64, const LANES: usize = 1> {
    matching: Hungarian<T, LANES>,
    /// By row; `None` where the costs are yet to be written.
    keys: Vec<Option<K>>,
}

/// The same over a [`PushMatching`](super::PushMatching).
pub(crate) type KeyedPushMatching<K> = KeyedMatching<K, i32, 8>;

impl<K: Copy + PartialEq, T: Number, const LANES: usize> KeyedMatching<K, T, LANES> {
    /// A matching of up to `size` rows to `size` columns.
    pub(crate) fn new(size: usize) -> Self {
        Self { matching: Hungarian::new(size), keys: vec![None; size] }
    }

    /// Gives a row its key. If it had another, `fill` writes its new costs.
    #[inline]
    pub(crate) fn set_row(&mut self, row: usize, key: K, fill: impl FnOnce(&mut [T])) {
        if self.keys[row].replace(key) != Some(key) {
            fill(self.matching.change_row(row));
        }
    }

    /// Has every row written again, after a change that the keys do not show.
    pub(crate) fn forget_keys(&mut self) {
        self.keys.fill(None);
    }

    /// The least total, or `None` if some row cannot be matched.
    #[inline]
    pub(crate) fn solve(&mut self) -> Option<Cost> {
        self.matching.solve()
    }

    /// See [`Hungarian::bound_with`].
    #[inline]
    pub(crate) fn bound_with(&mut self, row: usize, slack: T, fill: impl FnOnce(&mut [T])) -> Option<Cost> {
        self.matching.bound_with(row, slack, fill)
    }

    /// The least total if one row had other costs. The matching must be solved, and is left as it is.
    #[inline]
    pub(crate) fn total_with(&mut self, row: usize, costs: &[T]) -> Option<Cost> {
        self.matching.total_with(row, costs)
    }
}
