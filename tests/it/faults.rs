//! Signals, pipes, disks and limits from outside: no plan that was found is lost.

use std::io::{BufRead, BufReader, PipeReader, Read, Write};
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use anystar::search::{Admissible, Choice, Plugin, Setup, Value};
use anystar::sokoban::{Position, Sokoban};
use anystar::{Solver, Status};

use crate::oversized;
use crate::support::{Folder, HALL, LONG, Ran};

const ENDLESS: &str = "solve long.txt long.txt -c anytime -t none";

pub fn start(folder: &Folder, line: &str) -> Child {
    folder.command(&line.split(' ').collect::<Vec<_>>()).stdin(Stdio::piped()).spawn().unwrap()
}

fn send(child: &Child, signal: libc::c_int) {
    // SAFETY: it takes plain numbers, and the child has not been waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, signal) }, 0);
}

/// Sends the signals once standard output has a line with `cue`, and collects all that the child wrote.
pub fn interrupt(mut child: Child, cue: &str, signals: &[libc::c_int]) -> Ran {
    let (mut reader, mut stdout) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    while !stdout.contains(cue) {
        assert_ne!(reader.read_line(&mut stdout).unwrap(), 0, "no {cue:?} in {stdout}");
    }
    for &signal in signals {
        send(&child, signal);
    }
    reader.read_to_string(&mut stdout).unwrap();
    Ran { stdout, ..child.wait_with_output().unwrap().into() }
}

pub fn wait_for_file(folder: &Folder, name: &str, child: &mut Child) {
    while !folder.path(name).exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        sleep(Duration::from_millis(1));
    }
}

#[test]
fn a_signal_keeps_the_best_plan_and_skips_later_levels() {
    for signals in [&[libc::SIGINT][..], &[libc::SIGTERM], &[libc::SIGINT, libc::SIGTERM]] {
        let folder = Folder::with("long.txt", LONG);
        let child = start(&folder, &format!("{ENDLESS} --format jsonl -o out.jsonl"));
        let ran = interrupt(child, "solution", signals).exits(0);
        assert_eq!(ran.result()["stopped"], "interrupt");
        assert_eq!(ran.result()["plan"], ran.events("solution").last().unwrap()["plan"]);
        assert_eq!(folder.read("out.jsonl"), ran.stdout);
    }
}

#[test]
fn a_signal_during_loading_ends_the_output_whole() {
    let folder = Folder::new();
    let mut child = start(&folder, "solve - --format ares-json");
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so the child is reading by the time that this returns.
    input.write_all(&vec![b'\n'; 1 << 20]).unwrap();
    assert_eq!(interrupt(child, "", &[libc::SIGINT]).exits(3).stdout, "[]\n");
}

#[test]
fn a_signal_during_analysis_gives_a_result() {
    let folder = Folder::with("huge.txt", oversized::board(250));
    let child = start(&folder, "solve huge.txt -s astar -t none");
    interrupt(child, "Strategy", &[libc::SIGINT]).exits(3).prints("by an interrupt");
}

#[test]
fn a_signal_during_writing_tears_nothing() {
    let folder = Folder::with("many.sok", oversized::collection(20_000));
    let child = start(&folder, "solve many.sok --format ares-json -o out.json");
    let ran = interrupt(child, "RR", &[libc::SIGINT]);
    let runs: Vec<serde_json::Value> = serde_json::from_str(&ran.stdout).unwrap();
    assert!((1..20_000).contains(&runs.len()));
    assert_eq!(folder.read("out.json"), ran.stdout);
}

#[test]
fn the_file_holds_a_legal_plan_after_sigkill() {
    for format in ["text", "jsonl", "sok", "ares", "ares-json"] {
        let folder = Folder::with("long.txt", LONG);
        let mut child = start(&folder, &format!("{ENDLESS} --format {format} -o best.out"));
        wait_for_file(&folder, "best.out", &mut child);
        child.kill().unwrap();
        child.wait().unwrap();
        folder.line("verify long.txt best.out").exits(0);
    }
}

