//! `--trace`: every node, with its fate.

use std::collections::{BTreeSet, HashMap};

use anystar::Registry;
use anystar::search::Kind;
use serde_json::{Value, json};

use crate::support::{Folder, HALL, project_file};

/// The result and the nodes of a traced search.
fn traced(map: &str, flags: &str) -> (Value, Vec<Value>) {
    let (folder, map) = (Folder::new(), project_file(&format!("maps/{map}")));
    let line = format!("solve {map} --format jsonl --threads 1 --nodes 300 {flags}");
    let result = folder.line(&format!("{line} --trace t.jsonl")).result();
    let plain = folder.line(&line).result();
    for key in ["expanded", "generated", "plan", "lower_bound"] {
        assert_eq!(result[key], plain[key], "tracing changed {key} under {flags}");
    }
    (result, folder.read("t.jsonl").lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect())
}

fn fates(nodes: &[Value]) -> BTreeSet<&str> {
    nodes.iter().filter_map(|node| node["fate"].as_str()).collect()
}

#[test]
fn every_generic_strategy_traces_a_tree_with_each_of_its_expansions() {
    let registry = Registry::default();
    for about in
        registry.plugins_for("tiles").filter(|about| about.kind == Kind::Strategy && about.puzzle.is_none())
    {
        let (result, nodes) = traced("tiles/02-heavy.txt", &format!("-s {}", about.name));
        let count = |event| nodes.iter().filter(|node| node["event"] == event).count();
        assert_eq!(result["expanded"], count("expand"), "{}", about.name);
        assert_eq!(result["generated"], count("generate"), "{}", about.name);
        let (mut generated, mut expanded) = (HashMap::new(), HashMap::new());
        for node in nodes.iter().filter(|node| !node["state"].is_null()) {
            let (id, parent) = (node["id"].as_u64().unwrap(), node["parent"].as_u64());
            if node["event"] == "generate" {
                let parent: &Value = expanded[&parent.unwrap()];
                assert!(
                    node["g"].as_u64() > parent["g"].as_u64() && generated.insert(id, node).is_none(),
                    "{node}"
                );
            } else {
                let is_as_generated =
                    |earlier: &&Value| ["state", "g", "parent"].iter().all(|&key| earlier[key] == node[key]);
                assert!(generated.get(&id).map_or(node["g"] == 0, is_as_generated), "{}: {node}", about.name);
                expanded.insert(id, node);
            }
        }
    }
}

#[test]
fn the_nodes_of_a_small_search_are_as_the_textbook_has_them() {
    let folder = Folder::with("hall.txt", HALL);
    folder.line("solve hall.txt -s astar --heuristic manhattan --trace t.jsonl").exits(0);
    let lines: Vec<Value> =
        folder.read("t.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0], json!({ "event": "search", "file": "hall.txt", "level": 1, "strategy": "astar" }));
    let second = json!({
        "event": "generate", "id": 1, "parent": 0, "g": 5, "h": 5, "priority": 10.0, "fate": "open", "strategy": "astar",
        "state": { "player": [2, 1], "stones": [[3, 1]] },
    });
    assert_eq!((lines.len(), &lines[2]), (5, &second));
}

#[test]
fn a_fate_names_what_removed_the_node() {
    let (_, nodes) = traced(
        "sokoban/03-heavy-and-light.txt",
        "-s ucs --set deadlocks=[\"corners\"] --set search.bound.g=60",
    );
    assert_eq!(fates(&nodes), ["bound.g", "corners", "duplicate", "open"].into());
    let (_, nodes) = traced("grid/02-marsh.toml", "-s anastar");
    assert_eq!(fates(&nodes), ["best-plan", "duplicate", "open", "reopened"].into());
    let (_, nodes) = traced("tiles/01-eight.txt", "-s idastar --heuristic manhattan");
    // It skips only the move back, so it meets a state again where two paths join.
    assert_eq!(fates(&nodes), ["cutoff", "open", "reopened"].into());
}

#[test]
fn priorities_are_in_the_units_of_the_costs() {
    let (_, nodes) = traced("grid/01-garden.toml", "-s astar");
    for node in nodes.iter().filter(|node| node["event"] == "expand") {
        let [g, h, priority] = ["g", "h", "priority"].map(|key| node[key].as_f64().unwrap());
        assert!((g + h - priority).abs() < 1e-6 && priority < 30.0, "{node}");
    }
}

#[test]
fn a_puzzles_own_strategy_has_a_line_for_each_expansion_too() {
    let (result, nodes) = traced("sokoban/07-courtyard.txt", "-s fess");
    assert!(
        result["expanded"] == nodes.len() && nodes.iter().all(|node| node["strategy"] == "fess"),
        "{result}"
    );
}

#[test]
fn a_trace_overwrites_no_input_and_costs_no_plan() {
    let folder = Folder::with("hall.txt", HALL);
    folder.line("solve hall.txt --trace ./hall.txt").exits(2).complains("would overwrite");
    assert_eq!(folder.read("hall.txt"), HALL);
    folder.line("solve hall.txt --trace t.jsonl --jobs 2").exits(2).complains("--jobs");
    if cfg!(target_os = "linux") {
        folder
            .line("solve hall.txt -s astar --trace /dev/full")
            .exits(2)
            .complains("cannot write the trace")
            .prints("RR");
    }
}
