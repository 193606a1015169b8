//! Any bytes give plans or errors on each puzzle, and a plan that is accepted is canonical.

#![no_main]

use std::sync::LazyLock;

use anystar::formats::{Entry, Level, PlanFile};
use anystar::source::Source;

static ENTRIES: LazyLock<[Entry; 3]> = LazyLock::new(|| {
    ["######\n#@$ .#\n#    #\n######", "%%%%%\n%P .%\n%.  %\n%%%%%", "..B.\nXXB.\n....\nCC.."]
        .map(|board| board.parse::<Level>().expect("a good board").into())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(plans) = Source::from_bytes("fuzz", bytes.to_vec()).and_then(PlanFile::new) else { return };
    for entry in ENTRIES.iter() {
        for attempt in plans.attempts(entry).unwrap_or_default() {
            if let Some(plan) = attempt.plan.ok().and_then(|text| entry.level.read_plan(&text).ok()) {
                assert_eq!(entry.level.read_plan(&plan).as_ref(), Ok(&plan));
            }
        }
    }
});
