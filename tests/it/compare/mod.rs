//! `anystar compare`.

mod best;
mod fractions;
mod grids;
mod inputs;
mod journals;
#[cfg(feature = "charts")]
mod page;
mod parts;
mod ranking;
mod repeats;
#[cfg(target_os = "linux")]
mod signals;
#[cfg(unix)]
mod slurm;
mod ties;

use std::collections::HashMap;

use serde_json::Value;

use crate::support::{Folder, HALL, Ran, STUCK};

const SCALES: &str = include_str!("../../../maps/sokoban/03-heavy-and-light.txt");

fn levels() -> Folder {
    let folder = Folder::with("levels/hall.txt", HALL);
    folder.write("levels/scales.txt", SCALES);
    folder.write("levels/stuck.txt", STUCK);
    folder
}

fn rows(folder: &Folder, name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(folder.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

/// Some columns of each row, joined by blanks.
fn columns(folder: &Folder, name: &str, keys: &[&str]) -> Vec<String> {
    let line = |row: HashMap<_, String>| keys.iter().map(|&key| &*row[key]).collect::<Vec<_>>().join(" ");
    rows(folder, name).into_iter().map(line).collect()
}

fn events(folder: &Folder, name: &str, kind: &str) -> Vec<Value> {
    Ran { status: None, stdout: folder.read(name), stderr: String::new() }.events(kind)
}

/// The words of the first printed line that begins so.
fn words_of<'a>(ran: &'a Ran, beginning: &str) -> Vec<&'a str> {
    ran.stdout.lines().find(|line| line.starts_with(beginning)).unwrap().split_whitespace().collect()
}

#[test]
fn each_row_is_what_solve_gives() {
    let folder = levels();
    let ran = folder.line("compare levels -c ares --jobs 2 --csv runs.csv --jsonl runs.jsonl").exits(0);
    let solved = folder.line("solve levels -c ares --format jsonl");
    let (rows, results) = (rows(&folder, "runs.csv"), solved.events("result"));
    assert_eq!((rows.len(), results.len()), (12, 12));
    for (row, result) in rows.iter().zip(&results) {
        assert_eq!(row["configuration"], format!("ares {}", result["strategy"].as_str().unwrap()));
        for key in ["file", "status", "cost", "weight", "expanded", "generated", "plan"] {
            assert_eq!(row[key], result[key].to_string().trim_matches('"').replace("null", ""), "{key}");
        }
    }
    assert_eq!(events(&folder, "runs.jsonl", "solution").len(), solved.events("solution").len());
    let summary = ran.stdout.lines().find(|line| line.starts_with("ares astar")).unwrap();
    let cost = (10 + results[7]["cost"].as_u64().unwrap()).to_string();
    assert_eq!(summary.split_whitespace().skip(2).take(5).collect::<Vec<_>>(), ["3", "2", "3", "0", &cost]);
    assert_eq!(ran.stderr, "");
}

#[test]
fn lists_make_a_grid() {
    let folder = levels();
    folder.write("mine.toml", "objective = 'moves'");
    let grid = "-c auto -c mine.toml -s astar,greedy --heuristic zero,manhattan";
    folder.line(&format!("compare levels/hall.txt {grid} --csv runs.csv")).exits(0);
    let runs = columns(&folder, "runs.csv", &["configuration", "cost"]);
    assert_eq!((runs.len(), &*runs[1], &*runs[6]), (8, "auto astar manhattan 10", "mine greedy zero 2"));
}

#[test]
fn mistakes_are_refused_before_any_run() {
    let folder = levels();
    folder.line("compare levels -s astar,bsf").exits(2).complains("bfs");
    folder.line("compare levels --shard 0/2").exits(2).complains("from 1 to N");
    folder.line("compare levels/hall.txt --csv levels/hall.txt").exits(2).complains("is an input");
    folder.line("compare --merge levels/hall.txt").exits(2).complains("hall.txt:1: expected the `grid`");
    assert_eq!(folder.read("levels/hall.txt"), HALL);
}

#[test]
fn a_run_that_fails_is_a_row() {
    let folder = Folder::with("levels/a.txt", "#####\n#@$.#\n#####\n\n#####\n#@$@#\n#####\n");
    folder.write("levels/b.txt", "%%%%\n%P.%\n%%%%\n");
    folder.line("compare levels --heuristic misplaced --csv runs.csv").exits(0).complains("a.txt, level 2");
    assert_eq!(columns(&folder, "runs.csv", &["status"]), ["optimal", "error", "error"]);
}