#[test]
fn the_file_is_whole_whenever_it_is_read() {
    let folder = Folder::with("many.sok", oversized::collection(300));
    let args = ["solve", "many.sok", "--format", "ares-json", "-o", "out.json"];
    let mut child = folder.command(&args).stdout(Stdio::null()).spawn().unwrap();
    wait_for_file(&folder, "out.json", &mut child);
    let runs = || serde_json::from_str::<Vec<serde_json::Value>>(&folder.read("out.json")).unwrap().len();
    while child.try_wait().unwrap().is_none() {
        assert!(runs() > 0);
        sleep(Duration::from_millis(1));
    }
    assert_eq!(runs(), 300);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_but_not_its_file() {
    let folder = Folder::with("long.txt", LONG);
    folder.write("hall.txt", HALL);
    for line in [ENDLESS, "list", "solve hall.txt hall.txt --format sok -o out.sok"] {
        let (_, writer) = std::io::pipe().unwrap();
        let ran: Ran =
            folder.command(&line.split(' ').collect::<Vec<_>>()).stdout(writer).output().unwrap().into();
        assert!(ran.status.is_some() && ran.stderr.is_empty(), "{ran:?}");
    }
    assert_eq!(folder.read("out.sok").matches("Solution").count(), 2);
}

/// Starts the program with both streams on a pipe that is full. Gives the pipe's reading end too.
fn start_blocked(folder: &Folder, line: &str) -> (Child, PipeReader) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&writer, true).unwrap();
    while writer.write(b"\n").is_ok() {}
    rustix::io::ioctl_fionbio(&writer, false).unwrap();
    let mut command = folder.command(&line.split(' ').collect::<Vec<_>>());
    (command.stderr(writer.try_clone().unwrap()).stdout(writer).spawn().unwrap(), reader)
}

pub fn wait_for_text(folder: &Folder, name: &str, text: &str, child: &mut Child) {
    wait_for_file(folder, name, child);
    while !folder.read(name).contains(text) {
        assert_eq!(child.try_wait().unwrap(), None);
        sleep(Duration::from_millis(1));
    }
}

