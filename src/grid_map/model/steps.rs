//! The costs of a straight and a diagonal step, as whole numbers that order all paths exactly as the true costs do.
//!
//! A path costs a + b√2, with whole a and b. We count it as aq + bp, where p/q is a convergent of √2. No fraction with a
//! denominator below q lies between √2 and that convergent, or on it. So two paths whose b differ by less than q compare
//! here as they truly do, ties included. The map chooses q above the b of any path that visits no square twice, and a
//! cheapest path is of that kind. That is why `optimal` is exact.

use anystar::search::Cost;

/// A lower q would do for small maps. This one also makes the costs that are shown right to eight digits.
const LEAST_DENOMINATOR: Cost = 195_025;

/// What half a step costs on a square of cost 1. A step has one half on each of its two squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct HalfSteps {
    pub(super) straight: Cost,
    pub(super) diagonal: Cost,
}

impl HalfSteps {
    /// For paths of up to so many diagonal halves. It takes every second convergent, those below √2, so that a bound
    /// is never too high.
    pub(super) fn for_paths_of(halves: Cost) -> Self {
        let (mut p, mut q) = (1, 1);
        while q <= halves || q < LEAST_DENOMINATOR {
            (p, q) = (3 * p + 4 * q, 2 * p + 3 * q);
        }
        Self { straight: q, diagonal: p }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The closest calls are the convergents themselves: so many straight halves against so many diagonal ones.
    #[test]
    fn the_closest_paths_compare_as_they_truly_do() {
        for most in [10, 1_000_000, 400_000_000] {
            let HalfSteps { straight: q, diagonal: p } = HalfSteps::for_paths_of(most);
            let (mut a, mut b) = (1_u128, 1_u128);
            while b <= most.into() {
                assert_eq!(
                    (a * u128::from(q)).cmp(&(b * u128::from(p))),
                    (a * a).cmp(&(2 * b * b)),
                    "{a}, {b}"
                );
                (a, b) = (a + 2 * b, a + b);
            }
        }
    }
}
