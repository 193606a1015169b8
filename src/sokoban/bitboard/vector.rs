//! The flood fill in vector registers, where the processor turns out to have them.
//!
//! A set of four or eight words is then one register, and a step in all directions a handful of instructions.

use super::Bits;

/// The same as [`Terrain::flood`](super::Terrain::flood); `None` if there is no kernel for this width here.
#[inline]
pub(super) fn flood<const N: usize>(seeds: Bits<N>, free: Bits<N>, stride: u32) -> Option<Bits<N>> {
    #[cfg(target_arch = "x86_64")]
    {
        use bytemuck::{cast, pod_read_unaligned};
        let (seeds, free) = (bytemuck::cast_slice(seeds.words()), bytemuck::cast_slice(free.words()));
        if N == 4 && is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2.
            let reached =
                unsafe { x86::flood_256(pod_read_unaligned(seeds), pod_read_unaligned(free), stride) };
            return Some(Bits::from_words(&cast::<_, [u64; 4]>(reached)));
        }
        if N == 8 && is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has AVX-512.
            let reached =
                unsafe { x86::flood_512(pod_read_unaligned(seeds), pod_read_unaligned(free), stride) };
            return Some(Bits::from_words(&cast::<_, [u64; 8]>(reached)));
        }
    }
    let _ = (seeds, free, stride);
    None
}

#[cfg(target_arch = "x86_64")]
#[cfg_attr(
    not(test),
    expect(clippy::wildcard_imports, reason = "the intrinsics are a namespace of their own")
)]
mod x86 {
    use std::arch::x86_64::*;

    /// The loop of both kernels. Each round takes a step in every direction, and then runs along the rows
    /// within each word, by the carry of an addition.
    macro_rules! flood {
        ($seeds:ident, $free:ident, $stride:ident, $neighbours:expr, $is_same:expr,
         $splat:ident, $left:ident, $right:ident, $add:ident, $or:ident, $and:ident, $and_not:ident) => {{
            let [one, rest, row, beyond] = [1, 63, $stride, 64 - $stride].map(|bits| $splat(i64::from(bits)));
            let mut reached = $seeds;
            loop {
                let (below, above) = $neighbours(reached);
                let across = $or(
                    $or($left(reached, row), $right(below, beyond)),
                    $or($right(reached, row), $left(above, beyond)),
                );
                let along =
                    $or($or($right(reached, one), $left(above, rest)), $or($right(below, rest), reached));
                let stepped = $and($or(across, along), $free);
                let run = $or($and_not($add(stepped, $free), $free), stepped);
                let grown = $or(run, $and($right(run, one), $free));
                if $is_same(grown, reached) {
                    break reached;
                }
                reached = grown;
            }
        }};
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn flood_256(seeds: __m256i, free: __m256i, stride: u32) -> __m256i {
        let neighbours = |words| {
            let (low, high) = (
                _mm256_permute2x128_si256::<0x08>(words, words),
                _mm256_permute2x128_si256::<0x81>(words, words),
            );
            (_mm256_alignr_epi8::<8>(words, low), _mm256_alignr_epi8::<8>(high, words))
        };
        let is_same = |grown, reached| _mm256_testc_si256(reached, grown) != 0;
        flood!(
            seeds,
            free,
            stride,
            neighbours,
            is_same,
            _mm256_set1_epi64x,
            _mm256_sllv_epi64,
            _mm256_srlv_epi64,
            _mm256_add_epi64,
            _mm256_or_si256,
            _mm256_and_si256,
            _mm256_andnot_si256
        )
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn flood_512(seeds: __m512i, free: __m512i, stride: u32) -> __m512i {
        let zero = _mm512_setzero_si512();
        let neighbours =
            |words| (_mm512_alignr_epi64::<7>(words, zero), _mm512_alignr_epi64::<1>(zero, words));
        let is_same = |grown, reached| _mm512_cmpneq_epi64_mask(grown, reached) == 0;
        flood!(
            seeds,
            free,
            stride,
            neighbours,
            is_same,
            _mm512_set1_epi64,
            _mm512_sllv_epi64,
            _mm512_srlv_epi64,
            _mm512_add_epi64,
            _mm512_or_si512,
            _mm512_and_si512,
            _mm512_andnot_si512
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::bitboard::{SearchDirection, Terrain};

    fn agrees_with_the_portable_flood<const N: usize>(has_kernel: bool) {
        let mut random = fastrand::Rng::with_seed(N as u64);
        for _ in 0..3000 {
            let (stride, holes) = (random.u32(2..64), random.u8(5..60));
            let is_free = |cell: &u16| u32::from(*cell) % stride != 0 && random.u8(..100) >= holes;
            let floor: Bits<N> = (0..64 * N as u16).filter(is_free).collect();
            let seeds = floor.into_iter().filter(|_| random.u8(..100) == 0).collect();
            let terrain = Terrain {
                floor,
                live: floor,
                goals: floor,
                search_direction: SearchDirection::Forward,
                stride,
            };
            let expected = terrain.flood_cell_by_cell(seeds, floor);
            assert_eq!(terrain.flood_by_words(seeds, floor), expected);
            assert_eq!(flood(seeds, floor, stride), has_kernel.then_some(expected));
        }
    }

    #[test]
    fn every_flood_reaches_the_same_cells() {
        #[cfg(target_arch = "x86_64")]
        let (avx2, avx512) = (is_x86_feature_detected!("avx2"), is_x86_feature_detected!("avx512f"));
        #[cfg(not(target_arch = "x86_64"))]
        let (avx2, avx512) = (false, false);
        agrees_with_the_portable_flood::<2>(false);
        agrees_with_the_portable_flood::<4>(avx2);
        agrees_with_the_portable_flood::<8>(avx512);
    }
}
