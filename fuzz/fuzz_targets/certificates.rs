//! Any bytes as a certificate: the checker must not panic, and must accept no bound above the level's true cost.

#![no_main]

use anystar_checker::{Claim, Level, Objective, check};

/// It takes 37 moves, or 13 pushes. The seeds are certificates for it.
const LEVEL: &str = include_str!("../certified.xsb");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(proved) = check(&Level::parse(LEVEL).unwrap(), bytes, 64 << 20) else { return };
    let truth = if proved.objective == Objective::Pushes { 13 } else { 37 };
    match proved.claim {
        Claim::Optimal(cost) => assert_eq!(cost, truth),
        Claim::Bound(bound) => assert!(bound <= truth),
        Claim::Unsolvable => panic!("the level has a plan"),
    }
});
