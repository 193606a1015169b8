//! Flood fills, over any representation of a set of cells that can take a step in all directions at once.

#![expect(clippy::inline_always, reason = "only inlined code gets the instructions of its caller")]

use super::{Bits, Cell};

/// A set of cells, as a flood needs it: machine words, or a `vector` register.
pub(super) trait Floodable: Copy {
    fn one(cell: Cell) -> Self;
    fn or(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn meets(self, other: Self) -> bool;
    fn is_within(self, other: Self) -> bool;
    /// The set with at least the cells of `free` that are one step from it.
    fn grown(self, free: Self, stride: u32) -> Self;
}

/// The cells of `free` that are connected to `seeds`, which must lie in `free`.
#[inline(always)]
pub(super) fn flood<S: Floodable>(seeds: S, free: S, stride: u32) -> S {
    let mut reached = seeds;
    loop {
        let grown = reached.grown(free, stride);
        if grown.is_within(reached) {
            return reached;
        }
        reached = grown;
    }
}

/// The part of `room` that holds the first of `sides`, and the number of other parts. Each part must hold a side.
///
/// Two sides are flooded together, until they meet or one is complete. So the time is that of the way round an
/// obstacle, or of the smaller part, and the largest part is never flooded at all.
#[inline(always)]
pub(super) fn split<S: Floodable>(room: S, sides: [Cell; 4], stride: u32) -> (S, u16) {
    // `open` is what has been flooded of the one part that is not complete, and `rest` is all but the complete parts.
    let (mut open, mut rest) = (S::one(sides[0]), room);
    let (mut first_part, mut others) = (None, 0);
    for &side in &sides[1..] {
        let mut rival = S::one(side);
        if !rival.meets(rest.minus(open)) {
            continue;
        }
        loop {
            let (grown, rival_grown) = (open.grown(rest, stride), rival.grown(rest, stride));
            if grown.meets(rival_grown) {
                open = grown.or(rival_grown);
                break;
            }
            if rival_grown.is_within(rival) {
                (open, rest, others) = (grown, rest.minus(rival), others + 1);
                break;
            }
            if grown.is_within(open) {
                first_part = first_part.or(Some(open));
                (open, rest, others) = (rival_grown, rest.minus(open), others + 1);
                break;
            }
            (open, rival) = (grown, rival_grown);
        }
    }
    (first_part.unwrap_or(rest), others)
}

impl<const N: usize> Floodable for Bits<N> {
    #[inline]
    fn one(cell: Cell) -> Self {
        Self::one(cell)
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        self | other
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        self.meets(other)
    }

    #[inline]
    fn is_within(self, other: Self) -> bool {
        self.is_within(other)
    }

    #[inline]
    fn grown(self, free: Self, stride: u32) -> Self {
        let wide = self.filled_up(free) | self.lowered(1) & free;
        wide | (wide.lowered(1) | wide.lowered(stride) | wide.raised(stride)) & free
    }
}
