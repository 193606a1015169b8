//! What users stored with a released version still opens, and what they parse is still written.

use std::fs::read_to_string;

use serde_json::Value;

use crate::support::{Folder, Ran, project_file};

/// Each sample level, with its least cost.
const LEVELS: [(&str, u64); 3] =
    [("sokoban/level.toml", 35), ("maze/level.toml", 11), ("rush-hour/level.txt", 4)];

fn sample(name: &str) -> String {
    project_file(&format!("tests/released/{name}"))
}

fn beside(level: &str, name: &str) -> String {
    sample(&format!("{}/{name}", level.split('/').next().unwrap()))
}

fn solve(level: &str, flags: &[&str]) -> Ran {
    Folder::new()
        .run(&[&["solve", &sample(level), "--threads", "1", "--format", "jsonl"], flags].concat())
        .exits(0)
}

#[test]
fn levels_mean_what_they_meant() {
    for (level, cost) in LEVELS {
        let result = solve(level, &["-c", &sample("defaults.toml")]).result();
        assert!(result["status"] == "optimal" && result["cost"] == cost, "{result}");
    }
}

#[test]
fn every_plugin_and_option_is_still_known() {
    for (level, _) in LEVELS {
        for config in ["strategies.toml", "parts.toml"] {
            solve(level, &["-c", &beside(level, config), "--show-config"]);
        }
    }
}

#[cfg(feature = "script")]
#[test]
fn a_configuration_with_every_key_runs() {
    let (level, cost) = LEVELS[0];
    let results = solve(level, &["-c", &sample("every-key.toml")]).events("result");
    assert_eq!(results.len(), 3);
    assert!(
        results.iter().all(|result| result["status"] == "optimal" && result["cost"] == cost),
        "{results:?}"
    );
}

#[cfg(feature = "script")]
#[test]
fn scripts_see_what_they_saw() {
    for (level, cost) in LEVELS {
        let ran = solve(level, &["-s", "astar", "--heuristic", &beside(level, "script.rhai")]);
        assert_eq!(ran.stderr, read_to_string(beside(level, "printed.txt")).unwrap());
        assert_eq!(ran.result()["cost"], cost);
    }
}

#[test]
fn plans_in_every_format_are_checked_and_improved() {
    for (level, cost) in LEVELS {
        for format in ["text", "jsonl", "sok", "ares", "ares-json"] {
            let plan = beside(level, &format!("plan.{format}"));
            Folder::new()
                .run(&["verify", &sample(level), &plan])
                .exits(0)
                .prints(&format!("valid, cost {cost} "));
            assert_eq!(solve(level, &["--from", &plan, "-s", "dfs", "--nodes", "1"]).result()["cost"], cost);
        }
        Folder::new()
            .run(&["verify", &beside(level, "plan.sok")])
            .exits(0)
            .prints(&format!("valid, cost {cost} "));
    }
}

#[test]
fn json_lines_keep_their_keys_and_the_types_of_those() {
    for (level, _) in LEVELS {
        let now = solve(level, &["-s", "astar"]);
        for line in read_to_string(beside(level, "plan.jsonl")).unwrap().lines() {
            let then: Value = line.parse().unwrap();
            let now = now.events(then["event"].as_str().unwrap()).pop().unwrap();
            for (key, value) in then.as_object().unwrap() {
                let kind = std::mem::discriminant;
                assert_eq!(now.get(key).map(kind), Some(kind(value)), "{key} in {now}");
            }
        }
    }
}

#[test]
fn results_of_compare_merge_into_the_same_table() {
    let folder = Folder::new();
    folder.run(&["compare", "--merge", &sample("results.jsonl"), "--csv", "now.csv"]).exits(0);
    let rows = |path| {
        let mut reader = csv::Reader::from_path(path).unwrap();
        reader.deserialize().map(Result::unwrap).collect::<Vec<std::collections::BTreeMap<String, String>>>()
    };
    let (then, now) = (rows(sample("results.csv").into()), rows(folder.path("now.csv")));
    assert_eq!((then.len(), now.len()), (6, 6));
    for (then, now) in then.iter().zip(&now) {
        assert!(then.iter().all(|(column, value)| now.get(column) == Some(value)), "{then:?}\n{now:?}");
    }
}

#[test]
fn the_journal_of_a_killed_comparison_gives_its_runs_and_is_kept() {
    let journal = read_to_string(sample("journal.jsonl")).unwrap();
    let folder = Folder::with("journal.jsonl", &journal);
    folder
        .line("compare --merge journal.jsonl")
        .exits(3)
        .prints("optimal")
        .complains("ids on wide.txt, level 1");
    folder.run(&["compare", &sample("maze/level.toml"), "-s", "bfs", "--jsonl", "journal.jsonl"]).exits(0);
    assert_eq!(folder.read("journal.jsonl.old"), journal);
}
