//! The five formats, on standard output and with `-o`.

use serde_json::{Value, json};

use crate::support::{Folder, HALL, LONG, STUCK};

const FORMATS: [&str; 5] = ["text", "jsonl", "sok", "ares", "ares-json"];

#[test]
fn text_shows_the_board_the_plan_and_what_forbade_a_proof() {
    let folder = Folder::with("hall.txt", HALL);
    let ran = folder.line("solve hall.txt -s astar").exits(0).prints("  #@$ .#\n").prints("Plan:     RR\n");
    let ran = ran.prints("Result:   optimal, cost 10 (2 moves, 2 pushes, weight 8)").prints("dead-squares 0");
    folder.write("corner.txt", include_str!("../../maps/sokoban/02-corner.txt"));
    let doubtful = folder.line("solve corner.txt -s astar --heuristic greedy-chain").exits(0);
    doubtful.prints("Result:   solved").prints("`greedy-chain` is not known");
    assert!(!ran.stdout.contains('\x1b') && ran.stderr.is_empty());
}

#[test]
fn text_sets_a_saved_solution_beside_ours() {
    let folder = Folder::with("hall.sok", "######\n#@$ .#\n######\nSolution\nRlrR\n");
    folder.line("solve hall.sok").exits(0).prints("In file:  RlrR, cost 4");
}

#[test]
fn ares_writes_three_lines_for_each_strategy() {
    let folder = Folder::with("input-07.txt", HALL);
    folder.line("solve input-07.txt -c ares --format ares -o out/").exits(0);
    let written = folder.read("out/output-07.txt");
    let lines: Vec<_> = written.lines().collect();
    assert_eq!(lines.iter().step_by(3).copied().collect::<Vec<_>>(), ["BFS", "DFS", "UCS", "A*"]);
    assert!(lines[10].starts_with("Steps: 2, Weight: 8, Node: ") && lines[10].contains(", Memory (MB): "));
    assert_eq!(lines[11], "RR");
}

#[test]
fn ares_says_why_there_is_no_plan() {
    let folder = Folder::with("stuck.txt", STUCK);
    folder.write("long.txt", LONG);
    folder
        .line("solve stuck.txt --format ares")
        .prints("Steps: 0, Weight: 0")
        .prints("\nNo solution found\n");
    folder.line("solve long.txt -s bfs -t 10ms --format ares").prints("\nTime limit exceeded\n");
    folder.line("solve long.txt -s bfs -m 1 --format ares").prints("\nMemory limit exceeded\n");
}

#[test]
fn ares_json_is_one_array() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("stuck.txt", STUCK);
    let ran = folder.line("solve hall.txt stuck.txt -s greedy --format ares-json");
    let runs: Vec<Value> = serde_json::from_str(&ran.stdout).unwrap();
    let facts =
        |run: &Value| json!([run["strategy_name"], run["totalWeight"], run["solution"], run["has_solution"]]);
    let facts: Value = runs.iter().map(facts).collect();
    assert_eq!(facts, json!([["GBFS", 10, "RR", true], ["GBFS", 0, "No solution found", false]]));
}

#[test]
fn sok_holds_each_level_once_with_its_best_plan() {
    let folder = Folder::with("hall.txt", HALL);
    let ran = folder
        .line("solve hall.txt -s dfs,astar --from rlrr --format sok -o hall.sok")
        .prints("weights: 4\n");
    assert_eq!((ran.stdout.matches('@').count(), ran.stdout.matches("Solution").count()), (1, 1));
    folder.line("verify hall.sok").exits(0).prints("valid, cost 10");
}

#[test]
fn the_file_is_what_was_printed_and_reads_back() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("stuck.txt", STUCK);
    for format in FORMATS {
        let ran =
            folder.line(&format!("solve hall.txt stuck.txt hall.txt --format {format} -o all.out")).exits(1);
        assert_eq!(folder.read("all.out"), ran.stdout, "{format}");
        folder.line(&format!("solve hall.txt --format {format} -o one.out")).exits(0);
        folder.line("verify hall.txt one.out").exits(0).prints("valid, cost 10");
    }
}

#[test]
fn inputs_of_one_name_get_files_of_their_own() {
    let folder = Folder::new();
    for name in ["in/a/x.txt", "in/a/x.sok", "in/b/x.txt"] {
        folder.write(name, HALL);
    }
    folder.line("solve in --format sok -o out").exits(0);
    for name in ["out/a/x.sok", "out/a/x-2.sok", "out/b/x.sok"] {
        assert!(folder.read(name).contains("\nRR\n"));
    }
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("my.toml", "");
    folder.write("plan.txt", "RR");
    for target in ["hall.txt", "new/../hall.txt", ".", "my.toml", "plan.txt"] {
        let ran = folder.line(&format!("solve hall.txt -c my.toml --from plan.txt -o {target}"));
        ran.exits(2).complains("would overwrite the input");
    }
    assert_eq!([folder.read("hall.txt"), folder.read("my.toml"), folder.read("plan.txt")], [HALL, "", "RR"]);
}

#[test]
fn a_run_with_nothing_to_report_leaves_an_older_file() {
    let folder = Folder::with("best.sok", "precious");
    folder.line("solve missing.txt --format sok -o best.sok").exits(2);
    assert_eq!(folder.read("best.sok"), "precious");
}

#[test]
fn control_characters_in_a_title_never_reach_the_terminal() {
    let folder =
        Folder::with("loud.sok", "#####\n#@$.#\n#####\nTitle: a\x1b[2J\x07b\u{9b}c\x7f\nSolution\nR\n");
    for line in FORMATS
        .iter()
        .map(|format| format!("solve loud.sok --format {format}"))
        .chain(["verify loud.sok".into()])
    {
        let ran = folder.line(&line).exits(0);
        assert!(
            !(ran.stdout + &ran.stderr).contains(|symbol: char| symbol.is_control() && symbol != '\n'),
            "{line}"
        );
    }
}

#[test]
fn the_help_names_every_objective() {
    for command in ["solve", "verify", "audit", "compare", "replay"] {
        let help = Folder::new().run(&[command, "--help"]).exits(0).stdout;
        for objective in anystar::search::Objective::ALL {
            assert!(help.contains(objective.name()), "{command} lacks {objective}");
        }
    }
}
