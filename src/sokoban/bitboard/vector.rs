//! Vector instructions, where the processor turns out to have them.
//!
//! A set of cells then fits one register or a few, and a step in all directions is a handful of instructions for each.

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

/// Returns what the kernel of this name gives, if there is one for sets of `$words` words and rows of this `$stride`.
macro_rules! return_by_kernel {
    ($words:ident, $stride:ident, $kernel:ident $arguments:tt) => {
        #[cfg(target_arch = "x86_64")]
        if $stride < u64::BITS {
            return_by_kernel!(@with "avx512f" avx512 $kernel $arguments; $words: 8 => 1, 16 => 2, 64 => 8);
            return_by_kernel!(@with "avx2" avx2 $kernel $arguments; $words: 4 => 1, 8 => 2, 16 => 4, 64 => 16);
        }
        let _ = $arguments;
    };
    (@with $feature:tt $module:ident $kernel:ident $arguments:tt; $words:ident: $($width:literal => $registers:literal),*) => {$(
        if const { $words == $width } {
            if is_x86_feature_detected!($feature) {
                // SAFETY: the processor has the feature.
                return Some(unsafe { x86::$module::$kernel::<$words, $registers> $arguments });
            }
        }
    )*};
}

/// The same as [`flood`](super::flood::flood); `None` if there is no kernel for this width here.
#[inline]
pub(super) fn flood<const N: usize>(seeds: &Bits<N>, free: &Bits<N>, stride: u32) -> Option<Bits<N>> {
    return_by_kernel!(N, stride, flood(seeds, free, stride));
    None
}

