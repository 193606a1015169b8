//! A set of small numbers that is emptied in constant time, so that a short search stays cheap on a large board.

pub(super) struct Marks {
    /// A number is in the set if its stamp is `current`.
    stamps: Vec<u32>,
    current: u32,
}

impl Marks {
    pub(super) fn new(size: usize) -> Self {
        Self { stamps: vec![0; size], current: 1 }
    }

    pub(super) fn clear(&mut self) {
        if self.current == u32::MAX {
            *self = Self::new(self.stamps.len());
        }
        self.current += 1;
    }

    #[inline]
    pub(super) fn contains(&self, number: impl Into<usize>) -> bool {
        self.stamps[number.into()] == self.current
    }

    /// Whether it was new.
    #[inline]
    pub(super) fn insert(&mut self, number: impl Into<usize>) -> bool {
        std::mem::replace(&mut self.stamps[number.into()], self.current) != self.current
    }
}
