//! Vector instructions, where the processor turns out to have them.
//!
//! A set of four or eight words is then one register, and a step in all directions a handful of instructions.

#![expect(clippy::inline_always, reason = "only inlined code gets the instructions of its caller")]

use super::{Bits, Cell};

/// Runs `work` with AVX2 if there is any. That only affects what is inlined into it, so mark it `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has AVX2.
        return unsafe { with_avx2(work) };
    }
    work()
}

/// Returns what the kernel of this name gives, if there is one for sets of `$words` words.
macro_rules! return_by_kernel {
    ($words:ident, $kernel:ident($($argument:expr),*)) => {
        #[cfg(target_arch = "x86_64")]
        if $words == 4 && is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2.
            return Some(unsafe { x86::avx2::$kernel($($argument),*) });
        } else if $words == 8 && is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has AVX-512.
            return Some(unsafe { x86::avx512::$kernel($($argument),*) });
        }
        let _ = ($($argument),*);
    };
}

/// The same as [`flood`](super::flood::flood); `None` if there is no kernel for this width here.
#[inline]
pub(super) fn flood<const N: usize>(seeds: &Bits<N>, free: &Bits<N>, stride: u32) -> Option<Bits<N>> {
    return_by_kernel!(N, flood(seeds, free, stride));
    None
}

