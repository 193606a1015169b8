//! `moves-pushes` and `pushes-moves`, as users see them. The property tests hold their optima against brute force.

use serde_json::json;

use crate::sokoban::{COURTYARD, solve};
use crate::support::{Folder, project_file};

const ROOM: &str = "#######\n#     #\n#@$ . #\n#     #\n#######\n";
/// Two poor plans for that room.
const TWO_PUSHES: &str = "ududududRR";
const FOUR_PUSHES: &str = "RurrdLulldRR";

#[test]
fn the_first_count_is_the_cost_and_the_second_is_least_for_it() {
    for (first, second) in [("moves", "pushes"), ("pushes", "moves")] {
        let alone = solve(COURTYARD, &format!("--objective {first} -s astar"));
        let pairs = ["auto", "astar", "bidirectional"].map(|strategy| {
            let result = solve(COURTYARD, &format!("--objective {first}-{second} -s {strategy}"));
            assert_eq!(result["status"], "optimal");
            assert_eq!([&result["cost"], &result["lower_bound"], &result[first]], [&alone["cost"]; 3]);
            result[second].as_u64().unwrap()
        });
        assert_eq!(pairs, [pairs[0]; 3]);
        assert!(Some(pairs[0]) <= alone[second].as_u64());
    }
}

#[test]
fn a_plan_of_the_same_cost_is_announced_if_its_second_count_is_lower() {
    let line = format!("solve room -s astar --objective pushes-moves --from {TWO_PUSHES} --format jsonl");
    let plans = Folder::with("room", ROOM).line(&line).exits(0).events("solution");
    let counts: Vec<_> = plans.iter().map(|plan| json!([plan["cost"], plan["moves"]])).collect();
    assert_eq!(counts, [json!([2, 10]), json!([2, 2])]);
}

#[test]
fn verify_and_the_bounds_of_a_configuration_are_in_the_first_count() {
    let folder = Folder::with("room", ROOM);
    folder
        .line(&format!("verify room {FOUR_PUSHES} --objective pushes-moves"))
        .exits(0)
        .prints("cost 4 (12 moves");
    folder
        .line(&format!("verify room {FOUR_PUSHES} --objective moves-pushes"))
        .exits(0)
        .prints("cost 12 (12 moves, 4 pushes");
    let with_bound =
        |most| solve(ROOM, &format!("-s astar --objective moves-pushes --set search.bound.f={most}"));
    assert_eq!([&with_bound(1)["status"], &with_bound(2)["status"]], ["unknown", "optimal"]);
}

#[cfg(feature = "script")]
#[test]
fn a_script_estimates_the_first_count() {
    let folder = Folder::with("room", ROOM);
    let script = std::fs::read_to_string(project_file("heuristics/scripts/manhattan.rhai")).unwrap();
    folder.write("mine.rhai", script);
    let line = "solve room -s astar --objective moves-pushes --nodes 1 --format jsonl";
    let heuristic = r#"--set heuristic={name="script",path="mine.rhai",admissible=true}"#;
    assert_eq!(folder.line(&format!("{line} {heuristic}")).result()["lower_bound"], 2);
}

#[test]
fn compare_ranks_by_the_second_count_among_equal_costs() {
    let folder = Folder::with("runs.jsonl", {
        let configurations = ["long", "short"].map(|name| json!({ "name": name, "fingerprint": name }));
        let levels = [json!({ "file": "a", "level": 1, "fingerprint": "a" })];
        let grid =
            json!({ "event": "grid", "program": "", "configurations": configurations, "levels": levels });
        let run = |name, moves| {
            json!({
                "event": "result", "file": "a", "level": 1, "configuration": name, "objective": "pushes-moves", "plan": "R",
                "status": "solved", "stopped": "time", "seconds": 1.0, "cost": 2, "pushes": 2, "moves": moves, "weight": 0,
            })
        };
        format!("{grid}\n{}\n{}\n", run("long", 10), run("short", 4))
    });
    folder
        .line("compare --merge runs.jsonl")
        .exits(0)
        .prints("2/10")
        .prints("Best: short, by the cost of its plans.");
}
