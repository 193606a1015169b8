//! The source keeps the shape that `docs/architecture.md` describes.

use std::collections::BTreeMap;
use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

use crate::support::project_file;

const LAYERS: [(&str, &[&str]); 4] = [
    ("search", &["runtime", "api", "storage", "assembly", "schedule", "strategies"]),
    (
        "sokoban",
        &[
            "bitboard",
            "model",
            "matching",
            "analysis",
            "deadlocks",
            "pruning",
            "feature_space",
            "packing",
            "toolkit",
            "strategies",
            "certificate",
        ],
    ),
    ("maze", &["model", "toolkit", "strategies"]),
    ("rush_hour", &["model", "toolkit", "strategies"]),
];

/// Each Rust file below a folder, with its text up to its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let source = |path: PathBuf| {
        if path.is_dir() {
            return sources(&path);
        }
        let text = read_to_string(&path).unwrap();
        vec![(path, text.split("#[cfg(test)]").next().unwrap().to_owned())]
    };
    read_dir(folder).unwrap().flat_map(|entry| source(entry.unwrap().path())).collect()
}

#[test]
fn a_subfolder_imports_only_from_those_before_it() {
    for (folder, layers) in LAYERS {
        for (place, layer) in layers.iter().enumerate() {
            for (path, text) in sources(project_file(&format!("src/{folder}/{layer}")).as_ref()) {
                for later in &layers[place + 1..] {
                    assert!(
                        !text.contains(&format!("crate::{folder}::{later}")),
                        "{path:?} imports `{later}`"
                    );
                }
            }
        }
    }
}

#[test]
fn no_two_types_of_one_puzzle_share_a_name() {
    for puzzle in ["sokoban", "maze", "rush_hour"] {
        let mut homes = BTreeMap::new();
        for (path, text) in sources(project_file(&format!("src/{puzzle}")).as_ref()) {
            for line in text.lines().filter(|line| !line.starts_with([' ', '/'])) {
                let mut words = line.split([' ', '<', '(', ':', ';']);
                let name =
                    words.find(|word| ["struct", "enum", "trait", "type"].contains(word)).and(words.next());
                if let Some(other) = name.and_then(|name| homes.insert(name.to_owned(), path.clone())) {
                    panic!("{name:?} is in {other:?} and in {path:?}");
                }
            }
        }
        assert!(homes.contains_key("Position"));
    }
}