/// Likewise for [`split`](super::flood::split).
#[inline]
pub(super) fn split<const N: usize>(room: &Bits<N>, sides: [Cell; 4], stride: u32) -> Option<(Bits<N>, u16)> {
    return_by_kernel!(N, split(room, sides, stride));
    None
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    /// A module with the floods for one kind of register. Its `Register` is private, so only the two kernels use it.
    /// They run only with the `$feature`, which makes each `unsafe` block sound.
    macro_rules! kernels {
        ($name:ident, $feature:literal, $vector:ty, $words:literal,
         [$splat:ident, $left:ident, $right:ident, $add:ident, $subtract:ident],
         [$or:ident, $and:ident, $and_not:ident],
         is_empty($tested:ident) => $is_empty:expr, neighbours($middle:ident) => $neighbours:expr) => {
            pub(super) mod $name {
                use std::arch::x86_64::*;

                use crate::sokoban::bitboard::flood::{self, Floodable};
                use crate::sokoban::bitboard::{Bits, Cell};

                #[derive(Clone, Copy)]
                struct Register($vector);

                impl Register {
                    #[inline(always)]
                    fn load<const N: usize>(cells: &Bits<N>) -> Self {
                        Self(bytemuck::pod_read_unaligned(bytemuck::cast_slice(cells.words())))
                    }

                    #[inline(always)]
                    fn store<const N: usize>(self) -> Bits<N> {
                        Bits::from_words(&bytemuck::cast::<_, [u64; $words]>(self.0))
                    }

                    #[inline(always)]
                    fn is_empty(self) -> bool {
                        let $tested = self.0;
                        unsafe { $is_empty }
                    }

                    /// In each word's place: the word below it, and the word above.
                    #[inline(always)]
                    fn neighbours(self) -> ($vector, $vector) {
                        let $middle = self.0;
                        unsafe { $neighbours }
                    }
                }

                impl Floodable for Register {
                    #[inline(always)]
                    fn one(cell: Cell) -> Self {
                        let firsts: [u64; $words] = std::array::from_fn(|word| word as u64 * 64);
                        // A shift by less than 0 or more than 63 leaves nothing.
                        unsafe {
                            Self($left($splat(1), $subtract($splat(cell.into()), bytemuck::cast(firsts))))
                        }
                    }

                    #[inline(always)]
                    fn or(self, other: Self) -> Self {
                        unsafe { Self($or(self.0, other.0)) }
                    }

                    #[inline(always)]
                    fn minus(self, other: Self) -> Self {
                        unsafe { Self($and_not(other.0, self.0)) }
                    }

                    #[inline(always)]
                    fn meets(self, other: Self) -> bool {
                        unsafe { !Self($and(self.0, other.0)).is_empty() }
                    }

                    #[inline(always)]
                    fn is_within(self, other: Self) -> bool {
                        self.minus(other).is_empty()
                    }

                    /// A step in every direction, and then a run along the rows within each word, by the carry of
                    /// an addition.
                    #[inline(always)]
                    fn grown(self, Self(free): Self, stride: u32) -> Self {
                        unsafe {
                            let (one, rest) = ($splat(1), $splat(63));
                            let (row, beyond) = ($splat(stride.into()), $splat((64 - stride).into()));
                            let (cells, (below, above)) = (self.0, self.neighbours());
                            let across = $or(
                                $or($left(cells, row), $right(below, beyond)),
                                $or($right(cells, row), $left(above, beyond)),
                            );
                            let along = $or(
                                $or($right(cells, one), $left(above, rest)),
                                $or($right(below, rest), cells),
                            );
                            let stepped = $and($or(across, along), free);
                            let run = $or($and_not($add(stepped, free), free), stepped);
                            Self($or(run, $and($right(run, one), free)))
                        }
                    }
                }

                #[target_feature(enable = $feature)]
                pub(in super::super) fn flood<const N: usize>(
                    seeds: &Bits<N>,
                    free: &Bits<N>,
                    stride: u32,
                ) -> Bits<N> {
                    flood::flood(Register::load(seeds), Register::load(free), stride).store()
                }

                #[target_feature(enable = $feature)]
                pub(in super::super) fn split<const N: usize>(
                    room: &Bits<N>,
                    sides: [Cell; 4],
                    stride: u32,
                ) -> (Bits<N>, u16) {
                    let (part, others) = flood::split(Register::load(room), sides, stride);
                    (part.store(), others)
                }
            }
        };
    }

    kernels!(
        avx2, "avx2", __m256i, 4,
        [_mm256_set1_epi64x, _mm256_sllv_epi64, _mm256_srlv_epi64, _mm256_add_epi64, _mm256_sub_epi64],
        [_mm256_or_si256, _mm256_and_si256, _mm256_andnot_si256],
        is_empty(words) => _mm256_testz_si256(words, words) != 0,
        neighbours(words) => (
            _mm256_alignr_epi8::<8>(words, _mm256_permute2x128_si256::<0x08>(words, words)),
            _mm256_alignr_epi8::<8>(_mm256_permute2x128_si256::<0x81>(words, words), words),
        )
    );

    kernels!(
        avx512, "avx512f", __m512i, 8,
        [_mm512_set1_epi64, _mm512_sllv_epi64, _mm512_srlv_epi64, _mm512_add_epi64, _mm512_sub_epi64],
        [_mm512_or_si512, _mm512_and_si512, _mm512_andnot_si512],
        is_empty(words) => _mm512_test_epi64_mask(words, words) == 0,
        neighbours(words) => (
            _mm512_alignr_epi64::<7>(words, _mm512_setzero_si512()),
            _mm512_alignr_epi64::<1>(_mm512_setzero_si512(), words),
        )
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Direction;
    use crate::sokoban::bitboard::{SearchDirection, Terrain, flood as portable};

    fn agrees_with_a_visit_to_each_cell<const N: usize>(has_kernel: bool) {
        let mut random = fastrand::Rng::with_seed(N as u64);
        for _ in 0..3000 {
            let (stride, holes) = (random.u32(2..64), random.u8(5..60));
            let is_free = |cell: &u16| u32::from(*cell) % stride != 0 && random.u8(..100) >= holes;
            let floor: Bits<N> = (0..64 * N as u16).filter(is_free).collect();
            let seeds = floor.into_iter().filter(|_| random.u8(..100) == 0).collect();
            let search_direction = SearchDirection::Forward;
            let terrain = Terrain { floor, live: floor, goals: floor, search_direction, stride };
            let expected = terrain.flood_cell_by_cell(seeds, floor);
            assert_eq!(portable::flood(seeds, floor, stride), expected);
            assert_eq!(flood(&seeds, &floor, stride), has_kernel.then_some(expected));

            let stone = random.choice(Vec::from_iter(floor)).unwrap();
            let room = terrain.flood_cell_by_cell(Bits::one(stone), floor).without(stone);
            let sides = Direction::ALL.map(|direction| terrain.step(stone, direction));
            if room.contains(sides[0]) {
                let first = terrain.flood_cell_by_cell(Bits::one(sides[0]), room);
                let expected = (first, terrain.regions(room - first).count() as u16);
                assert_eq!(portable::split(room, sides, stride), expected);
                assert_eq!(split(&room, sides, stride), has_kernel.then_some(expected));
            }
        }
    }

    #[test]
    fn every_flood_reaches_the_same_cells() {
        #[cfg(target_arch = "x86_64")]
        let (avx2, avx512) = (is_x86_feature_detected!("avx2"), is_x86_feature_detected!("avx512f"));
        #[cfg(not(target_arch = "x86_64"))]
        let (avx2, avx512) = (false, false);
        agrees_with_a_visit_to_each_cell::<2>(false);
        agrees_with_a_visit_to_each_cell::<4>(avx2);
        agrees_with_a_visit_to_each_cell::<8>(avx512);
    }
}
