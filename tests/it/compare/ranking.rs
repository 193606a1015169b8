//! The ranking, the best configuration, and results of the first version.

use serde_json::json;

use super::{SCALES, columns};
use crate::support::Folder;

/// A journal of one level and ten seconds. Each configuration has its plans as (seconds, cost).
fn journal(runs: &[(&str, &[(f64, u64)])]) -> String {
    let configurations: Vec<_> = runs
        .iter()
        .map(|(name, _)| json!({ "name": name, "fingerprint": name, "time_limit": 10.0 }))
        .collect();
    let levels = [json!({ "file": "a", "level": 1, "fingerprint": "a" })];
    let mut events =
        vec![json!({ "event": "grid", "program": "", "configurations": configurations, "levels": levels })];
    for (name, plans) in runs {
        let of_run = json!({ "file": "a", "level": 1, "configuration": name });
        let solutions = plans.iter().map(|(seconds, cost)| {
            json!({ "event": "solution", "seconds": seconds, "cost": cost, "moves": cost, "weight": 0, "plan": "R" })
        });
        let status = if plans.is_empty() { "unknown" } else { "solved" };
        let result = json!({ "event": "result", "seconds": 10.0, "status": status, "stopped": "time", "objective": "cost" });
        for mut event in solutions.chain([result]) {
            event.as_object_mut().unwrap().extend(of_run.as_object().unwrap().clone());
            events.push(event);
        }
    }
    events.iter().fold(String::new(), |text, event| format!("{text}{event}\n"))
}

#[test]
fn the_integral_is_the_area_under_the_gap() {
    let runs: [(_, &[_]); 4] = [
        ("never", &[]),
        ("soon", &[(1.0, 200), (2.0, 125)]),
        ("late", &[(8.0, 100)]),
        ("after-the-limit", &[(10.5, 100)]),
    ];
    let folder = Folder::with("runs.jsonl", journal(&runs));
    let ran = folder.line("compare --merge runs.jsonl --csv runs.csv").exits(0);
    ran.prints(
        "Best: late, by the primal integral, among equal costs and proofs. The lowest primal integral: soon.",
    );
    let keys = ["primal_gap", "primal_integral", "rank_by_cost", "rank_by_integral"];
    // `soon`: 1 s with no plan, 1 s at a gap of 100/200, and 8 s at 25/125.
    assert_eq!(
        columns(&folder, "runs.csv", &keys),
        ["1 10.000000 4 3", "0.2 3.100000 3 1", "0 8.000000 1 2", "0 10.000000 1 3"]
    );
}

#[test]
fn the_best_configuration_is_written_for_solve_also_after_a_merge() {
    let folder = Folder::with("scales.txt", SCALES);
    let ran = folder.line("compare scales.txt -s dfs,astar --set deadlocks=corners --threads 1 --best best.toml --jsonl runs.jsonl --csv runs.csv");
    ran.exits(0).prints("Best: astar, by the cost of its plans.");
    let result = folder.line("solve scales.txt -c best.toml --format jsonl").result();
    let again = format!("{} {}", result["cost"], result["generated"]);
    assert_eq!(again, columns(&folder, "runs.csv", &["cost", "generated"])[1]);
    folder.line("compare --merge runs.jsonl --best merged.toml").exits(0);
    assert_eq!(folder.read("merged.toml"), folder.read("best.toml"));
}

#[test]
fn without_a_plan_or_a_proof_nothing_is_the_best() {
    let folder = Folder::with("scales.txt", SCALES);
    folder.write("best.toml", "# mine");
    let ran = folder.line("compare scales.txt -s bfs,ucs --nodes 1 --best best.toml").exits(0);
    assert!(!ran.complains("best.toml is not written").stdout.contains("Best"));
    assert_eq!(folder.read("best.toml"), "# mine");
}

#[test]
fn results_of_the_first_version_open() {
    let folder = Folder::with("hall.txt", crate::support::HALL);
    folder.write("first.jsonl", include_str!("first-version.jsonl"));
    folder.line("compare --merge first.jsonl --csv runs.csv").exits(0).prints("Best: ");
    assert_eq!(columns(&folder, "runs.csv", &["configuration", "cost"]), ["bfs 10", "astar 10"]);
    folder.line("compare hall.txt -s astar,ucs --jsonl second.jsonl").exits(0);
    folder
        .line("compare --merge first.jsonl second.jsonl --csv runs.csv")
        .exits(0)
        .complains("another version");
    assert_eq!(columns(&folder, "runs.csv", &["configuration"]), ["bfs", "astar", "ucs"]);
    folder.line("compare hall.txt -s bfs,astar --jsonl first.jsonl").exits(0);
    assert_eq!(folder.read("first.jsonl.old"), include_str!("first-version.jsonl"));
}
