//! Each input is read once, and a run is what its journal says it is.

use std::fs;
use std::process::Command;

#[cfg(unix)]
use super::{columns, events};
use crate::support::{Folder, HALL, Ran};

#[cfg(unix)]
#[test]
fn levels_and_configurations_may_come_through_pipes() {
    let folder = Folder::with("hall.txt", HALL);
    let line = "echo 'strategy = \"dfs\"' | $ANYSTAR compare hall.txt -c /dev/stdin -c /dev/stdin --jsonl runs.jsonl";
    folder.shell(line).exits(0);
    let results = events(&folder, "runs.jsonl", "result");
    assert_eq!(results.iter().map(|result| &result["strategy"]).collect::<Vec<_>>(), ["dfs", "dfs"]);
    folder.shell("cat hall.txt | $ANYSTAR compare - -s bfs,astar --csv runs.csv").exits(0);
    assert_eq!(columns(&folder, "runs.csv", &["cost"]), ["10", "10"]);
}

/// The first run lasts until it is ended.
#[cfg(all(target_os = "linux", feature = "script"))]
#[test]
fn what_is_edited_or_removed_meanwhile_changes_no_run() {
    use rustix::process::{Signal, kill_process};

    let folder = Folder::with("a.txt", crate::support::LONG);
    folder.write("b.txt", HALL);
    folder.write("mine.toml", "strategy = 'astar'\nheuristic = 'mine.rhai'");
    folder.write("mine.rhai", "fn estimate(state) { 0 }");
    let line = "compare a.txt b.txt -c mine.toml -t none --jsonl runs.jsonl";
    let mut child = folder.command(&line.split(' ').collect::<Vec<_>>()).spawn().unwrap();
    let first = super::signals::run_on("a.txt", &mut child);
    folder.write("b.txt", HALL.replace('4', "5"));
    folder.write("mine.toml", "strategy = 'dfs'");
    fs::remove_file(folder.path("mine.rhai")).unwrap();
    kill_process(first, Signal::KILL).unwrap();
    Ran::from(child.wait_with_output().unwrap()).exits(0);
    let result = &events(&folder, "runs.jsonl", "result")[0];
    assert_eq!((&result["cost"], &result["strategy"]), (&10.into(), &"astar".into()));
}

#[cfg(feature = "script")]
#[test]
fn a_fault_in_a_script_names_the_users_file() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("mine.rhai", "fn estimate(state) {\n    nothing\n}");
    folder.line("compare hall.txt -s astar --heuristic mine.rhai").exits(0).complains("mine.rhai:2");
}

#[test]
fn a_copy_of_the_program_resumes_and_another_build_does_not() {
    let (folder, line) = (Folder::with("hall.txt", HALL), "compare hall.txt -s bfs --jsonl runs.jsonl");
    folder.line(line).exits(0);
    let journal = folder.read("runs.jsonl");
    let copy = folder.path(format!("copy{}", std::env::consts::EXE_SUFFIX));
    fs::copy(env!("CARGO_BIN_EXE_anystar"), &copy).unwrap();
    let output = loop {
        match Command::new(&copy).args(line.split(' ')).current_dir(folder.path("")).output() {
            // A process that another test is starting may still hold the copy open for writing.
            Err(error) if error.kind() == std::io::ErrorKind::ExecutableFileBusy => std::thread::yield_now(),
            output => break output.unwrap(),
        }
    };
    Ran::from(output).exits(0).complains("resuming with 1 run ");
    assert_eq!((folder.read("runs.jsonl"), folder.path("runs.jsonl.old").exists()), (journal, false));

    for old in ["runs.jsonl.old", "runs.jsonl.2.old"] {
        let of_another_build = folder.read("runs.jsonl").replace("\"program\":\"", "\"program\":\"other");
        folder.write("runs.jsonl", &of_another_build);
        folder.line(line).exits(0).complains(old);
        assert_eq!(folder.read(old), of_another_build);
    }
}

#[cfg(unix)]
#[test]
fn jobs_share_the_memory_that_there_is() {
    let folder = Folder::with("hall.txt", HALL);
    let line = "SLURM_MEM_PER_NODE=800 $ANYSTAR compare hall.txt -s bfs,astar -m 600MB --jobs";
    assert_eq!(folder.shell(&format!("{line} 1")).exits(0).stderr, "");
    for jobs in [2, 50] {
        folder
            .shell(&format!("{line} {jobs}"))
            .exits(0)
            .complains("no room for 2 jobs of 600.0 MB, so each run gets 350.0 MB");
    }
}

#[test]
fn a_level_past_the_end_of_one_file_is_no_run() {
    let board = "#####\n#@$.#\n#####\n\n";
    let folder = Folder::with("long.sok", board.repeat(3));
    folder.write("short.sok", board);
    let ran = folder.line("compare long.sok short.sok --level 1-3 -s bfs --csv runs.csv").exits(0);
    ran.complains("warning: short.sok: there is no level 2");
    assert_eq!(folder.read("runs.csv").lines().skip(1).filter(|row| row.contains("optimal")).count(), 4);
    assert_eq!(folder.read("runs.csv").lines().count(), 5);
    folder.line("compare long.sok short.sok --level 4 -s bfs").exits(2).complains("there is no level 4");
}

#[test]
fn levels_are_chosen_for_each_file() {
    let boards = "#####\n#@$.#\n#####\n\n".repeat(4);
    let folder = Folder::with("a.sok", &boards);
    folder.write("more/b.sok", &boards);
    folder.write("c.sok", &boards);
    folder.line("compare a.sok:1-2 more:4 c.sok a.sok:2,4 --level 3 -s bfs --csv runs.csv").exits(0);
    let chosen = super::columns(&folder, "runs.csv", &["file", "level"]).join(", ").replace('\\', "/");
    assert_eq!(chosen, "a.sok 1, a.sok 2, a.sok 4, more/b.sok 4, c.sok 3");
    folder.line("compare a.sok:2-1").exits(2).complains("a.sok:2-1: after the colon, expected positions");
    folder.line("compare a.sok:9").exits(2).complains("there is no level 9");
}

#[cfg(unix)]
#[test]
fn a_colon_may_be_part_of_a_name() {
    let board = "#####\n#@$.#\n#####\n\n";
    let folder = Folder::with("day", board);
    folder.write("day:1", board.repeat(2));
    folder.write("12:30", board.repeat(2));
    folder.line("compare day:1 12:30:2 -s bfs --csv runs.csv").exits(0);
    assert_eq!(columns(&folder, "runs.csv", &["file", "level"]), ["day:1 1", "day:1 2", "12:30 2"]);
}