#[test]
fn a_blocked_pipe_holds_up_no_deadline_and_gets_everything_later() {
    let folder = Folder::with("long.txt", LONG);
    let line = "solve missing.txt long.txt -s bfs -t 200ms --format jsonl -o out.jsonl";
    let (mut child, mut pipe) = start_blocked(&folder, line);
    wait_for_text(&folder, "out.jsonl", r#""stopped":"time""#, &mut child);
    let mut printed = String::new();
    pipe.read_to_string(&mut printed).unwrap();
    assert!(printed.contains("error: missing.txt") && printed.ends_with(&folder.read("out.jsonl")));
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_blocked_pipe_holds_up_no_signal() {
    let folder = Folder::with("long.txt", LONG);
    let (mut child, _pipe) = start_blocked(&folder, &format!("{ENDLESS} -o out.txt"));
    wait_for_file(&folder, "out.txt", &mut child);
    send(&child, libc::SIGINT);
    wait_for_text(&folder, "out.txt", "by an interrupt", &mut child);
    send(&child, libc::SIGTERM);
    assert_eq!(child.wait().unwrap().code(), Some(3));
    folder.line("verify long.txt out.txt").exits(0);
}

#[test]
fn a_blocked_pipe_holds_up_no_file_of_a_comparison() {
    let folder = Folder::with("long.txt", LONG);
    let (mut child, mut pipe) = start_blocked(&folder, "compare long.txt -s bfs --nodes 9 --csv runs.csv");
    wait_for_text(&folder, "runs.csv", "long.txt,", &mut child);
    pipe.read_to_end(&mut Vec::new()).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_signal_keeps_the_plan_of_every_job() {
    let folder = Folder::with("long.txt", LONG);
    let mut child = start(&folder, &format!("{ENDLESS} long.txt --jobs 2 --format ares-json -o out/"));
    wait_for_file(&folder, "out/long.json", &mut child);
    wait_for_file(&folder, "out/long-2.json", &mut child);
    let ran = interrupt(child, "", &[libc::SIGINT]).exits(0).complains("2 of 3 levels");
    let runs: Vec<serde_json::Value> = serde_json::from_str(&ran.stdout).unwrap();
    assert!(runs.len() == 2 && runs.iter().all(|run| run["has_solution"] == true), "{runs:?}");
    assert!(!folder.path("out/long-3.json").exists());
}

#[test]
fn levels_solved_ahead_of_their_turn_are_in_the_file_after_sigkill() {
    for format in ["text", "jsonl", "sok", "ares", "ares-json"] {
        let folder = Folder::with("long.txt", LONG);
        folder.write("down.txt", "###\n#@#\n#$#\n# #\n# #\n#.#\n###\n");
        let line = format!("solve long.txt down.txt -s bfs -t none --jobs 2 --format {format} -o best.out");
        let mut child = start(&folder, &line);
        wait_for_text(&folder, "best.out", "DDD", &mut child);
        child.kill().unwrap();
        child.wait().unwrap();
        folder.line("verify down.txt best.out").exits(0);
    }
}

#[test]
fn the_plan_is_printed_when_its_file_cannot_be_written() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("old.txt", "older");
    // A size limit fails writes as a full disk does; below a file there is no folder, even for root.
    for script in
        ["ulimit -f 0; $ANYSTAR solve hall.txt -o old.txt", "$ANYSTAR solve hall.txt -o old.txt/out.txt"]
    {
        folder.shell(script).exits(2).prints("Plan:     RR").complains("error: cannot write old.txt");
    }
    folder.shell("chmod a-w old.txt; $ANYSTAR solve hall.txt -o old.txt").exits(2).complains("read-only");
    assert_eq!((folder.read("old.txt").as_str(), folder.path("").read_dir().unwrap().count()), ("older", 2));
}

#[cfg(target_os = "linux")]
#[test]
fn the_plan_is_saved_when_it_cannot_be_printed() {
    let (folder, full) = (Folder::with("hall.txt", HALL), std::fs::File::create("/dev/full").unwrap());
    let ran: Ran =
        folder.command(&["solve", "hall.txt", "-o", "out.txt"]).stdout(full).output().unwrap().into();
    ran.exits(2).complains("cannot write to standard output");
    assert!(folder.read("out.txt").contains("Plan:     RR"));
}

#[cfg(target_os = "linux")]
#[test]
fn neither_a_link_nor_a_redirection_leads_to_overwriting_an_input() {
    let folder = Folder::with("hall.txt", HALL);
    folder.shell("$ANYSTAR solve - -o hall.txt < hall.txt").exits(2).complains("would overwrite");
    folder
        .shell("ln -s hall.txt link; $ANYSTAR solve hall.txt -o link")
        .exits(2)
        .complains("would overwrite");
    folder.shell("$ANYSTAR solve - < hall.txt").exits(0).prints("Plan:     RR");
}

#[cfg(target_os = "linux")]
#[test]
fn a_lower_limit_from_outside_stops_the_search_and_keeps_its_plan() {
    let folder = Folder::with("long.txt", LONG);
    folder.line("solve long.txt -c anytime --first --format sok -o first.sok").exits(0);
    let search = "$ANYSTAR solve long.txt -s bfs --from first.sok -m 4GB -t none --format jsonl";
    let program_kb = std::fs::metadata(env!("CARGO_BIN_EXE_anystar")).unwrap().len() / 1024;
    for limit in [format!("-v {}", program_kb + 30_000), "-d 30000".to_owned()] {
        let result = folder.shell(&format!("ulimit {limit}; {search}")).exits(0).result();
        assert!(result["stopped"] == "memory" && result["plan"].is_string(), "{result}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_of_a_slurm_job_is_kept_to() {
    let search = "SLURM_MEM_PER_CPU=24 SLURM_CPUS_PER_TASK=2 $ANYSTAR solve long.txt -s bfs -m 4GB -t none --format jsonl";
    let result = Folder::with("long.txt", LONG).shell(search).exits(3).result();
    assert!(result["stopped"] == "memory" && result["peak_mb"].as_f64().unwrap() <= 48.0, "{result}");
}

/// Runs `script` in a mount namespace of its own, so that what it mounts is seen by nothing else.
#[cfg(target_os = "linux")]
fn with_own_mounts(folder: &Folder, script: &str) -> Ran {
    folder.write("script.sh", script);
    folder.shell("unshare --map-root-user --mount sh -e script.sh")
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs `unshare`; .ci/run includes it"]
fn the_plan_is_printed_when_the_disk_is_full_or_read_only() {
    let folder = Folder::with("hall.txt", HALL);
    for (disk, cause) in [
        ("mount -t tmpfs -o size=4k none disk; echo filler > disk/filler", "No space left"),
        ("mount -t tmpfs -o ro none disk", "Read-only"),
    ] {
        let script = format!("mkdir -p disk; {disk}; $ANYSTAR solve hall.txt -o disk/out.txt");
        with_own_mounts(&folder, &script).exits(2).prints("Plan:     RR").complains(cause);
    }
}

/// The control group is a stand-in, of either version: it states a limit, and enforces none.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs `unshare`; .ci/run includes it"]
fn the_limit_of_a_control_group_is_kept() {
    let limit = crate::support::memory_with(12);
    let script = format!(
        "mkdir -p groups/memory
        echo $(({limit} << 20)) | tee groups/memory.max > groups/memory/memory.limit_in_bytes
        mount --bind groups /sys/fs/cgroup
        $ANYSTAR solve long.txt -s bfs -m 200MB -t none --format jsonl"
    );
    let result = with_own_mounts(&Folder::with("long.txt", LONG), &script).result();
    assert!(
        result["stopped"] == "memory" && result["peak_mb"].as_f64().unwrap() <= f64::from(limit),
        "{result}"
    );
}

#[test]
fn a_portfolio_outlives_a_plugin_that_panics() {
    let mut solver = Solver::default();
    solver.registry.add(Plugin::<Sokoban>::heuristic("broken", "panics", Admissible::Always, |_| {
        Ok(|_: &Position| -> Option<u64> { panic!("oops") })
    }));
    let members = vec![Setup::new("greedy").with_heuristic("broken"), Setup::new("astar")];
    solver.setup = Setup::new(Choice::from("portfolio").with("members", Value::Members(members)));
    solver.limits.threads = Some(2);
    let outcome = solver.solve_level(&HALL.parse().unwrap(), anystar::search::Objective::Cost, |_| {});
    assert_eq!(outcome.status, Status::Optimal);
    assert!(outcome.warnings[0].contains("oops"));
}