/// Likewise for [`split`](super::flood::split).
#[inline]
pub(super) fn split<const N: usize>(room: &Bits<N>, sides: [Cell; 4], stride: u32) -> Option<(Bits<N>, u16)> {
    return_by_kernel!(N, stride, split(room, sides, stride));
    None
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    /// A module with the floods for one kind of register. Its `Registers` are private, so only the two kernels use them.
    /// They run only with the `$feature`, which makes each `unsafe` block sound.
    macro_rules! kernels {
        ($name:ident, $feature:literal, $vector:ty, $words:literal,
         [$splat:ident, $left:ident, $right:ident, $add:ident, $subtract:ident],
         [$or:ident, $and:ident, $and_not:ident],
         is_empty($tested:ident) => $is_empty:expr,
         neighbours($lower:ident, $middle:ident, $higher:ident) => $neighbours:expr) => {
            pub(super) mod $name {
                use std::arch::x86_64::*;

                use crate::sokoban::bitboard::flood::{self, Floodable};
                use crate::sokoban::bitboard::{Bits, Cell};

                #[derive(Clone, Copy)]
                struct Registers<const K: usize>([$vector; K]);

                /// Evaluates `$register` for each `$index`. A closure would not get the instructions of its caller.
                macro_rules! each {
                    ($index:ident => $register:expr) => {{
                        let (mut all, mut $index) = (Self(bytemuck::Zeroable::zeroed()), 0);
                        while $index < K {
                            all.0[$index] = unsafe { $register };
                            $index += 1;
                        }
                        all
                    }};
                }

                impl<const K: usize> Registers<K> {
                    #[inline(always)]
                    fn load<const N: usize>(cells: &Bits<N>) -> Self {
                        Self(bytemuck::pod_read_unaligned(bytemuck::cast_slice(cells.words())))
                    }

                    #[inline(always)]
                    fn store<const N: usize>(self) -> Bits<N> {
                        Bits::from_words(bytemuck::cast_slice(&self.0))
                    }

                    #[inline(always)]
                    fn is_empty(self) -> bool {
                        let mut $tested = self.0[0];
                        for &register in &self.0[1..] {
                            $tested = unsafe { $or($tested, register) };
                        }
                        unsafe { $is_empty }
                    }

                    /// In the place of each word of one register: the word below it, and the word above.
                    #[inline(always)]
                    fn neighbours(&self, index: usize) -> ($vector, $vector) {
                        let nothing = bytemuck::Zeroable::zeroed();
                        let $lower = if index > 0 { self.0[index - 1] } else { nothing };
                        let $higher = if index + 1 < K { self.0[index + 1] } else { nothing };
                        let $middle = self.0[index];
                        unsafe { $neighbours }
                    }
                }

                impl<const K: usize> Floodable for Registers<K> {
                    #[inline(always)]
                    fn one(cell: Cell) -> Self {
                        let firsts: [u64; $words] = std::array::from_fn(|word| word as u64 * 64);
                        // A shift by less than 0 or more than 63 leaves nothing.
                        each!(index => {
                            let bit = $splat(i64::from(cell) - index as i64 * $words * 64);
                            $left($splat(1), $subtract(bit, bytemuck::cast(firsts)))
                        })
                    }

                    #[inline(always)]
                    fn or(self, other: Self) -> Self {
                        each!(index => $or(self.0[index], other.0[index]))
                    }

                    #[inline(always)]
                    fn minus(self, other: Self) -> Self {
                        each!(index => $and_not(other.0[index], self.0[index]))
                    }

                    #[inline(always)]
                    fn meets(self, other: Self) -> bool {
                        !each!(index => $and(self.0[index], other.0[index])).is_empty()
                    }

                    #[inline(always)]
                    fn is_within(self, other: Self) -> bool {
                        self.minus(other).is_empty()
                    }

                    /// A step in every direction, and then a run along the rows within each word, by the carry of
                    /// an addition.
                    #[inline(always)]
                    fn grown(self, free: Self, stride: u32) -> Self {
                        each!(index => {
                            let (one, rest) = ($splat(1), $splat(63));
                            let (row, beyond) = ($splat(stride.into()), $splat((64 - stride).into()));
                            let (cells, free) = (self.0[index], free.0[index]);
                            let (below, above) = self.neighbours(index);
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
                            $or(run, $and($right(run, one), free))
                        })
                    }
                }

                #[target_feature(enable = $feature)]
                pub(in super::super) fn flood<const N: usize, const K: usize>(
                    seeds: &Bits<N>,
                    free: &Bits<N>,
                    stride: u32,
                ) -> Bits<N> {
                    flood::flood(Registers::<K>::load(seeds), Registers::load(free), stride).store()
                }

                #[target_feature(enable = $feature)]
                pub(in super::super) fn split<const N: usize, const K: usize>(
                    room: &Bits<N>,
                    sides: [Cell; 4],
                    stride: u32,
                ) -> (Bits<N>, u16) {
                    let (part, others) = flood::split(Registers::<K>::load(room), sides, stride);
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
        neighbours(lower, words, higher) => (
            _mm256_alignr_epi8::<8>(words, _mm256_permute2x128_si256::<0x21>(lower, words)),
            _mm256_alignr_epi8::<8>(_mm256_permute2x128_si256::<0x21>(words, higher), words),
        )
    );

    kernels!(
        avx512, "avx512f", __m512i, 8,
        [_mm512_set1_epi64, _mm512_sllv_epi64, _mm512_srlv_epi64, _mm512_add_epi64, _mm512_sub_epi64],
        [_mm512_or_si512, _mm512_and_si512, _mm512_andnot_si512],
        is_empty(words) => _mm512_test_epi64_mask(words, words) == 0,
        neighbours(lower, words, higher) => (
            _mm512_alignr_epi64::<7>(words, lower),
            _mm512_alignr_epi64::<1>(higher, words),
        )
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Direction;
    use crate::sokoban::bitboard::{SearchDirection, Terrain, flood as portable};

    fn agrees_with_a_visit_to_each_cell<const N: usize, const K: usize>(has_kernel: bool) {
        let mut random = fastrand::Rng::with_seed(N as u64);
        for _ in 0..12_000 / N {
            let (stride, holes) = (random.u32(2..64), random.u8(5..60));
            let is_free = |cell: &u16| u32::from(*cell) % stride != 0 && random.u8(..100) >= holes;
            let floor: Bits<N> = (0..64 * N as u16).filter(is_free).collect();
            let seeds = floor.into_iter().filter(|_| random.u8(..100) == 0).collect();
            let search_direction = SearchDirection::Forward;
            let terrain = Terrain { floor, live: floor, goals: floor, search_direction, stride };
            let expected = terrain.flood_cell_by_cell(seeds, floor);
            assert_eq!(portable::flood(seeds, floor, stride), expected);
            assert_eq!(flood(&seeds, &floor, stride), has_kernel.then_some(expected));
            #[cfg(target_arch = "x86_64")]
            if N == 4 * K && has_kernel {
                // SAFETY: every processor with a kernel has AVX2. One with AVX-512 would never run this kernel otherwise.
                assert_eq!(unsafe { x86::avx2::flood::<N, K>(&seeds, &floor, stride) }, expected);
            }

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
        let avx2 = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let avx2 = false;
        agrees_with_a_visit_to_each_cell::<2, 1>(false);
        agrees_with_a_visit_to_each_cell::<4, 1>(avx2);
        agrees_with_a_visit_to_each_cell::<8, 2>(avx2);
        agrees_with_a_visit_to_each_cell::<16, 4>(avx2);
        agrees_with_a_visit_to_each_cell::<64, 16>(avx2);
    }
}