#[test]
fn titles_stay_text() {
    let board = "#####\n#@$.#\n#####\nTitle: ";
    let folder = Folder::with("<b>.txt", format!("{board}=1+1\n\n{board}<script>\"a\", b\n"));
    folder.line("compare <b>.txt --csv runs.csv").exits(0);
    assert_eq!(columns(&folder, "runs.csv", &["title"]), ["'=1+1", "<script>\"a\", b"]);
    if cfg!(feature = "charts") {
        folder.line("compare <b>.txt --html page.html").exits(0);
        let page = folder.read("page.html");
        assert!(page.contains("&lt;script&gt;") && page.contains("<svg"));
        assert!(!["<script", "<b>", " src="].iter().any(|markup| page.contains(markup)));
        // The only links are those that hold a chart.
        assert_eq!(page.matches(" href=").count(), page.matches(" href=\"data:image/svg+xml,").count());
    }
}

#[test]
fn merged_shards_are_the_whole_and_missing_runs_are_named() {
    let (folder, grid) = (levels(), "compare levels -s bfs,astar");
    let shard = |number| folder.line(&format!("{grid} --shard {number}/4 --jsonl {number}.jsonl")).exits(0);
    folder.line(&format!("{grid} --csv whole.csv")).exits(0);
    _ = [1, 2, 4].map(shard);
    folder.line("compare --merge .").exits(3).complains("1 run is missing:\n  astar on levels/scales.txt");
    shard(3);
    folder.line("compare --merge . --csv merged.csv").exits(0);
    let keys = ["file", "configuration", "status", "cost", "expanded", "generated"];
    assert_eq!(columns(&folder, "merged.csv", &keys), columns(&folder, "whole.csv", &keys));
    folder.line(&format!("{grid} --shard 3/4 --nodes 1 --jsonl 5.jsonl")).exits(0);
    folder.line("compare --merge .").exits(2).complains("other settings");
}

#[test]
fn only_torn_and_changed_runs_are_repeated() {
    let (folder, line) = (levels(), "compare levels -s astar --jsonl runs.jsonl");
    folder.line(line).exits(0);
    let (journal, first) = (folder.read("runs.jsonl"), events(&folder, "runs.jsonl", "result"));
    folder.write("runs.jsonl", &journal[..journal.len() - 20]);
    folder.write("levels/hall.txt", HALL.replace('4', "5"));
    folder.line(line).exits(0).complains("resuming with 1 run ").complains("runs.jsonl.old");
    let second = events(&folder, "runs.jsonl", "result");
    assert_eq!((&second[0]["cost"], &second[1], second.len()), (&12.into(), &first[1], 3));
}

#[cfg(feature = "script")]
#[test]
fn a_false_proof_is_called_out() {
    let folder = Folder::with("liar.toml", "heuristic = { script = 'liar.rhai', admissible = true }");
    folder.write("liar.rhai", "fn estimate(state) { INFINITY }");
    folder.write("hall.txt", HALL);
    let ran = folder.line("compare hall.txt -c liar.toml -c auto -s astar").exits(1);
    ran.prints("unsolvable: REFUTED").prints("CONTRADICTION: liar astar on hall.txt, level 1 claims");
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_progress_bar() {
    use std::io::Read;

    let (folder, mut shown) = (Folder::with("long.txt", crate::support::LONG), Vec::new());
    let (mut pty, pts) = pty_process::blocking::open().unwrap();
    pty.resize(pty_process::Size::new(24, 100)).unwrap();
    let mut child = pty_process::blocking::Command::new(env!("CARGO_BIN_EXE_anystar"))
        .args(["compare", "long.txt", "-s", "bfs,ids", "-t", "300ms"])
        .env("TERM", "xterm")
        .current_dir(folder.path(""))
        .spawn(pts)
        .unwrap();
    // On Linux the end of a terminal's output is an error.
    _ = pty.read_to_end(&mut shown);
    assert!(child.wait().unwrap().success());
    let shown = String::from_utf8_lossy(&shown);
    assert!(shown.contains("░ 1/2  ids on long.txt") && shown.contains("unknown (time)"), "{shown}");
}
