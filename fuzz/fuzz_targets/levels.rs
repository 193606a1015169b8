//! Any bytes give levels or errors, and every level survives being written as SOK.

#![no_main]

use anystar::formats::{self, Entry};
use anystar::source::Source;

/// A first byte below their number picks one of these, and is no part of the file.
const SYMBOLS: [&str; 5] = [
    "wall=X,stone=*",
    "wall=1,floor=0,player=2,stone=3,goal=4",
    "wall=█,floor=.,player=é,goal=E",
    "red=x,floor=_",
    "red=Q,wall=#",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let symbols = bytes.first().and_then(|&first| SYMBOLS.get(usize::from(first)));
    let Ok(source) = Source::from_bytes("fuzz", bytes[symbols.iter().count()..].to_vec()) else { return };
    let source = source.with_symbols(symbols.unwrap_or(&"").parse().expect("the symbols are sound"));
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
    let written = formats::write_sok_header(entry) + &formats::write_sok(entry, None);
    let again = formats::level(&Source::new("written", &written), 1)
        .unwrap_or_else(|error| panic!("{error}\n{written}"));
    assert_eq!(entry.plans.len(), again.plans.len(), "{written}");
    let (old, new) = (Entry::from(entry.level.clone()), Entry::from(again.level));
    assert_eq!(formats::write_sok(&old, None), formats::write_sok(&new, None), "{written}");
}
