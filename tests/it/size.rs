//! Large boards, collections and plans keep their limits, and what is too large is refused by name.

use std::fs::File;

use crate::oversized;
use crate::support::{Folder, HALL, memory_with};

/// A proof would take years, so the search must end by a limit: not before its deadline, and without waiting for its
/// threads. How soon after is for the benchmark to say, so the margin is one that only a hang would pass.
#[track_caller]
fn assert_limits_hold(level: &str, strategy: &str, room: u32) {
    let megabytes = memory_with(room);
    let line = format!("solve huge -s {strategy} -m {megabytes} -t 500ms --format jsonl");
    let result = Folder::with("huge", level).line(&line).result();
    assert!(result["stopped"] == "time" || result["stopped"] == "memory", "{line}: {result}");
    let seconds = result["seconds"].as_f64().unwrap();
    assert!((seconds >= 0.5 || result["stopped"] == "memory") && seconds < 30.0, "{line}: {result}");
    if cfg!(target_os = "linux") {
        assert!(result["peak_mb"].as_f64().unwrap() <= f64::from(megabytes) * 1.05, "{line}: {result}");
    }
}

#[test]
fn a_huge_board_keeps_its_deadline_and_its_memory() {
    for (strategy, room) in [("auto", 170), ("auto", 20), ("astar", 20), ("bfs", 20)] {
        assert_limits_hold(&oversized::board(250), strategy, room);
    }
}

#[test]
fn a_huge_board_of_weighted_and_restricted_stones_keeps_its_limits() {
    let board = oversized::board(250);
    let weights: Vec<_> = (1..=board.matches('$').count()).collect();
    let allowed: Vec<_> = weights.iter().map(|&goal| [goal]).collect();
    let level = format!("weights = {weights:?}\nallowed = {allowed:?}\nboard = '''\n{board}'''");
    assert_limits_hold(&level, "auto", 35);
}

#[cfg(target_os = "linux")]
#[test]
fn a_collection_streams_through_in_constant_memory() {
    let folder = Folder::with("many.sok", oversized::collection(3000));
    let results = folder.line("solve many.sok -s bfs --format jsonl").exits(0).events("result");
    // The least of a hundred, since one reading may or may not include a thread that is just ending.
    let peak = |last: usize| {
        results[last - 100..last].iter().map(|it| it["peak_mb"].as_f64().unwrap()).fold(f64::MAX, f64::min)
    };
    // That is under 200 bytes for each level.
    assert!(peak(3000) < peak(200) + 0.5, "from {} to {} MB", peak(200), peak(3000));
}

#[test]
fn a_plan_of_a_million_moves_is_verified_and_bettered() {
    let folder = Folder::with("hall.txt", oversized::collection(1));
    folder.write("plan.txt", oversized::plan(1_000_000));
    folder.line("verify hall.txt plan.txt").exits(0).prints("valid");
    let ran = folder.line("solve hall.txt --from plan.txt --format jsonl").exits(0);
    assert_eq!(ran.events("solution")[0]["cost"], 1_000_000);
    assert_eq!(ran.result()["plan"], "RR");
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let folder = Folder::with("hall.txt", HALL);
    let entities = r#"<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><SokobanLevels>&b;</SokobanLevels>"#;
    folder.write("entities.slc", entities);
    folder.write("wide.txt", oversized::board(256));
    folder.write("runs.sok", "5#|#@$.#|9999(9999(9999#))");
    folder.write("deep.toml", format!("heuristic = {}'zero'{}", "{ max = [".repeat(20), "] }".repeat(20)));
    folder.write("long.toml", "#\n".repeat(1 << 20));
    File::create(folder.path("vast.txt")).unwrap().set_len((64 << 20) + 1).unwrap();
    for (arguments, limit) in [
        ("wide.txt", "255"),
        ("runs.sok", "255"),
        ("vast.txt", "64 MB"),
        ("entities.slc", "entities"),
        ("hall.txt -c deep.toml", "32"),
        ("hall.txt -c long.toml", "1 MB"),
        ("hall.txt --from 9999(99999(rl))", "64000000 moves"),
    ] {
        let said = folder.line(&format!("solve {arguments}")).exits(2).stderr;
        assert!(said.lines().next().unwrap().rsplit_once(": ").unwrap().1.contains(limit), "{said}");
    }
}
