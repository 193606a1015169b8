//! Any bytes as a certificate: the checker must not panic, and must accept no bound above the level's true cost.

#![no_main]

use anystar_checker::{Claim, Level, Objective, check};

/// It takes 7 moves, of which 4 are pushes.
const LEVEL: &str = "#######\n#     #\n#@$ . #\n# $ . #\n#     #\n#######\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(proved) = check(&Level::parse(LEVEL).unwrap(), bytes, 64 << 20) else { return };
    let truth = if proved.objective == Objective::Pushes { 4 } else { 7 };
    match proved.claim {
        Claim::Optimal(cost) => assert_eq!(cost, truth),
        Claim::Bound(bound) => assert!(bound <= truth),
        Claim::Unsolvable => panic!("the level has a plan"),
    }
});
