//! Any bytes give levels or errors, and every level survives being written as SOK.

#![no_main]

use anystar::formats::{self, Entry};
use anystar::source::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_bytes("fuzz", bytes.to_vec()) else { return };
    for read in formats::levels(&source) {
        match read {
            Ok(entry) => survives(&entry),
            Err(error) => {
                assert!(error.to_string().chars().all(|symbol| symbol == '\n' || !symbol.is_control()))
            }
        }
    }
});

fn survives(entry: &Entry) {
    let written = formats::write_sok(entry, None);
    let again = formats::level(&Source::new("written", &written), 1).expect("what is written reads back");
    let (old, new) = (Entry::from(entry.level.clone()), Entry::from(again.level));
    assert_eq!(formats::write_sok(&old, None), formats::write_sok(&new, None));
}
