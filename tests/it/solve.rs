//! `anystar solve`: inputs, flags, limits and exit statuses.

use serde_json::{Value, json};

use crate::support::{Folder, HALL, LONG, STUCK, project_file};

fn field(events: &[Value], key: &str) -> Value {
    events.iter().map(|event| event[key].clone()).collect()
}

fn collection(levels: &[&str]) -> Folder {
    Folder::with("all.sok", levels.join("\n"))
}

const SHORT: &str = "#####\n#@$.#\n#####\n";
const NO_PLAYER: &str = "#####\n# $.#\n#####\n";

#[test]
fn a_level_is_solved_and_proved() {
    let result = Folder::with("hall.txt", HALL).line("solve hall.txt --format jsonl").exits(0).result();
    let keys =
        ["status", "stopped", "plan", "cost", "lower_bound", "moves", "pushes", "objective", "strategy"];
    let values: Value = keys.iter().map(|key| result[key].clone()).collect();
    assert_eq!(values, json!(["optimal", "finished", "RR", 10, 10, 2, 2, "cost", "auto"]));
}

/// The bench signature. It changes with the order of the search, and must change only on purpose.
#[test]
fn one_fixed_search_expands_a_fixed_number_of_nodes() {
    let flags = "-s astar --heuristic bfs-hungarian --threads 1 --format jsonl --set pruning=[]";
    let folder = Folder::with("yard.txt", include_str!("../../maps/sokoban/07-courtyard.txt"));
    let result =
        folder.line(&format!(r#"solve yard.txt {flags} --set deadlocks=["dead-squares","freeze"]"#)).result();
    assert_eq!(json!([result["cost"], result["expanded"], result["generated"]]), json!([68, 9484, 48033]));
}

#[test]
fn so_does_the_search_that_auto_proves_with() {
    let folder = Folder::with("yard.txt", include_str!("../../maps/sokoban/07-courtyard.txt"));
    let result = folder.line("solve yard.txt -s bidirectional --threads 1 --format jsonl").result();
    assert_eq!(json!([result["cost"], result["expanded"], result["generated"]]), json!([68, 1549, 5595]));
}

#[test]
fn every_map_has_a_plan_but_the_unsolvable_one() {
    let ran =
        Folder::new().run(&["solve", &project_file("maps/sokoban"), "--first", "--format", "jsonl"]).exits(1);
    let results = ran.events("result");
    let without: Vec<_> = results.iter().filter(|result| result["plan"].is_null()).cloned().collect();
    assert!(results.len() >= 10);
    assert_eq!(field(&without, "title"), json!(["No way round"]));
}

#[test]
fn levels_are_chosen_by_position() {
    let folder = collection(&[SHORT; 6]);
    let ran = folder.line("solve all.sok --level 6,2-3,3 --format jsonl").exits(0);
    assert_eq!(field(&ran.events("result"), "level"), json!([2, 3, 6]));
    let ran =
        folder.line("solve all.sok --level 6-9 --format jsonl").exits(2).complains("the last is level 6");
    assert_eq!((ran.events("result").len(), ran.events("error").len()), (1, 1));
    folder.line("solve all.sok --level 0").exits(2).complains("positions from 1");
}

#[test]
fn folders_are_read_in_natural_order() {
    let folder = Folder::new();
    for name in ["in/a10.txt", "in/a2.txt", "in/.hidden", "in/b/1.txt"] {
        folder.write(name, SHORT);
    }
    let files = field(&folder.line("solve in --format jsonl").exits(0).events("result"), "file");
    assert_eq!(files.to_string().replace("\\\\", "/"), r#"["in/a2.txt","in/a10.txt","in/b/1.txt"]"#);
}

#[test]
fn the_worst_status_counts_and_a_bad_level_stops_no_other() {
    let folder = collection(&[NO_PLAYER, LONG, STUCK, SHORT]);
    for (levels, status) in [("4", 0), ("3-4", 1), ("2-4", 3), ("1-4", 2)] {
        let ran = folder.line(&format!("solve all.sok -s astar --nodes 20 --format jsonl --level {levels}"));
        assert_eq!(ran.exits(status).events("result").last().unwrap()["status"], "optimal");
    }
    let ran =
        folder.line("solve missing.txt all.sok --level 4 --format jsonl").exits(2).complains("missing.txt");
    assert_eq!(ran.result()["cost"], 1);
}

#[test]
fn several_strategies_each_end_in_a_result() {
    let ran =
        Folder::with("hall.txt", HALL).line("solve hall.txt -s bfs,astar --objective pushes --format jsonl");
    assert_eq!(field(&ran.events("result"), "strategy"), json!(["bfs", "astar"]));
    assert_eq!(field(&ran.events("solution"), "cost"), json!([2, 2]));
}

#[test]
fn each_limit_says_that_it_stopped_the_search() {
    let folder = Folder::with("long.txt", LONG);
    for (flags, stopped, status) in [
        ("-s ucs --nodes 50", "nodes", 3),
        ("-s ucs -t 50ms", "time", 3),
        ("-s ucs -m 1MB", "memory", 3),
        ("-c anytime --first", "first", 0),
    ] {
        let result = folder.line(&format!("solve long.txt --format jsonl {flags}")).exits(status).result();
        assert_eq!(result["stopped"], stopped, "{flags}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_process_stays_within_its_memory() {
    let folder = Folder::with("long.txt", LONG);
    let idle =
        folder.line("solve long.txt --format jsonl -s bfs --nodes 1").result()["peak_mb"].as_f64().unwrap();
    let limit = idle + 4.0;
    let result = folder.line(&format!("solve long.txt --format jsonl -s bfs -t none -m {limit}")).result();
    assert_eq!(result["stopped"], "memory");
    assert!(
        result["stored"].as_u64() > Some(10_000) && result["peak_mb"].as_f64() <= Some(limit * 1.05),
        "{result}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_search_does_not_inherit_the_peak_of_a_large_one() {
    let ran = collection(&[LONG, SHORT]).line("solve all.sok -s bfs --nodes 200000 -t none --format jsonl");
    let peaks: Vec<_> =
        ran.events("result").iter().map(|result| result["peak_mb"].as_f64().unwrap()).collect();
    assert!(peaks[1] + 1.0 < peaks[0], "{peaks:?}");
}

#[test]
fn a_known_plan_is_announced_and_improved() {
    let folder = Folder::with("hall.txt", HALL);
    let ran = folder.line("solve hall.txt --from rlrr --format jsonl").exits(0);
    assert_eq!(field(&ran.events("solution"), "plan"), json!(["RlrR", "RR"]));
    folder.line("solve hall.txt --from ru").exits(2).complains("move 2 walks into a wall");
    folder.line("solve hall.txt --from best.sok").exits(2).complains("best.sok: cannot open");
    folder.line("solve hall.txt -s bfs --nodes 0 --format jsonl -o none.jsonl").exits(3);
    folder.line("solve hall.txt --from none.jsonl").exits(0).complains("no plan for level 1");
}
