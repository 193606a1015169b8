//! Random choices that are the same on every machine.
//!
//! `fastrand` draws a `usize` from 32 bits where that is its width, so one seed would give WebAssembly another search.
//! `clippy.toml` forbids the methods that do so.

use std::ops::{Bound, RangeBounds};

pub(crate) trait Draws {
    /// A number in `range`, which must not be empty.
    fn index(&mut self, range: impl RangeBounds<usize>) -> usize;

    /// One of the items, or `None` if there are none.
    fn pick<I: IntoIterator<IntoIter: ExactSizeIterator>>(&mut self, items: I) -> Option<I::Item> {
        let mut items = items.into_iter();
        let count = Some(items.len()).filter(|&count| count > 0)?;
        items.nth(self.index(..count))
    }

    /// Puts the items in a random order.
    fn permute<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.index(..=last));
        }
    }
}

impl Draws for fastrand::Rng {
    #[inline]
    fn index(&mut self, range: impl RangeBounds<usize>) -> usize {
        let widened = |bound: Bound<&usize>| bound.map(|&end| end as u64);
        self.u64((widened(range.start_bound()), widened(range.end_bound()))) as usize
    }
}
