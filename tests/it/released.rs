//! What users stored with a released version still opens, and what they parse is still written.

use std::fs::read_to_string;

use serde_json::Value;

use crate::support::{Folder, Ran, project_file};

struct Release {
    folder: &'static str,
    /// The least cost of the sample level of each of the `PUZZLES`.
    costs: [u64; 3],
    /// How many strategies `every-key.toml` lists.
    #[cfg_attr(not(feature = "script"), expect(dead_code, reason = "that configuration names scripts"))]
    strategies: usize,
}

const FIRST: Release = Release { folder: "", costs: [35, 11, 4], strategies: 3 };
const SECOND: Release = Release { folder: "5653808/", costs: [18, 7, 3], strategies: 5 };
const RELEASES: [Release; 2] = [FIRST, SECOND];
const PUZZLES: [&str; 3] = ["sokoban/level.toml", "maze/level.toml", "rush-hour/level.txt"];

impl Release {
    fn sample(&self, name: &str) -> String {
        project_file(&format!("tests/released/{}{name}", self.folder))
    }

    /// The path of each sample level, with its least cost.
    fn levels(&self) -> [(String, u64); 3] {
        std::array::from_fn(|puzzle| (self.sample(PUZZLES[puzzle]), self.costs[puzzle]))
    }
}

fn levels() -> impl Iterator<Item = (String, u64)> {
    RELEASES.iter().flat_map(Release::levels)
}

fn beside(level: &str, name: &str) -> String {
    format!("{}/{name}", level.rsplit_once('/').unwrap().0)
}

fn solve(level: &str, flags: &[&str]) -> Ran {
    Folder::new().run(&[&["solve", level, "--threads", "1", "--format", "jsonl"], flags].concat()).exits(0)
}

#[test]
fn levels_mean_what_they_meant() {
    for (level, cost) in levels() {
        let result = solve(&level, &["-c", &beside(&level, "../defaults.toml")]).result();
        assert!(result["status"] == "optimal" && result["cost"] == cost, "{result}");
    }
}

#[test]
fn every_plugin_and_option_is_still_known() {
    for (level, _) in levels() {
        for config in ["strategies.toml", "parts.toml"] {
            solve(&level, &["-c", &beside(&level, config), "--show-config"]);
        }
    }
}

#[cfg(feature = "script")]
#[test]
fn a_configuration_with_every_key_runs() {
    for release in RELEASES {
        let [(level, cost), ..] = release.levels();
        let results = solve(&level, &["-c", &release.sample("every-key.toml")]).events("result");
        assert_eq!(results.len(), release.strategies);
        assert!(
            results.iter().all(|result| result["status"] == "optimal" && result["cost"] == cost),
            "{results:?}"
        );
    }
}

#[test]
fn copies_of_the_presets_and_the_best_of_a_comparison_run() {
    let [sokoban, maze, rush_hour] = SECOND.levels();
    let presets = std::fs::read_dir(SECOND.sample("presets")).unwrap().map(|entry| entry.unwrap().path());
    for config in presets.chain([SECOND.sample("best.toml").into()]) {
        let levels: &[_] = match config.file_stem().unwrap().to_str().unwrap() {
            "auto" | "anytime" | "optimal" | "quick" | "best" => &[&sokoban, &maze, &rush_hour],
            "cs440" => &[&sokoban, &maze],
            "dots" => &[&maze],
            "traffic" => &[&rush_hour],
            _ => &[&sokoban],
        };
        for (level, _) in levels {
            let results = solve(level, &["-c", config.to_str().unwrap()]).events("result");
            let is_solved = |result: &Value| result["plan"].is_string();
            assert!(!results.is_empty() && results.iter().all(is_solved), "{config:?}: {results:?}");
        }
    }
}

#[cfg(feature = "script")]
#[test]
fn scripts_see_what_they_saw() {
    for (level, cost) in levels() {
        let ran = solve(&level, &["-s", "astar", "--heuristic", &beside(&level, "script.rhai")]);
        assert_eq!(ran.stderr, read_to_string(beside(&level, "printed.txt")).unwrap());
        assert_eq!(ran.result()["cost"], cost);
    }
}

#[test]
fn plans_in_every_format_are_checked_and_improved() {
    for (level, cost) in levels() {
        for format in ["text", "jsonl", "sok", "ares", "ares-json"] {
            let plan = beside(&level, &format!("plan.{format}"));
            Folder::new().run(&["verify", &level, &plan]).exits(0).prints(&format!("valid, cost {cost} "));
            assert_eq!(solve(&level, &["--from", &plan, "-s", "dfs", "--nodes", "1"]).result()["cost"], cost);
        }
        Folder::new()
            .run(&["verify", &beside(&level, "plan.sok")])
            .exits(0)
            .prints(&format!("valid, cost {cost} "));
    }
}

#[test]
fn json_lines_keep_their_keys_and_the_types_of_those() {
    for (level, _) in levels() {
        let now = solve(&level, &["-s", "astar"]);
        for line in read_to_string(beside(&level, "plan.jsonl")).unwrap().lines() {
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
    for release in RELEASES {
        let folder = Folder::new();
        folder.run(&["compare", "--merge", &release.sample("results.jsonl"), "--csv", "now.csv"]).exits(0);
        let rows = |path| {
            let mut reader = csv::Reader::from_path(path).unwrap();
            reader
                .deserialize()
                .map(Result::unwrap)
                .collect::<Vec<std::collections::BTreeMap<String, String>>>()
        };
        let (then, now) = (rows(release.sample("results.csv").into()), rows(folder.path("now.csv")));
        assert_eq!((then.len(), now.len()), (6, 6));
        for (then, now) in then.iter().zip(&now) {
            assert!(then.iter().all(|(column, value)| now.get(column) == Some(value)), "{then:?}\n{now:?}");
        }
    }
}

#[test]
fn the_journal_of_a_killed_comparison_gives_its_runs_and_is_kept() {
    for release in RELEASES {
        let journal = read_to_string(release.sample("journal.jsonl")).unwrap();
        let folder = Folder::with("journal.jsonl", &journal);
        folder
            .line("compare --merge journal.jsonl")
            .exits(3)
            .prints("optimal")
            .complains("ids on wide.txt, level 1");
        folder
            .run(&["compare", &release.sample("maze/level.toml"), "-s", "bfs", "--jsonl", "journal.jsonl"])
            .exits(0);
        assert_eq!(folder.read("journal.jsonl.old"), journal);
    }
}
