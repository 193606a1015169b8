//! `anystar solve`: inputs, flags, limits and exit statuses.

use serde_json::{Value, json};

use crate::support::{Folder, HALL, LONG, STUCK, memory_with, project_file};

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
    assert_eq!(json!([result["cost"], result["expanded"], result["generated"]]), json!([68, 5248, 15107]));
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
        result["stored"].as_u64() > Some(10_000) && result["peak_mb"].as_f64().unwrap() <= limit * 1.05,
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

#[test]
fn jobs_give_what_one_job_gives_in_the_same_order() {
    let folder = collection(&[SHORT, NO_PLAYER, "#####\n#@.$#\n#####\n"].repeat(300));
    folder.write("yard.txt", include_str!("../../maps/sokoban/07-courtyard.txt"));
    let solve = |jobs: u8| {
        let flags = format!("-s astar,greedy --threads 1 --jobs {jobs} --format jsonl -o out.jsonl");
        let ran = folder.line(&format!("solve yard.txt missing.txt all.sok {flags}")).exits(2);
        assert_eq!(folder.read("out.jsonl"), ran.stdout);
        let (complaints, summary) = ran.stderr.rsplit_once("note: 902 levels in ").unwrap();
        assert!(
            summary
                .ends_with("301 solved (301 proved optimal), 300 proved unsolvable, 301 refused, 0 left\n")
        );
        let events: Vec<Value> = ran.stdout.lines().map(|line| line.parse().unwrap()).collect();
        (
            ["event", "file", "level", "strategy", "plan", "expanded"].map(|key| field(&events, key)),
            complaints.to_owned(),
        )
    };
    assert!(solve(1) == solve(3));
}

#[test]
fn jobs_share_the_memory_unless_there_is_one_level() {
    let folder = Folder::with("long.txt", LONG);
    let limit = memory_with(20);
    let solve = |files: &str| {
        let line = format!("solve {files} -s bfs -m {limit} -t none --jobs 2 --format jsonl");
        folder.line(&line).exits(3).events("result")
    };
    let alone = solve("long.txt")[0]["stored"].as_f64().unwrap();
    for result in solve("long.txt long.txt") {
        let share = result["stored"].as_f64().unwrap() / alone;
        assert!(result["stopped"] == "memory" && (0.2..0.6).contains(&share), "{share}: {result}");
    }
}

#[test]
fn the_summary_names_the_levels_that_are_left() {
    let hard = "#########\n#@$    .#\n#########\n";
    let folder = collection(&[hard, SHORT, hard]);
    let ran = folder.line("solve all.sok -s bfs --nodes 3").exits(3);
    ran.complains("3 levels in ").complains("1 solved (1 proved optimal), 2 left (--level 1,3)");
    assert_eq!(folder.line("solve all.sok --level 2 --jobs 9").exits(0).stderr, "");
    folder.line("solve all.sok --jobs 0").exits(2).complains("--jobs");
}

#[test]
fn a_game_goes_on_after_its_moves_in_every_puzzle() {
    let (maze, cars) = ("%%%%%%\n%.P .%\n%%%%%%\n", "..A...\n..A...\nXX...B\n.....B\n......\n......\n");
    for (level, moves, objective, plan, cost) in [
        (HALL, "rl", "cost", "RlrR", 12),
        (HALL, "rl", "pushes", "RlrR", 2),
        (HALL, "2r", "cost", "RR", 10),
        (HALL, "", "cost", "RR", 10),
        (maze, "rr", "cost", "rrlll", 5),
        (maze, "lrrr", "cost", "lrrr", 4),
        (cars, "xr1 BD1", "steps", "XR1 BD1 XR3", 5),
        (cars, "BD1 XR6", "moves", "BD1 XR4", 2),
    ] {
        let folder = Folder::with("level.txt", level);
        let flags = ["solve", "level.txt", "--after", moves, "--objective", objective, "--format", "jsonl"];
        let ran = folder.run(&flags).exits(0);
        let result = ran.result();
        for event in [&result, ran.events("solution").last().unwrap()] {
            assert_eq!(json!([event["plan"], event["cost"]]), json!([plan, cost]));
        }
        assert_eq!(json!([result["status"], result["lower_bound"]]), json!(["optimal", cost]));
        assert_eq!(result["notes"].to_string().contains("only about plans that begin"), !moves.is_empty());
        let whole = level.parse::<anystar::formats::Level>().unwrap().replay(plan).unwrap();
        let counts = ["moves", "pushes", "steps", "weight"].map(|key| result[key].as_u64());
        assert_eq!(counts, [Some(whole.moves), whole.pushes, whole.steps, Some(whole.weight)]);
    }
}

#[test]
fn a_stone_keeps_its_weight_and_its_goals_when_the_moves_take_it_past_another() {
    let level = "weights = [9, 1]\nallowed = [[2], [1]]\nboard = \'\'\'\n######\n#@####\n#$   #\n#  $.#\n#    #\n#.   #\n######\n\'\'\'";
    let result =
        Folder::with("two.toml", level).line("solve two.toml --after dd --format jsonl").exits(0).result();
    assert_eq!(json!([result["cost"], result["weight"], result["status"]]), json!([34, 28, "optimal"]));
}

#[test]
fn a_lost_game_and_an_illegal_move_are_named() {
    let folder = Folder::with("hall.txt", "#######\n#@$ . #\n#######\n");
    folder
        .line("solve hall.txt --after rrr")
        .exits(1)
        .prints("the game is lost: no plan begins with the 3 moves");
    for format in ["sok", "ares", "ares-json"] {
        let ran = folder.line(&format!("solve hall.txt --after rrr --format {format}")).exits(1);
        ran.complains("note: hall.txt, level 1: the game is lost");
    }
    let ran = folder.line("solve hall.txt --after ru").exits(2);
    ran.complains("--after, in level 1: move 2 walks into a wall");
}

#[test]
fn standard_input_is_not_asked_for_twice() {
    for rest in ["-", "--after -", "--from -"] {
        Folder::new().line(&format!("solve - {rest}")).exits(2).complains("`-` is given twice");
    }
}

#[test]
fn the_moves_may_be_a_file_and_a_known_plan_must_begin_with_them() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("game.txt", "R\nl\n");
    let ran = folder.line("solve hall.txt --after game.txt --from RlrlrR --format jsonl").exits(0);
    assert_eq!(field(&ran.events("solution"), "plan"), json!(["RlrlrR", "RlrR"]));
    folder
        .line("solve hall.txt --after game.txt --from RR")
        .exits(2)
        .complains("does not begin with the moves");
    folder.line("solve hall.txt --after game.txt -o game.txt").exits(2).complains("would overwrite");
}
