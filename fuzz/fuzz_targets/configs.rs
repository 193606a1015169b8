//! Any bytes give settings or an error, as a file and as the value of `--set`, on each puzzle.

#![no_main]

use std::path::Path;

use anystar::Registry;
use anystar::config::Config;
use anystar::source::Source;

thread_local!(static REGISTRY: Registry = Registry::default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::from_bytes("fuzz", bytes.to_vec()) else { return };
    let last_line = source.text().lines().last().unwrap_or_default().to_owned();
    let mut config = Config::parse(source, Path::new("")).unwrap_or_default();
    resolve(&config);
    if config.set(&last_line).is_ok() {
        resolve(&config);
    }
});

fn resolve(config: &Config) {
    REGISTRY.with(|registry| {
        for puzzle in registry.puzzles() {
            match config.resolve(registry, puzzle) {
                Ok(settings) => assert!(!settings.setups.is_empty()),
                Err(error) => assert!(error.headline().chars().all(|symbol| !symbol.is_control())),
            }
        }
    });
}
