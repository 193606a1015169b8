//! Jump point search (Harabor and Grastien, 2011 and 2014), for land of one cost with eight neighbours.
//!
//! Among equally cheap paths there is always one that takes its diagonal steps as early as it can. Such a path turns only
//! at a *jump point*: just past the corner of a wall, or on a diagonal from which a straight line leads to such a square.
//! So a search needs no other squares. Where jumps end does not depend on the goal, so a map works that out once.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::heading::Heading;
use super::map::LAND;

/// The most diagonal jumps that a map remembers. More serves larger maps, and takes 8 bytes for each.
const MOST_REMEMBERED: usize = 1 << 17;

/// How far a line leads from a square.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub(super) length: usize,
    /// Whether it ends on a jump point, and not before a wall.
    pub(super) is_jump_point: bool,
}

/// Squares are numbered as cells: in reading order, with the rim of walls.
pub(super) struct Jumps {
    width: usize,
    height: usize,
    /// For each straight heading, a bit for each cell that ends a jump: a wall or a jump point. Those for north and
    /// south are numbered column by column.
    stops: [Vec<u64>; 4],
    /// Diagonal jumps by a hash of their key. Each holds its key above its length, and in its lowest bit how it ends.
    remembered: Vec<AtomicU64>,
}

const LENGTH_BITS: u32 = 16;

impl Jumps {
    pub(super) fn new(media: &[u8], width: usize) -> Self {
        let height = media.len() / width;
        let mut stops = [(); 4].map(|()| vec![u64::MAX; media.len().div_ceil(64)]);
        let is_land = |cell: usize| media[cell] == LAND;
        for y in 1..height - 1 {
            for x in (1..width - 1).filter(|x| is_land(y * width + x)) {
                let cell = y * width + x;
                let passes_corner = |behind: usize, side: usize| {
                    (is_land(cell - side) & !is_land(behind - side))
                        | (is_land(cell + side) & !is_land(behind + side))
                };
                // In the order of the headings: the cell that one comes from, the way to the side, and the bit.
                let ways = [
                    (cell - 1, width, cell),
                    (cell + 1, width, cell),
                    (cell - width, 1, x * height + y),
                    (cell + width, 1, x * height + y),
                ];
                for (stops, (behind, side, bit)) in stops.iter_mut().zip(ways) {
                    stops[bit / 64] &= !(u64::from(!passes_corner(behind, side)) << (bit % 64));
                }
            }
        }
        let slots = media.len().next_power_of_two().min(MOST_REMEMBERED);
        Self { width, height, stops, remembered: (0..slots).map(|_| AtomicU64::new(0)).collect() }
    }

    /// The jump from the cell in column `x` of row `y`, along one of the straight [`Heading::ALL`].
    #[inline]
    pub(super) fn straight(&self, media: &[u8], x: usize, y: usize, heading: usize) -> Jump {
        let cell = y * self.width + x;
        let (bit, stride) = if heading < 2 { (cell, 1) } else { (x * self.height + y, self.width) };
        let stops = &self.stops[heading];
        let (length, end) = if heading.is_multiple_of(2) {
            let length = next_set(stops, bit + 1) - bit;
            (length, cell + length * stride)
        } else {
            let length = bit - last_set(stops, bit - 1);
            (length, cell - length * stride)
        };
        let is_jump_point = media[end] == LAND;
        Jump { length: length - usize::from(!is_jump_point), is_jump_point }
    }

    /// The same along a diagonal one.
    #[inline]
    pub(super) fn diagonal(&self, media: &[u8], x: usize, y: usize, heading: usize) -> Jump {
        let (cell, which) = (y * self.width + x, heading - Heading::STRAIGHT);
        // The four jumps of a cell share a cache line, and the odd factor spreads the cells.
        let slot = &self.remembered
            [(cell.wrapping_mul(0x9E37_79B1) >> 6 << 2 | which) & (self.remembered.len() - 1)];
        let (key, known) = ((cell << 2 | which) as u64, slot.load(Relaxed));
        if known >> (LENGTH_BITS + 1) == key {
            return Jump { length: usize::from((known >> 1) as u16), is_jump_point: known & 1 == 1 };
        }
        let jump = self.scan_diagonal(media, x, y, Heading::ALL[heading]);
        slot.store((key << LENGTH_BITS | jump.length as u64) << 1 | u64::from(jump.is_jump_point), Relaxed);
        jump
    }

    fn scan_diagonal(&self, media: &[u8], mut x: usize, mut y: usize, heading: Heading) -> Jump {
        let (Heading { dx, dy }, sides, mut length) = (heading, heading.sides(), 0);
        loop {
            let (next_x, next_y) = (x.wrapping_add_signed(dx.into()), y.wrapping_add_signed(dy.into()));
            if [(next_x, y), (x, next_y), (next_x, next_y)]
                .iter()
                .any(|(x, y)| media[y * self.width + x] != LAND)
            {
                return Jump { length, is_jump_point: false };
            }
            (x, y, length) = (next_x, next_y, length + 1);
            if sides.iter().any(|&side| self.straight(media, x, y, side).is_jump_point) {
                return Jump { length, is_jump_point: true };
            }
        }
    }
}

/// The first set bit from this one on. The rim makes sure that there is one.
#[inline]
fn next_set(words: &[u64], bit: usize) -> usize {
    let (mut index, mut word) = (bit / 64, words[bit / 64] & u64::MAX << (bit % 64));
    while word == 0 {
        index += 1;
        word = words[index];
    }
    index * 64 + word.trailing_zeros() as usize
}

/// The last set bit up to this one.
#[inline]
fn last_set(words: &[u64], bit: usize) -> usize {
    let (mut index, mut word) = (bit / 64, words[bit / 64] & u64::MAX >> (63 - bit % 64));
    while word == 0 {
        index -= 1;
        word = words[index];
    }
    index * 64 + word.ilog2() as usize
}
