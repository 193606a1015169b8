//! A growing array of fixed-width rows. It grows by chunks, so it is never copied once it is large.

use bytemuck::Pod;

use super::Block;
use crate::search::runtime::{Budget, Halt};

pub(crate) struct Column<T: Pod> {
    chunks: Vec<Block<T>>,
    width: usize,
    /// A full chunk has `1 << shift` rows. Only the first chunk starts smaller.
    shift: u32,
    len: usize,
    capacity: usize,
    budget: Budget,
}

impl<T: Pod> Column<T> {
    pub(crate) fn new(width: usize, budget: &Budget) -> Self {
        // Large enough for huge pages, yet small beside the limit, so that little is left unused.
        let chunk_bytes = (budget.available() / 64).clamp(64 << 10, 8 << 20);
        let shift = (chunk_bytes / (width * size_of::<T>()).max(1)).max(1).ilog2();
        Self { chunks: Vec::new(), width, shift, len: 0, capacity: 0, budget: budget.clone() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn locate(&self, index: usize) -> (usize, usize) {
        (index >> self.shift, (index & ((1 << self.shift) - 1)) * self.width)
    }

    #[inline]
    pub(crate) fn row(&self, index: usize) -> &[T] {
        let (chunk, offset) = self.locate(index);
        &self.chunks[chunk][offset..offset + self.width]
    }

    #[inline]
    pub(crate) fn item(&self, index: usize, place: usize) -> T {
        let (chunk, offset) = self.locate(index);
        self.chunks[chunk][offset + place]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, index: usize) -> &mut [T] {
        let (chunk, offset) = self.locate(index);
        &mut self.chunks[chunk][offset..offset + self.width]
    }

    #[inline]
    pub(crate) fn prefetch(&self, index: usize) {
        let (chunk, offset) = self.locate(index);
        self.chunks[chunk].prefetch(offset);
    }

    /// Appends a row of zeros.
    #[inline]
    pub(crate) fn push_row(&mut self) -> Result<&mut [T], Halt> {
        if self.len == self.capacity {
            self.grow()?;
        }
        self.len += 1;
        Ok(self.row_mut(self.len - 1))
    }

    /// Appends a row of one item.
    #[inline]
    pub(crate) fn push(&mut self, item: T) -> Result<(), Halt> {
        self.push_row().map(|row| row[0] = item)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Halt> {
        let full = 1 << self.shift;
        let rows = (self.capacity * 4).max(64).min(full);
        let mut chunk = Block::zeroed(rows * self.width, &self.budget)?;
        if self.capacity < full {
            if let Some(small) = self.chunks.pop() {
                chunk[..small.len()].copy_from_slice(&small);
            }
            self.capacity = 0;
        }
        self.chunks.push(chunk);
        self.capacity += rows;
        Ok(())
    }
}

/// The first item of a row.
impl<T: Pod> std::ops::Index<usize> for Column<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.row(index)[0]
    }
}

impl<T: Pod> std::ops::IndexMut<usize> for Column<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.row_mut(index)[0]
    }
}
